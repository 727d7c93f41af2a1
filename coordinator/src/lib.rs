//! knightloop's coordinator: the schedule, the sled store, the ledger, the verdict on what they hold,
//! and the server that offers gRPC, the dashboard and the metrics on one port.
// Without the server, nothing steers the schedule or shows its details.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

mod audit;
mod campaign;
mod checkpoint;
mod durable;
mod error;
mod evidence;
mod files;
#[cfg(feature = "server")]
mod hub;
mod import;
pub mod ledger;
mod local;
mod news;
mod outcome;
mod schedule;
#[cfg(feature = "server")]
mod server;
mod snapshot;
mod store;
mod verdict;

pub use audit::{Audit, Opinion, RecomputeError, Searcher};
pub use checkpoint::Checkpoint;
pub use error::StorageError;
pub use files::Draft;
#[cfg(feature = "server")]
pub use hub::{Answers, Coordinator, CoordinatorError};
#[doc(hidden)]
pub use local::{Leased, Local, LocalError};
pub use news::News;
pub use outcome::Outcome;
pub use schedule::Policy;
#[cfg(feature = "server")]
#[doc(hidden)]
pub use server::page;
#[cfg(feature = "server")]
pub use server::{Server, TlsError};
pub use snapshot::Snapshot;
pub use verdict::{Answer, Doubt, Flaw, Verdict, column_name};

pub(crate) use evidence::LedgerCursor;
