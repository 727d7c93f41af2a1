//! What each store must hold, and when its records give the miscounting name away. It shares no code
//! with the verdict.

use knightloop_search::{Kernel, compute, count};
use knightloop_shared::{Counts, Job, Length, Method, Problem, Run, Tally};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

pub const LENGTHS: [u32; 2] = [4, 6];
pub const METHODS: [Method; 2] = [Method::Algorithm2, Method::Burnside];
pub const BAD: &str = "bad";

pub fn run(k: u32, method: Method) -> Run {
    Run::new(Problem::new(Length::new(k).unwrap()), Some(method)).unwrap()
}

pub static TRUTH: LazyLock<BTreeMap<Run, BTreeMap<Job, Tally>>> = LazyLock::new(|| {
    let runs = LENGTHS.into_iter().flat_map(|k| METHODS.map(|method| run(k, method)));
    let tally = |run, job| (job, compute(&run, &job, Kernel::PORTABLE).unwrap());
    runs.map(|run| (run, run.plan().iter().map(|planned| tally(run, planned.job)).collect())).collect()
});

pub fn true_total(k: u32) -> String {
    static TOTALS: LazyLock<[Tally; 2]> =
        LazyLock::new(|| LENGTHS.map(|k| count(&run(k, METHODS[0]), Kernel::PORTABLE).unwrap()));
    TOTALS[usize::from(k != LENGTHS[0])].sum().cycles.unwrap().to_string()
}

/// The bad name is wrong about each run's first job.
fn is_miscounted(run: &Run, job: &Job, name: &str) -> bool {
    name == BAD && TRUTH[run].keys().next() == Some(job)
}

/// The errors differ by method. Burnside's passes its checks at one length, and fails them at the other.
pub fn tally(run: &Run, job: &Job, name: &str) -> Tally {
    let error = match (run.method(), run.problem().length.get()) {
        _ if !is_miscounted(run, job, name) => 0,
        (Method::Burnside, 6) => 16,
        _ => 1,
    };
    let mut tally = TRUTH[run][job].clone();
    tally.absorb(&Tally::of_amounts(Counts::new(error, 0).into()));
    tally
}

#[derive(Clone, Default)]
pub struct Model {
    /// Each acknowledged vote, and whether one name was enough where it came from.
    pub votes: BTreeMap<(Run, Job, String), bool>,
    pub has_replicas: bool,
}

impl Model {
    pub fn absorb(&mut self, other: &Model) {
        for (vote, is_enough) in &other.votes {
            *self.votes.entry(vote.clone()).or_default() |= *is_enough && !other.has_replicas;
        }
    }

    fn others_on(&self, run: &Run, job: &Job) -> usize {
        self.votes.keys().filter(|vote| (&vote.0, &vote.1) == (run, job) && vote.2 != BAD).count()
    }

    fn is_whole(&self, run: &Run) -> bool {
        let voted: BTreeSet<&Job> = self.votes.keys().filter(|vote| vote.0 == *run).map(|vote| &vote.1).collect();
        voted.len() == TRUTH[run].len()
    }

    /// Whether a wrong total for this length could not be told from a right one.
    pub fn may_err(&self, k: u32) -> bool {
        let lies = || self.votes.iter().filter(|((run, job, name), _)| is_miscounted(run, job, name));
        let here = || lies().filter(|lie| lie.0.0.problem().length.get() == k as usize);
        let is_outvoted = lies().any(|((run, job, _), _)| self.others_on(run, job) >= 2);
        let is_contradicted = here().any(|((run, job, _), _)| self.others_on(run, job) >= 1);
        let is_cross_checked = METHODS.iter().all(|&method| self.is_whole(&run(k, method)));
        here().any(|lie| *lie.1) && !self.has_replicas && !is_outvoted && !is_contradicted && !is_cross_checked
    }
}
