//! Algorithm 2's jobs for open paths. A path is a *core* of a few moves in its middle, and an *arm* at each
//! end of that. A job is one class of cores. `docs/methods/open-paths.md` derives it.

use super::terms::{Joined, power};
use crate::method::rules::{Whole, sliced};
use crate::{Breakdown, Cell, Column, Group, Job, Path, PlannedJob, Slice, Task, minimality};

/// With fewer moves many cores are symmetric, and each of those has its pairs of arms joined twice.
const SHORTEST_CORE: usize = 3;
/// There are 54,036 classes of such cores, and their numbers fit in a job's `start`.
const LONGEST_CORE: usize = 7;

/// The moves of each arm. Longer arms join a little faster, until their tables outgrow the caches.
pub fn arm_moves(task: &Task) -> usize {
    let longest = if task.leaper.moves().len() == 8 { 8 } else { 12 };
    ((task.length().get() - 1).saturating_sub(SHORTEST_CORE) / 2).min(longest)
}

fn core_moves(task: &Task) -> usize {
    task.length().get() - 1 - 2 * arm_moves(task)
}

/// The core with this number, in its minimal form, if it is a job of `task`.
pub fn core(task: &Task, number: u32) -> Option<Path> {
    let (moves, length, mut cells) = (task.leaper.moves(), core_moves(task), vec![Cell::ORIGIN]);
    for digit in (0..length).rev() {
        cells.push(cells[cells.len() - 1] + *moves.get((number >> (3 * digit)) as usize % 8)?);
    }
    let corner = Cell::corner(&cells);
    let core = Path::new(cells.iter().map(|&cell| cell - corner).collect(), task.leaper).ok()?;
    let is_job = number >> (3 * length) == 0
        && minimality::open::stabiliser_if_minimal(core.cells()).is_some()
        && (task.has(Column::Cycles) || core.crossings() == 0);
    is_job.then_some(core)
}

pub(super) fn obstacle(task: &Task) -> Option<String> {
    let longest = 1 + LONGEST_CORE + 2 * arm_moves(task);
    match task.by {
        Some(by) if by != Breakdown::Symmetry => Some(format!("count `open` paths `by {by}`")),
        _ => (task.length().get() > longest).then(|| format!("count `open` paths of more than {longest} cells")),
    }
}

pub(super) fn admits(task: &Task, job: &Job) -> bool {
    job.term == Joined::Open.into() && job.end == 0 && job.slice == Slice::WHOLE && core(task, job.start).is_some()
}

pub(super) fn plan(task: &Task) -> Vec<PlannedJob> {
    let (moves, mut paths) = (task.leaper.moves(), vec![vec![Cell::ORIGIN]]);
    for made in 0..core_moves(task) {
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
    let (micros, arms) = (job_micros(task), arms(task, Column::Cycles) as u64);
    let cores = numbers.into_iter().filter(|&number| core(task, number).is_some());
    cores.flat_map(|number| sliced(job(number), 1, micros, arms)).collect()
}

/// By how much one more move multiplies the paths.
fn growth(task: &Task, column: Column) -> f64 {
    match (task.leaper.moves().len(), column) {
        (8, Column::Cycles) => 6.7,
        // Longer moves cross more.
        (8, Column::Uncrossed) => 6.4 - 0.25 * f64::from(task.leaper.reach()),
        _ => 2.7,
    }
}

fn arms(task: &Task, column: Column) -> f64 {
    power(growth(task, column), arm_moves(task))
}

/// **Frozen**, as it is the weight of each job.
fn job_micros(task: &Task) -> f64 {
    let joins = task.symmetry.is_none_or(|group| group == Group::C1);
    let micros = |column| {
        let arms = arms(task, column);
        // Uncrossed arms have more kinds of fork.
        let slowness = if column == Column::Uncrossed { 2.5 } else { 1.0 };
        slowness * if joins { 100.0 + 0.25 * arms + 1.2e-6 * arms * arms } else { 0.05 * arms }
    };
    task.columns().map(micros).sum()
}

/// All the jobs as one, since the cores are slow to list.
pub(super) fn whole(task: &Task) -> Whole {
    let widest = task.columns().next().unwrap_or(Column::Cycles);
    let cores = (0.6 * power(growth(task, widest), core_moves(task) - 1)).max(1.0);
    let job = Job { term: Joined::Open.into(), start: 0, end: 0, slice: Slice::WHOLE };
    Whole { job, slices: cores as u32, weight: cores * job_micros(task), halves: arms(task, Column::Cycles) as u64 }
}
