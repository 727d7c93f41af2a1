//! Sends each job to the search for its term.

use crate::sink::{Sink, Tallier};
use crate::{Kernel, algorithm1, algorithm2, burnside, cell_sets, placed};
use knightloop_shared::{
    BoxSize, Cell, Class, CombineError, Counts, Group, Job, Leaper, Method, Overflow, Run, Slice, Tally, Term,
};

/// Why a count has no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The job is not one that the run could have.
    #[error("{0} is not a job of {1}")]
    ForeignJob(Job, Run),
    /// A count is too large.
    #[error(transparent)]
    Overflow(#[from] Overflow),
    /// The tallies fail a check.
    #[error(transparent)]
    Combine(#[from] CombineError),
}

/// A job of the paper's algorithms, in cells.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Search {
    pub leaper: Leaper,
    /// k/2.
    pub half: usize,
    pub start: Cell,
    pub end: Cell,
    pub slice: Slice,
    /// The box that cycles must fit, either way round.
    pub limit: BoxSize,
}

impl Search {
    fn new(run: &Run, job: &Job) -> Self {
        let (problem, width) = (run.problem(), run.width_of(job.term));
        let limit = problem.board.map_or(BoxSize::new(width, width), |board| board.size());
        Self {
            leaper: run.leaper_of(job.term),
            half: problem.length.half(),
            start: Cell::from_number(job.start, width),
            end: Cell::from_number(job.end, width),
            slice: job.slice,
            limit: BoxSize::new(limit.short().min(width), limit.long().min(width)),
        }
    }

    /// Whether a cycle from the start may visit `cell`.
    pub fn allows(&self, cell: Cell) -> bool {
        let side = self.limit.long() as i32;
        cell > self.start && cell.row < side && (0..side).contains(&cell.column)
    }
}

/// The number that slices give a path: the ranks of its first moves, as digits in base 8.
pub(crate) fn prefix_number(path: &[Cell], moves: &[Cell]) -> u64 {
    let rank = |pair: &[Cell]| moves.iter().take_while(|&&step| step != pair[1] - pair[0]).count() as u64;
    path.windows(2).fold(0, |number, pair| number * 8 + rank(pair))
}

/// The tally of one job.
pub fn compute(run: &Run, job: &Job, kernel: Kernel) -> Result<Tally, SearchError> {
    if !run.admits(job) {
        return Err(SearchError::ForeignJob(*job, *run));
    }
    let mut tallier = Tallier::new(*run.problem(), job.term == Term::Chiral);
    match job.term {
        Term::Identity { .. } | Term::Fixed { .. } => return Ok(Tally::of_total(burnside::count(run, job, kernel))),
        Term::CellSets => {
            let (size, mut tally) = (BoxSize::new(job.start, job.end), Tally::default());
            let sets = cell_sets::representatives(run.problem(), size, kernel).len();
            tally.add(Class::of(run.problem().by, Group::C1, size, || 0), Counts::new(sets as u128, 0))?;
            return Ok(tally);
        }
        _ => visit(run, job, kernel, &mut tallier),
    }
    Ok(tallier.finish()?)
}

/// Gives `sink` the minimal cycles of a job from the plan of Algorithm 1 or 2.
pub(crate) fn visit(run: &Run, job: &Job, kernel: Kernel, sink: &mut dyn Sink) {
    match (job.term, run.method(), kernel.backend()) {
        (Term::Placed, ..) => placed::search(run.problem(), job, sink),
        (Term::CellSets, ..) => cell_sets::visit(run.problem(), BoxSize::new(job.start, job.end), kernel, sink),
        (_, Method::Algorithm1, _) => algorithm1::search(&Search::new(run, job), sink),
        (_, _, None) => algorithm2::reference::search(&Search::new(run, job), sink),
        (_, _, Some(backend)) => algorithm2::search(&Search::new(run, job), backend, sink),
    }
}

/// The result of a whole run, computed on this thread.
pub fn count(run: &Run, kernel: Kernel) -> Result<Tally, SearchError> {
    let plan = run.plan();
    let tallies = plan.iter().map(|planned| compute(run, &planned.job, kernel)).collect::<Result<Vec<_>, _>>()?;
    Ok(run.combine(plan.iter().map(|planned| planned.job).zip(&tallies))?)
}
