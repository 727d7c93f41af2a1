//! Writes paths as text.

mod grid;
mod speller;
mod writer;

pub use speller::Speller;
pub use writer::{PathFormat, PathWriter};
