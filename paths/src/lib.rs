//! Single paths: cells, leapers, symmetries and crossings, and the reader of paths as people write them.
//!
//! Classify a path:
//!
//! ```
//! use knightloop_paths::{Leaper, notation};
//!
//! let cycle = notation::parse("e4 f2 d1 e3 c4 b6 c8 a7 b5 c3", Leaper::KNIGHT, None)?;
//! assert_eq!(cycle.minimal().numbers(), [2, 15, 28, 49, 62, 41, 50, 27, 14, 23]);
//! assert_eq!(cycle.crossings(), 1);
//! assert_eq!(cycle.group().to_string(), "C1");
//! assert_eq!(cycle.bounding_box().to_string(), "6x8");
//! # Ok::<(), knightloop_paths::notation::PathError>(())
//! ```

mod geometry;
#[doc(hidden)]
pub mod names;
pub mod notation;
mod outline;

pub use geometry::*;
pub use names::{BadValue, printable};
pub use outline::{Puzzle, PuzzleError, ShapeError, Waypoints};
