//! The paper's Algorithm 2: for each start and endpoint, join two halves and keep the minimal cycles.

use super::minimal;
use super::plan1::{self, Joining};
use super::rules::{Code, CombineError, Results, Rules};
use crate::{Equivalence, Job, Length, PlannedJob, Problem, Tally, Term};

/// The most halves held for each side, so that memory is bounded at any length. Growing the second
/// halves again for each chunk of first halves costs little beside joining them.
pub const CHUNK: usize = 1 << 19;

pub(super) struct Algorithm2;

fn terms(problem: &Problem) -> Vec<Term> {
    if problem.equivalence == Equivalence::Cells { vec![Term::CellSets] } else { minimal::terms(problem) }
}

impl Rules for Algorithm2 {
    fn obstacle(&self, problem: &Problem) -> Option<String> {
        let obstacle = match problem {
            _ if problem.length.get() > Length::MAX_JOINED => "go past length 32",
            Problem { open: true, .. } => "count `open` paths",
            Problem { magic: Some(_), .. } => "count `magic` tours",
            Problem { shortest: Some(_), .. } => "count several lengths at once",
            _ => return None,
        };
        Some(obstacle.into())
    }

    fn own_terms(&self) -> &'static [&'static str] {
        &[]
    }

    fn computes(&self, term: Term) -> bool {
        matches!(term, Term::Minimal | Term::Chiral | Term::CellSets)
    }

    fn relies_on(&self, _: &Problem) -> Vec<Code> {
        vec![minimal::CODE]
    }

    fn plan(&self, problem: &Problem, _: u32) -> Vec<PlannedJob> {
        plan1::plan(problem, &terms(problem), Joining::Halves)
    }

    fn admits(&self, problem: &Problem, _: u32, job: &Job) -> bool {
        plan1::admits(problem, &terms(problem), job)
    }

    fn micros(&self, problem: &Problem, _: u32) -> f64 {
        plan1::micros(problem, &terms(problem), Joining::Halves)
    }

    fn bytes(&self, problem: &Problem, planned: &PlannedJob) -> u64 {
        match planned.job.term {
            Term::CellSets => planned.weight * 120,
            _ => planned.halves.min(CHUNK as u64) * (210 + 4 * problem.length.half() as u64),
        }
    }

    fn combine(&self, _: &Problem, results: &Results) -> Result<Tally, CombineError> {
        minimal::combine(results)
    }
}
