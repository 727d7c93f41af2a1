//! Random histories of real directories and ledgers, in which one name miscounts.
//!
//! Once a store's records show the fault, no route gives a wrong total; no acknowledged result is ever
//! lost; and recomputing always leads back to the right totals. `KNIGHTLOOP_HISTORIES` sets their number.

mod model;

use futures_util::FutureExt;
use knightloop_coordinator::ledger::Ledger;
use knightloop_coordinator::{
    Answer, Audit, Checkpoint, Coordinator, News, Opinion, Policy, Searcher, Snapshot, StorageError,
};
use knightloop_proto::{Exchange, PROTOCOL, tally_to_wire, v1};
use knightloop_shared::{Fingerprint, Job, PlannedJob, Run, Tally};
use model::{BAD, LENGTHS, METHODS, Model, TRUTH, run, true_total};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use tempfile::TempDir;

const STEPS: usize = 14;
/// Store 0 is a state directory, and the others are ledgers.
const STORES: usize = 4;

/// A length and the total that some route gave for it.
type Shown = (u32, String);

fn shown(run: &Run, tally: &Tally) -> Shown {
    (run.problem().length.get() as u32, tally.sum().cycles.unwrap().to_string())
}

fn answered(answer: &Answer) -> Shown {
    shown(&answer.evidence.values().next().unwrap()[0], &answer.tally)
}

fn in_status(status: v1::Status) -> Vec<Shown> {
    let runs = status.runs.into_iter().map(|row| (row.run.unwrap().length, row.cycles));
    let problems = status.problems.into_iter().map(|row| (row.problem.unwrap().length, row.verdict.unwrap().cycles));
    runs.chain(problems).filter(|row| !row.1.is_empty()).collect()
}

struct Honest;

impl Searcher for Honest {
    fn compute(&self, run: &Run, job: &PlannedJob, _: Opinion) -> Result<(Tally, String), String> {
        Ok((TRUTH[run][&job.job].clone(), "test".into()))
    }

    fn threads(&self, _: u64) -> usize {
        1
    }

    fn progress(&self, _: usize, _: usize, _: f64) {}
}

struct History {
    rng: ChaCha8Rng,
    folder: TempDir,
    models: [Model; STORES],
}

impl History {
    fn path(&self, store: usize) -> PathBuf {
        self.folder.path().join(store.to_string())
    }

    fn check(&self, store: usize, route: &str, totals: Vec<Shown>) -> Result<(), String> {
        let is_unfounded = |(k, total): &&Shown| *total != true_total(*k) && !self.models[store].may_err(*k);
        totals.iter().find(is_unfounded).map_or(Ok(()), |_| Err(format!("{route} gives a wrong total")))
    }

    /// Counts as `name`, and stops after `most` results. Returns what the coordinator shows then.
    async fn count(&mut self, stores: &[usize], runs: &[Run], name: &str, replicas: u32, most: usize) -> Vec<Shown> {
        let path =
            |is_state: bool| stores.iter().find(|&&store| (store == 0) == is_state).map(|&store| self.path(store));
        let mut policy = Policy::default();
        policy.replicas = if stores.contains(&0) { replicas } else { 1 };
        let checkpoint = Checkpoint::open(path(true).as_deref(), path(false).as_deref()).unwrap();
        let coordinator = Coordinator::start(runs, policy, checkpoint).unwrap();
        let (version, kernel) = ("1".into(), "test".into());
        let worker =
            v1::Worker { name: name.into(), protocol: PROTOCOL, version, kernel, threads: 256, ..Default::default() };
        let claim = v1::ClaimRequest { worker: Some(worker.clone()), idle_threads: 256 };
        let (mut new, mut left) = (Vec::new(), most);
        while let Some(Ok(claimed)) = coordinator.claim(claim.clone()).now_or_never() {
            let mut results = Vec::new();
            for named in claimed.jobs.into_iter().take(left) {
                let (fingerprint, job) = <(Fingerprint, Job)>::try_from(&named).unwrap();
                let run = runs.iter().find(|run| run.fingerprint() == fingerprint).unwrap();
                results.push(v1::JobResult {
                    job: Some(named),
                    tally: tally_to_wire(&model::tally(run, &job, name)),
                    cpu_micros: 1,
                });
                new.push(((*run, job, name.to_string()), true));
            }
            if results.is_empty() {
                break;
            }
            left -= results.len();
            coordinator.report(v1::ReportRequest { worker: Some(worker.clone()), results }).await.unwrap();
        }
        self.models[0].has_replicas |= policy.replicas > 1;
        self.models[stores[0]].votes.extend(new);
        for (to, from) in [(stores[0], stores[stores.len() - 1]), (stores[stores.len() - 1], stores[0])] {
            let source = self.models[from].clone();
            self.models[to].absorb(&source);
        }
        let (mut totals, mut answers) = (in_status(coordinator.status()), coordinator.answers());
        while let Some(Ok(Some(news))) = answers.next().now_or_never() {
            totals.extend(if let News::Answer(answer) = news { Some(answered(&answer)) } else { None });
        }
        let outcomes = (0..runs.len()).filter_map(|place| coordinator.outcome(place).now_or_never()?.ok()?);
        totals.extend(outcomes.map(|outcome| shown(&outcome.run, &outcome.tally)));
        totals
    }

    fn write(&mut self, store: usize, ledger: &Ledger, sources: &[usize]) {
        let mut model = Model::default();
        sources.iter().for_each(|&source| model.absorb(&self.models[source]));
        self.models[store] = model;
        ledger.write(std::io::BufWriter::new(fs::File::create(self.path(store)).unwrap())).unwrap();
    }

    /// Returns the store that it changed.
    async fn step(&mut self) -> Result<usize, String> {
        let [file, other] = [(); 2].map(|()| self.rng.random_range(1..STORES));
        match self.rng.random_range(0..10) {
            0..5 => {
                let stores = [&[0][..], &[file], &[file], &[0, file]][self.rng.random_range(0..4)].to_vec();
                let lengths = [&LENGTHS[..1], &LENGTHS[1..], &LENGTHS][self.rng.random_range(0..3)];
                let methods = [&METHODS[..1], &METHODS[..1], &METHODS[1..], &METHODS][self.rng.random_range(0..4)];
                let runs: Vec<Run> =
                    lengths.iter().flat_map(|&k| methods.iter().map(move |&method| run(k, method))).collect();
                let name = [BAD, BAD, "one", "two", "three"].choose(&mut self.rng).unwrap();
                let (replicas, most) =
                    (1 + u32::from(self.rng.random_bool(0.15)), [5, 999, 999][self.rng.random_range(0..3)]);
                let totals = self.count(&stores, &runs, name, replicas, most).await;
                self.check(stores[0], "a count", totals)?;
                Ok(stores[stores.len() - 1])
            }
            5 | 6 => {
                let import = if self.rng.random() { Checkpoint::import } else { Checkpoint::import_conflicts };
                match import(&self.path(0), &Ledger::read(&[self.path(file)]).unwrap()) {
                    Err(StorageError::Contradiction(_)) => {}
                    imported => {
                        imported.unwrap();
                        let source = self.models[file].clone();
                        self.models[0].absorb(&source);
                    }
                }
                Ok(0)
            }
            7 => {
                self.write(file, &Snapshot::read(&self.path(0)).unwrap().ledger(), &[0]);
                Ok(file)
            }
            8 => {
                self.write(file, &Ledger::read(&[self.path(file), self.path(other)]).unwrap(), &[file, other]);
                Ok(file)
            }
            // The campaign moves to a new directory, which starts from an export and another ledger.
            _ => {
                self.write(file, &Snapshot::read(&self.path(0)).unwrap().ledger(), &[0]);
                drop(Checkpoint::open(Some(&self.path(0)), None).unwrap());
                fs::remove_dir_all(self.path(0)).unwrap();
                self.models[0] = Model::default();
                for source in [other, file] {
                    Checkpoint::import_conflicts(&self.path(0), &Ledger::read(&[self.path(source)]).unwrap()).unwrap();
                    let source = self.models[source].clone();
                    self.models[0].absorb(&source);
                }
                Ok(0)
            }
        }
    }

    /// Checks every route that reads a store offline, and that it holds every vote.
    fn inspect(&self, store: usize) -> Result<Ledger, String> {
        let ledger = if store == 0 {
            let mut snapshot = Snapshot::read(&self.path(0)).unwrap();
            self.check(0, "the status", in_status(snapshot.status()))?;
            snapshot.ledger()
        } else {
            Ledger::read(&[self.path(store)]).unwrap()
        };
        self.check(store, "an audit", Audit::of(&ledger).answers().iter().flatten().map(answered).collect())?;
        self.check(
            store,
            "verify",
            ledger.verify().iter().flatten().map(|outcome| shown(&outcome.run, &outcome.tally)).collect(),
        )?;
        let mut text = Vec::new();
        ledger.write(&mut text).unwrap();
        let vote = |line: serde_json::Value| {
            format!("{} {} {} {} {}", line["run"], line["term"], line["start"], line["end"], line["worker"])
        };
        let held: BTreeSet<String> =
            serde_json::Deserializer::from_slice(&text).into_iter().map(|line| vote(line.unwrap())).collect();
        let named = |(run, job, name): &(Run, Job, String)| {
            format!("\"{}\" \"{}\" {} {} \"{name}\"", run.fingerprint(), job.term, job.start, job.end)
        };
        match self.models[store].votes.keys().all(|vote| held.contains(&named(vote))) {
            true => Ok(ledger),
            false => Err("an acknowledged result is lost".into()),
        }
    }

    /// A double check, a recomputation and enough new names must establish the truth.
    async fn heal(&mut self) -> Result<(), String> {
        let runs: Vec<Run> = TRUTH.keys().copied().collect();
        self.count(&[0], &runs, "first", 1, 999).await;
        Checkpoint::open(Some(&self.path(0)), None).unwrap().recompute("auditor", &Honest).unwrap();
        for name in ["second", "third", "fourth"] {
            if self.count(&[0], &runs, name, 1, 999).await.len() >= 3 * runs.len() {
                break;
            }
        }
        let totals: Vec<Shown> =
            self.inspect(0)?.verify().iter().flatten().map(|outcome| shown(&outcome.run, &outcome.tally)).collect();
        let is_right = totals.len() == runs.len() && totals.iter().all(|(k, total)| *total == true_total(*k));
        if is_right { Ok(()) } else { Err("the right totals cannot be reached".into()) }
    }
}

async fn play(seed: u64) -> Result<(), String> {
    let mut history =
        History { rng: ChaCha8Rng::seed_from_u64(seed), folder: TempDir::new().unwrap(), models: Default::default() };
    Checkpoint::open(Some(&history.path(0)), None).unwrap();
    // Three names start apart, so that their votes can meet.
    for (store, name) in [BAD, "one", "two"].into_iter().enumerate() {
        let lengths = if name == BAD { &LENGTHS[..] } else { &LENGTHS[..1] };
        history
            .count(&[store + 1], &lengths.iter().map(|&k| run(k, METHODS[0])).collect::<Vec<_>>(), name, 1, 999)
            .await;
    }
    for _ in 0..STEPS {
        let store = history.step().await?;
        history.inspect(store)?;
    }
    history.heal().await
}

#[tokio::test]
async fn no_history_shows_a_wrong_total_or_loses_a_result() {
    for seed in 0..std::env::var("KNIGHTLOOP_HISTORIES").map_or(5, |seeds| seeds.parse().unwrap()) {
        assert_eq!(play(seed).await, Ok(()), "seed {seed}");
    }
}
