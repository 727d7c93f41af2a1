//! A proof that there is nothing to count: [`Problem::why_none`](crate::Problem::why_none). It has no jobs, and its answer is 0.

use super::rules::{Code, CombineError, Results, Rules};
use crate::{Job, Kind, Lengths, Place, PlannedJob, Tally, Task};

pub(super) struct Argument;

impl Rules for Argument {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence: _, by: _, symmetry: _, lengths, only: _ } = *task;
        let reason = match (place, kind, lengths) {
            (Place::Plane | Place::Rectangles(..) | Place::Graph(_), _, _) => None,
            (
                Place::Rectangle(_) | Place::Shape(_),
                Kind::Cycles | Kind::Open | Kind::Magic { .. },
                Lengths::One(_) | Lengths::Each(..) | Lengths::All(_),
            ) => task.why_none(),
        };
        reason.is_none().then(|| "count: it only shows that some problems have no paths".into())
    }

    fn own_terms(&self) -> &'static [&'static str] {
        &[]
    }

    fn newest_plan(&self) -> u32 {
        2
    }

    fn version(&self, task: &Task) -> u32 {
        if task.is_second_release() { 1 } else { 2 }
    }

    fn relies_on(&self, _: &Task) -> Vec<Code> {
        vec!["argument"]
    }

    fn plan(&self, _: &Task, _: u32) -> Vec<PlannedJob> {
        Vec::new()
    }

    fn admits(&self, _: &Task, _: u32, _: &Job) -> bool {
        false
    }

    fn combine(&self, _: &Task, _: &Results) -> Result<Tally, CombineError> {
        Ok(Tally::default())
    }
}
