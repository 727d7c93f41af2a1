//! The arcs and tails of a pattern, read from the brackets of its ends.

use super::bound::{Bound, Distances};
use super::frontier::{Ends, OFFSET, OPENS, TAIL};

/// An arc or a tail.
#[derive(Clone, Copy)]
pub struct Arc {
    /// The places of its ends in the frontier. A tail has one.
    pub first: u8,
    pub last: u8,
    /// Their offsets. A tail's second is `anywhere`.
    pub from: u8,
    pub to: u8,
    /// The bound for those before it in the list.
    pub earlier: Bound,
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
}

impl Arcs {
    pub const NONE: Self = Self {
        list: [Arc { first: 0, last: 0, from: 0, to: 0, earlier: Bound::EMPTY }; Ends::CAPACITY],
        len: 0,
        occupied: 0,
    };

    /// Becomes those of `ends`, and returns the bound for them all.
    #[inline(always)]
    pub fn read(&mut self, ends: Ends, distances: &Distances) -> Bound {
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
            self.list[len] = Arc { first, last, from, to, earlier: all };
            (all, len) = (all.and(distances.between(from, to)), len + 1);
        }
        (self.occupied, self.len) = (occupied, len);
        all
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
