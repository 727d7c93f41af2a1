//! The jobs that an executor holds, and which of them may start.

use crate::{SearchError, Stop};
use std::collections::VecDeque;
use std::time::Duration;

/// Jobs are fetched ahead only while they take less than this. A long one would wait in vain here
/// while other workers idle.
const QUICK: Duration = Duration::from_millis(500);

/// A job, and what came of it.
pub struct Ended<J, T> {
    /// The job, as it was added.
    pub job: J,
    /// Its result.
    pub outcome: Result<T, SearchError>,
    /// The time for which its thread had a core.
    pub cpu_time: Duration,
}

/// A job that a thread has taken. It keeps its memory until the thread is back, even if cancelled.
struct Running<J> {
    job: J,
    bytes: u64,
    stop: Stop,
}

pub(super) struct Queue<J, T> {
    memory: u64,
    /// Each job with its bytes.
    waiting: VecDeque<(J, u64)>,
    /// What each thread does.
    running: Vec<Option<Running<J>>>,
    pub ended: Vec<Ended<J, T>>,
    are_quick: bool,
    pub is_closed: bool,
    /// Whether a thread has started or ended a job since the owner last waited.
    pub has_moved: bool,
}

impl<J: Clone, T> Queue<J, T> {
    pub fn new(threads: usize, memory: Option<u64>) -> Self {
        Self {
            memory: memory.unwrap_or(u64::MAX),
            waiting: VecDeque::new(),
            running: (0..threads).map(|_| None).collect(),
            ended: Vec::new(),
            are_quick: false,
            is_closed: false,
            has_moved: false,
        }
    }

    pub fn threads(&self) -> usize {
        self.running.len()
    }

    pub fn appetite(&self) -> Option<usize> {
        let idle = self.threads().saturating_sub(self.running.iter().flatten().count() + self.waiting.len());
        let lacks_memory = idle > 0 && !self.waiting.is_empty() && !self.next_fits();
        let fetches_ahead = self.are_quick && self.waiting.len() < self.threads();
        (!lacks_memory && (idle > 0 || fetches_ahead)).then_some(idle)
    }

    pub fn add(&mut self, job: J, bytes: u64) {
        if bytes <= self.memory {
            self.waiting.push_back((job, bytes));
        } else {
            let outcome = Err(SearchError::Memory { needed: bytes, allowed: self.memory });
            self.ended.push(Ended { job, outcome, cpu_time: Duration::ZERO });
        }
    }

    /// Jobs start in turn, so that small ones never keep a large one waiting for ever.
    pub fn next_fits(&self) -> bool {
        self.waiting.front().is_some_and(|(_, bytes)| bytes.saturating_add(self.taken()) <= self.memory)
    }

    fn taken(&self) -> u64 {
        self.running.iter().flatten().fold(0, |sum, job| job.bytes.saturating_add(sum))
    }

    /// What the job of `thread` may take: all that the others leave, and always a quarter more than its price.
    pub fn allowance(&self, thread: usize) -> Option<u64> {
        let own = self.running[thread].as_ref().filter(|_| self.memory < u64::MAX)?.bytes;
        Some(own.saturating_add((self.memory - self.taken()).max(own / 4)))
    }

    /// Gives `thread` the next job, if it fits beside those that are running.
    pub fn start(&mut self, thread: usize) -> Option<(J, Stop)> {
        let (job, bytes) = (self.next_fits() && !self.is_closed).then(|| self.waiting.pop_front())??;
        let stop = Stop::default();
        self.running[thread] = Some(Running { job: job.clone(), bytes, stop: stop.clone() });
        Some((job, stop))
    }

    /// Takes what came of a thread's job, unless that was cancelled meanwhile.
    pub fn end(&mut self, thread: usize, took: Duration, ended: Ended<J, T>) {
        if self.running[thread].take().is_some_and(|running| !running.stop.is_stopped()) {
            self.are_quick = took < QUICK;
            self.ended.push(ended);
        }
    }

    pub fn cancel(&mut self, is_unwanted: impl Fn(&J) -> bool) -> Vec<J> {
        let mut cancelled: Vec<J> =
            self.waiting.iter().map(|(job, _)| job).filter(|job| is_unwanted(job)).cloned().collect();
        self.waiting.retain(|(job, _)| !is_unwanted(job));
        for running in self.running.iter().flatten() {
            if !running.stop.is_stopped() && is_unwanted(&running.job) {
                running.stop.stop();
                cancelled.push(running.job.clone());
            }
        }
        cancelled
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three threads with 100 bytes between them, and jobs of these sizes, numbered from 0.
    fn holding(sizes: &[u64]) -> Queue<usize, ()> {
        let mut queue = Queue::new(3, Some(100));
        sizes.iter().enumerate().for_each(|(job, &bytes)| queue.add(job, bytes));
        queue
    }

    fn finish(queue: &mut Queue<usize, ()>, thread: usize, job: usize) {
        queue.end(thread, QUICK, Ended { job, outcome: Ok(()), cpu_time: QUICK });
    }

    #[test]
    fn a_job_waits_until_it_fits_and_no_more_are_asked_for() {
        let mut queue = holding(&[60, 41]);
        assert!(queue.start(0).is_some() && queue.start(1).is_none() && queue.appetite().is_none());
        finish(&mut queue, 0, 0);
        assert!(queue.start(1).is_some() && queue.appetite() == Some(2));
    }

    #[test]
    fn a_cancelled_job_keeps_its_memory_until_it_stops_and_may_be_given_again() {
        let mut queue = holding(&[60]);
        let (_, stop) = queue.start(0).unwrap();
        assert_eq!(queue.cancel(|_| true), [0]);
        queue.add(0, 60);
        assert!(stop.is_stopped() && queue.start(1).is_none());
        finish(&mut queue, 0, 0);
        assert!(queue.ended.is_empty() && queue.start(1).is_some());
    }

    #[test]
    fn a_job_is_allowed_what_the_others_leave_or_a_quarter_more_than_it_said() {
        let mut queue = holding(&[20, 76]);
        assert!(queue.start(0).is_some() && queue.allowance(0) == Some(100));
        assert!(queue.start(1).is_some() && queue.allowance(1) == Some(95));
    }

    #[test]
    fn a_job_larger_than_all_memory_never_starts() {
        let mut queue = holding(&[101]);
        assert!(queue.start(0).is_none());
        assert_eq!(queue.ended[0].outcome, Err(SearchError::Memory { needed: 101, allowed: 100 }));
    }
}
