//! Puzzles: tours of which some move numbers are given. `docs/methods/tours.md` explains both directions.

mod completions;
mod set;
mod solve;

pub use set::{PuzzleSetter, SetPuzzle};
pub use solve::{Solution, count_completions, solve};
