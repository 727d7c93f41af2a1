//! The terms of Burnside's lemma: how many cycles, up to translation, each symmetry fixes.
//!
//! This is the second opinion on Algorithm 2. It must use none of that algorithm's minimality,
//! crossing or join code, nor the definitions of those in `shared`; a test checks its imports.

mod bicliques;
mod census;
mod cliques;
mod crossing;
mod dense;
mod diagonal;
mod fixed;
mod identity;
mod matrix;
mod midpoints;
mod panels;
mod quarters;
mod reference;
mod rows;

use crate::engine::{Engine, SearchError};
use crate::vector::Backend;
use knightloop_shared::{Cell, Job, Run, Tally, Term};

pub(crate) const ENGINE: Engine = Engine { compute, visit: None, probe: None };

fn compute(run: &Run, job: &Job, backend: Option<Backend>) -> Result<Tally, SearchError> {
    let (leaper, half, only) = (run.leaper_of(job.term), run.task().length().half(), run.task().only);
    let counts = if let Term::Fixed { symmetry, action, .. } = job.term {
        fixed::count(leaper, half, symmetry, action, job.slice, only)
    } else {
        let width = run.width_of(job.term);
        let end = Cell::from_number(job.end, width) - Cell::from_number(job.start, width);
        match backend {
            Some(backend) => identity::count(leaper, half, end, job.slice, only, backend),
            None => reference::count(leaper, half, end, job.slice, only),
        }
    };
    Ok(Tally::of_amounts(counts.into()).keeping(only))
}
