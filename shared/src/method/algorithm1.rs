//! The paper's Algorithm 1: a depth-first search that keeps the minimal cycles.

use super::minimal;
use super::plan1::{self, Joining};
use super::rules::{Code, CombineError, Results, Rules};
use crate::{Equivalence, Job, Length, PlannedJob, Problem, Tally, Term};

pub(super) struct Algorithm1;

fn terms(problem: &Problem) -> Vec<Term> {
    if problem.small_board().is_some() { vec![Term::Placed] } else { minimal::terms(problem) }
}

impl Rules for Algorithm1 {
    fn obstacle(&self, problem: &Problem) -> Option<String> {
        let obstacle = match problem {
            Problem { equivalence: Equivalence::Cells, .. } => "count `equivalence cells`",
            _ if problem.length.get() > Length::MAX_JOINED && problem.small_board().is_none() => {
                "go past length 32 on a board of more than 64 cells"
            }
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
        matches!(term, Term::Minimal | Term::Chiral | Term::Placed)
    }

    fn relies_on(&self, _: &Problem) -> Vec<Code> {
        vec![minimal::CODE]
    }

    fn plan(&self, problem: &Problem, _: u32) -> Vec<PlannedJob> {
        plan1::plan(problem, &terms(problem), Joining::DepthFirst)
    }

    fn admits(&self, problem: &Problem, _: u32, job: &Job) -> bool {
        plan1::admits(problem, &terms(problem), job)
    }

    fn micros(&self, problem: &Problem, _: u32) -> f64 {
        plan1::micros(problem, &terms(problem), Joining::DepthFirst)
    }

    fn bytes(&self, _: &Problem, _: &PlannedJob) -> u64 {
        0
    }

    fn combine(&self, _: &Problem, results: &Results) -> Result<Tally, CombineError> {
        minimal::combine(results)
    }
}
