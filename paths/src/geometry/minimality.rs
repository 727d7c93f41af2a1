//! The paper's minimality check, written as its definition.

use crate::{Cell, Stabiliser, Symmetry};

/// The sequence of the image of a cycle under `g`: slid to the top row and the left column,
/// started at its first cell, and run in the direction of the earlier neighbour.
pub fn image(cycle: &[Cell], g: Symmetry) -> Vec<Cell> {
    let mut cells: Vec<Cell> = cycle.iter().map(|&cell| g.apply(cell)).collect();
    let Some(first) = (0..cells.len()).min_by_key(|&i| cells[i]) else {
        return cells;
    };
    let corner = Cell::new(cells[first].row, cells.iter().map(|cell| cell.column).min().unwrap_or(0));
    for cell in &mut cells {
        *cell = *cell - corner;
    }
    cells.rotate_left(first);
    if cells.last() < cells.get(1) {
        cells[1..].reverse();
    }
    cells
}

/// The cycle's stabiliser if `sequence` is its minimal sequence, and `None` if an image is smaller.
pub fn stabiliser_if_minimal(sequence: &[Cell]) -> Option<Stabiliser> {
    stabiliser_if_least(sequence, image)
}

fn stabiliser_if_least(sequence: &[Cell], image: impl Fn(&[Cell], Symmetry) -> Vec<Cell>) -> Option<Stabiliser> {
    let mut stabiliser = Stabiliser::TRIVIAL;
    for g in Symmetry::ALL {
        let rival = image(sequence, g);
        if rival == sequence {
            stabiliser = stabiliser.with(g);
        } else if g == Symmetry::IDENTITY || rival.as_slice() < sequence {
            return None;
        }
    }
    Some(stabiliser)
}

pub mod open {
    //! The minimal form of an open path, written as its definition.
    //!
    //! A path has no direction, so it has 16 sequences: 8 symmetries, each from either end, each slid
    //! to the top row and the left column. Sequences compare cell by cell, in reading order, and the
    //! least is the minimal form. It need not start in the top row, since it starts at an end.

    use crate::{Cell, Stabiliser, Symmetry};

    /// The sequence of the image of a path under `g`: slid to the top row and the left column, and
    /// run from its earlier end.
    pub fn image(path: &[Cell], g: Symmetry) -> Vec<Cell> {
        let mut cells: Vec<Cell> = path.iter().map(|&cell| g.apply(cell)).collect();
        let corner = Cell::corner(&cells);
        for cell in &mut cells {
            *cell = *cell - corner;
        }
        if cells.last() < cells.first() {
            cells.reverse();
        }
        cells
    }

    /// The least of the path's sequences.
    pub fn minimal(path: &[Cell]) -> Vec<Cell> {
        Symmetry::ALL.into_iter().map(|g| image(path, g)).min().unwrap_or_default()
    }

    /// The symmetries that map the path onto itself, in either direction.
    pub fn stabiliser(path: &[Cell]) -> Stabiliser {
        let own = image(path, Symmetry::IDENTITY);
        Symmetry::ALL[1..].iter().filter(|&&g| image(path, g) == own).fold(Stabiliser::TRIVIAL, |set, &g| set.with(g))
    }

    /// The path's stabiliser if `sequence` is its minimal form, and `None` if an image is smaller.
    pub fn stabiliser_if_minimal(sequence: &[Cell]) -> Option<Stabiliser> {
        super::stabiliser_if_least(sequence, image)
    }
}
