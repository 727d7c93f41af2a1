//! A simulated worker.

use crate::schedule::tests::{result, worker};
use knightloop_proto::v1;
use rand::Rng;
use std::collections::VecDeque;
use std::time::Duration;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Character {
    Honest,
    /// Wrong about some jobs, and the same way each time.
    Liar,
    /// Sends heartbeats and never finishes.
    Stuck,
}

#[derive(Clone)]
pub(super) enum Call {
    Claim(v1::ClaimRequest),
    Report(v1::ReportRequest),
    Heartbeat(v1::HeartbeatRequest),
    Release(v1::ReleaseRequest),
}

pub(super) struct Machine {
    pub identity: v1::Worker,
    pub character: Character,
    pub waiting: VecDeque<v1::Job>,
    pub finished: Vec<v1::Job>,
    pub frozen_until: Duration,
}

impl Machine {
    pub fn new(name: usize, character: Character, rng: &mut impl Rng) -> Self {
        let identity = v1::Worker { threads: rng.random_range(1..=3), ..worker(&name.to_string(), rng.random()) };
        Self { identity, character, waiting: VecDeque::new(), finished: Vec::new(), frozen_until: Duration::ZERO }
    }

    pub fn restart(&mut self, process: u64) {
        (self.identity.process, self.waiting, self.finished) = (process, VecDeque::new(), Vec::new());
    }

    pub fn accept(&mut self, jobs: Vec<v1::Job>) {
        for job in jobs {
            if !self.waiting.contains(&job) && !self.finished.contains(&job) {
                self.waiting.push_back(job);
            }
        }
    }

    /// Computes for a moment, and returns the calls that it then makes as `identity`.
    pub fn work(&mut self, identity: v1::Worker, rng: &mut impl Rng) -> Vec<Call> {
        if self.character != Character::Stuck && rng.random_bool(0.7) {
            self.finished.extend(self.waiting.drain(..self.waiting.len().min(2)));
        }
        // Liars do not collude: each is off by its own amount.
        let lie = self.identity.name.parse::<u32>().unwrap() + 1;
        let error =
            |job: &v1::Job| if self.character == Character::Liar && job.end.is_multiple_of(lie) { lie } else { 0 };
        let results: Vec<_> = self.finished.iter().map(|job| result(job, error(job).into())).collect();
        let (worker, held) = (Some(identity), self.waiting.iter().chain(&self.finished).cloned().collect());
        let calls = [
            (!results.is_empty()).then(|| Call::Report(v1::ReportRequest { worker: worker.clone(), results })),
            self.waiting.is_empty().then(|| Call::Claim(v1::ClaimRequest { worker: worker.clone(), idle_threads: 1 })),
            Some(Call::Heartbeat(v1::HeartbeatRequest { worker, held })),
        ];
        calls.into_iter().flatten().collect()
    }
}
