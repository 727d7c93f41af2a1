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

mod amounts;
mod class;
mod description;
mod existence;
mod geometry;
mod implication;
mod job;
mod length;
#[doc(hidden)]
pub mod method;
mod names;
pub mod notation;
mod problem;
mod request;
mod run;
mod tally;

pub use amounts::{Amounts, Count, Counts, Overflow};
pub use class::Class;
pub use description::Description;
pub use existence::{Reason, TourProblem};
pub use geometry::*;
pub use job::{Action, Job, OwnTerm, PlannedJob, Slice, Term};
pub use length::Length;
pub use method::{CombineError, Method};
pub use names::{BadValue, printable};
pub use problem::{Breakdown, Column, Equivalence, Magic, Problem};
pub use request::{Advice, Question, Request};
pub use run::{Fingerprint, ProblemError, Run};
pub use tally::Tally;
