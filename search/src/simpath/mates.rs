//! A state, and what deciding an orbit of edges does to it.
//!
//! A state is a string of bytes: a short header, a mate for each slot of the frontier, and a bit for each
//! taken orbit that a later one may cross. If the strand a–b–c has its ends a and c on the frontier, then
//! the mate of a is c, that of c is a, and b is [`INNER`].

use super::edges::Edges;
use super::schedule::{Schedule, Step, Touched, degrees};
use knightloop_shared::{Lengths, Task};

/// The mate of a vertex that has no edge. Any other small value is a slot, plus one.
const UNUSED: u8 = 0;
/// The mate of a vertex that has two edges.
const INNER: u8 = 255;
/// The mate of a vertex whose strand's other end has left the frontier, as an end of the open path.
const TIED: u8 = 254;

/// The header: whether the path is whole; how many ends it has that were not given; the sides of the box
/// that it touches; and in two bytes its cells, if those are counted.
const IS_WHOLE: usize = 0;
const FREE_ENDS: usize = 1;
const SIDES: usize = 2;
const CELLS: usize = 3;
const MATES: usize = 5;

/// What a path must be.
pub struct Rules<'a> {
    graph: &'a Edges,
    marks: usize,
    bytes: usize,
    is_open: bool,
    is_tour: bool,
    /// The least and the most cells, unless those need no counting.
    lengths: Option<[u32; 2]>,
}

impl<'a> Rules<'a> {
    pub fn new(task: &Task, graph: &'a Edges, schedule: &Schedule) -> Self {
        let is_total = matches!(task.lengths, Lengths::All(_));
        let is_tour = matches!(task.lengths, Lengths::One(length) if length.get() == graph.cells.len());
        let lengths = (!is_total && !is_tour).then_some([task.shortest(), task.length()].map(|k| k.get() as u32));
        let marks = MATES + schedule.slots;
        Self { graph, marks, bytes: marks + schedule.marks.div_ceil(8), is_open: task.is_open(), is_tour, lengths }
    }

    pub fn state_bytes(&self) -> usize {
        self.bytes
    }

    /// No step looks at a vertex without edges.
    pub fn can_begin(&self) -> bool {
        (0..).zip(degrees(self.graph)).all(|(vertex, degree)| degree > 0 || !self.is_required(vertex))
    }

    fn is_required(&self, vertex: usize) -> bool {
        self.is_tour || self.graph.ends.contains(&vertex)
    }

    /// Takes the step's edges or leaves them. False if no path can follow.
    #[inline]
    pub fn advance(&self, state: &mut [u8], step: &Step, is_taken: bool) -> bool {
        let bit = |mark: usize| (self.marks + mark / 8, 1 << (mark % 8));
        if is_taken {
            let is_crossed =
                step.crosses_itself || step.crossed.iter().any(|&mark| state[bit(mark).0] & bit(mark).1 != 0);
            if is_crossed || !step.edges.iter().all(|edge| self.take(state, edge)) {
                return false;
            }
            step.mark.into_iter().for_each(|mark| state[bit(mark).0] |= bit(mark).1);
        } else if step.is_given {
            return false;
        }
        step.forgotten.iter().for_each(|&mark| state[bit(mark).0] &= !bit(mark).1);
        let ends = || step.edges.iter().flatten().enumerate();
        // A vertex may have several edges in one orbit, and leaves only once.
        let is_first = |at: usize, end: &Touched| ends().take(at).all(|earlier| earlier.1.slot != end.slot);
        ends().all(|(at, end)| match end.undecided {
            0 => !is_first(at, end) || self.leave(state, end),
            1 => self.is_open || state[MATES + end.slot] != UNUSED || !self.is_required(end.vertex),
            _ => true,
        })
    }

    #[inline]
    fn take(&self, state: &mut [u8], edge: &[Touched; 2]) -> bool {
        let mates = edge.map(|end| state[MATES + end.slot]);
        if state[IS_WHOLE] == 1 || mates.contains(&INNER) {
            return false;
        }
        // The far end of the strand at each of the two. An unused vertex is its own.
        let far = [0, 1].map(|side| if mates[side] == UNUSED { edge[side].slot as u8 + 1 } else { mates[side] });
        for (end, mate) in edge.iter().zip(mates) {
            state[MATES + end.slot] = INNER;
            if mate == UNUSED && !self.visit(state, end.vertex) {
                return false;
            }
        }
        let closes = usize::from(far[0]) == edge[1].slot + 1;
        if closes || far == [TIED; 2] {
            return closes != self.is_open && self.finish(state);
        }
        for (own, other) in [(far[0], far[1]), (far[1], far[0])].into_iter().filter(|ends| ends.0 != TIED) {
            state[MATES + usize::from(own) - 1] = other;
        }
        true
    }

    #[inline]
    fn visit(&self, state: &mut [u8], vertex: usize) -> bool {
        state[SIDES] |= self.graph.sides_at(vertex);
        self.lengths.is_none_or(|[_, most]| {
            let cells = cells(state) + 1;
            state[CELLS..MATES].copy_from_slice(&(cells as u16).to_le_bytes());
            cells <= most
        })
    }

    /// A vertex leaves the frontier. With one edge, it is an end of the open path.
    #[inline]
    fn leave(&self, state: &mut [u8], end: &Touched) -> bool {
        let is_given_end = self.is_open && self.graph.ends.contains(&end.vertex);
        match std::mem::replace(&mut state[MATES + end.slot], UNUSED) {
            UNUSED => !self.is_required(end.vertex),
            INNER => !is_given_end,
            mate => {
                state[FREE_ENDS] += u8::from(!is_given_end);
                let may_end = self.is_open && usize::from(state[FREE_ENDS]) + self.graph.ends.len() <= 2;
                if mate == TIED {
                    return may_end && self.finish(state);
                }
                state[MATES + usize::from(mate) - 1] = TIED;
                may_end
            }
        }
    }

    /// The path is whole, if no other strand is left.
    fn finish(&self, state: &mut [u8]) -> bool {
        state[IS_WHOLE] = 1;
        state[MATES..self.marks].iter().all(|&mate| mate == UNUSED || mate == INNER)
    }

    /// The cells of the paths of a last state, as far as they are counted, if those paths are wanted.
    pub fn finished_cells(&self, state: &[u8]) -> Option<u32> {
        let touches = self.graph.bounds.is_none() || state[SIDES] == 0b1111;
        let is_long_enough = self.lengths.is_none_or(|[least, _]| cells(state) >= least);
        (state[IS_WHOLE] == 1 && touches && is_long_enough).then(|| cells(state))
    }
}

fn cells(state: &[u8]) -> u32 {
    u16::from_le_bytes([state[CELLS], state[CELLS + 1]]).into()
}
