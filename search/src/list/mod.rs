//! Lists paths, in an order that depends on neither threads nor kernel.
//!
//! A [`route`] cuts the list into sections, and a [`stream`] has a [`lister`] go through each.

mod expand;
mod lister;
mod ordered;
mod places;
mod route;
mod sample;
mod shelves;
mod stream;
mod symmetric;

pub use lister::Listed;

use crate::vector::Backend;
use crate::{Kernel, Stop};
use knightloop_shared::{Cell, Column, Cycle, Group, Lengths, Method, Path, Problem, ProblemError, Run, Task};
use route::Route;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Mutex;
use stream::Stream;

/// A request for paths.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Listing {
    task: Task,
    /// The run whose search has the list's usual order, unless only `orbits` reaches the problem.
    usual: Option<Run>,
    shelf_bytes: usize,
    /// Whether to keep only the paths that never cross themselves.
    pub uncrossed: bool,
    /// The one group to keep, if any.
    pub symmetry: Option<Group>,
    /// How many to draw, uniformly and without repeats, and the seed to draw them with.
    pub sample: Option<(usize, u64)>,
    /// Whether a filter may change the order, which lets it skip more of the search.
    pub any_order: bool,
    /// How many threads search. It makes do with fewer if the system refuses them.
    pub threads: NonZeroUsize,
    /// The kernel. The reference kernel has its own order, so the portable one stands in for it.
    pub kernel: Kernel,
    /// Ends the list early. What was given until then is the start of the whole list.
    pub stop: Stop,
}

/// One of the paper's algorithms, or the argument that there is nothing to list.
fn usual_run(task: Task) -> Result<Run, ProblemError> {
    let problem = Task { symmetry: None, only: None, ..task }.into();
    let paper = Run::new(problem, None).ok().filter(Run::is_released);
    let magic = Run::new(problem, Some(Method::Algorithm2)).ok().filter(|_| task.magic().is_some());
    let run = Run::new(problem, Some(Method::Argument)).ok().or(paper).or(magic);
    run.map_or_else(|| Run::new(problem, Some(Method::Algorithm1)), Ok).map_err(|error| match error {
        ProblemError::WrongMethod { what, .. } => ProblemError::Unsupported(format!("a list cannot {what}")),
        other => other,
    })
}

impl Listing {
    /// Every path that `problem` counts: for the usual equivalence, each minimal sequence.
    pub fn new(problem: Problem) -> Result<Self, ProblemError> {
        let asked = problem.task();
        let lengths = match asked.lengths {
            Lengths::One(length) | Lengths::Each(_, length) => Lengths::One(length),
            Lengths::All(_) => asked.lengths,
        };
        let task = Task { by: None, lengths, ..asked };
        let is_symmetric = Run::new(task.into(), Some(Method::Orbits)).is_ok() && task.symmetry != Some(Group::C1);
        let usual = usual_run(task).map(Some).or_else(|error| if is_symmetric { Ok(None) } else { Err(error) })?;
        Ok(Self {
            task,
            usual,
            shelf_bytes: shelves::SHELF_BYTES,
            uncrossed: false,
            symmetry: None,
            sample: None,
            any_order: false,
            threads: NonZeroUsize::MIN,
            kernel: Kernel::auto(),
            stop: Stop::default(),
        })
    }

    /// Rough seconds of one AVX2 core, for the whole list or the sample.
    pub fn expected_seconds(&self) -> f64 {
        self.route().seconds(self.sample.map(|sample| sample.0))
    }

    /// Whether its order has it search for all of its paths before it gives most of them. [`Listing::any_order`]
    /// spares that wait.
    pub fn searches_first(&self) -> bool {
        self.sample.is_none() && matches!(self.route(), Route::Sorted { .. })
    }

    /// The cycles, found on other threads as the iterator is read. Of open paths, those that close.
    ///
    /// # Panics
    /// If the system refuses a thread. [`Listing::stream`] needs none.
    pub fn cycles(self) -> impl Iterator<Item = Cycle> {
        self.paths().filter_map(|path| path.try_into().ok())
    }

    /// The paths, found on other threads as the iterator is read.
    ///
    /// # Panics
    /// If the system refuses a thread. [`Listing::stream`] needs none.
    pub fn paths(mut self) -> impl Iterator<Item = Path> {
        let (sender, receiver) = std::sync::mpsc::sync_channel(1);
        let reader = ordered::Reader(self.stop.child());
        self.stop = reader.0.clone();
        let search = std::thread::spawn(move || {
            let push = |batch: &mut Vec<Path>, cells: &[Cell]| {
                batch.push(Path::new(cells.to_vec(), self.task.leaper).expect("the search finds only paths"))
            };
            self.stream(push, |batch| sender.send(batch).map_or(ControlFlow::Break(()), ControlFlow::Continue));
        });
        // A search that panics must not look like one that has ended.
        let ending = std::iter::once_with(move || {
            search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            drop(reader);
        });
        receiver.into_iter().flatten().chain(ending.filter_map(|()| None))
    }

    /// Adds each path to a batch with `push`, on the searching threads, and gives the batches to
    /// `take` in order, on this one, until it breaks.
    pub fn stream<B: Listed>(&self, push: impl Fn(&mut B, &[Cell]) + Sync, take: impl FnMut(B) -> ControlFlow<()>) {
        self.stream_watched(push, take, |_| {});
    }

    /// [`Listing::stream`], which tells `watch` what share of the work is done whenever that grows.
    pub fn stream_watched<B: Listed>(
        &self,
        push: impl Fn(&mut B, &[Cell]) + Sync,
        mut take: impl FnMut(B) -> ControlFlow<()>,
        watch: impl Fn(f64) + Sync,
    ) {
        let (route, done) = (self.route(), Mutex::new(0.0));
        let total = route.seconds(self.sample.map(|sample| sample.0));
        let advance = |seconds: f64| {
            if let Ok(mut done) = done.lock() {
                *done += seconds;
                watch((*done / total).min(1.0));
            }
        };
        let Self { sample, threads, shelf_bytes, .. } = *self;
        let backend = self.kernel.backend().unwrap_or(Backend::Portable);
        let stream = Stream {
            task: self.filtered(),
            sample,
            threads,
            backend,
            shelf_bytes,
            push,
            advance: &advance,
            stop: &self.stop,
        };
        let _ = stream.follow(&route, &mut take);
    }

    /// The task with this listing's filters.
    fn filtered(&self) -> Task {
        let uncrossed = self.uncrossed || expand::is_uncrossed_only(&self.task);
        let only = Some(if uncrossed { Column::Uncrossed } else { Column::Cycles });
        Task { only, symmetry: self.symmetry.or(self.task.symmetry), ..self.task }
    }

    fn route(&self) -> Route {
        Route::new(&self.filtered(), self.usual, self.any_order)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use knightloop_shared::Length;

    #[test]
    fn shelves_that_are_too_small_change_only_the_number_of_passes() {
        for (length, board, sample) in [(12, None, None), (12, None, Some((9, 1))), (30, "5x6".parse().ok(), None)] {
            let mut problem = Problem::new(Length::new(length).unwrap());
            problem.board = board;
            let mut listing = Listing::new(problem).unwrap();
            (listing.symmetry, listing.sample) =
                (Some(if board.is_some() { Group::D1Axis } else { Group::D2Axis }), sample);
            assert!(matches!(listing.route(), Route::Sorted { .. }));
            let expected: Vec<Cycle> = listing.clone().cycles().collect();
            listing.shelf_bytes = 30;
            assert!(expected.len() > 1 && listing.cycles().eq(expected));
        }
    }
}
