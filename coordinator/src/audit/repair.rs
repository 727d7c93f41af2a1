//! Finds the wrong results among those that are stored, by voting on the suspect jobs.

use super::searcher::{RecomputeError, Searcher, Task, work_through};
use crate::checkpoint::Checkpoint;
use crate::evidence::{Build, Evidence, JobId, NameId, Vote};
use crate::verdict::{Doubt, Flaw};
use knightloop_shared::printable;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::SystemTime;

impl Checkpoint {
    /// What shows that some stored result is wrong: conflicts, disagreements and failed checks.
    pub fn faults(&self) -> Vec<Doubt> {
        self.evidence.faults()
    }

    /// Computes the suspect jobs again and stores the results as votes, until no fault is left or no
    /// suspect job. Then it does the jobs of those runs that rested on an outvoted name. Returns how
    /// many it computed; [`Checkpoint::faults`] tells what is left.
    ///
    /// The machine that miscounted may be this one. So it votes as `NAME/again`, and against a stored
    /// tally only if a second opinion agrees, which then votes too, as `NAME/second`. Where replicas
    /// are asked for, one machine has one vote, as `NAME`.
    pub fn recompute(&mut self, name: &str, searcher: &dyn Searcher) -> Result<usize, RecomputeError> {
        let names = if self.replicas() > 1 {
            vec![name.into()]
        } else {
            vec![format!("{name}/again"), format!("{name}/second")]
        };
        let voters: Vec<NameId> = names.iter().map(|name| self.evidence.names.intern(name)).collect();
        let (mut concerned, mut computed) = (BTreeSet::new(), 0);
        loop {
            if let Some(&voter) = voters.iter().find(|&&voter| !self.evidence.names.trusts(voter)) {
                return Err(RecomputeError::Distrusted(self.evidence.names.text(voter).into()));
            }
            let faults = self.faults();
            concerned.extend(places(&self.evidence, faults.iter()));
            let jobs = suspect_jobs(&self.evidence, &faults, &concerned, voters[0]);
            if jobs.is_empty() {
                return Ok(computed);
            }
            let tasks: Vec<Task> = jobs.into_iter().map(|id| Task::new(&self.evidence, id, true)).collect();
            work_through(&tasks, searcher, |done| {
                computed += done.len();
                let mut votes = Vec::new();
                for (id, opinions) in done {
                    for (&name, found) in voters.iter().zip(opinions) {
                        let build = Arc::new(Build { kernel: found.kernel, version: knightloop_proto::VERSION.into() });
                        let date = Some(SystemTime::now());
                        votes.push((
                            id,
                            Vote { name, tally: found.tally, build, cpu_micros: found.micros, date, needs: None },
                        ));
                    }
                }
                self.cast(votes)?;
                // With another fault, or none, other jobs are suspect.
                Ok(self.faults() == faults)
            })?;
        }
    }

    fn cast(&mut self, votes: Vec<(JobId, Vote)>) -> Result<(), RecomputeError> {
        self.disk.add_results(votes.iter().map(|(id, vote)| self.evidence.new_record(*id, vote)).collect())?;
        for (id, vote) in votes {
            for name in self.evidence.add_vote(id, vote) {
                let (run, job) = (self.evidence.dossiers[id.run].run, self.evidence.planned(id).job);
                let name = printable(self.evidence.names.text(name));
                tracing::warn!("{run}: job {job} is settled, and {name} was wrong: none of its results count any more");
            }
        }
        self.disk.append(&self.evidence.take_marks())?;
        Ok(self.disk.keep_ledger(|| self.evidence.lines().collect())?)
    }
}

fn places<'a>(evidence: &Evidence, faults: impl Iterator<Item = &'a Doubt>) -> Vec<usize> {
    faults.flat_map(|doubt| &doubt.runs).filter_map(|run| evidence.place(run.fingerprint())).collect()
}

/// What `voter` has not done of: the conflicts; else the runs that are suspect as a whole, the cheapest
/// first; else the jobs of the `concerned` runs that have lost their result.
fn suspect_jobs(evidence: &Evidence, faults: &[Doubt], concerned: &BTreeSet<usize>, voter: NameId) -> Vec<JobId> {
    let undone = |runs: &[usize], is_wanted: &dyn Fn(JobId) -> bool| {
        let jobs = runs.iter().flat_map(|&run| evidence.jobs_of(run));
        Some(jobs.filter(|&id| is_wanted(id) && !evidence.ballot(id).has_vote_of(voter)).collect::<Vec<_>>())
            .filter(|jobs| !jobs.is_empty())
    };
    let concerned: Vec<usize> = concerned.iter().copied().collect();
    let mut whole = places(evidence, faults.iter().filter(|doubt| doubt.flaw != Flaw::Conflict));
    whole.sort_by_cached_key(|&run| (evidence.dossiers[run].plan.iter().map(|job| job.weight).sum::<u64>(), run));
    whole.dedup();
    undone(&concerned, &|id| evidence.ballot(id).is_open)
        .or_else(|| undone(&whole, &|_| true))
        .or_else(|| undone(&concerned, &|id| evidence.ballot(id).lacks > 0 && !evidence.ballot(id).votes.is_empty()))
        .unwrap_or_default()
}
