//! From a symmetry class to the cycles that stand for it under each equivalence.

use crate::sink::{Found, weighs_boxes};
use knightloop_shared::{Board, BoxSize, Cell, Equivalence, Leaper, Problem, Stabiliser, Symmetry, minimality};

/// Calls `each` with every cycle that the class of `found` adds to the problem's count.
#[inline]
pub(super) fn members(problem: &Problem, found: &Found, each: &mut impl FnMut(&[Cell])) {
    match problem.equivalence {
        Equivalence::Congruence
            if lattice_twin(problem.leaper, found.cells).is_some_and(|twin| twin.as_slice() < found.cells) => {}
        Equivalence::Translation | Equivalence::None => {
            let mut images = Symmetry::ALL.map(|g| minimality::image(found.cells, g)).to_vec();
            images.sort();
            images.dedup();
            for image in images {
                let around = Board::around(&image);
                let board = problem.board.unwrap_or(around);
                let places = board.placements(around.rows(), around.columns());
                for place in 0..if problem.equivalence == Equivalence::None { places } else { places.min(1) } {
                    let corner = Cell::from_number(place + 1, board.columns() + 1 - around.columns());
                    each(&image.iter().map(|&cell| cell + corner).collect::<Vec<_>>());
                }
            }
        }
        _ => each(found.cells),
    }
}

/// How many members a class without symmetry has, if all such classes have the same number.
pub(super) fn members_of_any_asymmetric(problem: &Problem) -> Option<u64> {
    let uniform = !weighs_boxes(problem) && problem.equivalence != Equivalence::Congruence;
    uniform.then(|| problem.multiplicity(BoxSize::new(1, 1), Stabiliser::TRIVIAL).into())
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
