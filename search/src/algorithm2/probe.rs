//! Estimates the halves of a job on a board, where the plan's weights know nothing of a short side or a crowd.

use super::region::{Node, Region};
use crate::minimal::{Search, crosses};
use crate::sampler::Sampler;
use crate::vector::bits;
use knightloop_shared::{Board, Cell, Column};

pub(super) fn halves(job: &Search, steps: u32) -> f64 {
    let Some(region) = Region::new(job) else { return 0.0 };
    let start = &region.nodes[0];
    let pass = |sampler: &mut Sampler| extend(&region, start, start.landmarks, &mut vec![job.start], sampler);
    Sampler::children(job.half, steps, pass)[job.half - 1]
}

fn extend(region: &Region, node: &Node, landmarks: u8, half: &mut Vec<Cell>, sampler: &mut Sampler) {
    let (job, made) = (&region.job, half.len() - 1);
    if made == job.half {
        return;
    }
    let far = half.iter().fold(Cell::ORIGIN, |far, cell| Cell::new(far.row.max(cell.row), far.column.max(cell.column)));
    let is_allowed = |next: &&Node| {
        !half.contains(&next.cell)
            && Board::around(&[Cell::ORIGIN, far, next.cell]).size().fits(job.limit)
            && !(job.only == Some(Column::Uncrossed) && crosses(half, next.cell))
    };
    let ranks = bits(node.onward[made][usize::from(landmarks)].into());
    let onward: Vec<&Node> = ranks.map(|rank| &region.nodes[usize::from(node.next[rank])]).filter(is_allowed).collect();
    for next in sampler.pick(made, &onward) {
        half.push(next.cell);
        extend(region, next, landmarks | next.landmarks, half, sampler);
        half.pop();
    }
}
