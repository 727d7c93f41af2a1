//! Reads what a person says of a board: its holes, a picture of it, a path's ends and the moves that it must make.

mod cells;
mod error;
mod picture;
mod waypoints;

pub use error::ShapeError;
pub use waypoints::Waypoints;
