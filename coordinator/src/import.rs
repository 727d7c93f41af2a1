//! Adds ledgers to a state directory.

use crate::audit::contradictions;
use crate::checkpoint::Checkpoint;
use crate::error::StorageError;
use crate::evidence::Evidence;
use crate::ledger::line::{Line, in_batches};
use crate::ledger::{Fault, Ledger};
use crate::store::Store;
use knightloop_shared::{Fingerprint, Job, Tally};
use std::collections::{HashMap, HashSet};
use std::path::Path;

impl Checkpoint {
    /// Adds a ledger's runs and results, unless that opens a conflict or they fit no plan. A conflict
    /// that was exported as such is taken over. Returns how many results were new.
    pub fn import(state: &Path, ledger: &Ledger) -> Result<usize, StorageError> {
        let exported = exported_conflicts(ledger);
        import(state, ledger, |job| exported.contains(&job))
    }

    /// The same, but every conflict is kept, for other names to settle.
    pub fn import_conflicts(state: &Path, ledger: &Ledger) -> Result<usize, StorageError> {
        import(state, ledger, |_| true)
    }
}

fn import(
    state: &Path,
    ledger: &Ledger,
    may_conflict: impl Fn((Fingerprint, Job)) -> bool,
) -> Result<usize, StorageError> {
    // A refusal leaves no new directory behind.
    let (store, held) = state.exists().then(|| Store::open(state)).transpose()?.unzip();
    let (held, replicas) = (held.unwrap_or_default(), store.as_ref().map_or(1, Store::replicas));
    let known = contradictions(&Evidence::new(held.lines(), replicas));
    let conflict =
        |fault: &Fault| if let Fault::Conflict(run, job, _) = fault { Some((run.fingerprint(), *job)) } else { None };
    let known_conflicts: HashSet<_> = known.iter().filter_map(conflict).collect();
    let mut evidence = Evidence::new(held.union(ledger), replicas);
    let is_refused = |fault: &Fault| match conflict(fault) {
        Some(job) => !known_conflicts.contains(&job) && !may_conflict(job),
        None => !known.contains(fault),
    };
    if let Some(fault) = contradictions(&evidence).into_iter().find(is_refused) {
        return Err(StorageError::Contradiction(fault.into()));
    }
    let marks = evidence.take_marks();
    drop(evidence);
    let mut store = store.map_or_else(|| Store::open(state).map(|opened| opened.0), Ok)?;
    // Distrust goes first, so that an import that is cut short proves nothing wrong.
    let is_urgent = |line: &Line| !matches!(line, Line::Result(record) if !record.overruled);
    let lines = ledger.lines().filter(is_urgent).chain(marks).chain(ledger.lines().filter(|line| !is_urgent(line)));
    in_batches(lines.filter(|line| !held.holds(line)), |lines| store.append(lines))?;
    Ok(held.lacking(ledger).count())
}

/// The jobs that have different tallies, each marked as unconfirmed.
fn exported_conflicts(ledger: &Ledger) -> HashSet<(Fingerprint, Job)> {
    let mut firsts: HashMap<(Fingerprint, Job), &Tally> = HashMap::new();
    let marked = ledger.records().filter(|record| record.unconfirmed);
    let differing =
        marked.filter(|record| *firsts.entry((record.run, record.job)).or_insert(&record.tally) != &record.tally);
    differing.map(|record| (record.run, record.job)).collect()
}
