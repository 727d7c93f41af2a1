//! The jobs that a worker holds, from their claim until their results are acknowledged.

use crate::WorkerError;
use knightloop_proto::limits;
use knightloop_search::SearchError;
use knightloop_search::executor::{Ended, Executor};
use knightloop_shared::{Fingerprint, Job, Run, Tally};
use std::collections::{HashSet, VecDeque};
use std::time::Duration;

pub(crate) type JobName = (Fingerprint, Job);

#[derive(Clone)]
pub(crate) struct Task {
    pub run: Run,
    pub name: JobName,
    pub bytes: u64,
}

pub(crate) struct Finished {
    pub name: JobName,
    pub tally: Tally,
    pub cpu_time: Duration,
}

pub(crate) struct Jobs {
    pub executor: Executor<Task, Tally>,
    /// Kept until the coordinator acknowledges them.
    pub finished: VecDeque<Finished>,
    /// Those, and the executor's but for the cancelled.
    pub held: HashSet<JobName>,
    /// The job that it could not compute, which ends the worker.
    pub failed: Option<JobName>,
    pub failure: Option<WorkerError>,
}

impl Jobs {
    pub fn new(executor: Executor<Task, Tally>) -> Self {
        Self { executor, finished: VecDeque::new(), held: HashSet::new(), failed: None, failure: None }
    }

    /// The number of idle threads, if it is time to ask for more jobs.
    pub fn appetite(&self) -> Option<usize> {
        self.executor.appetite().filter(|_| self.held.len() + limits::BATCH <= limits::HELD)
    }

    /// Whether waiting cannot make the next report larger.
    pub fn has_batch(&self) -> bool {
        self.finished.len() >= limits::BATCH.min(self.held.len())
    }

    pub fn add(&mut self, mut tasks: Vec<Task>) {
        tasks.retain(|task| self.held.insert(task.name));
        self.executor.add(tasks.into_iter().map(|task| (task.clone(), task.bytes)));
    }

    /// Takes over what the executor has ended.
    pub fn collect(&mut self) {
        for Ended { job: Task { run, name, .. }, outcome, cpu_time } in self.executor.take_ended() {
            let job = || format!("{} of {run}", name.1);
            match outcome {
                Ok(tally) => self.finished.push_back(Finished { name, tally, cpu_time }),
                Err(SearchError::Memory { needed, allowed }) => {
                    self.fail(name, WorkerError::Memory { job: job(), needed, allowed });
                }
                Err(why) => self.fail(name, WorkerError::Job(format!("cannot compute {}: {why}", job()))),
            }
        }
    }

    fn fail(&mut self, name: JobName, failure: WorkerError) {
        if self.failed.is_none() {
            self.failed = Some(name);
            self.failure = Some(failure);
        }
    }

    /// Drops the unfinished jobs that `is_unwanted` picks, and stops those that are running.
    pub fn cancel(&mut self, is_unwanted: impl Fn(&JobName) -> bool) {
        for task in self.executor.cancel(|task| is_unwanted(&task.name)) {
            self.held.remove(&task.name);
        }
    }

    pub fn acknowledge(&mut self, count: usize) {
        for finished in self.finished.drain(..count) {
            self.held.remove(&finished.name);
        }
    }
}
