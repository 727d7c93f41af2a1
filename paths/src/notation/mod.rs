//! Paths as people write them: cell numbers, chess squares, coordinate pairs, JSON and grids.
//!
//! The moves themselves say whether a reading is right. Text goes through four stages:
//!
//! | stage | files | gives |
//! |---|---|---|
//! | Unwrap | `reader`, with `document`, `columns`, `pgn` and `markup` | plain lines, or a JSON value for `json` |
//! | Scan | `line`, `tokens` | the cells on each line |
//! | Gather | `block` | the runs of lines that may be one path |
//! | Choose | `choose`, among `list` (with `numbers`), `steps` and `grid` (with `table`) | paths, or one error |
//!
//! Every reading ends in `check`, which tests the moves and words the error.

mod block;
mod check;
mod choose;
mod columns;
mod convert;
mod cycles;
mod document;
mod grid;
mod holes;
mod json;
mod line;
mod list;
mod markup;
mod numbers;
mod outcome;
mod pgn;
mod reader;
mod settings;
mod steps;
mod table;
mod tokens;
mod write;

pub use cycles::{Parsed, Reader, parse};
pub use outcome::{Found, PathError, Placed, Remedy};
pub use reader::PathReader;
pub use settings::{Input, Settings};
pub use tokens::parse_square;
pub use write::{Style, file_name, write_cell};
