//! The paper's Algorithm 2: for each start and endpoint, join two halves and keep the minimal cycles.
//! Open paths are joined from two arms, and magic tours of four lines from two halves.

mod magic;
mod open;
mod terms;

pub use magic::{HELD_HALVES, flips, is_inner};
pub use open::{arm_moves, core};
pub use terms::Joined;

use super::minimal;
use super::plan1::{self, Joining};
use super::rules::{Code, CombineError, OTHER_PLACES, Results, Rules, SEVERAL_LENGTHS, Whole, cannot, each_once};
use crate::{Equivalence, Job, Kind, Length, Lengths, Place, PlannedJob, Tally, Task, Term};

/// The most halves held for each side, so that memory is bounded at any length. Growing the second
/// halves again for each chunk of first halves costs little beside joining them.
pub const CHUNK: usize = 1 << 19;

pub(super) struct Algorithm2;

fn terms(task: &Task) -> Vec<Term> {
    if task.equivalence == Equivalence::Cells { vec![Term::CellSets] } else { minimal::terms(task) }
}

/// The one term of `task`, unless it asks for cycles.
fn joined(task: &Task) -> Option<Joined> {
    task.is_open().then_some(if task.magic().is_some() { Joined::Magic } else { Joined::Open })
}

impl Rules for Algorithm2 {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence: _, by: _, symmetry: _, lengths, only: _ } = *task;
        let cells = match lengths {
            Lengths::One(length) => length.get(),
            Lengths::Each(..) | Lengths::All(_) => return cannot(SEVERAL_LENGTHS),
        };
        match (kind, place) {
            (_, Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_)) => cannot(OTHER_PLACES),
            (Kind::Magic { .. }, Place::Plane | Place::Rectangle(_)) => magic::obstacle(task),
            (Kind::Open, Place::Plane) => open::obstacle(task),
            (Kind::Open, Place::Rectangle(_)) => cannot("count `open` paths on a `board`"),
            (Kind::Cycles, _) if cells > Length::MAX_JOINED => cannot("go past length 32"),
            (Kind::Cycles, Place::Plane | Place::Rectangle(_)) => None,
        }
    }

    fn own_terms(&self) -> &'static [&'static str] {
        Joined::NAMES
    }

    fn computes(&self, term: Term) -> bool {
        matches!(term, Term::Minimal | Term::Chiral | Term::CellSets) || Joined::of(term).is_some()
    }

    fn relies_on(&self, task: &Task) -> Vec<Code> {
        match joined(task) {
            Some(Joined::Magic) => vec!["algorithm2"],
            Some(Joined::Open) | None => vec!["algorithm2", minimal::CODE],
        }
    }

    fn has_endpoints(&self, task: &Task) -> bool {
        !task.is_open()
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        match joined(task) {
            Some(Joined::Open) => open::plan(task),
            Some(Joined::Magic) => magic::wholes(task).into_iter().flat_map(Whole::sliced).collect(),
            None => plan1::plan(task, &terms(task), Joining::Halves),
        }
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        match joined(task) {
            Some(Joined::Open) => open::admits(task, job),
            Some(Joined::Magic) => magic::admits(task, job),
            None => plan1::admits(task, &terms(task), job),
        }
    }

    fn wholes(&self, task: &Task, _: u32) -> Vec<Whole> {
        match joined(task) {
            Some(Joined::Open) => vec![open::whole(task)],
            Some(Joined::Magic) => magic::wholes(task),
            None => plan1::wholes(task, &terms(task), Joining::Halves),
        }
    }

    fn sample(&self, task: &Task, version: u32) -> Vec<(Whole, usize)> {
        match joined(task) {
            Some(_) => each_once(self.wholes(task, version)),
            None => plan1::sample(task, &terms(task), Joining::Halves),
        }
    }

    fn combine(&self, _: &Task, results: &Results) -> Result<Tally, CombineError> {
        minimal::combine(results)
    }
}
