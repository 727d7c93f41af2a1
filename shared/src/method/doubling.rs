//! The rules of `doubling`.

use super::rules::{Code, CombineError, Results, Rules};
use crate::{Job, PlannedJob, Problem, Tally};

pub(super) struct Doubling;

impl Rules for Doubling {
    fn obstacle(&self, _: &Problem) -> Option<String> {
        Some("count anything yet".into())
    }

    fn own_terms(&self) -> &'static [&'static str] {
        &[]
    }

    fn relies_on(&self, _: &Problem) -> Vec<Code> {
        vec!["doubling"]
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
