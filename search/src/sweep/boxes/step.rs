//! Passing one cell: every way to give it its moves to later cells.

use super::bound::{Bound, Distances};
use super::frontier::{CLOSES, DIRECTIONS, Ends, Frontier, OFFSET, OPENS, TAIL};
use super::strip::Exit;

const MOST_ARCS: usize = Ends::CAPACITY / 2;

/// What is known at one cell.
pub struct Step<'a, const WORDS: usize> {
    pub exits: &'a [Exit<WORDS>],
    /// The sides that the cell and each exit's tip touch, by direction.
    pub touched: [u8; DIRECTIONS],
    pub distances: &'a Distances,
}

/// An arc or a tail.
#[derive(Clone, Copy)]
struct Arc {
    /// The places of its ends in the frontier. A tail has one.
    first: u8,
    last: u8,
    /// Their offsets. A tail's second is `anywhere`.
    from: u8,
    to: u8,
    /// The gaps and ends that it encloses: the places after `first`, up to `last`.
    span: u32,
    bound: Bound,
}

/// A frontier that is being followed.
struct Unpacked<'a, const WORDS: usize> {
    frontier: &'a Frontier<WORDS>,
    arcs: [Arc; MOST_ARCS],
    len: usize,
    /// The offsets that hold an end.
    occupied: u64,
}

impl<const WORDS: usize> Unpacked<'_, WORDS> {
    #[inline]
    fn arcs(&self) -> &[Arc] {
        &self.arcs[..self.len]
    }

    #[inline]
    fn bound_without(&self, index: usize) -> Bound {
        let others = self.arcs().iter().enumerate();
        others.fold(Bound::EMPTY, |bound, (other, arc)| if other == index { bound } else { bound.and(arc.bound) })
    }

    /// Whether no arc parts the gap before the place `gap` from `arc`.
    #[inline]
    fn faces(&self, gap: usize, arc: &Arc) -> bool {
        self.arcs()
            .iter()
            .all(|other| other.first == arc.first || (other.span >> gap ^ other.span >> arc.first) & 1 == 0)
    }

    /// Whether `exit` can be the first move of a path to the offset `goal`.
    #[inline]
    fn allows(&self, exit: &Exit<WORDS>, goal: u8) -> bool {
        !self.frontier.blocked.holds(exit.direction) && (self.occupied >> exit.offset & 1 == 0 || exit.offset == goal)
    }
}

impl<const WORDS: usize> Step<'_, WORDS> {
    /// The frontiers of the paths whose first cell this is.
    pub fn begin(&self, blank: &Frontier<WORDS>, open: bool, emit: &mut Vec<Frontier<WORDS>>) {
        let kinds = if open { [TAIL, TAIL] } else { [OPENS, CLOSES] };
        for (index, left) in self.exits.iter().enumerate() {
            let one = Ends::NONE.inserted(0, kinds[0] | left.offset);
            if open && self.affords(blank, self.cost(left.offset, self.distances.anywhere()), &[left]) {
                emit.push(self.drawn(blank, one, &[left], 0));
            }
            for right in self.exits[index + 1..].iter().filter(|_| blank.moves_left >= 2) {
                emit.push(self.drawn(blank, one.inserted(1, kinds[1] | right.offset), &[left, right], 0));
            }
        }
    }

    /// The frontiers that follow `frontier` and may still be finished.
    #[inline]
    pub fn follow(&self, frontier: &Frontier<WORDS>, emit: &mut Vec<Frontier<WORDS>>) {
        let blank = Arc { first: 0, last: 0, from: 0, to: 0, span: 0, bound: Bound::EMPTY };
        let mut from = Unpacked { frontier, arcs: [blank; MOST_ARCS], len: 0, occupied: 0 };
        let bound = self.unpack(&mut from);
        if from.occupied & 1 == 1 {
            return self.extend(&from, emit);
        }
        if self.affords(frontier, bound, &[]) {
            emit.push(self.drawn(frontier, frontier.ends, &[], 0));
        }
        for (index, arc) in from.arcs().iter().enumerate() {
            let through = self.cost(0, arc.from).and(self.cost(0, arc.to));
            if bound.direct - arc.bound.direct + through.direct <= frontier.moves_left.into() {
                let others = from.bound_without(index);
                if self.affords(frontier, others.and(through), &[]) {
                    self.splice(&from, arc, others, emit);
                }
            }
        }
    }

    #[inline(always)]
    fn unpack(&self, unpacked: &mut Unpacked<WORDS>) -> Bound {
        let frontier = unpacked.frontier;
        let (ends, mut open, mut all) = (frontier.ends.bytes(), 0u64, Bound::EMPTY);
        for (last, &end) in (0u8..).zip(&ends[..frontier.ends.len()]) {
            unpacked.occupied |= 1 << (end & OFFSET);
            if end & TAIL == OPENS {
                open = open << 4 | u64::from(last);
                continue;
            }
            let (first, to) =
                if end & TAIL == TAIL { (last, self.distances.anywhere()) } else { (open as u8 & 15, end & OFFSET) };
            open >>= if end & TAIL == TAIL { 0 } else { 4 };
            let from = ends[usize::from(first)] & OFFSET;
            let bound = self.cost(from, to);
            all = all.and(bound);
            unpacked.arcs[unpacked.len] = Arc { first, last, from, to, span: (2 << last) - (2 << first), bound };
            unpacked.len += 1;
        }
        all
    }

    /// The cell is an end. Its strand goes on by one move, or a tail stops here.
    #[inline]
    fn extend(&self, from: &Unpacked<WORDS>, emit: &mut Vec<Frontier<WORDS>>) {
        let index = from.arcs().iter().position(|arc| arc.from == 0 || arc.to == 0).expect("an end is here");
        let (arc, others, frontier) = (&from.arcs[index], from.bound_without(index), from.frontier);
        let (place, goal) = if arc.from == 0 { (arc.first, arc.to) } else { (arc.last, arc.from) };
        if arc.first == arc.last && self.affords(frontier, others, &[]) {
            emit.push(self.drawn(frontier, frontier.ends.removed(place.into()), &[], 0));
        }
        for exit in self.exits {
            if from.allows(exit, goal) && self.affords(frontier, others.and(self.cost(exit.offset, goal)), &[exit]) {
                emit.push(self.drawn(
                    frontier,
                    frontier.ends.flipped(place.into(), exit.offset),
                    &[exit],
                    from.occupied,
                ));
            }
        }
    }

    /// The cell is unused so far. `arc` passes through it and is cut in two, or is a tail that stops here.
    #[inline]
    fn splice(&self, from: &Unpacked<WORDS>, arc: &Arc, others: Bound, emit: &mut Vec<Frontier<WORDS>>) {
        let (frontier, first, last) = (from.frontier, usize::from(arc.first), usize::from(arc.last));
        for (index, left) in self.exits.iter().enumerate() {
            let gap = (from.occupied & left.left).count_ones() as usize;
            if frontier.blocked.holds(left.direction) || !from.faces(gap, arc) {
                continue;
            }
            // The old ends, the kinds of the two new ones, and the offsets that these are to be joined to.
            let mut cut = |ends: Ends, kinds: [u8; 2], goals: [u8; 2]| {
                if !from.allows(left, goals[0]) {
                    return;
                }
                let with_left = others.and(self.cost(left.offset, goals[0]));
                for right in self.exits[index + 1..].iter().filter(|right| from.allows(right, goals[1])) {
                    if self.affords(frontier, with_left.and(self.cost(right.offset, goals[1])), &[left, right]) {
                        let ends = ends.inserted(gap, kinds[1] | right.offset).inserted(gap, kinds[0] | left.offset);
                        emit.push(self.drawn(frontier, ends, &[left, right], from.occupied));
                    }
                }
            };
            if first == last {
                let (old, new) = if first < gap { (OPENS, CLOSES) } else { (CLOSES, OPENS) };
                let ends = frontier.ends.flipped(first, TAIL ^ old);
                cut(ends, [new, TAIL], [arc.from, arc.to]);
                cut(ends, [TAIL, new], [arc.to, arc.from]);
                let stopping = others.and(self.cost(left.offset, arc.from));
                if from.allows(left, arc.from) && self.affords(frontier, stopping, &[left]) {
                    emit.push(self.drawn(frontier, ends.inserted(gap, new | left.offset), &[left], from.occupied));
                }
            } else if gap <= first {
                cut(frontier.ends.flipped(first, OPENS ^ CLOSES), [OPENS, OPENS], [arc.to, arc.from]);
            } else if gap <= last {
                cut(frontier.ends, [CLOSES, OPENS], [arc.from, arc.to]);
            } else {
                cut(frontier.ends.flipped(last, OPENS ^ CLOSES), [CLOSES, CLOSES], [arc.to, arc.from]);
            }
        }
    }

    #[inline]
    fn cost(&self, a: u8, b: u8) -> Bound {
        Bound::of(self.distances.between(a, b))
    }

    /// Whether the moves that are left pay for the `taken` exits, and then for `bound`.
    #[inline(always)]
    fn affords(&self, from: &Frontier<WORDS>, bound: Bound, taken: &[&Exit<WORDS>]) -> bool {
        let untouched = taken.iter().fold(from.untouched, |sides, exit| sides & !self.touched[exit.direction]);
        taken.len() as u32 + bound.moves(untouched) <= from.moves_left.into()
    }

    /// The frontier at the next cell once the `taken` exits are drawn. Their tips are in `ends` already.
    #[inline(always)]
    fn drawn(&self, from: &Frontier<WORDS>, mut ends: Ends, taken: &[&Exit<WORDS>], occupied: u64) -> Frontier<WORDS> {
        let (mut blocked, mut untouched) = (from.blocked, from.untouched);
        for exit in taken {
            blocked = blocked.with(exit.crossed);
            untouched &= !self.touched[exit.direction];
            if occupied >> exit.offset & 1 == 1 {
                // The two ends of an arc have met.
                ends = ends.without(exit.offset).without(exit.offset);
                blocked = blocked.with(exit.at_tip);
            }
        }
        let moves_left = from.moves_left - taken.len() as u8;
        Frontier { ends: ends.advanced(), blocked: blocked.advanced(), moves_left, untouched }
    }
}
