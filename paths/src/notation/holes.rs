//! Paths on a board with holes.

use super::outcome::{PathError, Placed};
use super::write::{Style, write_cell};
use crate::Shape;

impl Placed {
    /// Refuses a path that lands on a hole of `shape`. It must have been read with the shape's board in
    /// its [`Settings`](super::Settings).
    pub fn clear_of_holes(self, shape: &Shape) -> Result<Self, PathError> {
        let Some(at) = self.path.cells().iter().position(|&cell| !shape.contains(cell)) else { return Ok(self) };
        let square = write_cell(self.path.cells()[at], Style::Algebraic(shape.board().rows()));
        Err(PathError::new(format!("the cell {square}, at position {}, is a hole", at + 1)))
    }
}
