//! From a puzzle to the tours that may complete it, and from those back to numberings.

use crate::tour::backtrack::{Backtrack, Ended, Work};
use crate::tour::{Tour, TourError, TourRequest};
use knightloop_shared::colours::{alternation, sides};
use knightloop_shared::{Cell, Puzzle, Reason};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng as Random;
use std::collections::HashSet;
use std::ops::ControlFlow;

/// The most cells of a puzzle whose numbers have gaps. Each cell keeps a bit for each number.
const MOST_CELLS: u32 = 2500;

fn any_tour(puzzle: &Puzzle) -> TourRequest {
    let mut request = TourRequest::new(puzzle.shape().clone());
    request.leaper = puzzle.leaper();
    request.open = puzzle.is_open();
    request
}

/// The tours that make the moves between consecutive numbers, and that have the given ends.
fn request(puzzle: &Puzzle) -> TourRequest {
    let clues = puzzle.clues();
    let last = puzzle.shape().area();
    let mut request = any_tour(puzzle);
    let steps = neighbouring_clues(puzzle).filter(|&(_, _, moves)| moves == 1);
    request.waypoints.through = steps.map(|(from, to, _)| [from.0, to.0]).collect();
    let mut ends = clues.iter().filter(|clue| puzzle.is_open() && [1, last].contains(&clue.1)).map(|clue| clue.0);
    request.waypoints.from = ends.next();
    request.waypoints.to = ends.next();
    request
}

/// Each clue with the next, and the number of moves between them. In a closed tour the first follows the last.
fn neighbouring_clues(puzzle: &Puzzle) -> impl Iterator<Item = ((Cell, u32), (Cell, u32), u32)> {
    let clues = puzzle.clues();
    let cells = puzzle.shape().area();
    let wraps = !puzzle.is_open() && clues.len() > 1;
    let next = clues.iter().skip(1).chain(clues.first().filter(|_| wraps));
    clues.iter().zip(next).map(move |(&from, &to)| (from, to, (to.1 + cells - from.1) % cells))
}

/// Two clues that cannot both hold, by their colours or their distance.
fn why_none(puzzle: &Puzzle) -> Option<Reason> {
    let side = sides(puzzle.leaper());
    let name = |(cell, number): (Cell, u32)| format!("the {number} on {}", puzzle.shape().square(cell));
    neighbouring_clues(puzzle).find_map(|(from, to, moves)| {
        let is_measured = moves == 1 || puzzle.shape().area() <= MOST_CELLS;
        if moves > 1 && (side(from.0) == side(to.0)) != moves.is_multiple_of(2) {
            Some(Reason::Parity(alternation(puzzle.leaper()), name(from), name(to), moves))
        } else {
            (is_measured && !can_reach(puzzle, from.0, to.0, moves))
                .then(|| Reason::TooFar(name(from), name(to), moves))
        }
    })
}

fn can_reach(puzzle: &Puzzle, from: Cell, to: Cell, most_moves: u32) -> bool {
    if most_moves == 1 {
        return puzzle.leaper().is_move(to - from);
    }
    let moves = puzzle.leaper().moves();
    let mut reached = HashSet::from([from]);
    let mut newest = vec![from];
    (0..most_moves).any(|_| {
        let next = newest.iter().flat_map(|&cell| moves.iter().map(move |&step| cell + step));
        newest = next.filter(|&cell| puzzle.shape().contains(cell) && reached.insert(cell)).collect();
        reached.contains(&to)
    })
}

/// How [`each`] searches.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// A few completions soon, some perhaps twice.
    Some,
    /// The same, but perhaps only those in which this cell does not have this number.
    Unlike(Cell, u32),
    /// Every completion once.
    All,
}

/// Shows `visit` completions, as cells in the order of their numbers. A closed puzzle without clues has 1 on its
/// first cell.
pub(super) fn each(
    puzzle: &Puzzle,
    aim: Aim,
    work: &mut Work,
    mut visit: impl FnMut(Vec<Cell>) -> ControlFlow<()>,
) -> Result<Ended, TourError> {
    let request = request(puzzle);
    request.argument().or_else(|| why_none(puzzle)).map_or(Ok(()), Err)?;
    let request = request.checked()?;
    let mut search = Backtrack::new(&request);
    // The moves between the first numbers say all that those numbers do.
    if !puzzle.is_first_moves() {
        if puzzle.shape().area() > MOST_CELLS {
            return Err(TourError::TooLarge(MOST_CELLS));
        }
        search.clues = puzzle.clues();
    }
    match aim {
        Aim::Some => {}
        Aim::Unlike(cell, number) => search.barred = Some((cell, number)),
        Aim::All => search.restarts = false,
    }
    search.each(work, &mut Random::seed_from_u64(0), |cells| numberings(puzzle, cells).try_for_each(&mut visit))
}

/// The numberings of one tour, in its two directions, that agree with every clue.
fn numberings(puzzle: &Puzzle, cells: Vec<Cell>) -> impl Iterator<Item = Vec<Cell>> {
    let backwards = cells.iter().rev().copied().collect();
    let (anchor, number) =
        puzzle.clues().first().copied().or(puzzle.shape().cells().zip(1..).next()).unwrap_or_default();
    [cells, backwards].into_iter().filter_map(move |mut cells| {
        if !puzzle.is_open() {
            let place = cells.iter().position(|&cell| cell == anchor)?;
            cells.rotate_left(place);
            cells.rotate_right(number as usize - 1);
        }
        puzzle.clues().iter().all(|&(cell, number)| cells[number as usize - 1] == cell).then_some(cells)
    })
}

/// Checks a completion against the definition of a tour.
pub(super) fn checked(puzzle: &Puzzle, cells: Vec<Cell>) -> Result<Tour, TourError> {
    Tour::checked(&any_tour(puzzle), cells.into_iter())
}
