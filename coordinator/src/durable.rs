//! The order in which the disk and the schedule learn things. Nothing counts before it is stored.

use crate::campaign::Asked;
use crate::checkpoint::{Checkpoint, Disk};
use crate::error::StorageError;
use crate::evidence::Dossier;
use crate::ledger::line::Line;
use crate::schedule::{Agenda, Pending, Policy, Schedule, Scope, Voice};
use knightloop_shared::{Question, Run};
use std::collections::BTreeSet;

/// Whoever has the schedule. One who shares it locks it for each action, and never during a write.
pub(crate) trait Holder {
    fn hold<T>(&mut self, action: impl FnOnce(&mut Schedule) -> T) -> T;
}

impl Holder for Schedule {
    fn hold<T>(&mut self, action: impl FnOnce(&mut Schedule) -> T) -> T {
        action(self)
    }
}

/// Serves only `questions`, even if they were paused, and logs only faults.
pub(crate) fn agenda_of(questions: &[Question]) -> Agenda {
    let given = questions.iter().map(Asked::from).collect();
    Agenda { given, scope: Scope::Given, pinned: Vec::new(), voice: Voice::Faults }
}

/// Stores the agenda's new runs, and schedules it.
pub(crate) fn begin(checkpoint: Checkpoint, agenda: Agenda, policy: Policy) -> Result<(Schedule, Disk), StorageError> {
    let Checkpoint { mut disk, mut evidence } = checkpoint;
    let replicas = policy.replicas.max(if policy.may_lower_replicas { 1 } else { evidence.replicas() });
    let runs: BTreeSet<Run> = agenda.given.iter().flat_map(|asked| asked.runs.clone()).collect();
    let fresh: Vec<Run> = runs.into_iter().filter(|run| evidence.place(run.fingerprint()).is_none()).collect();
    disk.append(&fresh.iter().copied().map(Line::Run).collect::<Vec<_>>())?;
    disk.set_replicas(replicas)?;
    evidence.set_replicas(replicas);
    evidence.add_runs(fresh.into_iter().map(Dossier::new).collect());
    disk.append(&evidence.take_marks())?;
    let schedule = Schedule::new(evidence, disk.campaign(), agenda, policy);
    disk.set_campaign(&schedule.campaign)?;
    Ok((schedule, disk))
}

/// Stores results, and then counts them.
pub(crate) fn count(holder: &mut impl Holder, disk: &mut Disk, results: Vec<Pending>) -> Result<(), StorageError> {
    let records = || results.iter().map(|pending| pending.record.clone());
    disk.add_results(records().collect())?;
    disk.keep_ledger(|| {
        let counted: Vec<_> = holder.hold(|schedule| schedule.evidence.lines().collect());
        counted.into_iter().chain(records().map(Into::into)).collect()
    })?;
    // Marks follow from what is stored already, so a crash before they are written loses nothing.
    let marks = holder.hold(|schedule| {
        results.into_iter().for_each(|pending| schedule.count(pending));
        schedule.evidence.take_marks()
    });
    disk.append(&marks)
}
