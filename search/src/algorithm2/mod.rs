//! Algorithm 2, tuned. [`reference`] is the same algorithm written plainly.
//!
//! The [`halves`] of a job grow inside its [`region`]. Second halves are transposed into
//! [`block`]s, one bit each, and the [`join`] tests each of the [`firsts`] against a whole block at
//! once: for shared cells, for [`crossing`] and for [`minimality`]. `docs/methods/algorithm2.md` derives it.

mod block;
mod cell_sets;
mod crossing;
mod firsts;
mod half;
mod halves;
mod join;
mod leaders;
pub(crate) mod listed;
mod magic;
mod minimality;
mod moves;
mod open;
mod output;
mod probe;
mod reference;
mod region;
mod row;
mod run_on;
mod set;
mod ties;
mod tuned;

use crate::engine::{Engine, SearchError};
use crate::minimal::Search;
use crate::sink::{Found, Sink, Tallier};
use crate::vector::Backend;
use knightloop_shared::method::algorithm2::Joined;
use knightloop_shared::price::{self, Probed};
use knightloop_shared::{Board, BoxSize, Class, Counts, Group, Job, Run, Tally, Term};

pub(crate) const ENGINE: Engine = Engine { compute, visit: Some(visit), probe: Some(probe) };

fn compute(run: &Run, job: &Job, backend: Option<Backend>) -> Result<Tally, SearchError> {
    if job.term == Joined::Open.into() {
        return open::compute(run, job, backend);
    }
    if job.term == Joined::Magic.into() {
        return Ok(magic::tally(&run.task(), job));
    }
    if job.term != Term::CellSets {
        return Ok(Tallier::of(run, job, |sink| visit(run, job, backend, sink)));
    }
    let (task, size) = (&run.task(), BoxSize::new(job.start, job.end));
    let sets = cell_sets::representatives(task, size, &|run, job, sink| visit(run, job, backend, sink)).len();
    let class = Class::of(task.by, Group::C1, size, || 0);
    Ok(Tally::from_iter([(class, Counts::new(sets as u128, 0).into())]).keeping(task.only))
}

fn probe(run: &Run, job: &Job, steps: u32) -> Option<Probed> {
    let is_on_board = job.term == Term::Minimal && run.task().board().is_some();
    let is_pruned = is_on_board && price::Search::of(run, job) != price::Search::Halves;
    is_pruned.then(|| Probed::Halves(probe::halves(&Search::new(run, job), steps)))
}

fn visit(run: &Run, job: &Job, backend: Option<Backend>, sink: &mut dyn Sink) {
    match backend {
        _ if job.term == Joined::Open.into() => unreachable!("open paths are listed by Algorithm 1"),
        _ if job.term == Joined::Magic.into() => magic::search(&run.task(), job, &mut |cells, stabiliser| {
            let uncrossed = magic::crossings(cells).next().is_none();
            sink.cycle(&Found { cells, size: Board::around(cells).size(), stabiliser, uncrossed });
            !sink.is_done()
        }),
        _ if job.term == Term::CellSets => {
            let size = BoxSize::new(job.start, job.end);
            cell_sets::visit(&run.task(), size, &|run, job, sink| visit(run, job, backend, sink), sink);
        }
        None => reference::search(&Search::new(run, job), sink),
        Some(backend) => tuned::search(&Search::new(run, job), backend, sink),
    }
}
