//! How far the runs are, what they wait for, and the verdicts.

use super::Schedule;
use super::fleet::ProcessId;
use super::words::{in_words, megabytes, verdict_to_wire};
use super::work::{Work, share};
use crate::campaign::{Asked, Hold};
use crate::evidence::JobId;
use crate::verdict::Flaw;
use knightloop_proto::{VERSION, v1};
use knightloop_shared::Column;
use std::collections::BTreeMap;
use std::time::Duration;

const MOST_LISTED: usize = 100;
/// A worker speaks every second. When all have been silent for this long, no time left is given.
const LONGEST_SILENCE: Duration = Duration::from_secs(5);
/// A job that has overrun its expected time is given this share of its age again.
const OVERRUN: f64 = 1.0 / 3.0;

impl Schedule {
    pub fn status(&mut self, now: Duration) -> v1::Status {
        let (mut needs, mut is_any_served) = (BTreeMap::new(), !self.leases.is_empty());
        for place in self.active.clone() {
            let (need, is_served) = self.needs(place);
            needs.extend(need.map(|need| (place, need)));
            is_any_served |= is_served;
        }
        let is_any_alive = self.fleet.processes.values().any(|process| now <= process.heard + LONGEST_SILENCE);
        let left = if is_any_alive { self.seconds_left(&needs, now) } else { BTreeMap::new() };
        let runs: Vec<v1::RunStatus> = (self.order.clone().into_iter())
            .map(|place| v1::RunStatus {
                seconds_left: left.get(&place).copied(),
                needs: needs.remove(&place).unwrap_or_default(),
                ..self.run_status(place)
            })
            .collect();
        let problems: Vec<_> = self.questions.clone().iter().map(|asked| self.problem_status(asked, &left)).collect();
        let is_answered =
            |row: &v1::ProblemStatus| row.verdict.as_ref().is_some_and(|verdict| verdict.reason.is_empty());
        let mut wanted = problems.iter().filter(|row| row.state != "cancelled").peekable();
        let has_answers = (wanted.peek().is_some() || problems.is_empty()) && wanted.all(is_answered);
        let unserved = self.evidence.dossiers.iter().enumerate().filter(|(place, _)| !self.work.contains_key(place));
        v1::Status {
            complete: self.is_finished() && (has_answers || self.is_shard()),
            finished: self.is_finished(),
            runs,
            problems,
            workers: self.fleet.processes.keys().map(|id| self.worker_status(id, now)).collect(),
            version: VERSION.into(),
            replicas: self.evidence.replicas(),
            waiting_for_worker: !self.active.is_empty() && !is_any_served,
            jobs_per_second: if self.active.is_empty() { 0.0 } else { self.pace.results_per_second(now) },
            distrusted: self.evidence.names.distrusted().map(Into::into).collect(),
            share: match self.order.is_empty() {
                true => 0.0,
                false => share(self.work.values().filter(|work| work.state() != "cancelled"), self.evidence.replicas()),
            },
            seconds_left: left.values().copied().reduce(f64::max).filter(|_| left.len() == self.active.len()),
            events: self.story.events.iter().cloned().collect(),
            held: unserved.filter(|found| !found.1.is_discarded()).map(|found| (&found.1.run).into()).collect(),
        }
    }

    /// What a worker needs for those of a run's jobs that none can take, and whether any can take some job.
    fn needs(&mut self, place: usize) -> (Option<String>, bool) {
        let work = &self.work[&place];
        let able: Vec<ProcessId> = self
            .fleet
            .processes
            .iter()
            .filter(|found| work.is_known_to(&found.1.worker))
            .map(|found| *found.0)
            .collect();
        let memory = able.iter().map(|id| self.fleet.processes[id].memory()).max();
        let is_served = able.into_iter().any(|id| self.next_in(place, id).is_some());
        let (work, is_leased) = (&self.work[&place], self.leases.keys().any(|job| job.run == place));
        let largest = work.sizes.last_key_value().map_or(0, |size| *size.0);
        let need = match memory {
            None => {
                let release = if work.is_released { "" } else { ", which version 0.1.0 does not for this problem," };
                let v1::Plan { method, version } = &work.plan;
                Some(format!(
                    "a worker that knows plan {version} of {method}{release} and has {} of memory",
                    megabytes(largest)
                ))
            }
            Some(memory) if largest > memory => {
                let jobs: u64 = work.sizes.range(memory + 1..).map(|size| size.1).sum();
                let (largest, memory) = (megabytes(largest), memory / 1_000_000);
                Some(format!(
                    "a worker with {largest} of memory: {jobs} job(s) need more than the {memory} MB that any has"
                ))
            }
            Some(_) if !is_served && !is_leased && !work.queue.is_empty() => {
                Some("a worker with a different name, as those that are here have done the jobs that are left".into())
            }
            Some(_) => None,
        };
        (need, is_served)
    }

    /// For each active run that can end with the workers that are here: until it and those before it have.
    fn seconds_left(&self, needs: &BTreeMap<usize, String>, now: Duration) -> BTreeMap<usize, f64> {
        let mut left = BTreeMap::new();
        if self.leases.is_empty() && self.pace.results_per_second(now) == 0.0 {
            return left;
        }
        let (running, efficiency, mut thread_seconds) = (self.running(now), self.pace.efficiency(), 0.0);
        for &place in self.active.iter().filter(|place| !needs.contains_key(place)) {
            let work = &self.work[&place];
            let seconds_per_micro = work.seen.slowness(work.weight as f64, self.pace.slowness()) / 1e6 / efficiency;
            let credit = |&(id, seconds): &(JobId, f64)| {
                let expected = self.task(id).micros as f64 * seconds_per_micro;
                let rest = (expected - seconds).max(0.0).hypot(OVERRUN * seconds);
                let is_needed = self.evidence.ballot(id).lacks > 0;
                // Copies of one job share its credit.
                f64::from(is_needed) * (expected - rest) / self.leases_of(id).len() as f64
            };
            let spent: f64 = running.iter().filter(|job| job.0.run == place).map(credit).sum();
            thread_seconds += (work.owed as f64 * seconds_per_micro - spent).max(0.0);
            left.insert(place, (thread_seconds / self.pace.busy_threads()).min(f64::MAX));
        }
        left
    }

    fn problem_status(&mut self, asked: &Asked, left: &BTreeMap<usize, f64>) -> v1::ProblemStatus {
        let verdict = Some(verdict_to_wire(&self.verdict(asked)));
        let state = match self.hold_on(&asked.runs) {
            Some(Hold::Cancelled) => "cancelled",
            Some(Hold::Paused) => "paused",
            None if self.are_done(&asked.runs) => "done",
            None => "active",
        };
        let unfinished = asked.runs.iter().filter(|run| !self.work_of(run).is_some_and(Work::is_done));
        let times: Option<Vec<f64>> =
            unfinished.map(|run| left.get(&self.evidence.place(run.fingerprint())?).copied()).collect();
        v1::ProblemStatus {
            problem: Some((&asked.problem).into()),
            title: asked.problem.to_string(),
            words: in_words(&asked.problem),
            verdict,
            runs: asked.runs.iter().map(|run| run.fingerprint().to_string()).collect(),
            state: state.into(),
            share: share(asked.runs.iter().filter_map(|run| self.work_of(run)), self.evidence.replicas()),
            seconds_left: times.into_iter().flatten().reduce(f64::max),
        }
    }

    fn run_status(&mut self, place: usize) -> v1::RunStatus {
        let judged = self.verdict(&self.question_of(&self.run(place)));
        let error = judged.as_ref().err().filter(|doubt| doubt.flaw > Flaw::Conflict).map(ToString::to_string);
        let (verdict, dossier, work) = (verdict_to_wire(&judged), &self.evidence.dossiers[place], &self.work[&place]);
        let id = |&job: &u32| JobId { run: place, job };
        // Open conflicts come first, as the list may be cut short.
        let disputed = dossier.open.iter().chain(dossier.disputed.difference(&dossier.open));
        let unfinished = work.troubled.iter().map(id).filter(|&id| self.evidence.ballot(id).lacks > 0);
        let troubled = unfinished.map(|id| v1::TroubledJob {
            job: Some(self.evidence.name(id).into()),
            lost_workers: self.task(id).lost_workers,
        });
        v1::RunStatus {
            run: Some((&dossier.run).into()),
            jobs: work.jobs,
            done: work.done,
            share: share([work].into_iter(), self.evidence.replicas()),
            complete: judged.is_ok(),
            cycles: verdict.cycles.clone(),
            uncrossed: verdict.uncrossed.clone(),
            error: error.unwrap_or_default(),
            conflicts: disputed.take(MOST_LISTED).map(|job| self.conflict(id(job))).collect(),
            conflict_count: dossier.disputed.len() as u64,
            troubled: troubled.take(MOST_LISTED).collect(),
            verdict: Some(verdict),
            state: work.state().into(),
            ..Default::default()
        }
    }

    fn conflict(&self, id: JobId) -> v1::Conflict {
        let ballot = self.evidence.ballot(id);
        let votes = ballot.votes.iter().map(|vote| {
            let sum = vote.tally.sum();
            let [cycles, uncrossed] =
                Column::ALL.map(|column| sum.get(column).map(ToString::to_string).unwrap_or_default());
            v1::Vote { name: self.evidence.names.text(vote.name).into(), cycles, uncrossed }
        });
        v1::Conflict { job: Some(self.evidence.name(id).into()), settled: !ballot.is_open, votes: votes.collect() }
    }

    fn worker_status(&self, id: &ProcessId, now: Duration) -> v1::WorkerStatus {
        let process = &self.fleet.processes[id];
        let v1::Worker { name, version, kernel, threads, memory, plans, stay, .. } = process.worker.clone();
        v1::WorkerStatus {
            name,
            process: format!("{:016x}", id.number),
            version,
            kernel,
            threads,
            leases: process.leases.len() as u32,
            done: process.done,
            jobs_per_second: process.done as f64 / now.saturating_sub(process.arrived).as_secs_f64().max(0.1),
            silent_seconds: now.saturating_sub(process.heard).as_secs_f64(),
            memory,
            plans,
            stay,
        }
    }
}
