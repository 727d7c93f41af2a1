//! Which halves a job pairs, and the order of the cells in which they can meet.
//!
//! The order decides which pairs a slice holds, so it is part of the file formats.

use knightloop_shared::{Cell, Leaper, Shape, Symmetry};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Paths that leave the origin and visit no cell twice.
#[derive(Debug, Clone, Copy)]
pub enum Halves {
    /// Those of a cycle, which both reach `end`.
    Closed { moves: usize, end: Cell },
    /// Those of an open path. The second may be a move longer than the first.
    Open { moves: [usize; 2] },
    /// Those of an open path on `shape`, whose cell `cut` is their origin. Either may be given its end.
    Cut { moves: [usize; 2], ends: [Option<Cell>; 2], shape: &'static Shape, cut: Cell },
}

impl Halves {
    /// The moves of the first half of a pair, and of the second.
    pub fn moves(self) -> [usize; 2] {
        match self {
            Self::Closed { moves, .. } => [moves; 2],
            Self::Open { moves } | Self::Cut { moves, .. } => moves,
        }
    }

    /// The cell that each must reach, if any.
    pub fn ends(self) -> [Option<Cell>; 2] {
        match self {
            Self::Closed { end, .. } => [Some(end); 2],
            Self::Open { .. } => [None; 2],
            Self::Cut { ends, .. } => ends,
        }
    }

    /// Whether the first halves are the same as the second.
    pub fn are_alike(self) -> bool {
        self.moves()[0] == self.moves()[1] && self.ends()[0] == self.ends()[1]
    }

    /// Whether a half may visit `cell` other than as its origin or the end that it must reach.
    pub fn may_visit(self, cell: Cell) -> bool {
        let is_there = match self {
            Self::Closed { .. } | Self::Open { .. } => true,
            Self::Cut { shape, cut, .. } => shape.contains(cut + cell),
        };
        is_there && cell != Cell::ORIGIN && !self.ends().contains(&Some(cell))
    }

    /// The images of a cell under the symmetries that map the halves onto themselves, in reading order.
    fn orbit(self, cell: Cell) -> Vec<Cell> {
        let mut orbit = Vec::new();
        for g in Symmetry::ALL {
            match self {
                Self::Closed { end, .. } if g.apply(end) == end => orbit.extend([g.apply(cell), end - g.apply(cell)]),
                Self::Closed { .. } => {}
                Self::Open { .. } => orbit.push(g.apply(cell)),
                Self::Cut { .. } => orbit.push(cell),
            }
        }
        orbit.sort();
        orbit.dedup();
        orbit
    }
}

/// For each number of moves, the walks from the origin to each cell. A walk may revisit cells, and leave a shape.
pub struct Walks {
    radius: i32,
    ending: Vec<Vec<u128>>,
}

impl Walks {
    pub fn count(leaper: Leaper, halves: Halves) -> Self {
        let most_moves = halves.moves()[0].max(halves.moves()[1]);
        let (radius, steps) = (leaper.reach() * most_moves as i32, leaper.moves());
        let mut walks = Self { radius, ending: Vec::new() };
        walks.ending.push(walks.cells().map(|cell| u128::from(cell == Cell::ORIGIN)).collect());
        for moves in 0..most_moves {
            let mut longer = vec![0; walks.ending[moves].len()];
            for (cell, &ways) in walks.cells().zip(&walks.ending[moves]).filter(|(_, ways)| **ways > 0) {
                steps.iter().filter_map(|&step| walks.place(cell + step)).for_each(|place| longer[place] += ways);
            }
            walks.ending.push(longer);
        }
        walks
    }

    /// The square that no walk leaves, in reading order.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let side = -self.radius..=self.radius;
        side.clone().flat_map(move |row| side.clone().map(move |column| Cell::new(row, column)))
    }

    /// A cell's place in [`Walks::cells`].
    pub fn place(&self, cell: Cell) -> Option<usize> {
        let inside = cell.row.abs().max(cell.column.abs()) <= self.radius;
        inside.then(|| ((cell.row + self.radius) * (2 * self.radius + 1) + cell.column + self.radius) as usize)
    }

    pub fn to(&self, cell: Cell, moves: usize) -> u128 {
        self.place(cell).map_or(0, |place| self.ending[moves][place])
    }
}

/// The orbits of the cells that halves could visit: the most visited by walks first, then in reading order.
pub fn orbits(halves: Halves, walks: &Walks) -> Vec<Vec<Cell>> {
    let visits = |cell: Cell, half: usize| -> u128 {
        let moves = halves.moves()[half];
        match halves.ends()[half] {
            Some(end) => (1..moves).map(|before| walks.to(cell, before) * walks.to(end - cell, moves - before)).sum(),
            None => (1..=moves).map(|before| walks.to(cell, before)).sum(),
        }
    };
    let mut ordered = BTreeMap::new();
    for cell in walks.cells().filter(|&cell| halves.may_visit(cell)) {
        let second = visits(cell, 1);
        let first = if halves.are_alike() { second } else { visits(cell, 0) };
        if first + second > 0 {
            let visits = if matches!(halves, Halves::Cut { .. }) { first * second } else { second };
            let orbit = halves.orbit(cell);
            ordered.insert((Reverse(visits), orbit[0]), orbit);
        }
    }
    ordered.into_values().collect()
}
