//! The cycles that a symmetry other than the identity fixes.
//!
//! Such a cycle is the orbit of a half or a quarter of itself under one motion of the plane. So
//! grow that part from the origin, never visiting two cells of one orbit.

use super::crossing::{Figure, Stroke};
use crate::stop::unwind_if_stopped;
use crate::vector::bits;
use knightloop_shared::{Action, Cell, Column, Counts, Leaper, Slice, Symmetry};

/// The most moves of a part: each cell has this many entries in [`Walk::onward`].
const MOST_MOVES: usize = 16;

/// A symmetry, followed by a translation.
#[derive(Clone, Copy)]
struct Motion {
    symmetry: Symmetry,
    shift: Cell,
}

impl Motion {
    #[inline(always)]
    fn apply(self, cell: Cell) -> Cell {
        self.symmetry.apply(cell) + self.shift
    }

    #[inline(always)]
    fn order(self) -> usize {
        if self.symmetry.is_quarter_turn() { 4 } else { 2 }
    }

    fn orbit(self, cell: Cell) -> impl Iterator<Item = Cell> {
        std::iter::successors(Some(cell), move |&cell| Some(self.apply(cell))).take(self.order())
    }
}

/// Counts each cycle once for each of its roots:
///
/// - A shift is rooted at the first cell: in both directions, or for a quarter turn in the one
///   direction in which it moves the cells forward.
/// - A reversal is rooted at each of the two cells or moves that it keeps, in both directions.
pub(super) fn count(
    leaper: Leaper,
    half: usize,
    symmetry: Symmetry,
    action: Action,
    slice: Slice,
    only: Option<Column>,
) -> Counts {
    assert!(half <= MOST_MOVES, "a half has at most {MOST_MOVES} moves");
    let (moves, radius) = (leaper.moves(), half as i32 * leaper.reach());
    let window = || (-radius..=radius).flat_map(|row| (-radius..=radius).map(move |column| Cell::new(row, column)));
    let mut walk = Walk::new(moves.clone(), radius, action, slice, only);
    match action {
        Action::Shift if symmetry.is_quarter_turn() && half % 2 == 1 => {}
        Action::Shift => {
            for motion in window().filter(|&end| end > Cell::ORIGIN).map(|shift| Motion { symmetry, shift }) {
                let returns = motion.orbit(motion.shift).last() == Some(Cell::ORIGIN);
                if returns && motion.orbit(Cell::ORIGIN).skip(1).all(|cell| cell > Cell::ORIGIN) {
                    walk.search(motion, 2 * half / motion.order(), &[motion.shift]);
                }
            }
        }
        Action::ThroughCells => {
            let axis: Vec<Cell> =
                window().filter(|&cell| cell != Cell::ORIGIN && symmetry.apply(cell) == cell).collect();
            walk.search(Motion { symmetry, shift: Cell::ORIGIN }, half, &axis);
        }
        _ => {
            for motion in
                moves.iter().filter(|&&step| symmetry.apply(step) == -step).map(|&shift| Motion { symmetry, shift })
            {
                let ends: Vec<Cell> = window().filter(|&cell| leaper.is_move(motion.apply(cell) - cell)).collect();
                walk.search(motion, half - 1, &ends);
            }
        }
    }
    walk.counts
}

struct Walk {
    moves: Vec<Cell>,
    /// Every cell of a cycle through the origin is within this many rows and columns of it.
    radius: i32,
    action: Action,
    slice: Slice,
    /// The other column comes out too low, and is not used.
    only: Option<Column>,
    motion: Motion,
    length: usize,
    /// For each number of moves made and each cell, the ranks that lead on to an end.
    onward: Vec<u8>,
    /// What each rank adds to a cell's index.
    strides: [isize; 8],
    /// For each cell that a part may visit, the index of the first cell of its orbit.
    orbits: Vec<u32>,
    /// Whether each orbit is visited.
    taken: Vec<bool>,
    figure: Figure,
    counts: Counts,
}

impl Walk {
    fn new(moves: Vec<Cell>, radius: i32, action: Action, slice: Slice, only: Option<Column>) -> Self {
        let (motion, area) =
            (Motion { symmetry: Symmetry::IDENTITY, shift: Cell::ORIGIN }, (2 * radius as usize + 1).pow(2));
        let (onward, taken) = (vec![0; area * MOST_MOVES], vec![false; area]);
        let stride = |step: &Cell| (step.row * (2 * radius + 1) + step.column) as isize;
        Self {
            strides: std::array::from_fn(|rank| moves.get(rank).map_or(0, stride)),
            orbits: vec![0; area],
            moves,
            radius,
            action,
            slice,
            only,
            motion,
            length: 0,
            onward,
            taken,
            figure: Figure::default(),
            counts: Counts::default(),
        }
    }

    #[inline(always)]
    fn index(&self, cell: Cell) -> usize {
        ((cell.row + self.radius) * (2 * self.radius + 1) + cell.column + self.radius) as usize
    }

    /// Whether a cycle may pass through the whole orbit of `cell`, apart from its root and end.
    fn is_open(&self, cell: Cell) -> bool {
        let in_window = |cell: Cell| cell.row.abs().max(cell.column.abs()) <= self.radius;
        let allowed = |cell: Cell| {
            in_window(cell) && if self.action == Action::Shift { cell > Cell::ORIGIN } else { cell != Cell::ORIGIN }
        };
        self.motion.apply(cell) != cell && self.motion.orbit(cell).all(allowed)
    }

    /// Counts the parts of `length` moves from the origin to one of `ends`.
    fn search(&mut self, motion: Motion, length: usize, ends: &[Cell]) {
        (self.motion, self.length) = (motion, length);
        let reach = self.moves[0].row.abs();
        let mut layer: Vec<Cell> =
            ends.iter().copied().filter(|&end| self.action != Action::ThroughMoves || self.is_open(end)).collect();
        let mut marked = Vec::new();
        for made in (0..length).rev() {
            for to in std::mem::take(&mut layer) {
                let (index, least) = (self.index(to), motion.orbit(to).min().unwrap_or(to));
                // An end that is not open shares its orbit with no other cell of the part.
                self.orbits[index] = if self.is_open(to) { self.index(least) } else { index } as u32;
                for rank in 0..self.moves.len() {
                    let from = to - self.moves[rank];
                    if from.row.abs().max(from.column.abs()) <= made as i32 * reach && (made == 0 || self.is_open(from))
                    {
                        let slot = self.index(from) * MOST_MOVES + made;
                        if self.onward[slot] == 0 {
                            layer.push(from);
                            marked.push(slot);
                        }
                        self.onward[slot] |= 1 << rank;
                    }
                }
            }
        }
        self.figure.strokes = 0;
        if self.action == Action::ThroughMoves {
            self.figure.push(Stroke::between(Cell::ORIGIN, motion.shift));
        }
        self.extend(Cell::ORIGIN, 0, 0, Column::Uncrossed.is_in(self.only));
        marked.into_iter().for_each(|slot| self.onward[slot] = 0);
    }

    fn extend(&mut self, at: Cell, made: usize, number: u64, uncrossed: bool) {
        if made + 1 == Slice::depth(self.length) {
            unwind_if_stopped();
        }
        for rank in bits(self.onward[self.index(at) * MOST_MOVES + made].into()) {
            let (next, number, drawn) = (at + self.moves[rank], number << 3 | rank as u64, self.figure.strokes);
            let orbit = self.orbits[self.index(next)] as usize;
            if self.taken[orbit] || (made + 1 == Slice::depth(self.length) && !self.slice.holds(number)) {
                continue;
            }
            let uncrossed = uncrossed && self.draw(at, next);
            if made + 1 < self.length {
                self.taken[orbit] = true;
                if uncrossed || made + 1 < Slice::depth(self.length) {
                    self.extend(next, made + 1, number, uncrossed);
                } else if Column::Cycles.is_in(self.only) {
                    self.counts.cycles += u128::from(self.completions(self.index(next), made + 1));
                }
                self.taken[orbit] = false;
            } else {
                let closing = Stroke::between(next, self.motion.apply(next));
                self.counts.cycles += 1;
                self.counts.uncrossed +=
                    u128::from(uncrossed && (self.action != Action::ThroughMoves || !self.figure.meets(closing)));
            }
            self.figure.strokes = drawn;
        }
    }

    /// The ways to finish a part that is crossed and in the slice, so that only its orbits matter.
    fn completions(&mut self, at: usize, made: usize) -> u64 {
        let mut ways = 0;
        for rank in bits(self.onward[at * MOST_MOVES + made].into()) {
            let next = at.wrapping_add_signed(self.strides[rank]);
            let orbit = self.orbits[next] as usize;
            if made + 1 == self.length {
                ways += u64::from(!self.taken[orbit]);
            } else if !std::mem::replace(&mut self.taken[orbit], true) {
                ways += self.completions(next, made + 1);
                self.taken[orbit] = false;
            }
        }
        ways
    }

    /// Adds a move's orbit, and tells whether the figure is still uncrossed. It is symmetric, so
    /// testing one move of the orbit is enough.
    #[inline(always)]
    fn draw(&mut self, mut from: Cell, mut to: Cell) -> bool {
        let stroke = Stroke::between(from, to);
        for _ in 0..self.motion.order() {
            (from, to) = (self.motion.apply(from), self.motion.apply(to));
            self.figure.push(Stroke::between(from, to));
        }
        !self.figure.meets(stroke)
    }
}
