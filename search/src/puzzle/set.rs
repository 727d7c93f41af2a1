//! Setting a puzzle: take a random tour, and drop its numbers in random order while it stays the only completion.

use super::completions::{self, Aim};
use crate::stop::Stop;
use crate::tour::backtrack::{Ended, Work};
use crate::tour::{Tour, TourError, TourRequest};
use knightloop_shared::{Cell, Leaper, Puzzle, Shape};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use std::ops::ControlFlow;

/// A puzzle with exactly one completion.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetPuzzle {
    /// The puzzle.
    pub puzzle: Puzzle,
    /// Its completion.
    pub answer: Tour,
    /// How many numbers were kept only because the search could not tell whether they are needed.
    pub in_doubt: usize,
}

/// Sets puzzles on one shape. The same seed gives the same puzzles.
///
/// ```
/// use knightloop_search::{PuzzleSetter, Stop, solve};
/// use knightloop_shared::{Board, Leaper};
///
/// let mut setter = PuzzleSetter::new(Board::new(6, 6)?.into(), Leaper::KNIGHT, false, 1);
/// let set = setter.set(0, &Stop::default())?;
/// assert_eq!(solve(&set.puzzle, &Stop::default())?.tour, set.answer);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PuzzleSetter {
    request: TourRequest,
    random: Random,
}

impl PuzzleSetter {
    /// The most cells of a shape on which a puzzle is set.
    pub const MOST_CELLS: u32 = 900;

    /// For tours of `leaper` that close, unless they are `open`.
    pub fn new(shape: Shape, leaper: Leaper, open: bool, seed: u64) -> Self {
        let mut request = TourRequest::new(shape);
        request.leaper = leaper;
        request.open = open;
        Self { request, random: Random::seed_from_u64(seed) }
    }

    /// The next puzzle. Numbers are dropped until only `clues` are left, or until each one left is needed.
    pub fn set(&mut self, clues: usize, stop: &Stop) -> Result<SetPuzzle, TourError> {
        if self.request.shape.area() > Self::MOST_CELLS {
            return Err(TourError::TooLarge(Self::MOST_CELLS));
        }
        stop.watch(|| self.thin_out(clues)).ok_or(TourError::Stopped)?
    }

    fn random_tour(&mut self) -> Result<Vec<Cell>, TourError> {
        let mut cells = self.request.searched(&mut self.random)?;
        if !self.request.open {
            let start = self.random.random_range(0..cells.len() as u32);
            cells.rotate_left(start as usize);
        }
        if self.random.random() {
            cells.reverse();
        }
        Ok(cells)
    }

    fn thin_out(&mut self, clues: usize) -> Result<SetPuzzle, TourError> {
        let cells = self.random_tour()?;
        let answer = Tour::checked(&self.request, cells.iter().copied())?;
        let mut numbers: Vec<(Cell, u32)> = cells.iter().copied().zip(1..).collect();
        let TourRequest { shape, leaper, open, .. } = self.request.clone();
        let mut puzzle = Puzzle::new(shape, numbers.clone(), leaper, open).expect("a checked tour numbers its shape");
        numbers.shuffle(&mut self.random);
        let mut work = Work(30 * Work::SECOND);
        let mut in_doubt = 0;
        // A number that is needed now is needed all the more once others are gone, so one pass is enough.
        for (untried, (cell, number)) in (0..cells.len() as u64).rev().zip(numbers) {
            if puzzle.clues().len() <= clues {
                break;
            }
            let thinner = puzzle.keeping(|other, _| other != cell);
            let is_other = |other| if other == cells { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
            let search = |work: &mut Work| completions::each(&thinner, Aim::Unlike(cell, number), work, is_other);
            // The last few are the hardest. None may take so long that `solve` could not follow.
            let share = (work.0 / (3 + untried / 4)).min(2 * Work::SECOND);
            match work.lend(share, search) {
                Ok(Ended::Exhausted) | Err(TourError::None(_)) => puzzle = thinner,
                Ok(Ended::Satisfied) => {}
                Ok(Ended::GaveUp) => in_doubt += 1,
                Err(error) => return Err(error),
            }
        }
        Ok(SetPuzzle { puzzle, answer, in_doubt })
    }
}
