//! Checks a ledger against its runs' plans.

use super::{Ledger, Record};
use crate::Outcome;
use knightloop_shared::{CombineError, Fingerprint, Job, Run, printable};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;

/// Something that keeps a ledger from proving its result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A line whose checksum fails.
    #[error("{path}, line {1}: the record is damaged", path = printable(&.0.to_string_lossy()))]
    Damaged(PathBuf, u64),
    /// There is no run at all.
    #[error("the ledger holds no run: its header is missing")]
    Empty,
    /// Records of a run that no header describes.
    #[error("the header of run {0} is missing")]
    Headless(Fingerprint),
    /// A record of a job that its run does not have, or with classes that the run does not.
    #[error("{0}: the record of job {1} does not fit the run's plan")]
    Foreign(Run, Job),
    /// Two different tallies for one job.
    #[error("{0}: job {1} is in conflict: {2}")]
    Conflict(Run, Job, String),
    /// Jobs without a record: how many, of how many, and the first few.
    #[error("{0}: {1} of {2} jobs are missing or unconfirmed: {3}")]
    Missing(Run, usize, usize, String),
    /// The tallies fail the method's own checks.
    #[error("{0}: {1}")]
    Inconsistent(Run, CombineError),
}

impl Ledger {
    /// The result of each run, if every job has one tally and no line is damaged.
    pub fn verify(&self) -> Result<Vec<Outcome>, Vec<Fault>> {
        let mut faults = [self.damage.clone(), self.contradictions()].concat();
        if self.runs.is_empty() {
            faults.push(Fault::Empty);
        }
        let confirmed = self.records().filter(|record| !record.unconfirmed);
        let tallies: HashMap<_, _> = confirmed.map(|record| ((record.run, record.job), &record.tally)).collect();
        let mut outcomes = Vec::new();
        for run in self.runs() {
            let (fingerprint, plan) = (run.fingerprint(), run.plan());
            let (mut found, mut missing) = (Vec::new(), Vec::new());
            for job in plan.iter().map(|planned| planned.job) {
                match tallies.get(&(fingerprint, job)) {
                    Some(&tally) => found.push((job, tally.clone())),
                    None => missing.push(job),
                }
            }
            if !missing.is_empty() {
                let first: Vec<String> =
                    missing.iter().take(5).map(Job::to_string).chain((missing.len() > 5).then(|| "…".into())).collect();
                faults.push(Fault::Missing(run, missing.len(), plan.len(), first.join(", ")));
                continue;
            }
            match Outcome::new(run, found) {
                Ok(outcome) => outcomes.push(outcome),
                Err(error) => faults.push(Fault::Inconsistent(run, error)),
            }
        }
        if faults.is_empty() { Ok(outcomes) } else { Err(faults) }
    }

    /// The faults that more records cannot mend: conflicts, and records without a place.
    pub fn contradictions(&self) -> Vec<Fault> {
        let mut by_run: BTreeMap<Fingerprint, BTreeMap<Job, Vec<&Record>>> = BTreeMap::new();
        for record in self.records() {
            by_run.entry(record.run).or_default().entry(record.job).or_default().push(record);
        }
        let mut faults = Vec::new();
        for run in self.runs() {
            let planned: HashSet<Job> = run.plan().iter().map(|planned| planned.job).collect();
            for (job, records) in by_run.remove(&run.fingerprint()).unwrap_or_default() {
                if !planned.contains(&job) || !records.iter().all(|record| run.accepts_for(&job, &record.tally)) {
                    faults.push(Fault::Foreign(run, job));
                } else if records.iter().any(|record| record.tally != records[0].tally) {
                    let said: Vec<String> = records
                        .iter()
                        .map(|record| format!("{} has {}", printable(&record.worker), record.tally))
                        .collect();
                    faults.push(Fault::Conflict(run, job, said.join("; ")));
                }
            }
        }
        faults.extend(by_run.into_keys().map(Fault::Headless));
        faults
    }
}
