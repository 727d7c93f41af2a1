//! The rules of `sweep` on a board, a shape or a graph.

mod cost;
mod cut;
mod fold;
mod graph;
mod mirrors;
mod moduli;
mod parts;
mod profile;
mod sum;

pub use cost::{LOOKAHEAD_BYTES, MOST_BITS};
pub use cut::Cut;
pub use fold::{Fold, Folding};
pub use graph::{Extent, Graph, Link, Node};
pub use moduli::Moduli;
pub use parts::Part;

use crate::method::rules::{
    CELL_SETS, Code, CombineError, Results, Rules, Whole, cannot, counts_paths, divide, has_columns, minus, sliced,
};
use crate::{Amounts, Breakdown, Class, Equivalence, Job, Kind, Lengths, Place, PlannedJob, Slice, Tally, Task, Term};
use parts::{Swept, divisor, parts};
use std::collections::BTreeMap;

/// Past this shorter side, even short paths are cheaper by other methods.
const WIDEST: u32 = 24;
const LONGEST: u32 = 256;

pub(super) struct OfBoard;

impl Rules for OfBoard {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper, kind, equivalence, by, symmetry, lengths, only: _ } = *task;
        let is_split = by.is_some() || symmetry.is_some();
        match (place, kind, lengths) {
            _ if !counts_paths(equivalence) => cannot(CELL_SETS),
            _ if by.is_some_and(|by| by != Breakdown::Symmetry) => by.map(|by| format!("count `by {by}`")),
            (_, Kind::Magic { .. }, _) => cannot("count `magic` tours"),
            (_, Kind::Open, _) if is_split && !leaper.has_two_lattices() => {
                cannot("tell the groups of paths that may be straight")
            }
            (Place::Plane, _, _) => cannot("count without a `board`"),
            (Place::Rectangles(..), _, _) if is_split || equivalence != Equivalence::None => {
                cannot("count classes on several boards at once")
            }
            (
                Place::Rectangle(board) | Place::Rectangles(_, board),
                Kind::Cycles | Kind::Open,
                Lengths::One(_) | Lengths::Each(..) | Lengths::All(_),
            ) => {
                if board.size().short() > WIDEST || board.size().long() > LONGEST {
                    return Some(format!("take a `board` larger than {WIDEST}x{LONGEST}"));
                }
                let is_narrow =
                    parts(task).iter().flat_map(|part| part.folding).all(|folding| cost::is_narrow(&folding));
                (!is_narrow).then(|| "hold a frontier that wide".into())
            }
            (
                Place::Shape(_) | Place::Graph(_),
                Kind::Cycles | Kind::Open,
                Lengths::One(_) | Lengths::Each(..) | Lengths::All(_),
            ) => None,
        }
    }

    fn own_terms(&self) -> &'static [&'static str] {
        Swept::NAMES
    }

    fn relies_on(&self, _: &Task) -> Vec<Code> {
        vec!["sweep"]
    }

    /// The two plans cut jobs by the same rules. The second has all that the first refused.
    fn version(&self, task: &Task) -> u32 {
        let is_small = || parts(task).iter().all(|part| part.exact_cost().bytes <= cost::FIRST_PLANS_BYTES);
        if task.is_second_release() && task.by.is_none() && task.symmetry.is_none() && is_small() { 1 } else { 2 }
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        let mut jobs = Vec::new();
        for part in parts(task) {
            let cost = part.cost();
            let graphs = if cost.slices > 1 && part.is_cut() { part.graphs(task) } else { Vec::new() };
            let cuts: Vec<Cut> = graphs.into_iter().filter_map(|graph| graph.1).collect();
            if cuts.is_empty() {
                jobs.extend(sliced(part.job, if part.is_cut() { 1 } else { cost.slices }, cost.micros, 0));
                continue;
            }
            let size_of = |slice| cuts.iter().map(|cut| cut.size_of(slice)).sum::<f64>();
            let shares: Vec<(Slice, f64)> = Slice::all(cost.slices).map(|slice| (slice, size_of(slice))).collect();
            let total: f64 = shares.iter().map(|share| share.1).sum();
            for (slice, share) in shares.into_iter().filter(|share| share.1 > 0.0) {
                let weight = (cost.micros * share / total).max(1.0) as u64;
                jobs.push(PlannedJob { job: Job { slice, ..part.job }, weight, halves: 0 });
            }
        }
        jobs
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        let can_slice = |part: Part| {
            if let Some(moduli) = part.moduli() {
                return moduli.of_slice(job.slice).is_some();
            }
            let fixable = part.folding.filter(|_| part.is_cut()).map_or(0, |folding| 2 * folding.board.size().short());
            job.slice.count().is_power_of_two() && job.slice.count().ilog2() <= fixable
        };
        Part::of(task, job).is_some_and(can_slice)
    }

    fn accepts(&self, task: &Task, term: Term, tally: &Tally) -> bool {
        // The terms tell the groups apart, so no job has a breakdown.
        let whole = Task { by: None, ..*task };
        parts(task).iter().find(|part| part.job.term == term).is_some_and(|part| {
            has_columns(tally, &task.column(part.column())) && tally.entries().all(|entry| whole.has_class(entry.0))
        })
    }

    fn wholes(&self, task: &Task, _: u32) -> Vec<Whole> {
        let whole = |part: &Part| {
            let cost = part.cost();
            Whole { job: part.job, slices: cost.slices, weight: cost.micros, halves: 0 }
        };
        parts(task).iter().map(whole).collect()
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        let mut slices: BTreeMap<Job, BTreeMap<Slice, &Tally>> = BTreeMap::new();
        for &(job, tally) in results {
            slices.entry(Job { slice: Slice::WHOLE, ..job }).or_default().insert(job.slice, tally);
        }
        // For each class, what is added and what is taken away.
        let mut sums: BTreeMap<Class, [Amounts; 2]> = BTreeMap::new();
        for part in parts(task) {
            for (class, amounts) in total(&part, &slices.remove(&part.job).unwrap_or_default())?.entries() {
                for (class, times) in part.times.towards(task, class) {
                    let sum = &mut sums.entry(class).or_default()[usize::from(times < 0)];
                    *sum = sum.plus(&amounts.times(times.unsigned_abs().into()));
                }
            }
        }
        if !slices.is_empty() {
            return Err(CombineError::Partial);
        }
        let divisor = divisor(task);
        let result = |(class, [added, taken]): (Class, [Amounts; 2])| {
            Ok((class, divide(&minus(&added, &taken)?, divisor, "the sum over the symmetries")?))
        };
        sums.into_iter().map(result).collect()
    }
}

/// The tally of a part, from those of its slices.
fn total(part: &Part, slices: &BTreeMap<Slice, &Tally>) -> Result<Tally, CombineError> {
    let sum: Tally =
        slices.values().flat_map(|tally| tally.entries()).map(|entry| (entry.0, entry.1.clone())).collect();
    let Some(moduli) = part.moduli() else { return Ok(sum) };
    let whole = |(class, _)| {
        let residue = |slice| slices.get(&slice)?.entries().find(|entry| entry.0 == class)?.1.get(part.column());
        let count = moduli.count_with(|slice| residue(slice).cloned().unwrap_or_default());
        let too_large = || CombineError::Impossible("the residues give more paths than the board can have".into());
        Ok((class, Amounts::of(part.column(), count.ok_or_else(too_large)?)))
    };
    sum.entries().map(whole).collect()
}
