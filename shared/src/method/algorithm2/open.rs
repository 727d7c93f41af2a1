//! Algorithm 2's jobs for open paths. A path is a *core* of a few moves in its middle, and an *arm* at each
//! end of that. A job is one class of cores. `docs/methods/open-paths.md` derives it.

use super::terms::{Joined, power};
use crate::method::rules::sliced;
use crate::{Breakdown, Cell, Column, Group, Job, Path, PlannedJob, Problem, Slice, minimality};

/// With fewer moves many cores are symmetric, and each of those has its pairs of arms joined twice.
const SHORTEST_CORE: usize = 3;
/// There are 54,036 classes of such cores, and their numbers fit in a job's `start`.
const LONGEST_CORE: usize = 7;

/// The tables hold arms without their last move, and some ways to those are shared.
pub(super) const BYTES_PER_ARM: u64 = 24;

/// The moves of each arm. Longer arms join a little faster, until their tables outgrow the caches.
pub fn arm_moves(problem: &Problem) -> usize {
    let longest = if problem.leaper.moves().len() == 8 { 8 } else { 12 };
    ((problem.length.get() - 1).saturating_sub(SHORTEST_CORE) / 2).min(longest)
}

fn core_moves(problem: &Problem) -> usize {
    problem.length.get() - 1 - 2 * arm_moves(problem)
}

/// The core with this number, in its minimal form, if it is a job of `problem`.
pub fn core(problem: &Problem, number: u32) -> Option<Path> {
    let (moves, length, mut cells) = (problem.leaper.moves(), core_moves(problem), vec![Cell::ORIGIN]);
    for digit in (0..length).rev() {
        cells.push(cells[cells.len() - 1] + *moves.get((number >> (3 * digit)) as usize % 8)?);
    }
    let corner = Cell::corner(&cells);
    let core = Path::new(cells.iter().map(|&cell| cell - corner).collect(), problem.leaper).ok()?;
    let is_job = number >> (3 * length) == 0
        && minimality::open::stabiliser_if_minimal(core.cells()).is_some()
        && (problem.has(Column::Cycles) || core.crossings() == 0);
    is_job.then_some(core)
}

pub(super) fn obstacle(problem: &Problem) -> Option<String> {
    let longest = 1 + LONGEST_CORE + 2 * arm_moves(problem);
    match problem {
        Problem { board: Some(_), .. } => Some("count `open` paths on a `board`".into()),
        Problem { by: Some(by), .. } if *by != Breakdown::Symmetry => Some(format!("count `open` paths `by {by}`")),
        _ => (problem.length.get() > longest).then(|| format!("count `open` paths of more than {longest} cells")),
    }
}

pub(super) fn admits(problem: &Problem, job: &Job) -> bool {
    job.term == Joined::Open.into() && job.end == 0 && job.slice == Slice::WHOLE && core(problem, job.start).is_some()
}

pub(super) fn plan(problem: &Problem) -> Vec<PlannedJob> {
    let (moves, mut paths) = (problem.leaper.moves(), vec![vec![Cell::ORIGIN]]);
    for made in 0..core_moves(problem) {
        // Every class has a path that starts with the first move.
        let steps = &moves[..if made == 0 { 1 } else { moves.len() }];
        let longer = |path: Vec<Cell>| steps.iter().map(move |&step| [&path[..], &[path[made] + step]].concat());
        paths = paths.into_iter().flat_map(longer).filter(|path| !path[..=made].contains(&path[made + 1])).collect();
    }
    let number = |path: &Vec<Cell>| {
        let rank = |pair: &[Cell]| moves.iter().take_while(|&&step| step != pair[1] - pair[0]).count() as u32;
        minimality::open::minimal(path).windows(2).fold(0, |number, pair| number * 8 + rank(pair))
    };
    let numbers: std::collections::BTreeSet<u32> = paths.iter().map(number).collect();
    let job = |start| Job { term: Joined::Open.into(), start, end: 0, slice: Slice::WHOLE };
    let (micros, arms) = (job_micros(problem), arms(problem, Column::Cycles) as u64);
    let cores = numbers.into_iter().filter(|&number| core(problem, number).is_some());
    cores.flat_map(|number| sliced(job(number), 1, micros, arms)).collect()
}

/// By how much one more move multiplies the paths.
fn growth(problem: &Problem, column: Column) -> f64 {
    match (problem.leaper.moves().len(), column) {
        (8, Column::Cycles) => 6.7,
        // Longer moves cross more.
        (8, Column::Uncrossed) => 6.4 - 0.25 * f64::from(problem.leaper.reach()),
        _ => 2.7,
    }
}

fn arms(problem: &Problem, column: Column) -> f64 {
    power(growth(problem, column), arm_moves(problem))
}

fn job_micros(problem: &Problem) -> f64 {
    let joins = problem.symmetry.is_none_or(|group| group == Group::C1);
    let micros = |column| {
        let arms = arms(problem, column);
        // Uncrossed arms have more kinds of fork.
        let slowness = if column == Column::Uncrossed { 2.5 } else { 1.0 };
        slowness * if joins { 100.0 + 0.25 * arms + 1.2e-6 * arms * arms } else { 0.05 * arms }
    };
    problem.columns().map(micros).sum()
}

pub(super) fn micros(problem: &Problem) -> f64 {
    let widest = problem.columns().next().unwrap_or(Column::Cycles);
    (0.6 * power(growth(problem, widest), core_moves(problem) - 1)).max(1.0) * job_micros(problem)
}
