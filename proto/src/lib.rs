//! knightloop's gRPC protocol: the generated code, its limits, and checked conversions.

mod convert;
mod token;

pub use convert::{Malformed, tally_from_wire, tally_to_wire};
pub use token::{BadToken, Token};

/// The messages and the service, documented in `proto/knightloop/v1/coordinator.proto`.
#[allow(missing_docs)]
pub mod v1 {
    include!("generated/knightloop.v1.rs");
}

/// The encoded file descriptors, for reflection.
pub const DESCRIPTOR: &[u8] = include_bytes!("generated/descriptor.bin");
/// The protocol that this version speaks. Only a change that old peers would misread raises it.
pub const PROTOCOL: u32 = 1;
/// knightloop's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The most that either side accepts from the other.
pub mod limits {
    /// Bytes in a message.
    pub const MESSAGE: usize = 4 << 20;
    /// Jobs in a claim, and results in a report.
    pub const BATCH: usize = 256;
    /// Jobs that one worker holds.
    pub const HELD: usize = 4096;
    /// Classes in a tally.
    pub const CLASSES: usize = 10_000;
    /// Bytes in a worker's name, version or kernel.
    pub const NAME: usize = 128;
    /// Threads of one worker.
    pub const THREADS: usize = 1024;
    /// Plans that one worker names.
    pub const PLANS: usize = 64;
    /// Questions in one submission.
    pub const QUESTIONS: usize = 1000;
}

/// What a worker asks of a coordinator, over the network or within one process.
#[cfg(feature = "grpc")]
#[tonic::async_trait]
pub trait Exchange: Send + Sync {
    /// Leases jobs.
    async fn claim(&self, request: v1::ClaimRequest) -> tonic::Result<v1::ClaimResponse>;
    /// Stores results.
    async fn report(&self, request: v1::ReportRequest) -> tonic::Result<v1::ReportResponse>;
    /// Renews leases.
    async fn heartbeat(&self, request: v1::HeartbeatRequest) -> tonic::Result<v1::HeartbeatResponse>;
    /// Hands leases back.
    async fn release(&self, request: v1::ReleaseRequest) -> tonic::Result<v1::ReleaseResponse>;
}
