//! Cells, leapers, boards, symmetries, crossings, minimality and paths.

mod board;
mod cell;
pub mod crossing;
mod cycle;
mod fault;
mod leaper;
pub mod minimality;
mod path;
mod shape;
mod sums;
mod symmetry;

pub use board::{Board, BoxSize};
pub use cell::Cell;
pub use cycle::Cycle;
pub use fault::CycleError;
pub use leaper::Leaper;
pub use path::Path;
pub use shape::Shape;
pub use sums::Sums;
pub use symmetry::{Group, Stabiliser, Symmetry};
