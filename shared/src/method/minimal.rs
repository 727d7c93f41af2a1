//! What the paper's two algorithms have in common: each class is counted at its minimal sequence.

use super::rules::{Code, CombineError, Results, by_term, minus};
use crate::{Tally, Task, Term};

/// Both decide minimality and crossings by the same definitions.
pub(super) const CODE: Code = "minimality";

/// The terms of a search by start and endpoint.
pub(super) fn terms(task: &Task) -> Vec<Term> {
    if task.is_corrected() { vec![Term::Minimal, Term::Chiral] } else { vec![Term::Minimal] }
}

/// The sum of all jobs, less the chiral polygons that congruence merges.
pub(super) fn combine(results: &Results) -> Result<Tally, CombineError> {
    let (mut terms, mut counted) = (by_term(results), Tally::default());
    let chiral = terms.remove(&Term::Chiral);
    terms.values().for_each(|tally| counted.absorb(tally));
    match chiral {
        Some(chiral) => minus(&counted.sum(), &chiral.sum()).map(Tally::of_amounts),
        None => Ok(counted),
    }
}
