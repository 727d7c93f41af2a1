//! Algorithm 1 as the paper gives it: grow every path from the start, and keep those that close minimally.

use crate::minimal::{Search, crosses, keep_if_minimal, prefix_number};
use crate::sink::Sink;
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Cell, Column, Slice};

pub(super) fn search(job: &Search, sink: &mut dyn Sink) {
    extend(job, &job.leaper.moves(), &mut vec![job.start], sink);
}

fn extend(job: &Search, moves: &[Cell], path: &mut Vec<Cell>, sink: &mut dyn Sink) {
    let (made, last) = (path.len() - 1, path[path.len() - 1]);
    if made == Slice::depth(job.half) && !job.slice.holds(prefix_number(path, moves)) {
        return;
    }
    // The job's cycles are at its endpoint after k/2 moves, and back at the start after k.
    let (goal, moves_left) =
        if made <= job.half { (job.end, job.half - made) } else { (job.start, 2 * job.half - made) };
    if (goal.row - last.row).abs().max((goal.column - last.column).abs()) > moves_left as i32 * job.leaper.reach() {
        return;
    }
    if path.len() == 2 * job.half {
        if job.leaper.is_move(job.start - last) {
            keep_if_minimal(job, path, sink);
        }
        return;
    }
    unwind_if_stopped();
    for next in moves.iter().map(|&step| last + step) {
        if job.allows(next) && !path.contains(&next) && !(job.only == Some(Column::Uncrossed) && crosses(path, next)) {
            path.push(next);
            extend(job, moves, path, sink);
            path.pop();
        }
    }
}
