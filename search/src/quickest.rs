//! Finds the quickest back end for each search. The widest vectors are not always that, as they may slow the clock.

use crate::clock::thread_time;
use crate::dispatch;
use crate::engine::SearchError;
use crate::vector::Backend;
use knightloop_shared::{Column, Group, Job, Length, Method, Problem, Run, Tally, Term};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// A search is timed once its jobs have taken so long that the timing adds little.
const TIMED_AFTER_MICROS: u64 = 10_000_000;
const ROUNDS: usize = 3;
/// A narrower back end must save more than the noise of a timing.
const LEAST_GAIN: f64 = 1.1;

/// The searches that have vectors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum VectorSearch {
    Halves,
    Arms,
    Burnside,
    Doubling,
    Orbits,
}

/// For each search, the time of its jobs so far, and then its choice.
static HISTORY: [(AtomicU64, OnceLock<Backend>); VectorSearch::ALL.len()] =
    [const { (AtomicU64::new(0), OnceLock::new()) }; VectorSearch::ALL.len()];

impl VectorSearch {
    pub const ALL: [Self; 5] = [Self::Halves, Self::Arms, Self::Burnside, Self::Doubling, Self::Orbits];

    fn of(run: &Run, job: &Job) -> Option<Self> {
        match run.method_of(job.term)? {
            Method::Algorithm2 if run.task().is_open() => Some(Self::Arms),
            Method::Algorithm2 => Some(Self::Halves),
            Method::Burnside if !matches!(job.term, Term::Fixed { .. }) => Some(Self::Burnside),
            Method::Doubling => Some(Self::Doubling),
            Method::Orbits => Some(Self::Orbits),
            _ => None,
        }
    }

    /// A run of it, for an even length.
    pub fn run(self, length: u32) -> Run {
        let mut problem = Problem::new(Length::new(length).expect("the length is even"));
        problem.open = self == Self::Arms;
        problem.only = (self == Self::Doubling).then_some(Column::Cycles);
        problem.symmetry = (self == Self::Orbits).then_some(Group::C2);
        let method = match self {
            Self::Halves | Self::Arms => Method::Algorithm2,
            Self::Burnside => Method::Burnside,
            Self::Doubling => Method::Doubling,
            Self::Orbits => Method::Orbits,
        };
        Run::new(problem, Some(method)).expect("each method serves its problem")
    }

    /// Its largest job at a length where that takes some milliseconds. A plan may hold other searches' jobs too.
    fn trial(self) -> (Run, Job) {
        let run = self.run(match self {
            Self::Halves | Self::Burnside | Self::Arms => 14,
            Self::Doubling | Self::Orbits => 16,
        });
        let own = run.plan().into_iter().filter(|planned| Self::of(&run, &planned.job) == Some(self));
        (run, own.max_by_key(|planned| planned.weight).expect("each search has jobs in its own run").job)
    }

    fn quickest(self, choices: &[Backend]) -> Backend {
        let (run, job) = self.trial();
        quickest(choices, |backend| {
            let began = thread_time();
            let tally = dispatch::compute(&run, &job, Some(backend));
            (tally, thread_time().saturating_sub(began))
        })
    }
}

/// The first of `choices`, unless another has the same outcome in clearly less time.
fn quickest<T: PartialEq>(choices: &[Backend], time: impl Fn(Backend) -> (T, Duration)) -> Backend {
    let trials: Vec<_> = (0..ROUNDS).flat_map(|_| choices).map(|&backend| (backend, time(backend))).collect();
    let (first, (outcome, _)) = &trials[0];
    let agrees = |backend| trials.iter().all(|trial| trial.0 != backend || trial.1.0 == *outcome);
    let handicapped = |(backend, (_, took)): &&(Backend, (T, Duration))| {
        if backend == first { *took } else { took.mul_f64(LEAST_GAIN) }
    };
    trials.iter().filter(|trial| agrees(trial.0)).min_by_key(handicapped).map_or(*first, |trial| trial.0)
}

/// The tally of a job, by that one of `choices` which suits its search, or by the reference if there is none.
pub(crate) fn compute(run: &Run, job: &Job, choices: &[Backend]) -> Result<Tally, SearchError> {
    let Some(search) = VectorSearch::of(run, job).filter(|_| choices.len() > 1) else {
        return dispatch::compute(run, job, choices.first().copied());
    };
    let (micros, choice) = &HISTORY[search as usize];
    let is_timed = micros.load(Ordering::Relaxed) > TIMED_AFTER_MICROS;
    let backend = if is_timed { *choice.get_or_init(|| search.quickest(choices)) } else { choices[0] };
    let began = Instant::now();
    let tally = dispatch::compute(run, job, Some(backend));
    micros.fetch_add(began.elapsed().as_micros() as u64, Ordering::Relaxed);
    tally
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrower_back_end_is_taken_only_if_it_agrees_and_is_clearly_quicker() {
        let choices: Vec<Backend> = Backend::detect().into_iter().map(|named| named.1).collect();
        let choice = |outcome, millis| {
            let portable = (outcome, Duration::from_millis(millis));
            quickest(
                &choices,
                |each| if each == Backend::Portable { portable } else { (0, Duration::from_millis(100)) },
            )
        };
        assert_eq!([choice(0, 80), choice(0, 95), choice(1, 80)], [Backend::Portable, choices[0], choices[0]]);
    }

    #[test]
    fn each_search_is_timed_by_a_job_of_its_own() {
        for search in VectorSearch::ALL {
            let (run, job) = search.trial();
            assert_eq!(run.method_of(job.term), Some(run.method()));
            assert_eq!(search.quickest(&[Backend::Portable]), Backend::Portable);
        }
    }
}
