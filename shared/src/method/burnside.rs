//! Burnside's lemma: the classes are an eighth of Σ Fix(g), over the cycles up to translation.

use super::plan1::{self, Joining};
use super::rules::{
    CELL_SETS, Code, CombineError, OTHER_PLACES, Results, Rules, SEVERAL_LENGTHS, Whole, by_term, cannot, counts_paths,
    divide, minus,
};
use crate::{Action, Amounts, Equivalence, Job, Kind, Lengths, Place, PlannedJob, Tally, Task, Term};

/// Past this, a midpoint's tables are built again each time. They are then cheap beside their use.
pub const CACHE_BYTES: usize = 256 << 20;

pub(super) const CODE: Code = "burnside";

pub(super) struct Burnside;

fn terms(task: &Task) -> Vec<Term> {
    let all = |lattice| std::iter::once(Term::Identity { lattice }).chain(Term::fixed(lattice));
    match task.equivalence {
        Equivalence::Translation => vec![Term::Identity { lattice: false }],
        _ => all(false).chain(all(true).filter(|_| task.is_corrected())).collect(),
    }
}

impl Rules for Burnside {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence, by, symmetry, lengths, only: _ } = *task;
        match (place, kind, lengths) {
            (Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_), _, _) => cannot(OTHER_PLACES),
            _ if !counts_paths(equivalence) => cannot(CELL_SETS),
            (Place::Rectangle(_), _, _) => cannot("count on a `board`"),
            _ if by.is_some() => by.map(|by| format!("count `by {by}`")),
            _ if symmetry.is_some() => cannot("count one `symmetry` group"),
            (_, Kind::Open | Kind::Magic { .. }, _) => cannot("count `open` paths"),
            (_, _, Lengths::Each(..) | Lengths::All(_)) => cannot(SEVERAL_LENGTHS),
            (Place::Plane, Kind::Cycles, Lengths::One(_)) => None,
        }
    }

    fn own_terms(&self) -> &'static [&'static str] {
        &[]
    }

    fn computes(&self, term: Term) -> bool {
        matches!(term, Term::Identity { .. } | Term::Fixed { .. })
    }

    fn relies_on(&self, _: &Task) -> Vec<Code> {
        vec![CODE]
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        plan1::plan(task, &terms(task), Joining::Quarters)
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        plan1::admits(task, &terms(task), job)
    }

    fn wholes(&self, task: &Task, _: u32) -> Vec<Whole> {
        plan1::wholes(task, &terms(task), Joining::Quarters)
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        // Σ Fix(g), as [leaper, lattice][turns, mirrors].
        let mut sums: [[Amounts; 2]; 2] = Default::default();
        for (term, tally) in by_term(results) {
            let (roots, mirror) = match term {
                Term::Fixed { symmetry, .. } if symmetry.is_quarter_turn() => (1, false),
                Term::Fixed { symmetry, action: Action::Shift, .. } => (2, symmetry.is_mirror()),
                Term::Fixed { symmetry, .. } => (4, symmetry.is_mirror()),
                _ => (1, false),
            };
            let sum = &mut sums[usize::from(term.is_lattice())][usize::from(mirror)];
            *sum = sum.plus(&divide(&tally.sum(), roots, &format!("the term {term}"))?);
        }
        let [[turns, mirrors], [lattice_turns, lattice_mirrors]] = sums;
        if task.equivalence == Equivalence::Translation {
            return Ok(Tally::of_amounts(turns));
        }
        let classes = divide(&turns.plus(&mirrors), 8, "Burnside's sum")?;
        // Chiral classes = classes up to turns - classes up to all eight symmetries.
        let one_sided = divide(&lattice_turns, 4, "the lattice's sum over turns")?;
        let free = divide(&lattice_turns.plus(&lattice_mirrors), 8, "the lattice's sum")?;
        minus(&classes, &minus(&one_sided, &free)?).map(Tally::of_amounts)
    }
}
