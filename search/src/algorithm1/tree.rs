//! Depth-first search of a tree of paths, and Knuth's estimate of its size.

use crate::engine::Probed;
use crate::sink::Sink;
use crate::stop::checkpoint;
use knightloop_shared::Slice;
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

/// Nodes between two looks at whether to stop: a few milliseconds.
const NODES_PER_CHECK: u32 = 1 << 14;

/// Deep branches count as several probes, so that probing takes the same time on every board.
const STEPS_PER_PROBE: u64 = 8;
/// A step down a random branch takes as long as this many nodes of the search, most of which end at once.
const NODES_PER_PROBE_STEP: u64 = 3;

/// A path that grows and shrinks by one move at a time.
pub(super) trait Walk {
    /// What a node costs on an AVX2 core.
    fn micros_per_node(&self) -> f64;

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
            checkpoint();
            if sink.is_done() {
                return;
            }
        }
    }
}

/// Follows random branches, and scales each by the choices that it passed over.
pub(super) fn probe(walk: &mut dyn Walk, probes: u32) -> Probed {
    let (mut random, mut ranks) = (ChaCha8Rng::seed_from_u64(1), Vec::new());
    let (mut nodes, mut steps) = (0.0, 1);
    let mut followed = 0;
    while followed < probes && steps < STEPS_PER_PROBE * u64::from(probes) {
        followed += 1;
        let (mut made, mut branches) = (0, 1.0);
        while made < walk.moves_to_make() {
            ranks.clear();
            walk.choices(&mut ranks);
            let Some(&rank) = ranks.choose(&mut random) else { break };
            walk.advance(rank);
            branches *= ranks.len() as f64;
            (made, nodes, steps) = (made + 1, nodes + branches, steps + 1);
        }
        (0..made).for_each(|_| walk.retreat());
    }
    Probed {
        nodes: nodes / f64::from(followed),
        steps: NODES_PER_PROBE_STEP * steps,
        micros_per_node: walk.micros_per_node(),
    }
}
