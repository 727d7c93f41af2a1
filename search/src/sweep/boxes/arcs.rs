//! The arcs and tails of a pattern, read from the brackets of its ends.

use super::bound::{Bound, Distances};
use super::frontier::{DIRECTIONS, Ends, OFFSET, OPENS, TAIL};

/// An arc or a tail.
#[derive(Clone, Copy)]
pub struct Arc {
    /// The places of its ends in the frontier. A tail has one.
    pub first: u8,
    pub last: u8,
    /// Their offsets. A tail's second is `anywhere`.
    pub from: u8,
    pub to: u8,
    /// Its bound, and that for all the others.
    pub own: Bound,
    pub others: Bound,
}

impl Arc {
    /// The gaps and ends that it encloses: the places after `first`, up to `last`.
    #[inline]
    fn span(&self) -> u32 {
        (2 << self.last) - (2 << self.first)
    }
}

pub struct Arcs {
    list: [Arc; Ends::CAPACITY],
    len: usize,
    /// The offsets that hold an end.
    pub occupied: u64,
    /// The same for the first 16 offsets, with 4 bits to each, and without the tails.
    pub near: u64,
    /// The bound for them all.
    pub bound: Bound,
}

impl Arcs {
    pub const NONE: Self = Self {
        list: [Arc { first: 0, last: 0, from: 0, to: 0, own: Bound::EMPTY, others: Bound::EMPTY }; Ends::CAPACITY],
        len: 0,
        occupied: 0,
        near: 0,
        bound: Bound::EMPTY,
    };

    /// Becomes those of `ends`.
    #[inline(always)]
    pub fn read(&mut self, ends: Ends, distances: &Distances) {
        let (bytes, mut open, mut all) = (ends.bytes(), 0u64, Bound::EMPTY);
        let (mut occupied, mut len) = (0, 0);
        for (last, &end) in (0u8..).zip(&bytes[..ends.len()]) {
            occupied |= 1 << (end & OFFSET);
            if end & TAIL == OPENS {
                open = open << 4 | u64::from(last);
                continue;
            }
            let (first, to) =
                if end & TAIL == TAIL { (last, distances.anywhere()) } else { (open as u8 & 15, end & OFFSET) };
            open >>= if end & TAIL == TAIL { 0 } else { 4 };
            let from = bytes[usize::from(first)] & OFFSET;
            let own = distances.between(from, to);
            self.list[len] = Arc { first, last, from, to, own, others: all };
            (all, len) = (all.and(own), len + 1);
        }
        let (mut later, mut near) = (Bound::EMPTY, 0);
        for arc in self.list[..len].iter_mut().rev() {
            (arc.others, later) = (arc.others.and(later), later.and(arc.own));
            let bits = [arc.from, arc.to].map(|offset| 1u64.unbounded_shl(DIRECTIONS as u32 * u32::from(offset)));
            near |= if arc.first == arc.last { 0 } else { bits[0] | bits[1] };
        }
        (self.occupied, self.near, self.bound, self.len) = (occupied, near, all, len);
    }

    #[inline]
    pub fn list(&self) -> &[Arc] {
        &self.list[..self.len]
    }

    /// A bit for the gap before each place, if no other arc parts it from `arc`.
    #[inline]
    pub fn facing(&self, arc: &Arc) -> u32 {
        let spans = self.list().iter().filter(|other| other.first != arc.first).map(Arc::span);
        spans.fold(u32::MAX, |gaps, span| gaps & if span >> arc.first & 1 == 1 { span } else { !span })
    }
}
