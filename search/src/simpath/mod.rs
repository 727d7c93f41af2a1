//! Knuth's Simpath: decide the edges one at a time, and keep for each vertex of the frontier its *mate*, the
//! other end of its strand. It confirms the sweep, so it shares no graph, state or test with it.
//!
//! Read [`mates`] first. [`edges`] makes the graph, [`schedule`] puts its edges in order, and [`table`]
//! merges equal states.

mod edges;
mod mates;
mod schedule;
mod table;

use crate::engine::SearchError;
use crate::stop::unwind_if_stopped;
use crate::vector::Backend;
use edges::Edges;
use knightloop_shared::method::simpath::Fixing;
use knightloop_shared::{Amounts, Class, Job, Length, Lengths, Run, Tally};
use mates::Rules;
use schedule::Schedule;
use table::Table;

/// It is plain already, so every kernel runs the same code.
pub(crate) fn compute(run: &Run, job: &Job, _: Option<Backend>) -> Result<Tally, SearchError> {
    let task = run.task();
    let fixing = Fixing::of(&task, job).ok_or(SearchError::ForeignJob(*job, *run))?;
    let exhausted = |what: &str| SearchError::Exhausted(format!("{job} of {run} needs {what}"));
    let edges = Edges::new(&task, fixing);
    let schedule = Schedule::new(&edges).ok_or_else(|| exhausted("a wider frontier than Simpath can hold"))?;
    let rules = Rules::new(&task, &edges, &schedule);
    let most_bytes = crate::executor::allowance::bytes();

    let mut states = Table::new(rules.state_bytes(), 1);
    let mut state = vec![0; rules.state_bytes()];
    if rules.can_begin() {
        states.add(&state, &[1]);
    }
    for step in &schedule.steps {
        let mut next = states.successor();
        for (index, (before, count)) in states.iter().enumerate() {
            if index % 4096 == 0 {
                unwind_if_stopped();
                if states.bytes() + next.bytes() > most_bytes {
                    return Err(exhausted(&format!(
                        "more memory than it can have (at most {} MB)",
                        most_bytes / 1_000_000
                    )));
                }
            }
            for is_taken in [false, true] {
                state.copy_from_slice(before);
                if rules.advance(&mut state, step, is_taken) {
                    next.add(&state, count);
                }
            }
        }
        states = next;
    }

    let mut tally = Tally::default();
    for (state, count) in states.iter() {
        if let Some(cells) = rules.finished_cells(state) {
            let length = Length::of_cells(cells).ok().filter(|_| matches!(task.lengths, Lengths::Each(..)));
            tally.include(length.map_or(Class::Total, Class::Length), &Amounts::of(fixing.column, table::whole(count)));
        }
    }
    Ok(tally)
}
