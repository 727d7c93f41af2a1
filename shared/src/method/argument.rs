//! A proof that there is nothing to count: [`Problem::why_none`]. It has no jobs, and its answer is 0.

use super::rules::{Code, CombineError, Results, Rules};
use crate::{Job, PlannedJob, Problem, Tally};

pub(super) struct Argument;

impl Rules for Argument {
    fn obstacle(&self, problem: &Problem) -> Option<String> {
        problem.why_none().is_none().then(|| "count: it only shows that some problems have no paths".into())
    }

    fn own_terms(&self) -> &'static [&'static str] {
        &[]
    }

    fn relies_on(&self, _: &Problem) -> Vec<Code> {
        vec!["argument"]
    }

    fn plan(&self, _: &Problem, _: u32) -> Vec<PlannedJob> {
        Vec::new()
    }

    fn admits(&self, _: &Problem, _: u32, _: &Job) -> bool {
        false
    }

    fn bytes(&self, _: &Problem, _: &PlannedJob) -> u64 {
        0
    }

    fn combine(&self, _: &Problem, _: &Results) -> Result<Tally, CombineError> {
        Ok(Tally::default())
    }
}
