//! Counts a frame's parts without building them, on the unbounded board.
//!
//! A part is a *head* and a *tail* that meet in one state and share no orbit. The tails from a state are
//! bit-sliced, one bit each, so a head is tested against a whole block of them with a row for each move.

use super::graph::{Graph, Step};
use super::walk::{Piece, Walker};
use crate::vector::{Backend, Cpu, Task, Vector, Words, lanes_mut};

/// Longer heads would make the tails fewer, but all the heads of a frame are held at once.
const MOST_HEAD_MOVES: usize = 8;
/// The fewest moves of a part that are worth a join.
pub(super) const LEAST_MOVES: usize = 8;
/// Vectors in a row. More would share a head's cost among more tails, and leave small blocks emptier.
const VECTORS: usize = 2;
const BLOCK: usize = 512 * VECTORS;

type Row = [Words; VECTORS];
const EMPTY: Row = [Words::ZERO; VECTORS];

/// A short head is filled up with its last move.
struct Head {
    orbits: [u32; MOST_HEAD_MOVES],
    edges: Option<[u32; MOST_HEAD_MOVES]>,
}

/// The number of parts of `moves` moves, and of those that unfold without a crossing. If the walker
/// avoids crossings, only the second means anything.
pub(super) fn count(graph: &Graph, mut walker: Walker, moves: usize, backend: Backend) -> [u64; 2] {
    let cut = (moves / 2 + 1).min(MOST_HEAD_MOVES);
    let mut heads: Vec<Vec<Head>> = graph.cells.iter().map(|_| Vec::new()).collect();
    walker.walk(&Step::START, 0..cut, &mut |Piece { steps, uncrossed, .. }| {
        let steps: [_; MOST_HEAD_MOVES] = std::array::from_fn(|i| &steps[i.min(cut - 1)]);
        let head = Head { orbits: steps.map(|step| step.orbit), edges: uncrossed.then(|| steps.map(|step| step.edge)) };
        heads[steps[cut - 1].to as usize].push(head);
    });
    let (mut block, mut counts) = (Block::new(graph), [0; 2]);
    for (to, heads) in (0..).zip(&heads).filter(|(_, heads)| !heads.is_empty()) {
        let arrival = Step { to, orbit: heads[0].orbits[cut - 1], ..Step::START };
        let mut join = |block: &mut Block| {
            let [all, uncrossed] = backend.run(Join { heads, block });
            counts = [counts[0] + all, counts[1] + uncrossed];
            block.clear();
        };
        walker.walk(&arrival, cut..moves, &mut |tail| {
            block.add(graph, &tail);
            if block.len == BLOCK {
                join(&mut block);
            }
        });
        join(&mut block);
    }
    counts
}

/// Tails from one state.
struct Block {
    len: usize,
    all: Row,
    uncrossed: Row,
    /// For each orbit, the tails that claim it.
    claiming: Vec<Row>,
    /// For each edge, the uncrossed tails that cross it.
    crossing: Vec<Row>,
}

impl Block {
    fn new(graph: &Graph) -> Self {
        let (claiming, crossing) = (vec![EMPTY; graph.orbits.len()], vec![EMPTY; graph.edge_count()]);
        Self { len: 0, all: EMPTY, uncrossed: EMPTY, claiming, crossing }
    }

    #[inline(always)]
    fn add(&mut self, graph: &Graph, tail: &Piece) {
        let (lane, bit) = (self.len % BLOCK / 64, 1 << (self.len % 64));
        let set = |row: &mut Row| lanes_mut(row)[lane] |= bit;
        set(&mut self.all);
        tail.steps.iter().for_each(|step| set(&mut self.claiming[step.orbit as usize]));
        if tail.uncrossed {
            set(&mut self.uncrossed);
            for step in tail.steps {
                graph.crossers(step.edge).iter().for_each(|&edge| set(&mut self.crossing[edge as usize]));
            }
        }
        self.len += 1;
    }

    fn clear(&mut self) {
        if self.uncrossed != EMPTY {
            self.crossing.fill(EMPTY);
        }
        self.claiming.fill(EMPTY);
        (self.len, self.all, self.uncrossed) = (0, EMPTY, EMPTY);
    }
}

struct Join<'a> {
    heads: &'a [Head],
    block: &'a Block,
}

impl Task for Join<'_> {
    type Output = [u64; 2];

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) -> [u64; 2] {
        let (Self { heads, block }, mut all, mut uncrossed) = (self, cpu.splat(0), cpu.splat(0));
        for v in 0..block.len.div_ceil(512).min(VECTORS) {
            for head in heads {
                let mut tails = cpu.load(&block.all[v]);
                for orbit in head.orbits {
                    tails = tails.without(cpu.load(&block.claiming[orbit as usize][v]));
                }
                all = all.add(tails.count_ones());
                if let Some(edges) = head.edges {
                    tails = tails.and(cpu.load(&block.uncrossed[v]));
                    for edge in edges {
                        tails = tails.without(cpu.load(&block.crossing[edge as usize][v]));
                    }
                    uncrossed = uncrossed.add(tails.count_ones());
                }
            }
        }
        [all.sum(), uncrossed.sum()]
    }
}
