//! The paper's Algorithm 2, written plainly: join every two halves, and keep the minimal cycles.

use crate::minimal::{Search, keep_if_minimal, prefix_number};
use crate::sink::Sink;
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Cell, Slice};

pub(crate) fn search(job: &Search, sink: &mut dyn Sink) {
    let (moves, mut halves) = (job.leaper.moves(), Vec::new());
    grow(job, &moves, &mut vec![job.start], &mut halves);
    let touches_left = |half: &[Cell]| half.iter().any(|cell| cell.column == 0);
    for first in halves.iter().filter(|half| job.slice.holds(prefix_number(&half[..=Slice::depth(job.half)], &moves))) {
        unwind_if_stopped();
        // The smaller first move leads, which fixes the direction.
        for second in halves.iter().filter(|second| first[1] < second[1]) {
            let way_back = &second[1..job.half];
            if (touches_left(first) || touches_left(second)) && !way_back.iter().any(|cell| first.contains(cell)) {
                let cycle: Vec<Cell> = first.iter().chain(way_back.iter().rev()).copied().collect();
                keep_if_minimal(job, &cycle, sink);
            }
        }
    }
}

/// Collects the paths of k/2 moves from the start to the endpoint.
fn grow(job: &Search, moves: &[Cell], path: &mut Vec<Cell>, halves: &mut Vec<Vec<Cell>>) {
    let (moves_left, last) = (job.half + 1 - path.len(), path[path.len() - 1]);
    if (job.end.row - last.row).abs().max((job.end.column - last.column).abs()) > moves_left as i32 * job.leaper.reach()
    {
        return;
    }
    if moves_left == 0 {
        unwind_if_stopped();
        return halves.push(path.clone());
    }
    for next in moves.iter().map(|&step| last + step) {
        if job.allows(next) && !path.contains(&next) {
            path.push(next);
            grow(job, moves, path, halves);
            path.pop();
        }
    }
}
