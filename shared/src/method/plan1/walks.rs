//! Counts walks, which may revisit cells. They bound the halves: no walk, no half.

use crate::{Cell, Leaper};

pub(super) fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base)
}

/// By about how much one more move multiplies the number of paths.
pub(super) fn growth(leaper: Leaper) -> f64 {
    if leaper.moves().len() == 8 { 6.85 } else { 2.75 }
}

/// The walks of one length from a start cell, through later cells, by where they end.
pub(super) struct Walks {
    columns: i32,
    /// For each cell, the walks by the set of landmarks that they visit. Bit 0 is the left column.
    ending: Vec<[f64; 8]>,
    /// About how many of the walks visit no cell twice.
    avoiding: f64,
}

/// Estimated numbers of halves.
#[derive(Debug, Clone, Copy)]
pub(super) struct Halves {
    pub all: f64,
    /// Those that have a partner with which they reach as far as a minimal cycle must.
    pub useful: f64,
    /// The number of such pairs.
    pub pairs: f64,
}

impl Walks {
    pub fn count(leaper: Leaper, start: Cell, length: usize, rows: u32, columns: u32) -> Self {
        let (rows, columns, moves, d) = (rows as i32, columns as i32, leaper.moves(), start.column);
        let index = |cell: Cell| (cell.row * columns + cell.column) as usize;
        let landmarks = |Cell { row, column }| {
            usize::from(column == 0)
                | usize::from(column >= 2 * d && row >= d) << 1
                | usize::from(row >= 2 * d && column >= d) << 2
        };
        let mut ending = vec![[0.0; 8]; (rows * columns) as usize];
        ending[index(start)][landmarks(start)] = 1.0;
        for _ in 0..length {
            let mut next = vec![[0.0; 8]; ending.len()];
            for (from, walks) in (0..).zip(&ending).filter(|(_, walks)| **walks != [0.0; 8]) {
                for to in moves.iter().map(|&step| Cell::new(from / columns, from % columns) + step) {
                    if to > start && to.row < rows && (0..columns).contains(&to.column) {
                        let (longer, new) = (&mut next[index(to)], landmarks(to));
                        (0..8).for_each(|visited| longer[visited | new] += walks[visited]);
                    }
                }
            }
            ending = next;
        }
        let avoiding = power(growth(leaper) / moves.len() as f64, length - 1);
        Self { columns, ending, avoiding }
    }

    /// The cells where a cycle can turn round. Unless `anywhere`, one half must touch the left column.
    pub fn ends(&self, anywhere: bool) -> impl Iterator<Item = (Cell, Halves)> {
        let serves =
            move |walks: &[f64; 8]| (0..8).any(|visited| walks[visited] > 0.0 && (anywhere || visited & 1 == 1));
        (0..).zip(&self.ending).filter(move |(_, walks)| serves(walks)).map(|(i, walks)| {
            let (halves, mut useful, mut pairs) = (walks.map(|count| count * self.avoiding), 0.0, 0.0);
            for (visited, count) in halves.into_iter().enumerate() {
                let partners: f64 = (0..8).filter(|other| visited | other == 7).map(|other| halves[other]).sum();
                useful += if partners > 0.0 { count } else { 0.0 };
                pairs += count * partners / 2.0;
            }
            (Cell::new(i / self.columns, i % self.columns), Halves { all: halves.iter().sum(), useful, pairs })
        })
    }
}
