//! From a symmetry class to the paths that stand for it under each equivalence.

use crate::sink::{Found, weighs_boxes};
use knightloop_shared::{
    Board, BoxSize, Cell, Column, Counts, Equivalence, Leaper, Stabiliser, Symmetry, Task, minimality,
};

pub(super) fn is_uncrossed_only(task: &Task) -> bool {
    task.only == Some(Column::Uncrossed)
}

/// How many of `counts` the filter on crossings keeps.
pub(super) fn kept(task: &Task, counts: Counts) -> u64 {
    (if is_uncrossed_only(task) { counts.uncrossed } else { counts.cycles }) as u64
}

/// The sequence of a path's image.
pub(super) fn image(task: &Task, path: &[Cell], g: Symmetry) -> Vec<Cell> {
    if task.is_open() { minimality::open::image(path, g) } else { minimality::image(path, g) }
}

/// Calls `each` with every path that the class of `found` adds to the problem's count, after its filters.
#[inline]
pub(super) fn members(task: &Task, found: &Found, each: &mut impl FnMut(&[Cell])) {
    match task.equivalence {
        _ if kept(task, found.counts()) == 0 => {}
        _ if task.symmetry.is_some_and(|group| group != found.stabiliser.group()) => {}
        // The images of a magic tour need not be magic, so its search shows each one that counts.
        _ if task.magic().is_some() => each(found.cells),
        Equivalence::Congruence
            if lattice_twin(task.leaper, found.cells).is_some_and(|twin| twin.as_slice() < found.cells) => {}
        Equivalence::Translation | Equivalence::None => {
            let mut images = Symmetry::ALL.map(|g| image(task, found.cells, g)).to_vec();
            images.sort();
            images.dedup();
            for image in images {
                let around = Board::around(&image);
                let board = task.board().unwrap_or(around);
                let places = board.placements(around.rows(), around.columns());
                for place in 0..if task.equivalence == Equivalence::None { places } else { places.min(1) } {
                    let corner = Cell::from_number(place + 1, board.columns() + 1 - around.columns());
                    each(&image.iter().map(|&cell| cell + corner).collect::<Vec<_>>());
                }
            }
        }
        _ => each(found.cells),
    }
}

/// How many members a class without symmetry has, if all such classes have the same number.
pub(super) fn members_of_any_asymmetric(task: &Task) -> Option<u64> {
    let uniform = !weighs_boxes(task) && task.equivalence != Equivalence::Congruence;
    uniform.then(|| task.multiplicity(BoxSize::new(1, 1), Stabiliser::TRIVIAL).into())
}

/// If all moves lie in one square lattice, the minimal sequence of the cycle's mirror image within
/// that lattice: the only other class that can be congruent to it.
fn lattice_twin(leaper: Leaper, cells: &[Cell]) -> Option<Vec<Cell>> {
    let along = cells[1] - cells[0];
    let (mut at, mut twin) = (Cell::ORIGIN, Vec::new());
    for step in cells.windows(2).map(|pair| pair[1] - pair[0]).chain([cells[0] - cells[cells.len() - 1]]) {
        let parallel = step == along || step == -along;
        if !leaper.has_two_lattices() || (!parallel && step.row * along.row + step.column * along.column != 0) {
            return None;
        }
        at = if parallel { at + step } else { at - step };
        twin.push(at);
    }
    Symmetry::ALL.into_iter().map(|g| minimality::image(&twin, g)).min()
}
