//! Counts, lists, finds, classifies and draws knight's paths. What the `knightloop` command does on
//! one machine, it does through this library.
//!
//! # Count
//!
//! A [`Runner`] gives a number only when it is established. With a directory it resumes, as
//! `count --state` does, and its [`Stop`] cancels it from any thread.
//!
//! ```
//! use knightloop::{Counts, Length, Problem, Request, Runner};
//!
//! let mut request = Request::new(vec![Problem::new(Length::new(12)?)]);
//! request.double_check = true;
//! let mut runner = Runner::new();
//! # let directory = tempfile::tempdir()?;
//! runner.state = Some(directory.path().join("run12"));
//! let answers = runner.count(request, |progress| eprintln!("{:.0}%", 100.0 * progress.share))?;
//! assert_eq!(answers[0].tally.sum(), Counts::new(350_286, 64_877).into());
//! assert_eq!(answers[0].methods().len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # List
//!
//! ```
//! use knightloop::{Group, Length, Listing, Problem};
//!
//! let mut listing = Listing::new(Problem::new(Length::new(6)?))?;
//! listing.symmetry = Some(Group::C2);
//! assert_eq!(listing.cycles().count(), 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Find a tour, and write it
//!
//! ```
//! use knightloop::{Board, PathWriter, PathFormat, TourMethod, TourProblem, tour};
//!
//! let found = tour(&TourProblem::new(Board::new(6, 6)?), TourMethod::Auto, 0)?;
//! PathWriter::new(PathFormat::Grid).write((6, 6), found.cells(), &mut std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Find a longest uncrossed path
//!
//! ```
//! use knightloop::{Board, Leaper, Longest};
//!
//! let search = Longest::new(Board::new(6, 6)?, Leaper::KNIGHT, false, 1 << 30)?;
//! assert_eq!(search.find(|_share| ())?.map(|cycle| cycle.cells().len()), Some(12));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Read, classify and draw
//!
//! ```
//! use knightloop::picture::{Figure, Format, Style, draw};
//! use knightloop::{Classification, Cycle, Group};
//!
//! let cycle: Cycle = "e4 f2 d1 e3 c4 b6 c8 a7 b5 c3".parse()?;
//! let class = Classification::of(&cycle.clone().into(), false, None)?;
//! assert_eq!((class.symmetry, class.crossings), (Group::C1, 1));
//! let svg = draw(&[Figure::of_cycle(cycle, None)?], Style::default(), Format::Svg)?;
//! assert!(String::from_utf8(svg)?.contains("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`notation::PathReader`] reads whole files of paths, [`Table`] writes answers as the command prints
//! them, and [`Audit`] checks a [`ledger::Ledger`].

mod answers;
mod classify;
mod count;
mod list;
mod memory;
mod write;

pub use answers::{Field, Row, Table, TableError, TableFormat, in_words, run_with_jobs};
pub use classify::{Classes, Classification};
pub use count::{CountError, Counting, Prepared, Progress, Runner, host_name};
pub use knightloop_coordinator::{Answer, Audit, Doubt, Flaw, Outcome, StorageError, column_name, ledger};
pub use knightloop_picture as picture;
pub use knightloop_search::*;
pub use knightloop_shared::*;
pub use list::{listed_problem, shape_of_list};
pub use memory::parse_memory;
pub use write::{PathFormat, PathWriter, Speller};
