//! The rules of `sweep` on a board.

mod cost;
mod cut;
mod fold;
mod graph;
mod parts;
mod profile;

pub(crate) use cost::Cost;
pub use cost::{LOOKAHEAD_BYTES, MOST_BITS};
pub use cut::Cut;
pub use fold::{Fold, Folding};
pub use graph::{Graph, Link, Node};
pub use parts::Part;

use crate::method::rules::{
    CELL_SETS, Code, CombineError, Results, Rules, Whole, counts_paths, divide, has_columns, minus, sliced,
};
use crate::{Amounts, Class, Job, Kind, Lengths, Place, PlannedJob, Slice, Tally, Task, Term};
use parts::{Swept, divisor, parts};
use std::collections::BTreeMap;

/// Past this shorter side, even short paths are cheaper by other methods.
const WIDEST: u32 = 24;
const LONGEST: u32 = 256;

pub(super) struct OfBoard;

impl Rules for OfBoard {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence, by, symmetry, lengths, only: _ } = *task;
        Some(match (place, kind, lengths) {
            _ if !counts_paths(equivalence) => CELL_SETS.into(),
            _ if by.is_some() => format!("count `by {}`", by?),
            _ if symmetry.is_some() => "count one `symmetry` group".into(),
            (_, Kind::Magic { .. }, _) => "count `magic` tours".into(),
            (Place::Plane, _, _) => "count without a `board`".into(),
            (Place::Rectangle(board), _, _) if board.size().short() > WIDEST || board.size().long() > LONGEST => {
                format!("take a `board` larger than {WIDEST}x{LONGEST}")
            }
            (Place::Rectangle(_), Kind::Cycles | Kind::Open, Lengths::One(_) | Lengths::Each(..)) => {
                if parts(task).iter().all(|part| cost::is_narrow(&part.folding)) {
                    return None;
                }
                "hold a frontier that wide".into()
            }
        })
    }

    fn own_terms(&self) -> &'static [&'static str] {
        Swept::NAMES
    }

    fn relies_on(&self, _: &Task) -> Vec<Code> {
        vec!["sweep"]
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        let mut jobs = Vec::new();
        for part in parts(task) {
            let (whole, cost) = (part.job(), Cost::of(&part.folding));
            let cut = || part.folding.graphs().first().and_then(|graph| Cut::of(&part.folding, graph));
            let Some(cut) = (cost.slices > 1).then(cut).flatten() else {
                jobs.extend(sliced(whole, 1, cost.micros, 0));
                continue;
            };
            let shares: Vec<(Slice, f64)> = Slice::all(cost.slices).map(|slice| (slice, cut.size_of(slice))).collect();
            let total: f64 = shares.iter().map(|share| share.1).sum();
            for (slice, share) in shares.into_iter().filter(|share| share.1 > 0.0) {
                let weight = (cost.micros * share / total).max(1.0) as u64;
                jobs.push(PlannedJob { job: Job { slice, ..whole }, weight, halves: 0 });
            }
        }
        jobs
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        let is_cut = |part: Part| Cut::row_of(&part.folding).is_some() && job.slice.count().ilog2() <= 2 * job.start;
        Part::of(task, job)
            .is_some_and(|part| job.slice == Slice::WHOLE || (job.slice.count().is_power_of_two() && is_cut(part)))
    }

    fn accepts(&self, task: &Task, term: Term, tally: &Tally) -> bool {
        parts(task).iter().find(|part| part.job().term == term).is_some_and(|part| {
            has_columns(tally, &task.column(part.column())) && tally.entries().all(|entry| task.has_class(entry.0))
        })
    }

    fn wholes(&self, task: &Task, _: u32) -> Vec<Whole> {
        let whole = |part: &Part| {
            let cost = Cost::of(&part.folding);
            Whole { job: part.job(), slices: cost.slices, weight: cost.micros, halves: 0 }
        };
        parts(task).iter().map(whole).collect()
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        // For each class, what is added and what is taken away.
        let mut sums: BTreeMap<Class, [Amounts; 2]> = BTreeMap::new();
        for (job, tally) in results {
            let times = Part::of(task, job).ok_or(CombineError::Partial)?.times;
            for (class, amounts) in tally.entries() {
                let sum = &mut sums.entry(class).or_default()[usize::from(times < 0)];
                *sum = sum.plus(&amounts.times(times.unsigned_abs().into()));
            }
        }
        let result = |(class, [added, taken]): (Class, [Amounts; 2])| {
            Ok((class, divide(&minus(&added, &taken)?, divisor(task), "the sum over the symmetries")?))
        };
        sums.into_iter().map(result).collect()
    }
}
