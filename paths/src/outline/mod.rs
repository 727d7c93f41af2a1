//! Reads what a person says of a board: its holes, a path's ends and given moves, and a puzzle's numbers.

mod cells;
mod error;
mod grid;
mod picture;
mod puzzle;
mod waypoints;

pub use error::ShapeError;
pub use puzzle::{Puzzle, PuzzleError};
pub use waypoints::Waypoints;
