//! Turns jobs into tallies, and lists cycles. It starts no runtime, and reads only the machine's limits.
//!
//! Count:
//!
//! ```
//! use knightloop_search::{Kernel, count};
//! use knightloop_shared::{Counts, Length, Problem, Run};
//!
//! let run = Run::new(Problem::new(Length::new(12)?), None)?;
//! assert_eq!(count(&run, Kernel::auto())?.sum(), Counts::new(350286, 64877).into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Iterate and classify:
//!
//! ```
//! use knightloop_search::Listing;
//! use knightloop_shared::{Group, Length, Problem};
//!
//! let cycles = Listing::new(Problem::new(Length::new(6)?))?.cycles();
//! assert_eq!(cycles.filter(|cycle| cycle.group() == Group::C2).count(), 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![deny(unsafe_code)]

mod algorithm1;
mod algorithm2;
mod burnside;
mod clock;
mod compute;
mod dispatch;
mod doubling;
mod engine;
mod estimate;
#[doc(hidden)]
pub mod executor;
mod kernel;
mod list;
mod longest;
mod minimal;
mod orbits;
mod per_cell;
mod puzzle;
mod quickest;
mod sampler;
mod simpath;
mod sink;
mod solver;
mod stop;
mod sweep;
mod tour;
#[allow(unsafe_code)]
mod vector;

pub use compute::{compute, compute_until, count};
pub use engine::SearchError;
pub use estimate::{Estimate, estimate, expected_seconds, price, questions, slowness};
pub use executor::{available_memory, available_threads};
pub use kernel::{Kernel, KernelError};
pub use list::{Listed, Listing};
pub use longest::{Longest, LongestCost, LongestError};
pub use puzzle::{PuzzleSetter, SetPuzzle, Solution, count_completions, solve};
pub use solver::{Progress, Solver};
pub use stop::Stop;
pub use tour::{MoveOrder, Step, Tour, TourError, TourMethod, TourRequest, tour, why_none};
