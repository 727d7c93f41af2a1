//! knightloop's coordinator: the schedule, the sled store, the ledger, and the server that offers
//! gRPC, the dashboard and the metrics on one port.

mod checkpoint;
mod files;
mod hub;
pub mod ledger;
mod schedule;
mod server;
mod store;

pub use checkpoint::{Checkpoint, StorageError};
pub use hub::{Coordinator, CoordinatorError};
pub use schedule::{Outcome, Policy};
pub use server::{Server, TlsError};
pub use store::Snapshot;
