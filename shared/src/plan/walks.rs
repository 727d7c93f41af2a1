//! Counts walks, which may revisit cells. They bound the halves: no walk, no half.

use crate::{Cell, Leaper};

/// The walks of one length from a start cell, through later cells, by where they end.
pub(super) struct Walks {
    columns: i32,
    /// For each cell, the walks that have not touched the left column, and those that have.
    ending: Vec<[f64; 2]>,
    /// About how many of the walks visit no cell twice.
    avoiding: f64,
}

/// Estimated numbers of halves.
#[derive(Debug, Clone, Copy)]
pub(super) struct Halves {
    pub all: f64,
    pub touching_left: f64,
}

impl Walks {
    pub fn count(leaper: Leaper, start: Cell, length: usize, rows: u32, columns: u32) -> Self {
        let (rows, columns, moves) = (rows as i32, columns as i32, leaper.moves());
        let index = |cell: Cell| (cell.row * columns + cell.column) as usize;
        let mut ending = vec![[0.0; 2]; (rows * columns) as usize];
        ending[index(start)][usize::from(start.column == 0)] = 1.0;
        for _ in 0..length {
            let mut next = vec![[0.0; 2]; ending.len()];
            for (from, &[clear, touched]) in (0..).zip(&ending).filter(|(_, walks)| **walks != [0.0; 2]) {
                for to in moves.iter().map(|&step| Cell::new(from / columns, from % columns) + step) {
                    if to > start && to.row < rows && (0..columns).contains(&to.column) {
                        next[index(to)][usize::from(to.column == 0)] += clear;
                        next[index(to)][1] += touched;
                    }
                }
            }
            ending = next;
        }
        Self {
            columns,
            ending,
            avoiding: super::cost::power(super::cost::growth(leaper) / moves.len() as f64, length - 1),
        }
    }

    /// The cells where a cycle can turn round. Unless `anywhere`, one half must touch the left column.
    pub fn ends(&self, anywhere: bool) -> impl Iterator<Item = (Cell, Halves)> {
        (0..).zip(&self.ending).filter(move |(_, walks)| walks[1] > 0.0 || (anywhere && walks[0] > 0.0)).map(
            |(i, walks)| {
                let halves =
                    Halves { all: (walks[0] + walks[1]) * self.avoiding, touching_left: walks[1] * self.avoiding };
                (Cell::new(i / self.columns, i % self.columns), halves)
            },
        )
    }
}
