//! Depth-first search of a tree of paths, and an estimate of its size.

use crate::sampler::Sampler;
use crate::sink::Sink;
use crate::stop::unwind_if_stopped;
use knightloop_shared::Slice;
use knightloop_shared::price::Probed;

/// Nodes between two looks at whether to stop: a few milliseconds.
const NODES_PER_CHECK: u32 = 1 << 14;

/// A path that grows and shrinks by one move at a time.
pub(super) trait Walk {
    /// The moves of a whole path.
    fn moves_to_make(&self) -> usize;

    /// Adds the ranks of the moves that are worth trying next. The last is tried first.
    fn choices(&self, ranks: &mut Vec<u8>);

    fn advance(&mut self, rank: u8);

    fn retreat(&mut self);

    /// Gives the sink what the whole path counts for, if anything.
    fn report(&self, sink: &mut dyn Sink);
}

pub(super) fn search(walk: &mut dyn Walk, slice: Slice, sink: &mut dyn Sink) {
    let (length, mut nodes) = (walk.moves_to_make(), 0u32);
    let slice_depth = Slice::depth(length);
    // The untried moves of all levels, and for each move that was made, its rank and where its level's choices start.
    let (mut untried, mut made) = (Vec::new(), Vec::<(u8, usize)>::new());
    let mut descends = true;
    loop {
        if descends && made.len() == length {
            walk.report(sink);
        } else if descends {
            walk.choices(&mut untried);
        }
        while made.last().is_some_and(|&(_, level)| level == untried.len()) {
            made.pop();
            walk.retreat();
        }
        let Some(rank) = untried.pop() else { return };
        walk.advance(rank);
        made.push((rank, untried.len()));
        descends = made.len() != slice_depth
            || slice.holds(made.iter().fold(0, |number, &(rank, _)| number * 8 + u64::from(rank)));
        nodes = nodes.wrapping_add(1);
        if nodes.is_multiple_of(NODES_PER_CHECK) {
            unwind_if_stopped();
            if sink.is_done() {
                return;
            }
        }
    }
}

pub(super) fn probe(walk: &mut dyn Walk, steps: u32) -> Probed {
    let length = walk.moves_to_make();
    let nodes = Sampler::children(length, steps, |sampler| sample(walk, 0, sampler));
    Probed::Tree { nodes: nodes.iter().sum(), repeated: nodes[..Slice::depth(length)].iter().sum() }
}

fn sample(walk: &mut dyn Walk, made: usize, sampler: &mut Sampler) {
    if made < walk.moves_to_make() {
        let mut ranks = Vec::new();
        walk.choices(&mut ranks);
        for &rank in sampler.pick(made, &ranks) {
            walk.advance(rank);
            sample(walk, made + 1, sampler);
            walk.retreat();
        }
    }
}
