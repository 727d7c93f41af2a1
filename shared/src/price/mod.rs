//! The one model of time and memory. `auto`, forecasts, `estimate`, refusals, advice and the time left start here.
//!
//! A plan's weights are frozen, and a price is not. Each job belongs to a [`Search`], and has an amount of
//! *work*: its weight or, where weights are poor, what a probe of the real search finds. The table in `fitted.rs`
//! turns the work of each search into time. Nothing here reads a clock, so every machine finds the same price.

mod fitted;
mod memory;
mod search;
mod words;

pub use search::{Layers, Probed, Search};
pub use words::{size, span};

use crate::method::Whole;
use crate::{Job, PlannedJob, Run, Term};
use fitted::Fit;
use std::collections::BTreeMap;

/// What it takes to plan and price a run, and to hand out a job and count its result.
const RUN_SECONDS: f64 = 2e-3;
const JOB_SECONDS: f64 = 50e-6;
/// Of a term's jobs, so many are probed, and stand for the others.
const PROBED_JOBS: usize = 32;

/// Sizes up a whole job with this share of the steps that a run is given, if its search can.
pub type Probe<'a> = &'a dyn Fn(&Job, f64) -> Option<Probed>;

/// What a job or a run takes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cost {
    /// Seconds of one core of the table's machine, an AMD Zen 3 with AVX2.
    pub seconds: f64,
    /// The most memory of one thread.
    pub bytes: u64,
}

/// What a run and its jobs take.
#[derive(Debug, Clone)]
pub struct Price {
    run: Run,
    /// The work of each search on each term.
    work: BTreeMap<(Search, Term), f64>,
    /// The memory of those whole jobs whose probes have told it.
    probed_bytes: BTreeMap<Job, u64>,
    jobs: f64,
    most_bytes: u64,
}

impl Price {
    /// The price of `run`, from its weights and from what `probe` finds.
    pub fn new(run: &Run, probe: Probe) -> Self {
        let wholes = run.sample();
        let mut groups = BTreeMap::<(Search, Term, usize), Vec<Whole>>::new();
        for &(whole, times) in &wholes {
            groups.entry((Search::of(run, &whole.job), whole.job.term, times)).or_default().push(whole);
        }
        let share = 1.0 / groups.values().map(|group| group.len().min(PROBED_JOBS)).sum::<usize>() as f64;
        let jobs = wholes.iter().map(|&(whole, times)| f64::from(whole.slices) * times as f64).sum();
        let mut price = Self { run: *run, work: BTreeMap::new(), probed_bytes: BTreeMap::new(), jobs, most_bytes: 0 };
        for ((search, term, times), group) in groups {
            let probed = price.probed_work(&group, |job| probe(job, share));
            let work = probed.unwrap_or_else(|| group.iter().map(|whole| whole.weight).sum());
            price.work.insert((search, term), work * times as f64);
        }
        price.most_bytes = wholes.iter().map(|whole| price.bytes_of(&whole.0)).max().unwrap_or(0);
        price
    }

    /// The work of some jobs, from a probe of each or of an even sample.
    fn probed_work(&mut self, wholes: &[Whole], probe: impl Fn(&Job) -> Option<Probed>) -> Option<f64> {
        let count = wholes.len().min(PROBED_JOBS);
        let mut work = 0.0;
        for turn in 0..count {
            // Steps of the golden ratio keep the sample from falling in with the rows of a board.
            let within = (0.618_033_988_749_895 * turn as f64).fract();
            let whole = &wholes[((turn as f64 + within) * wholes.len() as f64 / count as f64) as usize];
            let probed = probe(&whole.job)?;
            work += probed.work(&self.run.task(), whole);
            self.probed_bytes.extend(probed.bytes(&self.run.task(), whole).map(|bytes| (whole.job, bytes)));
        }
        Some(work * wholes.len() as f64 / count as f64)
    }

    fn bytes_of(&self, whole: &Whole) -> u64 {
        let probed = self.probed_bytes.get(&whole.job).copied();
        memory::THREAD_BYTES.saturating_add(probed.unwrap_or_else(|| memory::tables(&self.run, whole)))
    }

    /// The most memory that a thread needs for a job of the run's plan.
    pub fn bytes(&self, planned: &PlannedJob) -> u64 {
        self.bytes_of(&Whole::of(planned))
    }

    /// About how many jobs the plan has.
    pub fn jobs(&self) -> f64 {
        self.jobs
    }

    /// The work of each search, which is what the table is fitted to.
    pub fn searches(&self) -> BTreeMap<Search, f64> {
        let mut searches = BTreeMap::new();
        self.work.iter().for_each(|(&(search, _), work)| *searches.entry(search).or_default() += work);
        searches
    }

    fn seconds_of(&self, search: Search, work: f64) -> f64 {
        Fit::of(search).seconds(work, &self.run.task())
    }

    /// The whole run.
    pub fn total(&self) -> Cost {
        let searching: f64 = self.searches().into_iter().map(|(search, work)| self.seconds_of(search, work)).sum();
        let planning = if self.work.is_empty() { 0.0 } else { RUN_SECONDS };
        Cost { seconds: planning + JOB_SECONDS * self.jobs + searching, bytes: self.most_bytes }
    }

    /// Each job of the run's plan. A term's time is shared out among its jobs by their [`Run::effort`].
    pub fn of_jobs(&self, plan: &[PlannedJob]) -> Vec<Cost> {
        let group = |planned: &PlannedJob| (Search::of(&self.run, &planned.job), planned.job.term);
        let groups: Vec<(Search, Term)> = plan.iter().map(group).collect();
        let mut efforts = BTreeMap::<(Search, Term), f64>::new();
        for (group, planned) in groups.iter().zip(plan) {
            *efforts.entry(*group).or_default() += Fit::of(group.0).effort(planned);
        }
        let searches = self.searches();
        let rate = |(group, effort): ((Search, Term), f64)| {
            let work = searches[&group.0];
            (group, self.seconds_of(group.0, work) * self.work[&group] / work.max(f64::MIN_POSITIVE) / effort)
        };
        let rates: BTreeMap<(Search, Term), f64> = efforts.into_iter().map(rate).collect();
        let cost = |(group, planned): (&(Search, Term), &PlannedJob)| Cost {
            seconds: JOB_SECONDS + rates[group] * Fit::of(group.0).effort(planned),
            bytes: self.bytes(planned),
        };
        groups.iter().zip(plan).map(cost).collect()
    }
}

impl Run {
    /// Its price without a probe.
    pub(crate) fn rough_cost(&self) -> Cost {
        Price::new(self, &|_, _| None).total()
    }

    /// Rough microseconds of one core for the whole run. `knightloop_search::expected_seconds` knows more.
    pub fn micros(&self) -> f64 {
        1e6 * self.rough_cost().seconds
    }

    /// A job's expected time, in a unit of its term's own. It is closer than its weight, and may change.
    pub fn effort(&self, planned: &PlannedJob) -> u64 {
        Fit::of(Search::of(self, &planned.job)).effort(planned).ceil() as u64
    }

    /// Roughly the most memory that a thread needs for a job of its plan.
    pub fn bytes(&self, planned: &PlannedJob) -> u64 {
        memory::THREAD_BYTES.saturating_add(memory::tables(self, &Whole::of(planned)))
    }
}
