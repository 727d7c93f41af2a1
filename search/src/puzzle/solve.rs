//! Completing a puzzle, and finding where a pupil's tour went wrong.

use super::completions::{self, Aim};
use crate::stop::Stop;
use crate::tour::backtrack::{Ended, Work};
use crate::tour::{Tour, TourError};
use knightloop_shared::{Cell, Puzzle, Reason};
use std::ops::ControlFlow;

/// A completion of a puzzle.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The cells in the order of their numbers. After k first cells, the next one of these is a hint.
    pub tour: Tour,
    /// Whether there is no other completion, or `None` if the search cannot tell.
    pub is_only: Option<bool>,
}

/// Completes a puzzle, or says why that cannot be done, or gives up within seconds.
///
/// If the puzzle is the first moves of a tour, the reason is [`Reason::Lost`], and names the move that lost it.
///
/// ```
/// use knightloop_search::{Stop, solve};
/// use knightloop_shared::{Leaper, Puzzle};
///
/// let puzzle = Puzzle::parse("1 . . .\n. . . .\n. . . 8", None, Leaper::KNIGHT, true)?;
/// let solution = solve(&puzzle, &Stop::default())?;
/// assert_eq!((solution.tour.cells().len(), solution.is_only), (12, Some(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(puzzle: &Puzzle, stop: &Stop) -> Result<Solution, TourError> {
    let solved = stop.watch(|| match first_two(puzzle) {
        Err(TourError::None(reason)) if puzzle.is_first_moves() => Err(lost(puzzle, reason).into()),
        solved => solved,
    });
    solved.ok_or(TourError::Stopped)?
}

fn first_two(puzzle: &Puzzle) -> Result<Solution, TourError> {
    let mut first: Option<Vec<Cell>> = None;
    let ended = completions::each(puzzle, Aim::Some, &mut Work(8 * Work::SECOND), |cells| {
        if *first.get_or_insert_with(|| cells.clone()) == cells {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })?;
    let is_only = (ended != Ended::GaveUp).then_some(ended == Ended::Exhausted);
    let cells = first.ok_or(if is_only.is_some() { Reason::Exhausted.into() } else { TourError::GaveUp })?;
    Ok(Solution { tour: completions::checked(puzzle, cells)?, is_only })
}

/// More moves never bring a tour back, so the first that loses it is found by halving.
fn lost(puzzle: &Puzzle, mut reason: Reason) -> Reason {
    let mut work = Work(5 * Work::SECOND);
    let mut fewest_lost = puzzle.clues().len();
    let mut untried = 0..fewest_lost;
    let mut is_first = true;
    while !untried.is_empty() {
        let cells = untried.start + untried.len() / 2;
        let start = puzzle.keeping(|_, number| number as usize <= cells);
        let ended =
            work.lend(Work::SECOND, |work| completions::each(&start, Aim::Some, work, |_| ControlFlow::Break(())));
        match ended {
            Ok(Ended::Exhausted) => reason = Reason::Exhausted,
            Err(TourError::None(shown)) => reason = shown,
            _ => {
                untried.start = cells + 1;
                is_first = ended == Ok(Ended::Satisfied);
                continue;
            }
        }
        fewest_lost = cells;
        untried.end = cells;
    }
    let square = |place: usize| puzzle.shape().square(puzzle.clues()[place].0);
    match fewest_lost {
        0 => reason,
        1 => Reason::NoStart(square(0), Box::new(reason)),
        cells => {
            let squares = [square(cells - 2), square(cells - 1)];
            Reason::Lost { moves: cells - 1, squares, is_first, reason: Box::new(reason) }
        }
    }
}

/// The number of completions. It finds them one by one, and gives up after about half a minute.
pub fn count_completions(puzzle: &Puzzle, stop: &Stop) -> Result<u64, TourError> {
    let shifts = if puzzle.clues().is_empty() && !puzzle.is_open() { puzzle.shape().area().into() } else { 1 };
    let mut count = 0;
    let add = |_| {
        count += shifts;
        ControlFlow::Continue(())
    };
    match stop.watch(|| completions::each(puzzle, Aim::All, &mut Work(30 * Work::SECOND), add)) {
        Some(Ok(Ended::Exhausted)) => Ok(count),
        Some(Err(TourError::None(_))) => Ok(0),
        Some(Ok(Ended::GaveUp | Ended::Satisfied)) => Err(TourError::GaveUp),
        Some(Err(error)) => Err(error),
        None => Err(TourError::Stopped),
    }
}
