//! What a coordinator and its workers must agree on: problems, the jobs that answer them, tallies and prices.
//! Nothing here searches, or does I/O. It also exports all of `knightloop-paths`.

mod amounts;
mod boards;
mod class;
#[doc(hidden)]
pub mod colours;
mod compat;
mod existence;
mod job;
mod layout;
mod length;
#[doc(hidden)]
pub mod method;
#[doc(hidden)]
pub mod price;
mod problem;
mod query;
mod reason;
mod request;
mod run;
mod tally;
mod task;

pub use amounts::{Amounts, Count, Counts, Overflow};
pub use boards::Boards;
pub use class::Class;
pub use existence::TourProblem;
pub use job::{Action, Job, OwnTerm, PlannedJob, Slice, Term};
pub use knightloop_paths::*;
pub use layout::{EdgeList, GraphError, Layout};
#[doc(hidden)]
pub use layout::{Given, Network, Region};
pub use length::Length;
pub use method::{CombineError, Method};
pub use problem::{Breakdown, Column, Equivalence, Magic, Problem};
pub use query::{Query, Sizes};
pub use reason::Reason;
pub use request::{Advice, Question, Request};
pub use run::{Fingerprint, ProblemError, Run};
pub use tally::Tally;
pub use task::Description;
#[doc(hidden)]
pub use task::{Kind, Lengths, Place, Task};
