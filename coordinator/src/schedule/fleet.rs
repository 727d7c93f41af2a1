//! The worker processes that are present, and what each can do.

use crate::evidence::{Build, JobId, NameId, Names};
use knightloop_proto::{Malformed, PROTOCOL, VERSION, v1};
use knightloop_shared::printable;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

pub(crate) const MOST_WORKERS: usize = 10_000;
/// Names are kept for good, so they need a bound of their own.
const MOST_NAMES: usize = 1_000_000;

/// Leases belong to a process, so two workers of one name never disturb each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ProcessId {
    pub number: u64,
    pub name: NameId,
}

/// Why a worker, or one of its calls, is turned away.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(
        "the worker is version {0} with protocol {1}, and the coordinator is version {VERSION} with protocol {PROTOCOL}"
    )]
    Incompatible(String, u32),
    #[error(
        "the worker {0} gave a wrong result, so it gets no more work; check that machine with `knightloop selftest`, and then give it another name"
    )]
    Distrusted(String),
    #[error("the coordinator is full: it takes {MOST_WORKERS} workers at once, and {MOST_NAMES} names")]
    Full,
    #[error("{0}")]
    Invalid(String),
}

impl From<Malformed> for Refusal {
    fn from(error: Malformed) -> Self {
        Self::Invalid(error.to_string())
    }
}

#[cfg(feature = "server")]
impl From<Refusal> for tonic::Status {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Invalid(why) => Self::invalid_argument(why),
            Refusal::Full => Self::resource_exhausted(refusal.to_string()),
            Refusal::Incompatible(..) | Refusal::Distrusted(_) => Self::failed_precondition(refusal.to_string()),
        }
    }
}

pub(super) struct Process {
    /// As it first described itself.
    pub worker: v1::Worker,
    pub build: Arc<Build>,
    pub arrived: Duration,
    pub heard: Duration,
    pub done: u64,
    pub leases: BTreeSet<JobId>,
    /// Whether its last claim stopped at a job that must wait for memory.
    pub is_cramped: bool,
}

impl Process {
    pub fn memory(&self) -> u64 {
        if self.worker.memory == 0 { u64::MAX } else { self.worker.memory }
    }

    pub fn threads(&self) -> usize {
        self.worker.threads as usize
    }
}

#[derive(Default)]
pub(super) struct Fleet {
    pub processes: BTreeMap<ProcessId, Process>,
}

impl Fleet {
    /// Notes that a worker has called, and tells whether it is new.
    pub fn admit(
        &mut self,
        worker: &v1::Worker,
        names: &mut Names,
        now: Duration,
    ) -> Result<(ProcessId, bool), Refusal> {
        if worker.protocol != PROTOCOL {
            return Err(Refusal::Incompatible(printable(&worker.version), worker.protocol));
        }
        let known = names.find(&worker.name);
        if known.is_some_and(|name| !names.trusts(name)) {
            return Err(Refusal::Distrusted(printable(&worker.name)));
        }
        let is_new = known.is_none_or(|name| !self.processes.contains_key(&ProcessId { number: worker.process, name }));
        if is_new && (self.processes.len() >= MOST_WORKERS || (known.is_none() && names.len() >= MOST_NAMES)) {
            return Err(Refusal::Full);
        }
        let id = ProcessId { number: worker.process, name: names.intern(&worker.name) };
        let process = self.processes.entry(id).or_insert_with(|| Process {
            worker: worker.clone(),
            build: Arc::new(Build { kernel: worker.kernel.clone(), version: worker.version.clone() }),
            arrived: now,
            heard: now,
            done: 0,
            leases: BTreeSet::new(),
            is_cramped: false,
        });
        process.heard = now;
        Ok((id, is_new))
    }
}
