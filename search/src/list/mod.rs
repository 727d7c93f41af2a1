//! Lists cycles, in an order that depends on neither threads nor kernel.

mod expand;
mod ordered;
mod sample;

use crate::sink::{Detail, Found, Sink};
use crate::{Kernel, dispatch};
use knightloop_shared::{Cell, Counts, Cycle, Group, Job, Problem, ProblemError, Run, Slice, Term};
use ordered::Outlet;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

/// A request for cycles.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Listing {
    run: Run,
    /// Whether to keep only the cycles that never cross themselves.
    pub uncrossed: bool,
    /// The one group to keep, if any.
    pub symmetry: Option<Group>,
    /// How many to draw, uniformly and without repeats, and the seed to draw them with.
    pub sample: Option<(usize, u64)>,
    /// How many threads search.
    pub threads: NonZeroUsize,
    /// The kernel. The reference kernel has its own order, so the portable one stands in for it.
    pub kernel: Kernel,
}

/// A batch of listed cycles, in whatever form the caller gives them.
pub trait Listed: Default + Send {
    /// Whether the batch is large enough to pass on.
    fn is_full(&self) -> bool;
}

impl Listed for Vec<Cycle> {
    fn is_full(&self) -> bool {
        self.len() >= 256
    }
}

impl Listed for Vec<u8> {
    fn is_full(&self) -> bool {
        self.len() >= 1 << 16
    }
}

impl Listing {
    /// Every cycle that `problem` counts: for the usual equivalence, each minimal sequence.
    pub fn new(mut problem: Problem) -> Result<Self, ProblemError> {
        problem.by = None;
        let run = Run::new(problem, None)?;
        Ok(Self {
            run,
            uncrossed: false,
            symmetry: None,
            sample: None,
            threads: NonZeroUsize::MIN,
            kernel: Kernel::auto(),
        })
    }

    /// The cycles, found on other threads as the iterator is read.
    pub fn cycles(self) -> impl Iterator<Item = Cycle> {
        let (sender, receiver) = std::sync::mpsc::sync_channel(1);
        let search = std::thread::spawn(move || {
            let leaper = self.run.problem().leaper;
            let push = |batch: &mut Vec<Cycle>, cells: &[Cell]| {
                batch.push(Cycle::new(cells.to_vec(), leaper).expect("the search finds only cycles"))
            };
            self.stream(push, |batch| sender.send(batch).map_or(ControlFlow::Break(()), ControlFlow::Continue));
        });
        // A search that panics must not look like one that has ended.
        let ending = std::iter::once_with(|| search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        receiver.into_iter().flatten().chain(ending.filter_map(|()| None))
    }

    /// Adds each cycle to a batch with `push`, on the searching threads, and gives the batches to
    /// `take` in order, on this one, until it breaks.
    pub fn stream<B: Listed>(&self, push: impl Fn(&mut B, &[Cell]) + Sync, take: impl FnMut(B) -> ControlFlow<()>) {
        let mut jobs: Vec<Job> =
            self.run.plan().iter().map(|planned| planned.job).filter(|job| job.term != Term::Chiral).collect();
        // A whole depth-first search meets minimal sequences first, and a slice may hold none for hours.
        jobs.iter_mut().filter(|job| job.term == Term::Placed).for_each(|job| job.slice = Slice::WHOLE);
        jobs.sort();
        jobs.dedup();
        let jobs: Vec<(Job, Option<Vec<u64>>)> = match self.sample {
            Some((count, seed)) => {
                sample::draw(self, &jobs, count, seed).into_iter().map(|(job, places)| (job, Some(places))).collect()
            }
            None => jobs.into_iter().map(|job| (job, None)).collect(),
        };
        let search = |(job, places): &(Job, Option<Vec<u64>>), outlet: &Outlet<B>| {
            let mut lister = Lister {
                listing: self,
                places: places.as_deref(),
                passed: 0,
                batch: B::default(),
                push: &push,
                outlet,
            };
            self.visit(job, &mut lister);
            outlet.send(lister.batch);
        };
        ordered::run(&jobs, self.threads, search, take);
    }

    fn visit(&self, job: &Job, sink: &mut dyn Sink) {
        let kernel = if self.kernel == Kernel::REFERENCE { Kernel::PORTABLE } else { self.kernel };
        let visit = dispatch::engine(self.run.method()).visit.expect("the paper's algorithms show their cycles");
        visit(&self.run, job, kernel.backend(), sink);
    }

    fn keeps(&self, found: &Found) -> bool {
        (found.uncrossed || !self.uncrossed) && self.symmetry.is_none_or(|group| group == found.stabiliser.group())
    }

    /// How many of `counts` the filter on crossings keeps.
    fn kept(&self, counts: Counts) -> u64 {
        (if self.uncrossed { counts.uncrossed } else { counts.cycles }) as u64
    }

    fn wants_only_symmetric(&self) -> bool {
        self.symmetry.is_some_and(|group| group != Group::C1)
    }
}

/// Lists one job.
struct Lister<'a, B, P> {
    listing: &'a Listing,
    /// The places in the job's list that are still wanted, if not all are.
    places: Option<&'a [u64]>,
    passed: u64,
    batch: B,
    push: &'a P,
    outlet: &'a Outlet<'a, B>,
}

impl<B: Listed, P: Fn(&mut B, &[Cell])> Sink for Lister<'_, B, P> {
    fn detail(&self) -> Detail {
        if self.listing.wants_only_symmetric() { Detail::SymmetricCycles } else { Detail::Cycles }
    }

    fn cycle(&mut self, found: &Found) {
        if !self.listing.keeps(found) || self.is_done() {
            return;
        }
        expand::members(self.listing.run.problem(), found, &mut |cells| {
            let wanted = match &mut self.places {
                Some(places) => places.first() == Some(&self.passed) && places.split_off_first().is_some(),
                None => true,
            };
            self.passed += 1;
            if wanted {
                (self.push)(&mut self.batch, cells);
                // The first few go out at once, in case the rest are slow to come.
                if self.batch.is_full() || (self.passed <= 64 && self.passed.is_power_of_two()) {
                    self.outlet.send(std::mem::take(&mut self.batch));
                }
            }
        });
    }

    fn skips(&mut self, counts: Counts) -> bool {
        let kept = self.listing.kept(counts);
        let (Some(places), Some(each)) = (self.places, expand::members_of_any_asymmetric(self.listing.run.problem()))
        else {
            return kept == 0 || self.is_done();
        };
        let skips = places.first().is_none_or(|&next| next >= self.passed + kept * each);
        self.passed += if skips { kept * each } else { 0 };
        skips
    }

    fn is_done(&self) -> bool {
        self.places.is_some_and(<[u64]>::is_empty) || self.outlet.is_closed()
    }
}
