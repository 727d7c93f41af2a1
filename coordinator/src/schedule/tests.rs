use super::*;
use knightloop_shared::{Counts, Job, Length, Problem, Term};

pub(crate) fn knight(k: u32) -> Run {
    Run::new(Problem::new(Length::new(k).unwrap()), None).unwrap()
}

pub(super) fn worker(name: &str, process: u64) -> v1::Worker {
    let (version, kernel) = ("1".into(), "test".into());
    v1::Worker {
        process,
        name: name.into(),
        protocol: knightloop_proto::PROTOCOL,
        version,
        kernel,
        threads: 1,
        ..Default::default()
    }
}

/// A stand-in for the search, off by `error`.
pub(crate) fn tally_of(job: Job, error: u128) -> Tally {
    Tally::of_total(Counts::new(u128::from(job.start * 1000 + job.end) + error, 1))
}

fn at(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

/// The jobs of k=20 are too large to be batched.
fn schedule(k: u32, replicas: u32) -> Schedule {
    Schedule::new(&[knight(k)], Policy { replicas, ..Policy::default() }, &Ledger::default())
}

impl Schedule {
    fn join(&mut self, name: &str, process: u64, now: u64) -> ProcessId {
        self.admit(&worker(name, process), at(now)).unwrap()
    }

    fn finish(&mut self, process: ProcessId, job: JobId, error: u128) {
        if let Some((_, pending)) = self.receive(process, job, tally_of(self.catalogue[job].job, error), 1) {
            self.count(pending);
        }
    }

    fn finish_all(&mut self, process: ProcessId, now: u64, error: u128) {
        while let jobs @ [_, ..] = self.claim(process, 1, at(now)).as_slice() {
            jobs.iter().for_each(|&job| self.finish(process, job, error));
        }
    }

    pub(super) fn is_right(&self) -> bool {
        self.outcome(0)
            .is_some_and(|outcome| outcome.unwrap().jobs.iter().all(|(job, tally)| *tally == tally_of(*job, 0)))
    }
}

#[test]
fn large_jobs_go_first_and_alone_and_small_ones_in_batches() {
    let (mut large, mut small) = (schedule(20, 1), schedule(8, 1));
    let (a, b) = (large.join("a", 1, 0), small.join("a", 1, 0));
    assert_eq!([large.claim(a, 1, at(0)), large.claim(a, 1, at(0))], [[JobId(0)], [JobId(1)]]);
    assert!(small.claim(b, 1, at(0)).len() > 20);
}

#[test]
fn a_lease_lasts_while_it_is_renewed_and_no_longer() {
    let mut schedule = schedule(20, 1);
    let a = schedule.join("a", 1, 0);
    let job = schedule.claim(a, 1, at(0))[0];
    schedule.join("a", 1, 20);
    assert!(schedule.renew(a, job, at(20)));
    for (now, is_free) in [(49, false), (50, true)] {
        let b = schedule.join("b", 2, now);
        schedule.tick(at(now));
        assert_eq!(schedule.claim(b, 1, at(now)) == [job], is_free);
    }
}

#[test]
fn workers_of_one_name_keep_their_own_leases() {
    let mut schedule = schedule(20, 1);
    let (one, other) = (schedule.join("twin", 1, 0), schedule.join("twin", 2, 0));
    let (first, second) = (schedule.claim(one, 1, at(0)), schedule.claim(other, 1, at(0)));
    assert_ne!(first, second);
    schedule.release(other, &[]);
    assert_eq!([schedule.claim(one, 1, at(0)), schedule.claim(one, 1, at(0))], [second, vec![JobId(2)]]);
}

#[test]
fn a_worker_that_never_finishes_is_overtaken() {
    let mut schedule = schedule(8, 1);
    let (stuck, b) = (schedule.join("stuck", 1, 0), schedule.join("b", 2, 0));
    schedule.claim(stuck, 1, at(0));
    schedule.finish_all(b, 0, 0);
    assert!(!schedule.is_complete());
    schedule.finish_all(b, 5, 0);
    assert!(schedule.is_right());
}

#[test]
fn a_result_counts_only_once_stored_and_only_once() {
    let mut schedule = schedule(8, 1);
    let (a, tally) = (schedule.join("a", 1, 0), tally_of(schedule.catalogue[JobId(0)].job, 0));
    let repeated = [(); 2].map(|()| schedule.receive(a, JobId(0), tally.clone(), 1).unwrap().1);
    assert_eq!(schedule.status(at(0)).runs[0].done, 0);
    repeated.into_iter().for_each(|pending| schedule.count(pending));
    assert!(schedule.receive(a, JobId(0), tally, 1).is_none());
    assert_eq!((schedule.status(at(0)).runs[0].done, schedule.ledger().records().count()), (1, 1));
}

#[test]
fn a_job_that_kills_its_workers_is_reported_and_put_last_but_not_abandoned() {
    let mut schedule = schedule(20, 1);
    for round in 0..3 {
        let victim = schedule.join("victim", round, 100 * round);
        assert_eq!(schedule.claim(victim, 1, at(100 * round)), [JobId(0)]);
        schedule.tick(at(100 * round + 99));
    }
    assert_eq!(schedule.status(at(300)).runs[0].troubled[0].lost_workers, 3);
    let survivor = schedule.join("survivor", 9, 300);
    assert_eq!(schedule.claim(survivor, 1, at(300)), [JobId(1)]);
    schedule.finish(survivor, JobId(1), 0);
    schedule.finish_all(survivor, 300, 0);
    assert!(schedule.is_right());
}

#[test]
fn one_name_cannot_confirm_itself() {
    let mut schedule = schedule(8, 2);
    for process in 0..2 {
        let same = schedule.join("a", process, 0);
        schedule.catalogue.all().for_each(|job| schedule.finish(same, job, 0));
    }
    let status = schedule.status(at(0));
    assert!(status.waiting_for_worker && status.runs[0].done == 0 && status.runs[0].cycles.is_empty());
    assert!(schedule.ledger().verify().is_err());
    let b = schedule.join("b", 3, 0);
    schedule.finish_all(b, 0, 0);
    assert!(schedule.is_right() && schedule.ledger().verify().is_ok());
}

#[test]
fn a_liar_is_outvoted_and_its_other_results_are_done_again() {
    let mut schedule = schedule(8, 2);
    let [liar, a, b] = [("liar", 1), ("a", 2), ("b", 3)].map(|(name, process)| schedule.join(name, process, 0));
    schedule.catalogue.all().for_each(|job| schedule.finish(liar, job, (job == JobId(0)).into()));
    schedule.finish_all(a, 0, 0);
    assert!(!schedule.is_complete() && !schedule.status(at(0)).runs[0].conflicts[0].settled);
    schedule.finish(b, JobId(0), 0);
    let status = schedule.status(at(0));
    assert_eq!(
        (status.runs[0].done, status.runs[0].conflicts[0].settled, status.distrusted),
        (1, true, vec!["liar".into()])
    );
    assert!(matches!(schedule.admit(&worker("liar", 7), at(0)), Err(Refusal::Distrusted(_))));
    schedule.finish_all(b, 0, 0);
    assert!(schedule.is_right() && schedule.ledger().verify().is_ok());
}

#[test]
fn a_different_tally_never_overwrites_one() {
    let mut schedule = schedule(8, 1);
    let (a, b) = (schedule.join("a", 1, 0), schedule.join("b", 2, 0));
    schedule.finish_all(a, 0, 0);
    schedule.finish(b, JobId(3), 1);
    assert!(schedule.outcome(0).is_none() && schedule.status(at(0)).runs[0].cycles.is_empty());
}

#[test]
fn a_stored_job_that_the_plan_lacks_is_ignored() {
    let mut earlier = schedule(8, 1);
    let a = earlier.join("a", 1, 0);
    earlier.finish_all(a, 0, 0);
    let mut stored = earlier.ledger();
    let job = Job { term: Term::Minimal, start: 99, end: 99, slice: Slice::WHOLE };
    let record = Record { job, ..stored.records().next().unwrap().clone() };
    stored.insert(Line::Result(record));
    assert!(Schedule::new(&[knight(8)], Policy::default(), &stored).is_right());
    assert!(matches!(stored.verify().unwrap_err()[..], [crate::ledger::Fault::Foreign(..)]));
}

#[test]
fn shards_are_balanced_and_hold_each_job_once() {
    let shards: Vec<_> = Slice::all(7).map(|shard| Catalogue::new(&[knight(16)], shard)).collect();
    assert!(shards[0].all().all(|id| shards.iter().filter(|shard| shard[id].wanted).count() == 1));
    let load = |shard: &Catalogue| shard.all().filter(|&id| shard[id].wanted).map(|id| shard[id].weight).sum::<u64>();
    assert!(shards.iter().all(|shard| load(shard).abs_diff(load(&shards[0])) * 100 < load(shard)));
}

#[test]
fn workers_past_the_limit_are_refused() {
    let mut schedule = schedule(4, 1);
    (0..MOST_WORKERS as u64).for_each(|process| _ = schedule.join("a", process, 0));
    assert_eq!(schedule.admit(&worker("a", u64::MAX), at(0)), Err(Refusal::Full));
    assert!(schedule.admit(&worker("a", 0), at(0)).is_ok());
}
