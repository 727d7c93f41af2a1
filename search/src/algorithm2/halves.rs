//! Grows the paths of k/2 moves from a job's start to its endpoint, in lexicographic order.

use super::crossing::Conflicts;
use super::half::Half;
use super::minimality::{Demands, Reach};
use super::moves::{MOST_MOVES, prefix};
use super::region::{Node, Region};
use crate::stop::unwind_if_stopped;
use crate::vector::bits;
use knightloop_shared::{Column, Slice};

/// A job looks whether it is cancelled at each path of this many moves: often enough, and seldom enough to be free.
const CHECKPOINT_MOVES: usize = 6;
/// The halves that a job makes room for at first.
const FIRST_ROOM: usize = 1 << 14;

/// Halves in lexicographic order, with what each demands of the box.
#[derive(Default)]
pub(super) struct Halves {
    pub list: Vec<Half>,
    pub demands: Vec<Demands>,
    pub reach: Reach,
}

/// Takes a chunk of halves, with whether they are all that the job has. Returns whether to go on.
type Consumer<'a> = &'a mut dyn FnMut(&Halves, bool) -> bool;

struct Grower<'a> {
    region: &'a Region,
    slice: Slice,
    chunk: usize,
    /// How many halves the lists have room for.
    room: usize,
    memos: [i32; MOST_MOVES],
    halves: Halves,
    is_all: bool,
    stopped: bool,
    consume: Consumer<'a>,
}

/// Passes on the halves of `slice` whose first move has at least `least_rank`, `chunk` at a time.
pub(super) fn grow(region: &Region, slice: Slice, least_rank: usize, chunk: usize, consume: Consumer) {
    let is_all = slice == Slice::WHOLE && least_rank == 0;
    let mut grower = Grower {
        region,
        slice,
        chunk,
        room: 0,
        memos: [0; MOST_MOVES],
        halves: Halves::default(),
        is_all,
        stopped: false,
        consume,
    };
    let start = &region.nodes[0];
    // The join looks for crossings only between uncrossed halves, so calling none uncrossed skips that work.
    let uncrossed = Column::Uncrossed.is_in(region.job.only);
    let empty = Half { forward: 0, backward: 0, leaders: start.leaders, uncrossed, landmarks: start.landmarks };
    grower.extend(start, 0, &empty, (0xff_u32 << least_rank) as u8);
    if !grower.stopped && !grower.halves.list.is_empty() {
        (grower.consume)(&grower.halves, grower.is_all);
    }
}

impl<'a> Grower<'a> {
    /// Tries the moves in `ranks` from `node`, where `half` has arrived after `made` moves.
    fn extend(&mut self, node: &Node, made: usize, half: &Half, ranks: u8) {
        let (region, length) = (self.region, self.region.job.half);
        if made == CHECKPOINT_MOVES {
            unwind_if_stopped();
        }
        let (revisits, crosses) = region.conflicts.at(node.spot, &self.memos[..made]);
        for rank in bits((ranks & !revisits & node.onward[made][usize::from(half.landmarks) % 8]).into()) {
            let (next, longer) = self.step(node, made, half, rank, crosses);
            if !self.is_wanted(&longer, made + 1) {
                continue;
            }
            self.memos[made] = Conflicts::memo(node.spot, rank);
            if made + 2 < length {
                self.extend(next, made + 1, &longer, 0xff);
                continue;
            }
            // The last move is forced, and no earlier one visits the endpoint.
            let crosses = if longer.uncrossed { region.conflicts.at(next.spot, &self.memos[..=made]).1 } else { 0 };
            let (_, whole) = self.step(
                next,
                made + 1,
                &longer,
                next.onward[made + 1][usize::from(longer.landmarks) % 8].trailing_zeros() as usize & 7,
                crosses,
            );
            if self.is_wanted(&whole, length) {
                self.push(whole);
            }
        }
    }

    #[inline(always)]
    fn is_wanted(&self, half: &Half, made: usize) -> bool {
        let short = self.region.job.limit.short() as usize;
        (made != Slice::depth(self.region.job.half) || self.slice.holds(prefix(half.forward, made)))
            && half.leaders.height().min(half.leaders.width()) < short
            && (half.uncrossed || self.region.job.only != Some(Column::Uncrossed))
            && !self.stopped
    }

    #[inline(always)]
    fn push(&mut self, half: Half) {
        if self.halves.list.len() == self.room {
            self.make_room();
        }
        let demands = Demands::of(&half, self.region);
        self.halves.reach.include(&demands);
        self.halves.list.push(half);
        self.halves.demands.push(demands);
    }

    /// Makes the lists longer, or passes them on once they hold a chunk.
    #[cold]
    fn make_room(&mut self) {
        if self.room < self.chunk {
            // Lists that only doubled would be copied twice as much.
            self.room = (4 * self.room).max(FIRST_ROOM).min(self.chunk);
            self.halves.list.reserve_exact(self.room - self.halves.list.len());
            self.halves.demands.reserve_exact(self.room - self.halves.demands.len());
            return;
        }
        self.is_all = false;
        self.stopped = !(self.consume)(&self.halves, false);
        self.halves.list.clear();
        self.halves.demands.clear();
    }

    #[inline(always)]
    fn step(&self, node: &Node, made: usize, half: &Half, rank: usize, crosses: u8) -> (&'a Node, Half) {
        let next = &self.region.nodes[usize::from(node.next[rank])];
        let longer = Half {
            forward: half.forward | (rank as u64) << (61 - 3 * made),
            backward: half.backward >> 3 | ((self.region.moves.len() - 1 - rank) as u64) << 61,
            leaders: half.leaders.with(&next.leaders, made + 1),
            uncrossed: half.uncrossed & (crosses >> rank & 1 == 0),
            landmarks: half.landmarks | next.landmarks,
        };
        (next, longer)
    }
}
