//! One run's plan, and the votes on each of its jobs.

use super::names::Names;
use super::votes::{Ballot, Vote};
use crate::verdict::Finding;
use knightloop_shared::{CombineError, Fingerprint, Job, PlannedJob, Run, Tally};
use std::collections::{BTreeSet, HashMap};
use std::sync::OnceLock;

pub(crate) struct Dossier {
    pub run: Run,
    pub fingerprint: Fingerprint,
    /// The largest first. A job is known by its place here.
    pub plan: Vec<PlannedJob>,
    pub ballots: Vec<Ballot>,
    /// How often the run was discarded.
    pub attempt: u32,
    /// The jobs that ever got different tallies, and those of them that are not settled.
    pub disputed: BTreeSet<u32>,
    pub open: BTreeSet<u32>,
    places: HashMap<Job, u32>,
    /// How many jobs have a trusted vote, and how many are confirmed.
    voted: usize,
    confirmed: usize,
    /// Of the leading tallies, until one changes.
    total: OnceLock<Result<Tally, CombineError>>,
}

impl Dossier {
    /// Plans the run, which can take a moment.
    pub fn new(run: Run) -> Self {
        let plan = run.plan();
        Self {
            run,
            fingerprint: run.fingerprint(),
            ballots: plan.iter().map(|_| Ballot::EMPTY).collect(),
            places: plan.iter().map(|planned| planned.job).zip(0..).collect(),
            plan,
            attempt: 0,
            disputed: BTreeSet::new(),
            open: BTreeSet::new(),
            voted: 0,
            confirmed: 0,
            total: OnceLock::new(),
        }
    }

    pub fn find(&self, job: &Job) -> Option<u32> {
        self.places.get(job).copied()
    }

    pub fn is_confirmed(&self) -> bool {
        self.confirmed == self.plan.len()
    }

    pub fn has_votes(&self) -> bool {
        self.ballots.iter().any(|ballot| !ballot.votes.is_empty())
    }

    /// Whether it has votes, and none of a trusted name.
    pub fn is_overruled(&self) -> bool {
        self.voted == 0 && self.has_votes()
    }

    /// Whether it was discarded, and has not been started again.
    pub fn is_discarded(&self) -> bool {
        self.attempt > 0 && !self.has_votes()
    }

    /// The share of its work that is confirmed.
    pub fn share(&self) -> f64 {
        let jobs = || self.plan.iter().zip(&self.ballots);
        let done: u64 = jobs().filter(|job| job.1.lacks == 0).map(|job| job.0.weight).sum();
        if self.is_confirmed() { 1.0 } else { done as f64 / jobs().map(|job| job.0.weight as f64).sum::<f64>() }
    }

    /// Adds a vote, which counts once the job is counted again.
    pub(super) fn add(&mut self, job: u32, vote: Vote) {
        let ballot = &mut self.ballots[job as usize];
        ballot.votes.reserve_exact(1);
        ballot.votes.push(vote);
        if ballot.is_disputed() {
            self.disputed.insert(job);
        }
    }

    /// Counts a job's votes, and tells whether the run's finding may have changed.
    pub(super) fn count(&mut self, job: u32, names: &Names, replicas: u32) -> bool {
        let stage = |dossier: &Self| (dossier.voted == dossier.plan.len(), dossier.is_confirmed(), dossier.open.len());
        let before = stage(self);
        let ballot = &mut self.ballots[job as usize];
        let (had_leader, was_confirmed) = (ballot.leading().is_some(), ballot.lacks == 0);
        ballot.count(names, replicas);
        self.voted = self.voted + usize::from(ballot.leading().is_some()) - usize::from(had_leader);
        self.confirmed = self.confirmed + usize::from(ballot.lacks == 0) - usize::from(was_confirmed);
        if ballot.is_open {
            self.open.insert(job);
        } else {
            self.open.remove(&job);
        }
        // Where every vote agrees, only the first can change the total.
        let is_disputed = self.disputed.contains(&job);
        if is_disputed || !had_leader {
            self.total.take();
        }
        is_disputed || stage(self) != before
    }

    pub(super) fn finding(&self) -> Finding<'_> {
        if let Some(&job) = self.open.first() {
            return Finding::Conflict(self.plan[job as usize].job);
        }
        if self.voted < self.plan.len() {
            return Finding::Partial;
        }
        match self.total.get_or_init(|| self.run.combine(self.leaders())) {
            Err(error) => Finding::Failed(error),
            Ok(total) if self.is_confirmed() => Finding::Confirmed(total),
            Ok(total) => Finding::Unconfirmed(total),
        }
    }

    pub(super) fn leaders(&self) -> impl Iterator<Item = (Job, &Tally)> {
        self.plan.iter().zip(&self.ballots).filter_map(|(planned, ballot)| Some((planned.job, ballot.leading()?)))
    }

    /// Why its tallies have no total, if they are all there.
    pub fn failed_check(&self) -> Option<&CombineError> {
        if let Finding::Failed(error) = self.finding() { Some(error) } else { None }
    }
}
