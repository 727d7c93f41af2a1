//! What every method must state, and the arithmetic that their rules share.

use crate::{Amounts, Equivalence, Job, Overflow, OwnTerm, PlannedJob, Slice, Tally, Task, Term};
use std::collections::BTreeMap;

/// The tallies of a run do not make a result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CombineError {
    /// A sum is too large.
    #[error(transparent)]
    Overflow(#[from] Overflow),
    /// A quotient that must be whole is not.
    #[error("{0} is not divisible by {1}, so a job's result is wrong")]
    NotDivisible(String, u128),
    /// A difference that counts something is below zero.
    #[error("a count comes out below zero, so a job's result is wrong")]
    Negative,
    /// The results are not one for each job of the plan.
    #[error("the results are not one for each job of the plan, so they have no total")]
    Partial,
    /// Another of the method's checks fails.
    #[error("{0}, so a job's result is wrong")]
    Impossible(String),
}

/// A tally for each job of a plan.
pub(crate) type Results<'a> = [(Job, &'a Tally)];

/// Search code. Two methods confirm each other only if they have none in common.
pub(crate) type Code = &'static str;

pub(super) const CELL_SETS: &str = "count `equivalence cells`";
pub(super) const OTHER_PLACES: &str = "count on a `shape`, a `graph` or several boards, or with given ends or moves";
pub(super) const SEVERAL_LENGTHS: &str = "count several lengths at once";

/// An obstacle.
pub(super) fn cannot(what: &str) -> Option<String> {
    Some(what.into())
}

/// Whether what is counted are paths or their classes, and not sets of cells.
pub(super) fn counts_paths(equivalence: Equivalence) -> bool {
    match equivalence {
        Equivalence::Symmetry | Equivalence::Congruence | Equivalence::Translation | Equivalence::None => true,
        Equivalence::Cells => false,
    }
}

/// A job before it is sliced. Where a plan has very many that are alike, one may stand for all.
#[derive(Clone, Copy)]
pub(crate) struct Whole {
    pub job: Job,
    /// How many jobs of the plan it makes.
    pub slices: u32,
    /// Their weight together. It is **frozen**, like every constant that it comes from: it cuts jobs and shards.
    pub weight: f64,
    pub halves: u64,
}

impl Whole {
    /// The job that `planned` is a slice of, if its slices are even.
    pub fn of(&PlannedJob { job, weight, halves }: &PlannedJob) -> Self {
        let slices = job.slice.count();
        Self { job: Job { slice: Slice::WHOLE, ..job }, slices, weight: weight as f64 * f64::from(slices), halves }
    }

    pub(super) fn sliced(self) -> impl Iterator<Item = PlannedJob> {
        sliced(self.job, self.slices, self.weight, self.halves)
    }
}

/// A method. Every function but `obstacle` is given only tasks that it serves.
pub(crate) trait Rules {
    /// What it cannot do of `task`, to follow the word "cannot". A field is named in backquotes.
    /// It takes the task apart without `..`, and names every place, kind and form of lengths that it serves.
    fn obstacle(&self, task: &Task) -> Option<String>;

    /// The names that it declares with [`terms!`].
    fn own_terms(&self) -> &'static [&'static str];

    /// Whether its search computes the jobs of `term`. Its plans may hold other methods' jobs too.
    fn computes(&self, term: Term) -> bool {
        matches!(term, Term::Own(OwnTerm(name)) if self.own_terms().contains(&name))
    }

    /// The search code that its answer rests on: its own, and that of any jobs that it borrows.
    fn relies_on(&self, task: &Task) -> Vec<Code>;

    /// Whether its result is a sum over (start, endpoint) jobs.
    fn has_endpoints(&self, _problem: &Task) -> bool {
        false
    }

    /// The highest version of its plan. Every earlier one stays, for the runs that have it.
    fn newest_plan(&self) -> u32 {
        1
    }

    /// The version that a run of `task` has. Workers say which versions they know, so what a released
    /// worker cannot do must have a later one.
    fn version(&self, _task: &Task) -> u32 {
        1
    }

    /// The jobs, in any order. Only those that are provably empty are left out.
    ///
    /// Stored results name their jobs, so a version's list never changes. It uses only +, -, *, /
    /// and square roots on floats, because those round alike on every machine.
    fn plan(&self, task: &Task, version: u32) -> Vec<PlannedJob>;

    /// Whether `job` is well formed, so that computing it is safe.
    fn admits(&self, task: &Task, version: u32, job: &Job) -> bool;

    /// Whether a job of `term` can have this tally.
    fn accepts(&self, task: &Task, _term: Term, tally: &Tally) -> bool {
        has_columns(tally, task) && fits_128_bits(tally) && tally.entries().all(|entry| task.has_class(entry.0))
    }

    /// The plan before it is sliced, which is what a price starts from. A method whose plan is slow to make, or
    /// whose slices differ, says so directly.
    fn wholes(&self, task: &Task, version: u32) -> Vec<Whole> {
        let firsts = self.plan(task, version).into_iter().filter(|planned| planned.job.slice.index() == 0);
        firsts.map(|planned| Whole::of(&planned)).collect()
    }

    /// Those of [`Rules::wholes`] that a price goes by, each with the number that it stands for. That number is the
    /// same throughout a term.
    fn sample(&self, task: &Task, version: u32) -> Vec<(Whole, usize)> {
        each_once(self.wholes(task, version))
    }

    /// The answer, or the check that fails.
    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError>;
}

/// Defines a method's own terms: an enum that converts to and from [`Term`].
macro_rules! terms {
    ($(#[$doc:meta])* $type:ident { $($(#[$each:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $type { $($(#[$each])* $variant,)+ }

        impl $type {
            /// Their names on the wire and the disk.
            pub const NAMES: &[&str] = &[$($name,)+];

            /// The one that `term` is, if any.
            pub fn of(term: $crate::Term) -> Option<Self> {
                [$(Self::$variant,)+].into_iter().find(|&own| term == own.into())
            }
        }

        impl From<$type> for $crate::Term {
            fn from(term: $type) -> Self {
                Self::Own($crate::OwnTerm(match term { $($type::$variant => $name,)+ }))
            }
        }
    };
}
pub(super) use terms;

/// A sample that has them all.
pub(super) fn each_once(wholes: Vec<Whole>) -> Vec<(Whole, usize)> {
    wholes.into_iter().map(|whole| (whole, 1)).collect()
}

/// The `count` slices of a job that takes `micros` in all.
pub(super) fn sliced(whole: Job, count: u32, micros: f64, halves: u64) -> impl Iterator<Item = PlannedJob> {
    // The cap lets the weights of any number of runs be added safely.
    let weight = (micros / f64::from(count)).clamp(1.0, 1e12) as u64;
    Slice::all(count).map(move |slice| PlannedJob { job: Job { slice, ..whole }, weight, halves })
}

/// Whether each class has exactly the columns that `task` counts.
pub(super) fn has_columns(tally: &Tally, task: &Task) -> bool {
    tally.entries().all(|(_, amounts)| *amounts == amounts.shaped(task.only))
}

pub(super) fn fits_128_bits(tally: &Tally) -> bool {
    tally.entries().all(|(_, amounts)| amounts.present().all(|count| count.bits() <= 128))
}

/// The sum of each term's jobs.
pub(super) fn by_term(results: &Results) -> BTreeMap<Term, Tally> {
    let mut terms: BTreeMap<Term, Tally> = BTreeMap::new();
    results.iter().for_each(|(job, tally)| terms.entry(job.term).or_default().absorb(tally));
    terms
}

pub(super) fn minus(amounts: &Amounts, less: &Amounts) -> Result<Amounts, CombineError> {
    amounts.checked_sub(less).ok_or(CombineError::Negative)
}

/// A quotient that must be whole. `what` names the dividend.
pub(super) fn divide(amounts: &Amounts, divisor: u128, what: &str) -> Result<Amounts, CombineError> {
    amounts.checked_div(divisor).ok_or_else(|| CombineError::NotDivisible(what.into(), divisor))
}
