//! The worker processes that are present, and the names that have ever been.

use super::catalogue::JobId;
use super::votes::Build;
use knightloop_proto::{PROTOCOL, VERSION, v1};
use knightloop_shared::printable;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Duration;

pub(crate) const MOST_WORKERS: usize = 10_000;
/// Names are kept for good, so they need a bound of their own.
const MOST_NAMES: usize = 1_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NameId(u32);

/// Leases belong to a process, so two workers of one name never disturb each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ProcessId(pub(super) u64, pub(super) NameId);

/// Why a worker is turned away.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(
        "the worker is version {0} with protocol {1}, and the coordinator is version {VERSION} with protocol {PROTOCOL}"
    )]
    Incompatible(String, u32),
    #[error(
        "the worker {0} gave a wrong result, so it gets no more work; check that machine with `knightloop selftest`"
    )]
    Distrusted(String),
    #[error("the coordinator is full: it takes {MOST_WORKERS} workers at once, and {MOST_NAMES} names")]
    Full,
}

pub(super) struct Process {
    pub build: Arc<Build>,
    pub threads: u32,
    pub arrived: Duration,
    pub heard: Duration,
    pub done: u64,
    pub leases: BTreeSet<JobId>,
}

#[derive(Default)]
pub(super) struct Fleet {
    pub processes: BTreeMap<ProcessId, Process>,
    pub distrusted: BTreeSet<NameId>,
    names: Vec<String>,
    ids: HashMap<String, NameId>,
}

impl Fleet {
    pub fn name(&self, id: NameId) -> &str {
        &self.names[id.0 as usize]
    }

    pub fn intern(&mut self, name: &str) -> NameId {
        self.ids.get(name).copied().unwrap_or_else(|| {
            let id = NameId(self.names.len() as u32);
            self.names.push(name.into());
            self.ids.insert(name.into(), id);
            id
        })
    }

    /// Notes that a worker has called, whether or not it is known.
    pub fn admit(&mut self, worker: &v1::Worker, now: Duration) -> Result<ProcessId, Refusal> {
        if worker.protocol != PROTOCOL {
            return Err(Refusal::Incompatible(printable(&worker.version), worker.protocol));
        }
        let known = self.ids.get(&worker.name);
        if known.is_some_and(|name| self.distrusted.contains(name)) {
            return Err(Refusal::Distrusted(printable(&worker.name)));
        }
        let present = known.is_some_and(|&name| self.processes.contains_key(&ProcessId(worker.process, name)));
        if !present && (self.processes.len() >= MOST_WORKERS || (known.is_none() && self.names.len() >= MOST_NAMES)) {
            return Err(Refusal::Full);
        }
        let id = ProcessId(worker.process, self.intern(&worker.name));
        let process = self.processes.entry(id).or_insert_with(|| {
            tracing::debug!("the worker {} has joined with {} threads", printable(&worker.name), worker.threads);
            let build = Arc::new(Build { kernel: worker.kernel.clone(), version: worker.version.clone() });
            Process { build, threads: worker.threads, arrived: now, heard: now, done: 0, leases: BTreeSet::new() }
        });
        process.heard = now;
        Ok(id)
    }
}
