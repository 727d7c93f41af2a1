//! Cuts a run into jobs.
//!
//! Stored results name their jobs, so this list is part of the file formats: changing it, through
//! the costs or otherwise, needs a new plan version with the old one kept. Only +, -, *, / and square
//! roots are used on floats, because those round alike on every machine.

mod cost;
mod walks;

use crate::{BoxSize, Cell, Equivalence, Job, Leaper, Length, Method, Run, Slice, Term};
use walks::Walks;

/// What a slice should cost. Some take five times their estimate, and five minutes is the limit.
const SLICE_MICROS: f64 = 40e6;
/// Depth-first jobs are few and uneven, so they are cut finer to keep every core busy.
const FINE_SLICE_MICROS: f64 = 0.2e6;
/// Past about this many slices they grow instead, which bounds the coordinator's memory.
const MOST_SLICES: f64 = 200_000.0;

/// A job and the work that it is expected to take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlannedJob {
    /// The job.
    pub job: Job,
    /// Rough microseconds of one core, at least 1. Good for ordering jobs and showing progress.
    pub weight: u64,
    /// Roughly how many halves its (start, end) has, or 0 if it joins none.
    pub halves: u64,
}

/// A (term, start, end) before it is sliced.
struct Whole {
    term: Term,
    start: u32,
    end: u32,
    micros: f64,
    halves: u64,
}

impl Run {
    /// The run's jobs, the largest first. Only jobs that are provably empty are left out.
    pub fn plan(&self) -> Vec<PlannedJob> {
        let wholes = self.wholes();
        let total: f64 = wholes.iter().map(|whole| whole.micros).sum();
        let mut jobs = Vec::new();
        for Whole { term, start, end, micros, halves } in wholes {
            let target = match term {
                Term::Placed | Term::Fixed { .. } => FINE_SLICE_MICROS.max(micros / 250.0).min(SLICE_MICROS),
                _ => SLICE_MICROS,
            };
            // An odd count shares out base-8 numbers evenly.
            let count =
                if term == Term::CellSets { 1 } else { (micros / target.max(total / MOST_SLICES)).ceil() as u32 | 1 };
            // The cap lets the weights of any number of runs be added safely.
            let weight = (micros / f64::from(count)).clamp(1.0, 1e12) as u64;
            jobs.extend(Slice::all(count).map(|slice| PlannedJob {
                job: Job { term, start, end, slice },
                weight,
                halves,
            }));
        }
        jobs.sort_by_key(|planned| (std::cmp::Reverse(planned.weight), planned.job));
        jobs
    }

    /// The leaper whose cycles `term` counts.
    pub fn leaper_of(&self, term: Term) -> Leaper {
        if term.is_lattice() { Leaper::WAZIR } else { self.problem().leaper }
    }

    /// The width of the board that numbers the start and end of a job of `term`.
    pub fn width_of(&self, term: Term) -> u32 {
        let usual = self.leaper_of(term).width(self.problem().length.get());
        match (term, self.problem().board) {
            (Term::Identity { .. }, _) => 2 * usual - 1,
            (Term::Placed, Some(board)) => board.columns(),
            _ => usual,
        }
    }

    /// Whether `job` is well formed for this run, so that computing it is safe.
    pub fn admits(&self, job: &Job) -> bool {
        let width = self.width_of(job.term);
        let height = self.leaper_of(job.term).width(self.problem().length.get());
        let on_board = (1..=width * height).contains(&job.end);
        self.terms().contains(&job.term)
            && match job.term {
                Term::Minimal | Term::Chiral => (1..=width / 2 + 1).contains(&job.start) && on_board,
                Term::Identity { .. } => job.start == height && on_board,
                Term::Placed => (1..=width).contains(&job.start) && job.end == 0,
                Term::CellSets => (1..=job.end).contains(&job.start) && job.end <= width && job.slice == Slice::WHOLE,
                Term::Fixed { .. } => (job.start, job.end) == (0, 0),
            }
    }

    fn terms(&self) -> Vec<Term> {
        let problem = self.problem();
        let corrected = problem.equivalence == Equivalence::Congruence && problem.leaper.has_two_lattices();
        let burnside = |lattice| std::iter::once(Term::Identity { lattice }).chain(Term::fixed(lattice));
        match (self.method(), problem.equivalence) {
            (Method::Burnside, Equivalence::Translation) => vec![Term::Identity { lattice: false }],
            (Method::Burnside, _) => burnside(false).chain(burnside(true).filter(|_| corrected)).collect(),
            (_, Equivalence::Cells) => vec![Term::CellSets],
            (Method::Algorithm1, _) if problem.small_board().is_some() => vec![Term::Placed],
            _ if corrected => vec![Term::Minimal, Term::Chiral],
            _ => vec![Term::Minimal],
        }
    }

    fn wholes(&self) -> Vec<Whole> {
        let problem = self.problem();
        let mut wholes = Vec::new();
        for term in self.terms() {
            let mut add = |start, end, micros, halves| wholes.push(Whole { term, start, end, micros, halves });
            let (leaper, width) = (self.leaper_of(term), self.width_of(term));
            match term {
                Term::Minimal | Term::Chiral | Term::Identity { .. } => {
                    for start in self.starts(term) {
                        let walks = self.walks(term, start);
                        for (end, halves) in walks.ends(matches!(term, Term::Identity { .. })) {
                            add(start, end.number(width) as u32, cost::join(self, term, halves), halves.all as u64);
                        }
                    }
                }
                Term::Fixed { symmetry, action, .. } => {
                    add(0, 0, cost::fixed(leaper, problem.length, symmetry, action), 0)
                }
                Term::Placed => (1..=width).for_each(|start| add(start, 0, cost::placed(problem, start), 0)),
                Term::CellSets => {
                    let sizes = (1..=width).flat_map(|long| (1..=long).map(move |short| BoxSize::new(short, long)));
                    for size in sizes.filter(|size| problem.board.is_none_or(|board| size.fits(board.size()))) {
                        if could_span(leaper, problem.length, size) {
                            add(size.short(), size.long(), cost::cell_sets(leaper, problem.length, size), 0);
                        }
                    }
                }
            }
        }
        wholes
    }

    /// The paper's S, or Burnside's one pinned cell.
    fn starts(&self, term: Term) -> std::ops::RangeInclusive<u32> {
        let width = self.width_of(term);
        match (term, self.problem().board) {
            (Term::Identity { .. }, _) => width / 2 + 1..=width / 2 + 1,
            // A minimal cycle starts no farther from its corner than half of either side.
            (_, Some(board)) => 1..=width.min(board.size().short()).div_ceil(2).max(1),
            _ => 1..=width / 2 + 1,
        }
    }

    fn walks(&self, term: Term, start: u32) -> Walks {
        let (problem, width) = (self.problem(), self.width_of(term));
        let leaper = self.leaper_of(term);
        let side = problem.board.map_or(width, |board| board.size().long().min(width));
        let rows = leaper.width(problem.length.get()).min(side);
        Walks::count(leaper, Cell::from_number(start, width), problem.length.half(), rows, side)
    }
}

/// False when a cycle's moves cannot cover the box, going there and back in both directions.
fn could_span(leaper: Leaper, length: Length, size: BoxSize) -> bool {
    let step = leaper.moves()[0];
    let stride = step.row.unsigned_abs() + step.column.unsigned_abs();
    size.short() + size.long() - 2 <= length.half() as u32 * stride && size.short() * size.long() >= length.get() as u32
}
