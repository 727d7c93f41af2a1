//! Who does which job.
//!
//! A state machine without I/O. Time is an argument, counted on a monotonic clock from any origin.
//! Whether a job is done, and what the results prove, is for its [`Evidence`] to say.

mod agenda;
mod claims;
mod detail;
mod fleet;
mod handlers;
mod leases;
mod pace;
mod queue;
#[cfg(test)]
mod simulation;
mod status;
#[cfg(feature = "server")]
mod steering;
mod story;
#[cfg(test)]
pub(crate) mod tests;
mod verdicts;
mod words;
mod work;

pub(crate) use agenda::{Agenda, Scope};
pub(crate) use detail::Detail;
pub(crate) use fleet::{MOST_WORKERS, Refusal};
pub(crate) use handlers::{Pending, Report};
#[cfg(feature = "server")]
pub(crate) use steering::{Order, Steer};
pub(crate) use story::Voice;
pub(crate) use verdicts::Resolution;

use crate::campaign::{Asked, Campaign, Hold};
use crate::evidence::{Evidence, JobId};
use crate::verdict::{Flaw, Verdict};
use fleet::{Fleet, ProcessId};
use knightloop_shared::{Run, Slice, printable};
use pace::Pace;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;
use story::{Kind, Story};
use work::Work;

/// How a coordinator hands out work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Policy {
    /// How long a job stays with a worker that has stopped mentioning it.
    pub lease: Duration,
    /// How many different names must give each job the same tally. If the state directory last ran
    /// with more, that holds instead.
    pub replicas: u32,
    /// Whether `replicas` holds even so.
    pub may_lower_replicas: bool,
    /// The share of the jobs to do, if not all. A shard has no result, even if it is the only one.
    pub shard: Option<Slice>,
    /// The bytes that its jobs and their results may take. A submission that would need more is refused.
    pub memory: Option<u64>,
}

impl Default for Policy {
    fn default() -> Self {
        Self { lease: Duration::from_secs(30), replicas: 1, may_lower_replicas: false, shard: None, memory: None }
    }
}

struct Lease {
    process: ProcessId,
    granted: Duration,
    expires: Duration,
}

pub(crate) struct Schedule {
    pub evidence: Evidence,
    /// As it is on disk.
    pub campaign: Campaign,
    pub agenda: Agenda,
    pub story: Story,
    policy: Policy,
    /// The questions that are served, and the places of their runs, in order.
    questions: Vec<Asked>,
    order: Vec<usize>,
    /// Those of `order` whose jobs are being handed out.
    active: Vec<usize>,
    is_finished: bool,
    work: BTreeMap<usize, Work>,
    leases: BTreeMap<JobId, Vec<Lease>>,
    fleet: Fleet,
    pace: Pace,
    /// The verdicts as of one version of the evidence, and those that the story has told.
    verdicts: (u64, BTreeMap<Asked, Verdict>),
    told: (u64, BTreeMap<Asked, Option<Flaw>>),
    /// How often a run started, stopped or ended, and how often a job came free.
    turns: u64,
    openings: u64,
}

impl Schedule {
    /// The evidence must have the agenda's runs.
    pub fn new(evidence: Evidence, mut campaign: Campaign, agenda: Agenda, policy: Policy) -> Self {
        agenda.enter(&mut campaign, &evidence);
        let mut schedule = Self {
            evidence,
            campaign,
            story: Story::new(agenda.voice),
            agenda,
            policy,
            questions: Vec::new(),
            order: Vec::new(),
            active: Vec::new(),
            is_finished: false,
            work: BTreeMap::new(),
            leases: BTreeMap::new(),
            fleet: Fleet::default(),
            pace: Pace::default(),
            verdicts: Default::default(),
            told: Default::default(),
            turns: 0,
            openings: 0,
        };
        schedule.follow_campaign();
        schedule.tell_of_start();
        schedule
    }

    /// Grows whenever a question may have been resolved.
    pub fn stamp(&self) -> u64 {
        self.evidence.version + self.turns
    }

    /// Grows whenever a waiting worker or reader should look again.
    pub fn changes(&self) -> u64 {
        self.stamp() + self.openings
    }

    /// Whether every run is done or cancelled. A standing coordinator with no run yet is not.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn is_shard(&self) -> bool {
        self.policy.shard.is_some()
    }

    fn run(&self, place: usize) -> Run {
        self.evidence.dossiers[place].run
    }

    pub fn served_run(&self, turn: usize) -> Option<Run> {
        self.agenda.pinned.get(turn).copied().or_else(|| self.order.get(turn).map(|&place| self.run(place)))
    }

    fn work_of(&self, run: &Run) -> Option<&Work> {
        self.work.get(&self.evidence.place(run.fingerprint())?)
    }

    fn leases_of(&self, id: JobId) -> &[Lease] {
        self.leases.get(&id).map_or(&[], Vec::as_slice)
    }

    /// Serves what the campaign and the agenda now say.
    fn follow_campaign(&mut self) {
        self.questions = self.agenda.served(&self.campaign);
        let runs = self.agenda.pinned.iter().chain(self.questions.iter().flat_map(|asked| &asked.runs));
        let mut seen = BTreeSet::new();
        let places = runs.filter_map(|run| self.evidence.place(run.fingerprint()));
        self.order = places.filter(|&place| seen.insert(place)).collect();
        let dropped: Vec<usize> = self.work.keys().copied().filter(|place| !seen.contains(place)).collect();
        for place in dropped {
            self.end_leases_of(place);
            self.work.remove(&place);
        }
        for place in self.order.clone() {
            let (dossier, shard) = (&self.evidence.dossiers[place], self.policy.shard.unwrap_or(Slice::WHOLE));
            let hold = self.campaign.holds.get(&dossier.fingerprint).copied();
            self.work.entry(place).or_insert_with(|| Work::new(dossier, shard)).hold = hold;
            if hold.is_some() {
                self.end_leases_of(place);
            }
        }
        self.refresh_all();
    }

    fn refresh_all(&mut self) {
        for place in self.order.clone() {
            self.evidence.jobs_of(place).for_each(|id| self.refresh(id));
        }
        self.rearrange();
    }

    fn rearrange(&mut self) {
        let unfinished = || self.order.iter().copied().filter(|place| !self.work[place].is_done());
        self.is_finished = unfinished().all(|place| self.work[&place].hold == Some(Hold::Cancelled))
            && (self.agenda.scope == Scope::Given || !self.order.is_empty());
        self.active = unfinished().filter(|place| self.work[place].hold.is_none()).collect();
        self.turns += 1;
    }

    /// Brings a job's counts up to date, and queues it exactly when it needs more names than are at work on it.
    fn refresh(&mut self, id: JobId) {
        let (ballot, leases) = (self.evidence.ballot(id), self.leases_of(id));
        let is_new_name = |(i, lease): &(usize, &Lease)| {
            !leases[..*i].iter().any(|earlier| earlier.process.name == lease.process.name)
                && !ballot.has_vote_of(lease.process.name)
        };
        let working = leases.iter().enumerate().filter(is_new_name).count() as u32;
        if let Some(work) = self.work.get_mut(&id.run) {
            self.openings += u64::from(work.update(id.job, ballot.lacks, working));
        }
    }

    /// Counts a result that is on disk.
    pub fn count(&mut self, Pending { job: id, process, vote, .. }: Pending) {
        let (planned, run) = (*self.evidence.planned(id), self.run(id.run));
        if let Some(process) = self.fleet.processes.get_mut(&process) {
            process.done += 1;
        }
        if let Some(work) = self.work.get_mut(&id.run) {
            let price = work.tasks[id.job as usize].micros;
            work.seen.note(price, self.pace.note_result(price, vote.cpu_micros));
        }
        let is_done = |schedule: &Self| schedule.work.get(&id.run).is_some_and(Work::is_done);
        let (was_done, was_open) = (is_done(self), self.evidence.ballot(id).is_open);
        let found_wrong = self.evidence.add_vote(id, vote);
        self.end_lease(id, process, false);
        self.refresh(id);
        if self.evidence.ballot(id).is_open && !was_open {
            self.tell_of_conflict(id);
        }
        for &name in &found_wrong {
            let text = format!(
                "the worker {} gave a wrong result, as job {} of {run} shows: it gets no more work, and its results are done again",
                printable(self.evidence.names.text(name)),
                planned.job
            );
            self.story.tell(Kind::Fault, text);
            let own: Vec<ProcessId> = self.fleet.processes.keys().copied().filter(|id| id.name == name).collect();
            own.into_iter().for_each(|process| self.dismiss(process, &[]));
        }
        if !found_wrong.is_empty() {
            self.refresh_all();
        } else if is_done(self) != was_done {
            self.rearrange();
        }
        if is_done(self) && !was_done {
            self.story.tell(Kind::Run, format!("{run}: every job is done"));
        }
    }

    fn tell_of_conflict(&mut self, id: JobId) {
        let (run, job) = (self.run(id.run), self.evidence.planned(id).job);
        self.story
            .tell(Kind::Fault, format!("{run}: job {job} has conflicting results, which another name must settle"));
    }

    fn tell_of_start(&mut self) {
        for place in self.order.clone() {
            let (run, work) = (self.run(place), &self.work[&place]);
            let text = format!("{run}: {} of {} jobs are done; it is {}", work.done, work.jobs, work.state());
            self.story.tell(Kind::Run, text);
            if let Some(&job) = self.evidence.dossiers[place].open.first() {
                self.tell_of_conflict(JobId { run: place, job });
            }
        }
    }
}
