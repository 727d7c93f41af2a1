//! Which way to a tour is tried, and which after it.

use super::backtrack::{Backtrack, Work};
use super::checked::Tour;
use super::error::TourError;
use super::request::TourRequest;
use super::{divide, released, warnsdorff};
use crate::stop::Stop;
use knightloop_shared::{Cell, Leaper, Problem, Reason, TourProblem};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng as Random;

/// On a board of at most this many cells, a look for a reason is too quick to be noticed.
const QUICK_CELLS: u32 = 2500;

/// Above this many cells Warnsdorff's rule goes first, as it is much the quicker where it works.
const LARGE_SHAPE: u32 = 20_000;

/// What backtracking may spend on each cell, beyond its few seconds: about twice what one pass takes.
const WORK_PER_CELL: u64 = 250;

/// How to look for a tour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TourMethod {
    /// Divide and conquer where it serves, and else backtracking and Warnsdorff's rule.
    Auto,
    /// Always move to the cell with the fewest ways on, and mend the path where that fails. It may give up.
    Warnsdorff,
    /// Join the tours of small boards. On a whole board it finds a knight's tour wherever there is one.
    Divide,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Divide,
    Rule,
    Released,
    Backtrack,
}

/// Finds a tour of a whole board and checks it. The same seed gives the same tour.
///
/// ```
/// use knightloop_search::{TourMethod, tour};
/// use knightloop_shared::{Board, TourProblem};
///
/// let found = tour(&TourProblem::new(Board::new(10, 10)?), TourMethod::Auto, 0)?;
/// assert_eq!(found.cells().len(), 100);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tour(problem: &TourProblem, method: TourMethod, seed: u64) -> Result<Tour, TourError> {
    if problem.from.is_some_and(|from| !problem.board.contains(from)) {
        return Err(TourError::OffBoard(problem.board));
    }
    TourRequest::from(*problem).search(method, seed)
}

/// Why `problem` has no paths, if an argument or a moment's search shows that it has none.
pub fn why_none(problem: &Problem) -> Option<Reason> {
    problem.why_none().or_else(|| TourRequest::of(&problem.task())?.why_none())
}

impl TourRequest {
    /// Finds a tour and checks it, or says why there is none, or gives up within seconds.
    /// The same seed gives the same tour.
    pub fn find(&self, method: TourMethod, seed: u64, stop: &Stop) -> Result<Tour, TourError> {
        let request = self.checked()?;
        stop.watch(|| request.search(method, seed)).ok_or(TourError::Stopped)?
    }

    /// Why there is no such tour, if an argument or a moment's search shows that there is none.
    pub fn why_none(&self) -> Option<Reason> {
        let request = self.checked().ok()?;
        if self.shape.board().area() > QUICK_CELLS {
            return request.argument();
        }
        match Backtrack::new(&request).first(&mut Work(Work::SECOND / 100), &mut Random::seed_from_u64(0)) {
            Err(TourError::None(reason)) => Some(reason),
            _ => None,
        }
    }

    pub(crate) fn checked(&self) -> Result<Self, TourError> {
        Ok(Self { waypoints: self.waypoints.clone().checked(&self.shape, self.leaper)?, ..self.clone() })
    }

    /// The cells of a tour, by backtracking alone.
    pub(crate) fn searched(&self, random: &mut Random) -> Result<Vec<Cell>, TourError> {
        Backtrack::new(self).first(&mut Work(3 * Work::SECOND + WORK_PER_CELL * u64::from(self.shape.area())), random)
    }

    fn search(&self, method: TourMethod, seed: u64) -> Result<Tour, TourError> {
        let is_whole = self.shape.holes().is_empty() && self.waypoints.through.is_empty();
        let is_plain = is_whole && self.waypoints.to.is_none();
        let is_released = is_plain && seed == 0;
        let can_divide = is_whole && self.leaper == Leaper::KNIGHT;
        let ways: &[Way] = match method {
            TourMethod::Divide if self.leaper != Leaper::KNIGHT => return Err(TourError::OnlyKnight),
            TourMethod::Divide if !is_whole => return Err(TourError::OnlyWholeBoard),
            TourMethod::Warnsdorff => &[Way::Rule, Way::Released, Way::Backtrack],
            _ if can_divide && self.shape.area() > divide::SMALL_BOARD => &[Way::Divide, Way::Backtrack],
            _ if can_divide => &[Way::Released, Way::Backtrack],
            _ if is_released => &[Way::Rule, Way::Released, Way::Backtrack],
            _ if self.shape.area() > LARGE_SHAPE => &[Way::Rule, Way::Backtrack],
            _ => &[Way::Backtrack, Way::Rule],
        };
        self.argument().map_or(Ok(()), Err)?;
        // These two give no reasons, and the rule relies on the given moves being possible.
        if matches!(ways[0], Way::Rule | Way::Released) && (!is_plain || self.shape.area() <= QUICK_CELLS) {
            Backtrack::new(self).forced_moves()?;
        }
        let random = &mut Random::seed_from_u64(seed);
        for way in ways.iter().filter(|&&way| is_released || way != Way::Released) {
            let found = match way {
                Way::Divide => divide::tour(self, is_released, random).and_then(|cells| Tour::checked(self, cells)),
                Way::Rule => warnsdorff::tour(self, seed != 0, random).and_then(|cells| self.begun_rightly(cells)),
                Way::Released => released::tour(self, random).and_then(|cells| self.begun_rightly(cells)),
                Way::Backtrack => self.searched(random).and_then(|cells| self.begun_rightly(cells)),
            };
            match found {
                Err(TourError::TooLarge(_)) if is_whole => {}
                Err(TourError::GaveUp) => {}
                settled => return settled,
            }
        }
        Err(TourError::GaveUp)
    }

    /// An open tour may be run backwards, and a closed one begun anywhere.
    fn begun_rightly(&self, mut cells: Vec<Cell>) -> Result<Tour, TourError> {
        match cells.iter().position(|&cell| Some(cell) == self.waypoints.from) {
            Some(1..) if self.is_open() => cells.reverse(),
            start => cells.rotate_left(start.unwrap_or(0)),
        }
        Tour::checked(self, cells.into_iter())
    }
}
