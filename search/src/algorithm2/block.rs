//! Second halves, transposed: each row has one bit for each half of the block.
//!
//! The 64 halves of a word share their height and width, so what depends on the box alone is
//! decided on masks with one bit a word.

use super::firsts::Firsts;
use super::half::Half;
use super::halves::Halves;
use super::minimality::Demands;
use super::moves::rank;
use super::region::Region;
use super::row::{EMPTY, Row, Slot, VECTORS};
use super::ties::Ties;
use crate::vector::{Backend, Cpu, Task, Vector, lanes};

/// How many moves from each end of a second half get rows, to continue ties into it. Each costs 16
/// rows a block, and leaves about a seventh of the open ties to be settled one by one.
pub(super) const END_MOVES: usize = 4;

/// From this many halves on, a block keeps to one first move, and so skips the first halves that it
/// rules out. With fewer, the words that this leaves part empty cost more than it saves.
const SORTED_BY_RANK: usize = 30_000;

/// Up to 64 halves that agree on all but their moves.
#[derive(Debug, Clone, Copy)]
pub(super) struct Word<'a> {
    pub members: &'a [u32],
    pub height: u8,
    pub width: u8,
    pub touches_left: bool,
    pub uncrossed: bool,
}

/// The second halves that may have a partner, sorted so that words can be cut from them.
pub(super) struct Seconds<'a> {
    pub halves: &'a [Half],
    demands: &'a [Demands],
    order: Vec<u32>,
    /// Where each class ends in `order`.
    ends: Vec<u32>,
}

impl<'a> Seconds<'a> {
    pub fn new(region: &Region, firsts: &Firsts, halves: &'a Halves) -> Self {
        let early =
            halves.list.partition_point(|half| firsts.least_rank.is_none_or(|least| rank(half.forward, 0) <= least));
        let (halves, demands) = (&halves.list[early..], &halves.demands[early..]);
        let side = region.job.limit.long() as usize;
        let ranks = if halves.len() < SORTED_BY_RANK { 1 } else { 8 };
        let classes = ranks * 4 * side * side;
        let class = |(half, demands): (&Half, &Demands)| {
            let kind = (rank(half.forward, 0) & (ranks - 1)) * 4
                + usize::from(demands.touches_left) * 2
                + usize::from(half.uncrossed);
            let class = (kind * side + usize::from(demands.height)) * side + usize::from(demands.width);
            (if firsts.reach.meets(demands) { class } else { classes }) as u32
        };
        let class_of: Vec<u32> = halves.iter().zip(demands).map(class).collect();
        let mut ends = vec![0; classes + 2];
        class_of.iter().for_each(|&class| ends[class as usize + 1] += 1);
        (1..ends.len()).for_each(|class| ends[class] += ends[class - 1]);
        let mut order = vec![0; halves.len()];
        for (index, &class) in (0..).zip(&class_of) {
            order[ends[class as usize] as usize] = index;
            ends[class as usize] += 1;
        }
        ends.truncate(classes);
        ends.dedup();
        Self { halves, demands, order, ends }
    }

    pub fn words(&self) -> Vec<Word<'_>> {
        let classes =
            [0].iter().chain(&self.ends).zip(&self.ends).map(|(&from, &to)| &self.order[from as usize..to as usize]);
        let words = classes.flat_map(|class| class.chunks(64)).map(|members| {
            let Demands { height, width, touches_left, .. } = self.demands[members[0] as usize];
            Word { members, height, width, touches_left, uncrossed: self.halves[members[0] as usize].uncrossed }
        });
        words.collect()
    }
}

pub(super) struct Block {
    /// For each node, the halves that visit it.
    pub visits: Vec<Row>,
    /// For each edge, the uncrossed halves that cross it.
    pub crosses: Vec<Row>,
    uses: Vec<Row>,
    /// The halves by the rank of each move from the start, and from the endpoint.
    pub moves: [[[Row; 8]; END_MOVES]; 2],
    /// For each rank, the halves whose first move has a higher one.
    pub later: [Row; 8],
    /// The words of those rows that are not empty.
    pub later_words: [u32; 8],
    /// For each height and width, the words that reach it.
    pub as_tall: [u32; 256],
    pub as_wide: [u32; 256],
    pub touching_left: u32,
    pub uncrossed: u32,
}

impl Block {
    pub fn new(region: &Region) -> Box<Self> {
        Box::new(Self {
            visits: vec![EMPTY; region.nodes.len()],
            crosses: vec![EMPTY; region.edge_count()],
            uses: vec![EMPTY; region.edge_count()],
            moves: [[[EMPTY; 8]; END_MOVES]; 2],
            later: [EMPTY; 8],
            later_words: [0; 8],
            as_tall: [0; 256],
            as_wide: [0; 256],
            touching_left: 0,
            uncrossed: 0,
        })
    }

    /// Transposes at most a row of words, and gives their halves to `ties`.
    pub fn fill(&mut self, region: &Region, seconds: &Seconds, words: &[Word], ties: &mut Ties, backend: Backend) {
        let mask =
            |has: &dyn Fn(&Word) -> bool| (0..).zip(words).fold(0, |mask, (i, word)| mask | u32::from(has(word)) << i);
        (self.touching_left, self.uncrossed) = (mask(&|word| word.touches_left), mask(&|word| word.uncrossed));
        for extent in 0..region.job.limit.long() as u8 {
            self.as_tall[usize::from(extent)] = mask(&|word| word.height >= extent);
            self.as_wide[usize::from(extent)] = mask(&|word| word.width >= extent);
        }
        self.visits.fill(EMPTY);
        self.moves.as_flattened_mut().as_flattened_mut().fill(EMPTY);
        if self.uncrossed != 0 {
            self.uses.fill(EMPTY);
        }
        ties.clear();
        for (first_slot, word) in (0..).step_by(64).zip(words) {
            for (slot, &member) in (first_slot..).map(Slot).zip(word.members) {
                let half = &seconds.halves[member as usize];
                for (edge, node) in region.trace(half.forward) {
                    slot.set(&mut self.visits[usize::from(node)]);
                    if word.uncrossed {
                        slot.set(&mut self.uses[usize::from(edge)]);
                    }
                }
                for i in 0..END_MOVES {
                    slot.set(&mut self.moves[0][i][rank(half.forward, i)]);
                    slot.set(&mut self.moves[1][i][rank(half.backward, i)]);
                }
                ties.add(region, half, &seconds.demands[member as usize], slot);
            }
        }
        ties.close();
        backend.run(Unions { block: self, region });
        self.later_words =
            self.later.map(|row| (0..).zip(lanes(&row)).fold(0, |mask, (i, &word)| mask | u32::from(word != 0) << i));
    }
}

/// Makes the rows that are unions of other rows.
struct Unions<'a> {
    block: &'a mut Block,
    region: &'a Region,
}

impl Task for Unions<'_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) {
        let Self { block, region } = self;
        for rank in (0..7).rev() {
            for v in 0..VECTORS {
                block.later[rank][v] =
                    cpu.load(&block.later[rank + 1][v]).or(cpu.load(&block.moves[0][0][rank + 1][v])).words();
            }
        }
        if block.uncrossed == 0 {
            return;
        }
        for (edge, crosses) in block.crosses.iter_mut().enumerate() {
            let mut union = [cpu.splat(0); VECTORS];
            for &crosser in region.crossers(edge) {
                let row = &block.uses[usize::from(crosser)];
                for v in 0..VECTORS {
                    union[v] = union[v].or(cpu.load(&row[v]));
                }
            }
            for v in 0..VECTORS {
                crosses[v] = union[v].words();
            }
        }
    }
}
