//! The jobs that a worker holds, and which of them may start.

use crate::WorkerError;
use knightloop_proto::limits;
use knightloop_search::Stop;
use knightloop_shared::{Fingerprint, Job, Run, Tally};
use std::collections::{HashSet, VecDeque};
use std::time::Duration;

/// Jobs are fetched ahead only while they take less than this. A long one would wait in vain here
/// while other workers idle.
const QUICK: Duration = Duration::from_millis(500);

pub(crate) type JobName = (Fingerprint, Job);

#[derive(Clone)]
pub(crate) struct Task {
    pub run: Run,
    pub name: JobName,
    pub bytes: u64,
}

#[derive(Clone)]
pub(crate) struct Finished {
    pub name: JobName,
    pub tally: Tally,
    pub cpu_time: Duration,
}

/// A job that a thread has taken. It keeps its memory until the thread is back, even if cancelled.
struct Running {
    name: JobName,
    bytes: u64,
    stop: Stop,
}

pub(crate) struct Jobs {
    memory: u64,
    waiting: VecDeque<Task>,
    /// What each thread does.
    running: Vec<Option<Running>>,
    /// Kept until the coordinator acknowledges them.
    pub finished: VecDeque<Finished>,
    /// All of the above, but for the cancelled.
    pub held: HashSet<JobName>,
    /// The job that it could not compute, which ends the worker.
    pub failed: Option<JobName>,
    pub failure: Option<WorkerError>,
    are_quick: bool,
    pub closed: bool,
}

impl Jobs {
    pub fn new(threads: usize, memory: Option<u64>) -> Self {
        Self {
            memory: memory.unwrap_or(u64::MAX),
            waiting: VecDeque::new(),
            running: (0..threads).map(|_| None).collect(),
            finished: VecDeque::new(),
            held: HashSet::new(),
            failed: None,
            failure: None,
            are_quick: false,
            closed: false,
        }
    }

    /// The number of idle threads, if it is time to ask for more jobs.
    pub fn appetite(&self) -> Option<usize> {
        let threads = self.running.len();
        let idle = threads.saturating_sub(self.running.iter().flatten().count() + self.waiting.len());
        let has_room = self.held.len() + limits::BATCH <= limits::HELD;
        let lacks_memory = idle > 0 && !self.waiting.is_empty() && !self.next_fits();
        (has_room && !lacks_memory && (idle > 0 || (self.are_quick && self.waiting.len() < threads))).then_some(idle)
    }

    /// Whether waiting cannot make the next report larger.
    pub fn has_batch(&self) -> bool {
        self.finished.len() >= limits::BATCH.min(self.held.len())
    }

    pub fn add(&mut self, task: Task) {
        if task.bytes > self.memory {
            let job = format!("{} of {}", task.name.1, task.run);
            self.fail(task.name, WorkerError::Memory { job, needed: task.bytes, allowed: self.memory });
        } else if self.held.insert(task.name) {
            self.waiting.push_back(task);
        }
    }

    /// Jobs start in turn, so that small ones never keep a large one waiting for ever.
    pub fn next_fits(&self) -> bool {
        let taken = self.running.iter().flatten().fold(0, |sum, job| job.bytes.saturating_add(sum));
        self.waiting.front().is_some_and(|next| next.bytes.saturating_add(taken) <= self.memory)
    }

    /// Gives `thread` the next job, if it fits beside those that are running.
    pub fn start(&mut self, thread: usize) -> Option<(Task, Stop)> {
        let task = (self.next_fits() && !self.closed).then(|| self.waiting.pop_front())??;
        let stop = Stop::default();
        self.running[thread] = Some(Running { name: task.name, bytes: task.bytes, stop: stop.clone() });
        Some((task, stop))
    }

    /// Takes what came of a thread's job, unless that was cancelled meanwhile.
    pub fn end(&mut self, thread: usize, took: Duration, outcome: Result<Finished, WorkerError>) {
        let Some(job) = self.running[thread].take().filter(|job| !job.stop.is_stopped()) else { return };
        self.are_quick = took < QUICK;
        match outcome {
            Ok(finished) => self.finished.push_back(finished),
            Err(failure) => self.fail(job.name, failure),
        }
    }

    fn fail(&mut self, name: JobName, failure: WorkerError) {
        if self.failed.is_none() {
            (self.failed, self.failure) = (Some(name), Some(failure));
        }
    }

    /// Drops the unfinished jobs that `is_unwanted` picks, and stops those that are running.
    pub fn cancel(&mut self, is_unwanted: impl Fn(&JobName) -> bool) {
        self.waiting.retain(|task| !(is_unwanted(&task.name) && self.held.remove(&task.name)));
        for job in self.running.iter().flatten().filter(|job| !job.stop.is_stopped() && is_unwanted(&job.name)) {
            job.stop.stop();
            self.held.remove(&job.name);
        }
    }

    pub fn acknowledge(&mut self, count: usize) {
        for finished in self.finished.drain(..count) {
            self.held.remove(&finished.name);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use knightloop_shared::{Length, Problem};

    /// Three threads with 100 bytes between them, and jobs of these sizes.
    fn holding(sizes: &[u64]) -> (Jobs, Vec<Task>) {
        let run = Run::new(Problem::new(Length::new(8).unwrap()), None).unwrap();
        let task = |(job, &bytes)| Task { run, name: (run.fingerprint(), job), bytes };
        let tasks: Vec<Task> = run.plan().iter().map(|planned| planned.job).zip(sizes).map(task).collect();
        let mut jobs = Jobs::new(3, Some(100));
        tasks.iter().for_each(|task| jobs.add(task.clone()));
        (jobs, tasks)
    }

    fn finish(jobs: &mut Jobs, thread: usize, task: &Task) {
        jobs.end(thread, QUICK, Ok(Finished { name: task.name, tally: Tally::default(), cpu_time: QUICK }));
    }

    #[test]
    fn a_job_waits_until_it_fits_and_no_more_are_asked_for() {
        let (mut jobs, tasks) = holding(&[60, 41]);
        assert!(jobs.start(0).is_some() && jobs.start(1).is_none() && jobs.appetite().is_none());
        finish(&mut jobs, 0, &tasks[0]);
        assert!(jobs.start(1).is_some() && jobs.appetite() == Some(2));
    }

    #[test]
    fn a_cancelled_job_keeps_its_memory_until_it_stops_and_may_be_given_again() {
        let (mut jobs, tasks) = holding(&[60]);
        let (_, stop) = jobs.start(0).unwrap();
        jobs.cancel(|_| true);
        jobs.add(tasks[0].clone());
        assert!(stop.is_stopped() && jobs.start(1).is_none());
        finish(&mut jobs, 0, &tasks[0]);
        assert!(jobs.finished.is_empty() && jobs.start(1).is_some() && jobs.held.len() == 1);
    }

    #[test]
    fn a_job_larger_than_all_memory_never_starts() {
        let (mut jobs, _) = holding(&[101]);
        assert!(jobs.start(0).is_none() && matches!(jobs.failure, Some(WorkerError::Memory { needed: 101, .. })));
    }
}
