//! Lists paths, in an order that depends on neither threads nor kernel.
//!
//! A [`route`] cuts the list into sections, and a [`stream`] has a [`lister`] go through each.
//! What those searches cannot reach is [`swept`].

mod buckets;
mod expand;
mod lister;
mod ordered;
mod places;
mod route;
mod sample;
mod stream;
mod swept;
mod symmetric;

pub use lister::Listed;

use crate::vector::Backend;
use crate::{Kernel, SearchError, Stop, expected_seconds};
use knightloop_shared::{Cell, Column, Cycle, Group, Lengths, Method, Path, Problem, ProblemError, Run, Task};
use route::Route;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Mutex;
use stream::Stream;
use swept::Swept;

/// A request for paths.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Listing {
    task: Task,
    /// The run whose search has the list's usual order, unless only `orbits` or the sweep reaches the problem.
    usual: Option<Run>,
    bucket_bytes: usize,
    /// Whether to keep only the paths that never cross themselves.
    pub uncrossed: bool,
    /// The one group to keep, if any.
    pub symmetry: Option<Group>,
    /// How many to draw, uniformly and without repeats, and the seed to draw them with.
    pub sample: Option<(usize, u64)>,
    /// Whether a filter may change the order, which lets it skip more of the search.
    pub any_order: bool,
    /// Whether to take the sweep's order and samples, where other searches would give theirs.
    pub by_sweep: bool,
    /// Which of two given ends each path is written from. [`Query::start`](knightloop_shared::Query::start) has it.
    pub start: Option<Cell>,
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
        Problem::from(task).checked().map_err(ProblemError::Unsupported)?;
        let is_symmetric = Run::new(task.into(), Some(Method::Orbits)).is_ok() && task.symmetry != Some(Group::C1);
        let is_swept = || swept::run_of(&task.column(Column::Cycles)).is_ok() || swept::tour_of(&task).is_some();
        let usual = match usual_run(task) {
            Ok(run) => Some(run),
            Err(_) if is_symmetric || is_swept() => None,
            Err(error) => return Err(error),
        };
        Ok(Self {
            task,
            usual,
            bucket_bytes: buckets::BUCKET_BYTES,
            uncrossed: false,
            symmetry: None,
            sample: None,
            any_order: false,
            by_sweep: false,
            start: None,
            threads: NonZeroUsize::MIN,
            kernel: Kernel::auto(),
            stop: Stop::default(),
        })
    }

    /// Refuses filters, or a sample, that the problem does not go with.
    pub fn check(&self) -> Result<(), ProblemError> {
        let task = self.filtered();
        Problem::from(task).checked().map_err(ProblemError::Unsupported)?;
        if !self.is_swept() {
            return Ok(());
        }
        let cells = self.sample.map_or(0, |sample| sample.0.saturating_mul(task.length().get()));
        if cells > swept::SAMPLE_CELLS {
            let most = swept::SAMPLE_CELLS / task.length().get();
            return Err(ProblemError::Unsupported(format!(
                "a `sample` from the sweep has at most {most} paths of this length"
            )));
        }
        let begins = self.sample.is_none() && swept::tour_of(&task).is_some();
        if begins { Ok(()) } else { swept::run_of(&task).map(drop) }
    }

    /// Whether the paths come from the sweep.
    fn is_swept(&self) -> bool {
        let task = self.filtered();
        match (self.usual, self.sample) {
            (Some(run), _) if run.method() == Method::Argument => false,
            _ if self.by_sweep => true,
            (None, _) => !route::has_symmetric(&task),
            (Some(run), Some((count, _))) => {
                swept::run_of(&task).is_ok() && route::samples_for_a_night(&task, &run, count)
            }
            (Some(run), None) => swept::tour_of(&task).is_some() && route::stalls(&run),
        }
    }

    /// Rough seconds of one AVX2 core, for the whole list or the sample. For a list from the sweep, they are those
    /// before the sweep's first path.
    pub fn expected_seconds(&self) -> f64 {
        if self.is_swept() {
            // A sample counts, counts again to keep the states, and walks back.
            return swept::run_of(&self.filtered()).map_or(0.0, |run| 3.0 * expected_seconds(&run));
        }
        self.route().seconds(self.sample.map(|sample| sample.0))
    }

    /// Whether its order has it search for all of its paths before it gives most of them. [`Listing::any_order`]
    /// spares that wait.
    pub fn searches_first(&self) -> bool {
        self.sample.is_none() && !self.is_swept() && matches!(self.route(), Route::Sorted { .. })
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
    /// If the system refuses a thread, which [`Listing::stream`] does without; where [`Listing::try_stream`] would
    /// fail; or if the problem is about a graph.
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
    /// `take` in order, on this one, until it breaks. The node `n` of a graph is the cell (0, n).
    ///
    /// # Panics
    /// Where [`Listing::try_stream`] would fail, since the list must not look whole.
    pub fn stream<B: Listed>(&self, push: impl Fn(&mut B, &[Cell]) + Sync, take: impl FnMut(B) -> ControlFlow<()>) {
        self.stream_watched(push, take, |_| {});
    }

    /// [`Listing::stream`], which tells `watch` what share of the work is done whenever that grows.
    pub fn stream_watched<B: Listed>(
        &self,
        push: impl Fn(&mut B, &[Cell]) + Sync,
        take: impl FnMut(B) -> ControlFlow<()>,
        watch: impl Fn(f64) + Sync,
    ) {
        self.try_stream(push, take, watch).unwrap_or_else(|error| panic!("{error}"));
    }

    /// [`Listing::stream_watched`], which fails if the sweep is needed and cannot be made, as for lack of memory.
    pub fn try_stream<B: Listed>(
        &self,
        push: impl Fn(&mut B, &[Cell]) + Sync,
        mut take: impl FnMut(B) -> ControlFlow<()>,
        watch: impl Fn(f64) + Sync,
    ) -> Result<(), SearchError> {
        if self.is_swept() {
            let mut give = |paths: &[Vec<Cell>]| {
                let mut batch = B::default();
                paths.iter().for_each(|path| push(&mut batch, path));
                take(batch)
            };
            return self
                .stop
                .watch(|| Swept::new(self.filtered(), self.start).give(self.sample, &mut give))
                .unwrap_or(Ok(()));
        }
        let (route, done) = (self.route(), Mutex::new(0.0));
        let total = route.seconds(self.sample.map(|sample| sample.0));
        let advance = |seconds: f64| {
            if let Ok(mut done) = done.lock() {
                *done += seconds;
                watch((*done / total).min(1.0));
            }
        };
        let Self { sample, threads, bucket_bytes, .. } = *self;
        let backend = self.kernel.backend().unwrap_or(Backend::Portable);
        let stream = Stream {
            task: self.filtered(),
            sample,
            threads,
            backend,
            bucket_bytes,
            push,
            advance: &advance,
            stop: &self.stop,
        };
        let _ = stream.follow(&route, &mut take);
        Ok(())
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
    fn buckets_that_are_too_small_change_only_the_number_of_passes() {
        for (length, board, sample) in [(12, None, None), (12, None, Some((9, 1))), (30, "5x6".parse().ok(), None)] {
            let mut problem = Problem::new(Length::new(length).unwrap());
            problem.board = board;
            let mut listing = Listing::new(problem).unwrap();
            (listing.symmetry, listing.sample) =
                (Some(if board.is_some() { Group::D1Axis } else { Group::D2Axis }), sample);
            assert!(matches!(listing.route(), Route::Sorted { .. }));
            let expected: Vec<Cycle> = listing.clone().cycles().collect();
            listing.bucket_bytes = 30;
            assert!(expected.len() > 1 && listing.cycles().eq(expected));
        }
    }
}
