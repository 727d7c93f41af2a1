//! Passing one cell: every way to give it its moves to later cells.

use super::arcs::{Arc, Arcs};
use super::bound::{Bound, Distances};
use super::frontier::{CLOSES, DIRECTIONS, Ends, OPENS, Pattern, TAIL};
use super::leeway::Leeway;
use super::strip::Exit;

/// What is known at one cell.
pub struct Step<'a> {
    pub exits: &'a [Exit],
    /// The sides that the cell and each exit's tip touch, by direction.
    pub touched: [u8; DIRECTIONS],
    pub distances: &'a Distances,
    /// Whether the paths are open.
    pub open: bool,
}

/// One way to pass the cell, for those states of a pattern that allow it.
#[derive(Clone, Copy)]
pub struct Transition {
    /// Its offsets are still counted from this cell.
    pub to: Pattern,
    /// The offsets that then hold an end.
    pub occupied: u64,
    /// The exits that it takes, as an index of [`Column::blocks`](super::strip::Column::blocks).
    pub drawn: u8,
    /// How many they are.
    pub moves: u8,
    /// At least so many moves must be left, with those, to finish the path.
    pub needed: u8,
}

/// A pattern that is being followed.
struct Source<'a> {
    pattern: Pattern,
    leeway: Leeway,
    arcs: &'a Arcs,
}

impl Source<'_> {
    #[inline]
    fn is_free(&self, exit: &Exit) -> bool {
        self.leeway.allows(1 << exit.direction)
    }

    /// Whether `exit` can be the first move of a path to the offset `goal`.
    #[inline]
    fn allows(&self, exit: &Exit, goal: u8) -> bool {
        self.is_free(exit) && (self.arcs.occupied >> exit.offset & 1 == 0 || exit.offset == goal)
    }
}

impl Step<'_> {
    /// The ways to make this the first cell of a path.
    pub fn begin(&self, blank: Pattern, leeway: Leeway, emit: &mut Vec<Transition>) {
        let (from, open) = (Source { pattern: blank, leeway, arcs: &Arcs::NONE }, self.open);
        let kinds = if open { [TAIL, TAIL] } else { [OPENS, CLOSES] };
        for (index, left) in self.exits.iter().enumerate() {
            let one = Ends::NONE.inserted(0, kinds[0] | left.offset);
            let tail = |exit: &Exit| self.cost(exit.offset, self.distances.anywhere());
            if open {
                self.offer(&from, tail(left), &[left], emit, || one);
            }
            for right in &self.exits[index + 1..] {
                let bound = if open { tail(left).and(tail(right)) } else { self.cost(left.offset, right.offset) };
                self.offer(&from, bound, &[left, right], emit, || one.inserted(1, kinds[1] | right.offset));
            }
        }
    }

    /// The ways to go on from `pattern` that may still be finished.
    #[inline]
    pub fn follow(&self, pattern: Pattern, leeway: Leeway, arcs: &Arcs, emit: &mut Vec<Transition>) {
        let from = Source { pattern, leeway, arcs };
        if let Some(arc) = arcs.list().iter().find(|arc| arc.from == 0 || arc.to == 0) {
            return self.extend(&from, arc, emit);
        }
        self.offer(&from, arcs.bound, &[], emit, || pattern.ends);
        // Only a tail can stop here, with one move.
        if self.open || leeway.allows_two() {
            arcs.list().iter().for_each(|arc| self.splice(&from, arc, emit));
        }
    }

    /// The cell is an end of `arc`. Its strand goes on by one move, or a tail stops here.
    #[inline]
    fn extend(&self, from: &Source, arc: &Arc, emit: &mut Vec<Transition>) {
        let (ends, others) = (from.pattern.ends, arc.others);
        let (place, goal) = if arc.from == 0 { (arc.first, arc.to) } else { (arc.last, arc.from) };
        if arc.first == arc.last {
            self.offer(from, others, &[], emit, || ends.removed(place.into()));
        }
        for exit in self.exits.iter().filter(|exit| from.allows(exit, goal)) {
            let bound = others.and(self.cost(exit.offset, goal));
            self.offer(from, bound, &[exit], emit, || ends.flipped(place.into(), exit.offset));
        }
    }

    /// The cell is unused so far. `arc` passes through it and is cut in two, or is a tail that stops here.
    #[inline]
    fn splice(&self, from: &Source, arc: &Arc, emit: &mut Vec<Transition>) {
        let (old_ends, first, last) = (from.pattern.ends, usize::from(arc.first), usize::from(arc.last));
        let (facing, others) = (from.arcs.facing(arc), arc.others);
        for (index, left) in self.exits.iter().enumerate().filter(|(_, left)| from.is_free(left)) {
            let gap = (from.arcs.occupied & left.left).count_ones() as usize;
            if facing >> gap & 1 == 0 {
                continue;
            }
            // The old ends, the kinds of the two new ones, and the offsets that these are to be joined to.
            let mut cut = |ends: Ends, kinds: [u8; 2], goals: [u8; 2]| {
                if !from.allows(left, goals[0]) {
                    return;
                }
                let with_left = others.and(self.cost(left.offset, goals[0]));
                for right in self.exits[index + 1..].iter().filter(|right| from.allows(right, goals[1])) {
                    self.offer(from, with_left.and(self.cost(right.offset, goals[1])), &[left, right], emit, || {
                        ends.inserted(gap, kinds[1] | right.offset).inserted(gap, kinds[0] | left.offset)
                    });
                }
            };
            if first == last {
                let (old, new) = if first < gap { (OPENS, CLOSES) } else { (CLOSES, OPENS) };
                let ends = old_ends.flipped(first, TAIL ^ old);
                cut(ends, [new, TAIL], [arc.from, arc.to]);
                cut(ends, [TAIL, new], [arc.to, arc.from]);
                if from.allows(left, arc.from) {
                    let stopping = others.and(self.cost(left.offset, arc.from));
                    self.offer(from, stopping, &[left], emit, || ends.inserted(gap, new | left.offset));
                }
            } else if gap <= first {
                cut(old_ends.flipped(first, OPENS ^ CLOSES), [OPENS, OPENS], [arc.to, arc.from]);
            } else if gap <= last {
                cut(old_ends, [CLOSES, OPENS], [arc.from, arc.to]);
            } else {
                cut(old_ends.flipped(last, OPENS ^ CLOSES), [CLOSES, CLOSES], [arc.to, arc.from]);
            }
        }
    }

    #[inline]
    fn cost(&self, a: u8, b: u8) -> Bound {
        self.distances.between(a, b)
    }

    /// Emits the step that draws the `taken` exits, if the moves that are left pay for them and then for `bound`.
    /// `ends` gives the ends after it, with the tips of those exits.
    #[inline(always)]
    fn offer(&self, from: &Source, bound: Bound, taken: &[&Exit], emit: &mut Vec<Transition>, ends: impl Fn() -> Ends) {
        let mut drawn = taken.iter().fold(0, |drawn, exit| drawn | 1 << exit.direction);
        if taken.len() as u32 + bound.direct > from.leeway.moves_left || !from.leeway.allows(drawn) {
            return;
        }
        let untouched = taken.iter().fold(from.pattern.untouched, |sides, exit| sides & !self.touched[exit.direction]);
        let needed = taken.len() as u32 + bound.moves(untouched);
        if needed > from.leeway.moves_left {
            return;
        }
        let mut ends = ends();
        for exit in taken {
            if from.arcs.occupied >> exit.offset & 1 == 1 {
                // The two ends of an arc have met.
                ends = ends.without(exit.offset).without(exit.offset);
                drawn |= 1 << (DIRECTIONS + exit.direction);
            }
        }
        let to = Pattern { ends, untouched };
        let occupied = taken.iter().fold(from.arcs.occupied & !1, |occupied, exit| occupied ^ 1 << exit.offset);
        emit.push(Transition { to, occupied, drawn, moves: taken.len() as u8, needed: needed as u8 });
    }
}
