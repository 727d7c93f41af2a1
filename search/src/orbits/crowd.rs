//! Pruning for a path that takes up much of its board.
//!
//! Each orbit that a part has yet to claim, except the last, is both entered and left. So it needs two
//! neighbours among the orbits that are still free and the one that the part is at.

use super::graph::{Graph, NONE, Step};
use super::plane::Bounds;
use knightloop_shared::BoxSize;

/// A set of orbits. A board of 64 cells, lying either way round and anywhere along a mirror, has fewer.
type Orbits = u128;

pub(super) struct Crowd<'a> {
    boxes: &'a [Bounds],
    limit: BoxSize,
    neighbours: Vec<Orbits>,
    /// Those that a part may claim last.
    finishers: Orbits,
}

/// What is left for the rest of a part.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Room {
    free: Orbits,
    /// The free orbits that have just one neighbour, and so could only come last.
    stuck: Orbits,
    head: u32,
    bounds: Bounds,
}

impl<'a> Crowd<'a> {
    /// `None` if there are too many orbits for a set.
    pub fn new(graph: &'a Graph, limit: BoxSize) -> Option<Self> {
        if graph.orbits.len() > Orbits::BITS as usize {
            return None;
        }
        let (mut neighbours, mut finishers) = (vec![0; graph.orbits.len()], 0);
        for step in (0..graph.cells.len() as u32).flat_map(|state| graph.steps(state)).filter(|step| step.orbit != NONE)
        {
            let onward = graph.steps(step.to);
            finishers |= Orbits::from(onward.iter().all(|next| next.orbit == NONE)) << step.orbit;
            for next in onward.iter().filter(|next| next.orbit != NONE && next.orbit != step.orbit) {
                neighbours[step.orbit as usize] |= 1 << next.orbit;
                neighbours[next.orbit as usize] |= 1 << step.orbit;
            }
        }
        Some(Self { boxes: &graph.orbits, limit, neighbours, finishers })
    }

    /// The room before the first move.
    pub fn whole(&self) -> Room {
        Room { free: Orbits::MAX >> (Orbits::BITS as usize - self.boxes.len()) & !(1 << NONE), ..Room::default() }
    }

    /// The room after `step`, which makes the box `bounds`, unless it is too little for `left` more orbits.
    #[inline(always)]
    pub fn after(&self, room: &Room, step: &Step, bounds: Bounds, left: usize) -> Option<Room> {
        let head: Orbits = 1 << step.orbit;
        if room.free & !room.stuck & head == 0 {
            return None;
        }
        let (mut free, mut stuck) = (room.free & !head, room.stuck);
        let mut suspects = self.neighbours[room.head as usize] & free;
        if bounds != room.bounds {
            let too_far = (0..).zip(self.boxes).filter(|&(_, &own)| !bounds.with(own).size().fits(self.limit));
            free &= !too_far.fold(0, |set: Orbits, (orbit, _): (u32, _)| set | 1 << orbit);
            suspects = free;
        }
        while suspects != 0 {
            let (ways, orbit) = (
                self.neighbours[suspects.trailing_zeros() as usize] & (free | head),
                suspects & suspects.wrapping_neg(),
            );
            suspects ^= orbit;
            if ways & ways.wrapping_sub(1) != 0 {
                continue;
            }
            if ways != 0 && self.finishers & orbit != 0 {
                stuck |= orbit;
            } else {
                free ^= orbit;
                suspects |= ways & free;
            }
        }
        let usable = (free & !stuck).count_ones() as usize + usize::from(free & stuck != 0);
        (usable >= left && free & self.finishers != 0).then_some(Room { free, stuck, head: step.orbit, bounds })
    }
}
