//! How each method's terms combine into a result.

use crate::{Action, Counts, Equivalence, Job, Method, Overflow, Run, Tally, Term};
use std::collections::BTreeMap;

/// The tallies of a run do not make a result, so at least one of them is wrong.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CombineError {
    /// A sum is too large.
    #[error(transparent)]
    Overflow(#[from] Overflow),
    /// A quotient that must be whole is not.
    #[error("{0} is not divisible by {1}, so a job's result is wrong")]
    NotDivisible(String, u128),
    /// A difference that counts something is below zero.
    #[error("the correction for congruence is out of range, so a job's result is wrong")]
    Negative,
}

impl Run {
    /// Whether `tally` has the shape that this run's jobs give.
    pub fn accepts(&self, tally: &Tally) -> bool {
        tally.classes().all(|(class, _)| class.breakdown() == self.problem().by)
    }

    /// The result, from one tally for each job of [`Run::plan`].
    pub fn combine<'a>(&self, results: impl IntoIterator<Item = (Job, &'a Tally)>) -> Result<Tally, CombineError> {
        let mut terms: BTreeMap<Term, Tally> = BTreeMap::new();
        for (job, tally) in results {
            terms.entry(job.term).or_default().merge(tally)?;
        }
        if self.method() == Method::Burnside {
            return self.burnside(&terms).map(Tally::of_total);
        }
        let chiral = terms.remove(&Term::Chiral);
        let counted = terms.into_values().next().unwrap_or_default();
        match chiral {
            Some(chiral) => minus(counted.total()?, chiral.total()?).map(Tally::of_total),
            None => Ok(counted),
        }
    }

    fn burnside(&self, terms: &BTreeMap<Term, Tally>) -> Result<Counts, CombineError> {
        // Σ Fix(g), as [leaper, lattice][turns, mirrors].
        let mut sums = [[Counts::default(); 2]; 2];
        for (term, tally) in terms {
            let (roots, mirror) = match *term {
                Term::Fixed { symmetry, .. } if symmetry.is_quarter_turn() => (1, false),
                Term::Fixed { symmetry, action: Action::Shift, .. } => (2, symmetry.is_mirror()),
                Term::Fixed { symmetry, .. } => (4, symmetry.is_mirror()),
                _ => (1, false),
            };
            let rooted = tally.total()?;
            let sum = &mut sums[usize::from(term.is_lattice())][usize::from(mirror)];
            *sum = sum.plus(divide(rooted, roots, &format!("the term {term}"))?)?;
        }
        let [[turns, mirrors], [lattice_turns, lattice_mirrors]] = sums;
        if self.problem().equivalence == Equivalence::Translation {
            return Ok(turns);
        }
        let classes = divide(turns.plus(mirrors)?, 8, "Burnside's sum")?;
        // Chiral classes = classes up to turns - classes up to all eight symmetries.
        let one_sided = divide(lattice_turns, 4, "the lattice's sum over turns")?;
        let free = divide(lattice_turns.plus(lattice_mirrors)?, 8, "the lattice's sum")?;
        minus(classes, minus(one_sided, free)?)
    }
}

fn minus(counts: Counts, less: Counts) -> Result<Counts, CombineError> {
    counts.zip(less, u128::checked_sub).ok_or(CombineError::Negative)
}

fn divide(counts: Counts, divisor: u128, what: &str) -> Result<Counts, CombineError> {
    let quotient = counts.zip(Counts::new(divisor, divisor), |count, by| (count % by == 0).then(|| count / by));
    quotient.ok_or_else(|| CombineError::NotDivisible(what.into(), divisor))
}
