//! Passing one cell: every way to give it its moves to later cells.

use super::bound::{Bound, Distances};
use super::frontier::{CLOSES, DIRECTIONS, Ends, OFFSET, OPENS, Pattern, State, TAIL};
use super::strip::Exit;

const MOST_ARCS: usize = Ends::CAPACITY / 2;

/// What is known at one cell.
pub struct Step<'a> {
    pub exits: &'a [Exit],
    /// The sides that the cell and each exit's tip touch, by direction.
    pub touched: [u8; DIRECTIONS],
    pub distances: &'a Distances,
}

/// The most that any state of a pattern has to go on with.
#[derive(Clone, Copy)]
pub struct Leeway {
    moves_left: u8,
    /// The directions from the current cell that all have blocked.
    blocked: u8,
}

impl Leeway {
    #[inline]
    pub fn of<const WORDS: usize>(states: &[State<WORDS>]) -> Self {
        states.iter().fold(Self { moves_left: 0, blocked: u8::MAX }, |leeway, state| Self {
            moves_left: leeway.moves_left.max(state.moves_left()),
            blocked: leeway.blocked & state.blocked.here(),
        })
    }

    #[inline]
    fn allow(self, exit: &Exit) -> bool {
        self.blocked >> exit.direction & 1 == 0
    }
}

/// One way to pass the cell, for those states of a pattern that allow it.
#[derive(Clone, Copy)]
pub struct Transition {
    pub to: Pattern,
    /// The exits that it takes, as an index of [`Strip::blocks`](super::strip::Strip::blocks).
    pub drawn: u8,
    /// How many they are.
    pub moves: u8,
    /// At least so many moves must be left, with those, to finish the path.
    pub needed: u8,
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

/// A pattern that is being followed.
struct Unpacked {
    pattern: Pattern,
    leeway: Leeway,
    arcs: [Arc; MOST_ARCS],
    len: usize,
    /// The offsets that hold an end.
    occupied: u64,
}

impl Unpacked {
    #[inline(always)]
    fn new(pattern: Pattern, leeway: Leeway) -> Self {
        let blank = Arc { first: 0, last: 0, from: 0, to: 0, span: 0, bound: Bound::EMPTY };
        Self { pattern, leeway, arcs: [blank; MOST_ARCS], len: 0, occupied: 0 }
    }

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
    fn allows(&self, exit: &Exit, goal: u8) -> bool {
        self.leeway.allow(exit) && (self.occupied >> exit.offset & 1 == 0 || exit.offset == goal)
    }
}

impl Step<'_> {
    /// The ways to make this the first cell of a path.
    pub fn begin(&self, blank: Pattern, leeway: Leeway, open: bool, emit: &mut Vec<Transition>) {
        let from = Unpacked::new(blank, leeway);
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
    pub fn follow(&self, pattern: Pattern, leeway: Leeway, emit: &mut Vec<Transition>) {
        let mut from = Unpacked::new(pattern, leeway);
        let bound = self.unpack(&mut from);
        if from.occupied & 1 == 1 {
            return self.extend(&from, emit);
        }
        self.offer(&from, bound, &[], emit, || pattern.ends);
        for (index, arc) in from.arcs().iter().enumerate() {
            let through = self.cost(0, arc.from).and(self.cost(0, arc.to));
            if bound.direct - arc.bound.direct + through.direct <= leeway.moves_left.into() {
                let others = from.bound_without(index);
                if others.and(through).moves(pattern.untouched) <= leeway.moves_left.into() {
                    self.splice(&from, arc, others, emit);
                }
            }
        }
    }

    #[inline(always)]
    fn unpack(&self, unpacked: &mut Unpacked) -> Bound {
        let (ends, mut open, mut all) = (unpacked.pattern.ends.bytes(), 0u64, Bound::EMPTY);
        for (last, &end) in (0u8..).zip(&ends[..unpacked.pattern.ends.len()]) {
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
    fn extend(&self, from: &Unpacked, emit: &mut Vec<Transition>) {
        let index = from.arcs().iter().position(|arc| arc.from == 0 || arc.to == 0).expect("an end is here");
        let (arc, others, ends) = (&from.arcs[index], from.bound_without(index), from.pattern.ends);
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
    fn splice(&self, from: &Unpacked, arc: &Arc, others: Bound, emit: &mut Vec<Transition>) {
        let (old_ends, first, last) = (from.pattern.ends, usize::from(arc.first), usize::from(arc.last));
        for (index, left) in self.exits.iter().enumerate() {
            let gap = (from.occupied & left.left).count_ones() as usize;
            if !from.leeway.allow(left) || !from.faces(gap, arc) {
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
        Bound::of(self.distances.between(a, b))
    }

    /// Emits the step that draws the `taken` exits, if the moves that are left pay for them and then for `bound`.
    /// `ends` gives the ends after it, with the tips of those exits.
    #[inline(always)]
    fn offer(
        &self,
        from: &Unpacked,
        bound: Bound,
        taken: &[&Exit],
        emit: &mut Vec<Transition>,
        ends: impl Fn() -> Ends,
    ) {
        let untouched = taken.iter().fold(from.pattern.untouched, |sides, exit| sides & !self.touched[exit.direction]);
        let needed = taken.len() as u32 + bound.moves(untouched);
        if needed > from.leeway.moves_left.into() {
            return;
        }
        let (mut ends, mut drawn) = (ends(), 0);
        for exit in taken {
            drawn |= 1 << exit.direction;
            if from.occupied >> exit.offset & 1 == 1 {
                // The two ends of an arc have met.
                ends = ends.without(exit.offset).without(exit.offset);
                drawn |= 1 << (DIRECTIONS + exit.direction);
            }
        }
        let to = Pattern { ends: ends.advanced(), untouched };
        emit.push(Transition { to, drawn, moves: taken.len() as u8, needed: needed as u8 });
    }
}
