//! Chooses the searches that make a list, and says what they will take.
//!
//! A list's *usual order* is that in which one of the paper's algorithms meets its paths. A filter keeps
//! that order, and skips what work it can. But where the algorithm would search for more than a night
//! to find a handful, the list takes the order of a search that is pruned by the filter.

use super::buckets::{BUCKET_BYTES, Order};
use super::{expand, sample::Counter, symmetric};
use crate::algorithm1::released_seconds;
use crate::algorithm2::listed;
use crate::minimal::Search;
use crate::sink::{Detail, Found, Sink};
use crate::vector::Backend;
use crate::{dispatch, expected_seconds};
use knightloop_shared::method::orbits::Fixed;
use knightloop_shared::{Breakdown, Column, Equivalence, Group, Job, Method, Run, Slice, Task, Term};
use std::collections::BTreeMap;

/// Ten hours, in a plan's frozen weights. It decides the order of some lists, so it never changes.
const A_NIGHT: u64 = 36_000_000_000;
/// How many times longer `orbits` takes to list what it finds than to count it, without a board and on one.
const LISTING_SLOWNESS: [f64; 2] = [10.0, 3.0];
/// What `orbits` takes for each class that it lists.
const SECONDS_PER_CLASS: f64 = 3e-6;
/// What it takes to grow a half, to find the order of a job's cycles.
const SECONDS_PER_HALF: f64 = 0.05e-6;

/// What writing a cycle takes, beside counting its crossings.
const WRITING_SHARE: f64 = 0.3;
/// How many times longer Algorithm 1 takes to list open paths than to count them, where few walks fail.
const OPEN_SLOWNESS: f64 = 6.0;

/// A job, and its share of the time of all jobs.
pub(super) struct Section {
    pub job: Job,
    pub share: f64,
    halves: u64,
}

/// Searches that find the list's paths between them.
pub(super) struct Source {
    run: Run,
    pub sections: Vec<Section>,
    /// Seconds of one core, to count the paths and to list them.
    pub counting: f64,
    pub listing: f64,
    /// The sum of the plan's weights.
    weight: u64,
}

impl Source {
    fn new(run: Run, is_wanted: impl Fn(&Job) -> bool) -> Self {
        let mut sums = BTreeMap::<Job, (u64, u64)>::new();
        for planned in run.plan().into_iter().filter(|planned| is_wanted(&planned.job)) {
            // A whole depth-first search meets minimal sequences first, and a slice may hold none for hours.
            // And each slice of a join grows all the second halves, which is most of the work when few are uncrossed.
            let is_whole =
                planned.job.term == Term::Placed || (joins_cycles(&run) && expand::is_uncrossed_only(&run.task()));
            let slice = if is_whole { Slice::WHOLE } else { planned.job.slice };
            sums.entry(Job { slice, ..planned.job }).or_insert((0, planned.halves)).0 += planned.weight;
        }
        let weight: u64 = sums.values().map(|sum| sum.0).sum();
        let sections =
            sums.into_iter().map(|(job, (own, halves))| Section { job, share: own as f64 / weight as f64, halves });
        Self { run, sections: sections.collect(), counting: 0.0, listing: 0.0, weight }
    }

    /// One of the paper's algorithms.
    fn usual(task: &Task, run: Run) -> Self {
        let counting = expected_seconds(&if joins_cycles(&run) { run } else { pruned(task, &run) });
        let listing = match joins_cycles(&run) {
            true => counting + writing(task, &run),
            false if task.is_open() && !task.is_tour() => counting * OPEN_SLOWNESS,
            false => counting,
        };
        // The join's weights know nothing of pruning, but probes of a depth-first search do, and that is slower.
        let is_pruned = expand::is_uncrossed_only(&run.task()) && task.small_board().is_some();
        let walk = Run::new(*run.problem(), Some(Method::Algorithm1)).ok().filter(|_| is_pruned);
        let most = walk.map_or(f64::INFINITY, |walk| expected_seconds(&walk));
        Self {
            counting: counting.min(most),
            listing: listing.min(most),
            ..Self::new(run, |job| job.term != Term::Chiral)
        }
    }

    fn symmetric(task: &Task) -> Option<Self> {
        let group = task.symmetry.filter(|&group| group != Group::C1)?;
        // With a breakdown by box, the plan is that of a search which meets every path.
        let mut each = *task;
        each.by = Some(Breakdown::Box);
        let run = Run::new(each.into(), Some(Method::Orbits)).ok()?;
        let source = Self::new(run, |job| Fixed::of(job.term).is_some_and(|term| term.group() == group));
        let seconds = source.weight as f64 / 1e6 * LISTING_SLOWNESS[usize::from(task.board().is_some())];
        Some(Self { counting: seconds, listing: seconds, ..source })
    }

    /// Seconds to grow the halves of a section again. A depth-first search has none.
    fn ordering(&self, section: usize) -> f64 {
        self.sections.get(section).map_or(0.0, |section| section.halves as f64 * SECONDS_PER_HALF)
    }

    pub fn task(&self) -> Task {
        self.run.task()
    }

    /// Gives `sink` the classes of a job. `task` has the list's filters.
    pub fn visit(&self, task: &Task, job: &Job, backend: Backend, sink: &mut dyn Sink) {
        let Some(visit) = dispatch::engine(self.run.method()).visit else {
            return symmetric::visit(&self.run.task(), job, &mut |found| sink.cycle(found));
        };
        let pruned = pruned(task, &self.run);
        // Without its crossed halves, Algorithm 2 meets the other cycles in another order.
        if pruned == self.run || !joins_cycles(&self.run) {
            visit(&pruned, job, Some(backend), sink);
        } else if task.board().is_none() || self.count(task, job, backend) > 0 {
            listed::search_uncrossed(&Search::new(&self.run, job), backend, sink);
        }
    }

    /// How many paths a job adds to the list.
    pub fn count(&self, task: &Task, job: &Job, backend: Backend) -> u64 {
        Counter::of(task, |sink| match dispatch::engine(self.run.method()).visit {
            Some(visit) => visit(&pruned(task, &self.run), job, Some(backend), sink),
            None => self.visit(task, job, backend, sink),
        })
    }
}

/// Whether `orbits` lists the group that `task` asks for.
pub(super) fn has_symmetric(task: &Task) -> bool {
    Source::symmetric(task).is_some()
}

/// Whether the release's model puts a sample of so many from the usual run at over ten hours. **Frozen.**
pub(super) fn samples_for_a_night(task: &Task, run: &Run, count: usize) -> bool {
    let drawn_from = (count as f64 / Source::new(*run, |_| true).sections.len().max(1) as f64).min(1.0);
    let counting = released_seconds(&if joins_cycles(run) { *run } else { pruned(task, run) });
    1e6 * counting * (1.0 + drawn_from) > A_NIGHT as f64
}

/// Whether the usual search for the open tours of a large board finds hardly any at its start. **Frozen.**
pub(super) fn stalls(run: &Run) -> bool {
    /// Ends the search at its fourth tour, or when it has asked so often whether to go on: after a million nodes.
    struct Trial {
        tours: u32,
        asked: std::cell::Cell<u32>,
    }

    impl Sink for Trial {
        fn detail(&self) -> Detail {
            Detail::Cycles
        }

        fn cycle(&mut self, _: &Found) {
            self.tours += 1;
        }

        fn is_done(&self) -> bool {
            self.tours >= 4 || self.asked.replace(self.asked.get() + 1) >= 64
        }
    }

    let is_large = run.task().is_open() && run.task().length().get() > 42;
    let Some(visit) = dispatch::engine(run.method()).visit.filter(|_| is_large) else { return false };
    let mut trial = Trial { tours: 0, asked: 0.into() };
    for section in Source::new(*run, |_| true).sections {
        if !trial.is_done() {
            visit(run, &section.job, Some(Backend::Portable), &mut trial);
        }
    }
    trial.tours < 4
}

/// Whether it is Algorithm 2's join of two halves of a cycle.
fn joins_cycles(run: &Run) -> bool {
    run.method() == Method::Algorithm2 && run.task().magic().is_none()
}

/// The run with the same jobs that leaves out crossed paths, if `task` wants none.
fn pruned(task: &Task, run: &Run) -> Run {
    let uncrossed = expand::is_uncrossed_only(task).then(|| run.task().column(Column::Uncrossed));
    uncrossed.and_then(|uncrossed| Run::new(uncrossed.into(), Some(run.method())).ok()).unwrap_or(*run)
}

/// Seconds to write out what Algorithm 2 would count in bulk. A count by crossings meets each cycle too.
fn writing(task: &Task, run: &Run) -> f64 {
    let mut each = run.task();
    (each.by, each.equivalence, each.only) = (Some(Breakdown::Crossings), Equivalence::Symmetry, None);
    let (k, meeting) =
        (task.length().get() as i32, Run::new(each.into(), Some(run.method())).map_or(0.0, |run| run.micros()));
    let kept = match task.symmetry {
        Some(group) if group != Group::C1 => 0.0,
        // Each move leaves about this share of the cycles uncrossed.
        _ if expand::is_uncrossed_only(task) && task.leaper.has_two_lattices() => 0.87f64.powi(k),
        _ => 1.0,
    };
    let members = if matches!(task.equivalence, Equivalence::Translation | Equivalence::None) { 25.0 } else { 1.0 };
    // The plan does not know how seldom two halves are disjoint on a small board. This is fitted to counts.
    let crowding = task.board().map_or(0.0, |board| f64::from(k * k) / f64::from(board.area()));
    WRITING_SHARE * meeting / 1e6 * kept * members * (-0.16 * crowding.powf(1.55)).exp()
}

pub(super) enum Route {
    /// An argument shows that there is nothing to list.
    Empty,
    /// The sections of one source, in turn.
    Direct(Source),
    /// The first `early` sections of the usual search, and then the rest from `symmetric`, sorted. So the
    /// list starts at once, and at most one more pass's time is spent for that.
    Sorted { usual: Source, early: usize, symmetric: Source, order: Box<Order>, sorting: f64 },
}

impl Route {
    /// `usual` is the run that has the usual order, if any does.
    pub fn new(task: &Task, usual: Option<Run>, any_order: bool) -> Self {
        let symmetric = Source::symmetric(task);
        let run = match usual {
            Some(run) if run.method() == Method::Argument => return Self::Empty,
            Some(run) if symmetric.is_none() || (run.is_released() && !any_order) => run,
            _ => return symmetric.map_or(Self::Empty, Self::Direct),
        };
        let usual = Source::usual(task, run);
        let Some(symmetric) = symmetric else {
            let is_crowded = task.small_board().is_some_and(|board| 3 * task.length().get() > board.area() as usize);
            let pruned = pruned(task, &run);
            let reorders = pruned != run && (any_order || (is_crowded && usual.weight > A_NIGHT));
            return Self::Direct(if reorders { Source::usual(task, pruned) } else { usual });
        };
        let is_rare = !matches!(task.symmetry, Some(Group::C2 | Group::D1Axis | Group::D1Diagonal));
        let as_joined = !is_rare || usual.weight <= A_NIGHT;
        let spent = usual.sections.iter().scan(0.0, |spent, section| {
            *spent += section.share * usual.counting;
            Some(*spent)
        });
        let is_joined = as_joined && joins_cycles(&run);
        let early = if is_joined { spent.take_while(|&spent| spent <= symmetric.listing).count() } else { 0 };
        if early == usual.sections.len() {
            return Self::Direct(usual);
        }
        let passes = (symmetric.listing / SECONDS_PER_CLASS * task.length().get() as f64 / BUCKET_BYTES as f64).ceil();
        let ordering: f64 =
            (early..usual.sections.len()).filter(|_| as_joined).map(|section| usual.ordering(section)).sum();
        let sorting = (passes - 1.0) * symmetric.listing + ordering;
        let jobs = usual.sections.iter().map(|section| section.job).collect();
        let order = Box::new(Order { run, jobs, as_joined, steps: task.leaper.moves() });
        Self::Sorted { usual, early, symmetric, order, sorting }
    }

    /// Seconds to find the order of one section of a sorted list.
    pub fn ordering(&self, section: u64) -> f64 {
        match self {
            Self::Sorted { usual, order, .. } if order.as_joined => usual.ordering(section as usize),
            _ => 0.0,
        }
    }

    /// Seconds of one core for the whole list, or for a sample of so many.
    pub fn seconds(&self, sample: Option<usize>) -> f64 {
        let drawn_from = |source: &Source, count: usize| (count as f64 / source.sections.len().max(1) as f64).min(1.0);
        match (self, sample) {
            (Self::Empty, _) => 0.0,
            (Self::Direct(source), None) => source.listing,
            (Self::Direct(source), Some(count)) => source.counting * (1.0 + drawn_from(source, count)),
            (Self::Sorted { symmetric, early, sorting, .. }, None) => {
                symmetric.listing * if *early > 0 { 2.0 } else { 1.0 } + sorting
            }
            (Self::Sorted { usual, symmetric, sorting, .. }, Some(count)) => {
                2.0 * symmetric.listing + sorting * drawn_from(usual, count)
            }
        }
    }
}
