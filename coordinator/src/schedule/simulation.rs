//! The real schedule in virtual time, with a fleet, a network and a disk that misbehave.
//!
//! Each seed has a storm of crashes, losses and lies, and then calm. The run must end, and whenever
//! it is complete, its result must be right. `KNIGHTLOOP_SEEDS` sets the number of seeds.

use super::tests::{knight, tally_of, worker};
use super::*;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{BTreeMap, VecDeque};

const STEP: Duration = Duration::from_millis(250);
const STORM: Duration = Duration::from_secs(30);
const DEADLINE: Duration = Duration::from_secs(600);

/// A way to wire the schedule wrongly, which the simulation must notice.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Planted {
    OneReplica,
    NamesByProcess,
    NoCopiesOfStragglers,
    CountsBeforeStoring,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Character {
    Honest,
    /// Wrong about some jobs, and the same way each time.
    Liar,
    /// Sends heartbeats and never finishes.
    Stuck,
}

#[derive(Clone)]
enum Call {
    Claim { idle: bool },
    Report(JobId, Tally),
    Heartbeat(Vec<JobId>),
    Release,
}

#[derive(Clone)]
enum Message {
    Call(v1::Worker, Call),
    Jobs(Vec<JobId>),
    Stored(JobId),
    Cancelled(Vec<JobId>),
}

struct Machine {
    identity: v1::Worker,
    character: Character,
    waiting: VecDeque<JobId>,
    finished: BTreeSet<JobId>,
    frozen_until: Duration,
}

struct World {
    rng: ChaCha8Rng,
    planted: Option<Planted>,
    now: Duration,
    policy: Policy,
    schedule: Schedule,
    /// When the coordinator came up, or will. Its clock counts from then.
    started: Duration,
    disk: Ledger,
    writes: VecDeque<(u64, Record, Option<Pending>)>,
    machines: Vec<Machine>,
    /// By arrival, with the process that sent or awaits each.
    network: BTreeMap<(Duration, u64), (u64, Message)>,
}

impl World {
    fn new(seed: u64, planted: Option<Planted>) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (liars, stuck) = (rng.random_range(0..=2), rng.random_range(0..=1));
        let replicas = rng.random_range(if liars > 0 { 2 } else { 1 }..=3);
        let honest = rng.random_range(replicas..=4) as usize;
        let characters =
            [vec![Character::Honest; honest], vec![Character::Liar; liars], vec![Character::Stuck; stuck]].concat();
        let mut machines = Vec::new();
        for (name, character) in characters.into_iter().enumerate() {
            for _ in 0..rng.random_range(1..=2) {
                let identity = worker(&name.to_string(), rng.random());
                let (waiting, finished) = Default::default();
                machines.push(Machine { identity, character, waiting, finished, frozen_until: Duration::ZERO });
            }
        }
        let replicas = if planted == Some(Planted::OneReplica) { 1 } else { replicas };
        let policy = Policy { lease: Duration::from_secs(rng.random_range(1..8)), replicas, shard: None };
        let (schedule, (now, started, disk, writes, network)) =
            (Schedule::new(&[knight(6)], policy, &Ledger::default()), Default::default());
        Self { rng, planted, now, policy, schedule, started, disk, writes, machines, network }
    }

    fn storm(&mut self, chance: f64) -> bool {
        self.now < STORM && self.rng.random_bool(chance)
    }

    /// Loses, repeats and delays messages, and so reorders them.
    fn send(&mut self, process: u64, message: Message) {
        for _ in 0..if self.storm(0.15) { 0 } else { 1 + usize::from(self.storm(0.1)) } {
            let longest = if self.storm(0.1) { 10_000 } else { 200 };
            let arrival = self.now + Duration::from_millis(self.rng.random_range(1..longest));
            self.network.insert((arrival, self.rng.random()), (process, message.clone()));
        }
    }

    fn call(&mut self, machine: usize, call: Call) {
        let mut identity = self.machines[machine].identity.clone();
        if self.planted == Some(Planted::NamesByProcess) {
            identity.name = identity.process.to_string();
        }
        self.send(identity.process, Message::Call(identity, call));
    }

    fn work(&mut self, place: usize) {
        if self.storm(0.01) {
            if self.rng.random() {
                self.call(place, Call::Release);
            }
            let machine = &mut self.machines[place];
            (machine.identity.process, machine.waiting, machine.finished) =
                (self.rng.random(), VecDeque::new(), BTreeSet::new());
        } else if self.storm(0.01) {
            self.machines[place].frozen_until = self.now + Duration::from_secs(self.rng.random_range(1..20));
        }
        let machine = &mut self.machines[place];
        if machine.frozen_until > self.now {
            return;
        }
        if machine.character != Character::Stuck && self.rng.random_bool(0.7) {
            machine.finished.extend(machine.waiting.pop_front());
        }
        let mut calls = Vec::new();
        for &job in &machine.finished {
            // Liars do not collude: each is off by its own amount.
            let lie = machine.identity.name.parse::<u32>().unwrap() + 1;
            let error = if machine.character == Character::Liar && job.0.is_multiple_of(lie) { lie } else { 0 };
            calls.push(Call::Report(job, tally_of(self.schedule.catalogue[job].job, error.into())));
        }
        calls.push(Call::Heartbeat(machine.waiting.iter().chain(&machine.finished).copied().collect()));
        let idle = machine.waiting.is_empty() && self.planted != Some(Planted::NoCopiesOfStragglers);
        calls.extend(machine.waiting.is_empty().then_some(Call::Claim { idle }));
        calls.into_iter().for_each(|call| self.call(place, call));
    }

    fn serve(&mut self, identity: &v1::Worker, call: Call) -> Option<Message> {
        let now = self.now.checked_sub(self.started)?;
        let process = self.schedule.admit(identity, now).ok()?;
        match call {
            Call::Claim { idle } => return Some(Message::Jobs(self.schedule.claim(process, idle.into(), now))),
            Call::Heartbeat(mut held) => {
                held.retain(|&job| !self.schedule.renew(process, job, now));
                return Some(Message::Cancelled(held));
            }
            Call::Release => self.schedule.release(process, &[]),
            Call::Report(job, tally) => match self.schedule.receive(process, job, tally, 1000) {
                None => return Some(Message::Stored(job)),
                Some((record, pending)) if self.planted == Some(Planted::CountsBeforeStoring) => {
                    self.schedule.count(pending);
                    self.writes.push_back((identity.process, record, None));
                }
                Some((record, pending)) => self.writes.push_back((identity.process, record, Some(pending))),
            },
        }
        None
    }

    fn deliver(&mut self, process: u64, message: Message) {
        match (message, self.machines.iter_mut().find(|machine| machine.identity.process == process)) {
            (Message::Call(identity, call), _) => {
                self.serve(&identity, call).into_iter().for_each(|answer| self.send(process, answer))
            }
            (Message::Jobs(jobs), Some(machine)) => machine.waiting.extend(jobs),
            (Message::Stored(job), Some(machine)) => _ = machine.finished.remove(&job),
            (Message::Cancelled(jobs), Some(machine)) => machine.waiting.retain(|job| !jobs.contains(job)),
            (_, None) => {}
        }
    }

    fn step(&mut self) -> Result<(), String> {
        self.now += STEP;
        if !self.storm(0.5) {
            for (process, record, pending) in std::mem::take(&mut self.writes) {
                let job = self.schedule.catalogue.find((record.run, record.job)).unwrap();
                self.disk.insert(Line::Result(record));
                pending.into_iter().for_each(|pending| self.schedule.count(pending));
                self.send(process, Message::Stored(job));
            }
        }
        (0..self.machines.len()).for_each(|machine| self.work(machine));
        while let Some(due) = self.network.first_entry().filter(|due| due.key().0 <= self.now) {
            let (process, message) = due.remove();
            self.deliver(process, message);
        }
        self.schedule.tick(self.now.saturating_sub(self.started));
        if self.storm(0.02) { self.crash() } else { Ok(()) }
    }

    /// Writes that were under way may or may not have reached the disk.
    fn crash(&mut self) -> Result<(), String> {
        let written = self.rng.random_range(0..=self.writes.len());
        std::mem::take(&mut self.writes)
            .into_iter()
            .take(written)
            .for_each(|write| self.disk.insert(Line::Result(write.1)));
        if !self.schedule.ledger().lines().skip(1).all(|line| self.disk.holds(&line)) {
            return Err("a result that counted is lost".into());
        }
        self.schedule = Schedule::new(&[knight(6)], self.policy, &self.disk);
        self.started = self.now + Duration::from_secs(self.rng.random_range(0..5));
        Ok(())
    }

    fn run(mut self) -> Result<(), String> {
        while !self.schedule.is_complete() {
            self.step()?;
            if self.now > DEADLINE {
                return Err("the run does not end".into());
            }
        }
        let distrusted = self.schedule.status(self.now).distrusted;
        let is_wronged =
            |machine: &Machine| machine.character != Character::Liar && distrusted.contains(&machine.identity.name);
        match (self.schedule.is_right(), self.machines.iter().any(is_wronged)) {
            (false, _) => Err("the total is wrong".into()),
            (_, true) => Err("an honest worker is distrusted".into()),
            _ => Ok(()),
        }
    }
}

#[test]
fn every_seed_ends_with_the_right_total() {
    let seeds = std::env::var("KNIGHTLOOP_SEEDS").map_or(1000, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        assert_eq!(World::new(seed, None).run(), Ok(()), "seed {seed}");
    }
}

#[test]
fn each_planted_fault_is_caught() {
    for (planted, symptom) in [
        (Planted::OneReplica, "the total is wrong"),
        (Planted::NamesByProcess, "the total is wrong"),
        (Planted::NoCopiesOfStragglers, "the run does not end"),
        (Planted::CountsBeforeStoring, "a result that counted is lost"),
    ] {
        assert!((0..1000).any(|seed| World::new(seed, Some(planted)).run() == Err(symptom.into())), "{planted:?}");
    }
}
