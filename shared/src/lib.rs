//! The vocabulary of knightloop: cells, leapers, cycles, notations, problems, jobs and tallies.
//! Nothing here does I/O.
//!
//! Classify a path:
//!
//! ```
//! use knightloop_shared::{Leaper, notation};
//!
//! let cycle = notation::parse("e4 f2 d1 e3 c4 b6 c8 a7 b5 c3", Leaper::KNIGHT, None)?;
//! assert_eq!(cycle.minimal().numbers(), [2, 15, 28, 49, 62, 41, 50, 27, 14, 23]);
//! assert_eq!(cycle.crossings(), 1);
//! assert_eq!(cycle.group().to_string(), "C1");
//! assert_eq!(cycle.bounding_box().to_string(), "6x8");
//! # Ok::<(), knightloop_shared::notation::PathError>(())
//! ```

mod answer;
mod geometry;
mod job;
mod names;
pub mod notation;
mod plan;
mod problem;
mod run;
mod tally;

pub use answer::CombineError;
pub use geometry::*;
pub use job::{Action, Job, Slice, Term};
pub use names::{BadValue, printable};
pub use plan::PlannedJob;
pub use problem::{Breakdown, Equivalence, Length, Method, Problem, ProblemError};
pub use run::{Description, Fingerprint, Run};
pub use tally::{Class, Counts, Overflow, Tally};
