//! knightloop's coordinator: the schedule, the sled store, the ledger, the verdict on what they hold,
//! and the server that offers gRPC, the dashboard and the metrics on one port.

mod audit;
mod campaign;
mod checkpoint;
mod error;
mod evidence;
mod files;
mod hub;
mod import;
pub mod ledger;
mod outcome;
mod schedule;
mod server;
mod snapshot;
mod store;
mod verdict;

pub use audit::{Audit, Opinion, RecomputeError, Searcher};
pub use checkpoint::Checkpoint;
pub use error::StorageError;
pub use files::Draft;
pub use hub::{Answers, Coordinator, CoordinatorError, News};
pub use outcome::Outcome;
pub use schedule::Policy;
pub use server::{Server, TlsError};
pub use snapshot::Snapshot;
pub use verdict::{Answer, Doubt, Flaw, Verdict, column_name};

pub(crate) use evidence::LedgerCursor;
