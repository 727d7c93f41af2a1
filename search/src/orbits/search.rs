//! The tuned search: a graph for each frame, and then a join or a walk through it.

use super::frame::{Family, Frame};
use super::graph::{Graph, Step};
use super::join;
use super::part::Share;
use super::plane::Plane;
use super::walk::{Crossings, Piece, Walker};
use crate::sampler::Sampler;
use crate::vector::Backend;
use knightloop_shared::price::Probed;
use knightloop_shared::{BoxSize, Cell, Counts};

/// A board is crowded when it has at most this many cells for each of the path's. On a roomier one,
/// minding the crowd costs more than it prunes.
const CROWDED: usize = 2;

/// So many frames are probed, and stand for the others.
const PROBED_FRAMES: usize = 12;
/// Making a state of a graph takes as long as this many nodes of a walk.
const NODES_PER_STATE: f64 = 30.0;

/// One slice of a family.
pub(super) struct Search {
    pub family: Family,
    pub crossings: Crossings,
    pub share: Share,
}

impl Search {
    /// The number of paths, and of uncrossed ones. The family must have no limit.
    pub fn count(&self, backend: Backend) -> Counts {
        let mut counts = [0; 2];
        self.for_each_graph(|frame, graph, walker| {
            let mut found = [0; 2];
            if frame.moves >= join::LEAST_MOVES {
                found = join::count(graph, walker, frame.moves, backend);
            } else {
                walk(frame, walker, |part| found = [found[0] + 1, found[1] + u64::from(part.uncrossed)]);
            }
            counts = [0, 1].map(|column| counts[column] + u128::from(found[column]));
        });
        Counts::new(counts[0], counts[1])
    }

    /// The paths and the uncrossed ones in each box that has any.
    pub fn boxes(&self) -> impl Iterator<Item = (BoxSize, Counts)> {
        let sides = 2 * self.family.radius() as u32 + 2;
        let mut sums = vec![[0u64; 2]; (sides * sides) as usize];
        self.for_each_graph(|frame, _, walker| {
            walk(frame, walker, |part| {
                let size = part.bounds.size();
                let [all, uncrossed] = &mut sums[(size.short() * sides + size.long()) as usize];
                (*all, *uncrossed) = (*all + 1, *uncrossed + u64::from(part.uncrossed));
            });
        });
        (0..).zip(sums).filter(|(_, sum)| sum[0] > 0).map(move |(place, [all, uncrossed]): (u32, _)| {
            (BoxSize::new(place / sides, place % sides), Counts::new(all.into(), uncrossed.into()))
        })
    }

    /// Shows `each` every path's cells.
    pub fn paths(&self, mut each: impl FnMut(&[Cell])) {
        let (mut cells, mut path) = (vec![Cell::ORIGIN], Vec::new());
        self.for_each_graph(|frame, graph, walker| {
            walk(frame, walker, |part| {
                cells.truncate(1);
                cells.extend(part.steps.iter().map(|step| graph.cells[step.to as usize]));
                frame.unfold(&cells, &mut path);
                each(&path);
            });
        });
    }

    /// The size of a walk through all frames, from about `steps` nodes.
    pub fn probe(&self, steps: u32) -> Probed {
        let frames = self.family.frames().len();
        // A crowded board has most of its paths in a few frames. Elsewhere, an odd stride does not fall in with
        // the colours, or with a frame's first moves.
        let stride = if self.is_crowded() { 1 } else { (frames / PROBED_FRAMES) | 1 };
        let steps = steps / PROBED_FRAMES as u32;
        let (mut nodes, mut repeated) = (0.0, 0.0);
        self.for_some_graphs(stride, |frame, graph, mut walker| {
            let children = Sampler::children(frame.moves, steps, |sampler| walker.sample(sampler));
            nodes += children.iter().sum::<f64>();
            repeated += children.iter().take(self.share.depth).sum::<f64>();
            repeated += NODES_PER_STATE * graph.cells.len() as f64;
        });
        Probed::Tree { nodes: nodes * stride as f64, repeated: repeated * stride as f64 }
    }

    fn is_crowded(&self) -> bool {
        self.family.limit.is_some_and(|board| (board.short() * board.long()) as usize <= CROWDED * self.family.length)
    }

    fn for_each_graph(&self, each: impl FnMut(&Frame, &Graph, Walker)) {
        self.for_some_graphs(1, each);
    }

    fn for_some_graphs(&self, stride: usize, mut each: impl FnMut(&Frame, &Graph, Walker)) {
        let plane = Plane::new(&self.family);
        for frame in self.family.frames().into_iter().skip(stride / 2).step_by(stride) {
            crate::stop::unwind_if_stopped();
            let first_rank = plane.steps.partition_point(|&step| step < frame.first);
            if self.share.depth == 1 && !self.share.holds(&frame, [first_rank].into_iter()) {
                continue;
            }
            let Some(graph) = Graph::new(&frame, &plane, self.crossings != Crossings::Ignore) else { continue };
            let mut walker = Walker::new(&graph, &frame, plane.limit, self.crossings, self.share);
            if self.is_crowded() {
                walker.mind_the_crowd();
            }
            each(&frame, &graph, walker);
        }
    }
}

fn walk(frame: &Frame, mut walker: Walker, mut each: impl FnMut(Piece)) {
    walker.walk(&Step::START, 0..frame.moves, &mut each);
}
