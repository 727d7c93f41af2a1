//! A frontier without its strands: where they end, and which moves they block.

use super::strip::{Choice, DIRECTIONS, Strip, directions};
use knightloop_shared::crossing::cross;
use num_traits::PrimInt;
use std::hash::Hash;

/// A bit for each cell, from the current one on.
pub trait Cells: PrimInt + Hash + Default {}
impl<T: PrimInt + Hash + Default> Cells for T {}

/// For each direction, the cells from which that move is meant.
type Moves<C> = [C; DIRECTIONS];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Shape<C> {
    /// The cells that have one move so far. There are none before the path begins.
    pub ends: C,
    /// The moves that can no longer be made.
    blocked: Moves<C>,
    /// How many ends of an open path lie behind.
    loose: u8,
}

/// What a choice at one cell leads to.
pub enum Outcome<C> {
    Next(Shape<C>),
    Finished,
}

/// The masks for the cells of one column, or of one column and colour.
struct Masks<C> {
    /// The moves that the strip has, if it went on for ever.
    existing: Moves<C>,
    /// The later moves that each move from the window crosses, by its cell and direction.
    crossed: Vec<[Moves<C>; DIRECTIONS]>,
}

/// How shapes change from cell to cell.
pub struct Rules<C> {
    offsets: [usize; DIRECTIONS],
    window: C,
    most_loose: u8,
    masks: Vec<Masks<C>>,
}

fn bit<C: Cells>(at: usize) -> C {
    C::one() << at
}

fn block<C: Cells>(blocked: &mut Moves<C>, more: &Moves<C>) {
    *blocked = std::array::from_fn(|direction| blocked[direction] | more[direction]);
}

impl<C: Cells> Rules<C> {
    /// `C` must have a bit for each cell of the strip's window.
    pub fn new(strip: &Strip) -> Self {
        let segment = |index: usize, direction: usize| (strip.cell(index), strip.cell(index) + strip.steps[direction]);
        let masks = (0..strip.period()).map(|phase| {
            let moves_where = |keep: &dyn Fn(usize, usize) -> bool| {
                let mut moves = Moves::<C>::default();
                for at in 0..strip.window() {
                    for direction in directions(strip.exits(phase + at, usize::MAX)).filter(|&d| keep(phase + at, d)) {
                        moves[direction] = moves[direction] | bit(at);
                    }
                }
                moves
            };
            let crossed_by = |from: usize, own: usize| {
                moves_where(&|index, d| own < strip.steps.len() && cross(segment(from, own), segment(index, d)))
            };
            let crossed = (0..strip.window()).map(|at| std::array::from_fn(|own| crossed_by(phase + at, own)));
            Masks { existing: moves_where(&|_, _| true), crossed: crossed.collect() }
        });
        Self {
            offsets: std::array::from_fn(|direction| strip.offset(direction)),
            window: (0..strip.window()).fold(C::zero(), |window, at| window | bit(at)),
            most_loose: if strip.open { 2 } else { 0 },
            masks: masks.collect(),
        }
    }

    /// Each choice among `exits` for the cell at `phase` that may still lead to a path.
    #[inline]
    pub fn follow(&self, shape: &Shape<C>, phase: usize, exits: Choice, mut emit: impl FnMut(Choice, Outcome<C>)) {
        let is_set = |cells: C| u8::from(cells & C::one() == C::one());
        let free = exits & !(0..DIRECTIONS).map(|direction| is_set(shape.blocked[direction]) << direction).sum::<u8>();
        let subsets = std::iter::successors(Some(free), |&subset| subset.checked_sub(1).map(|less| less & free));
        for choice in subsets {
            let degree = is_set(shape.ends) + choice.count_ones() as u8;
            let loose = shape.loose + degree % 2;
            if degree > 2 || loose > self.most_loose {
                continue;
            }
            let mut next = Shape { loose, ..*shape };
            for direction in directions(choice) {
                let tip = bit::<C>(self.offsets[direction]);
                block(&mut next.blocked, &self.masks[phase].crossed[0][direction]);
                block(&mut next.blocked, &self.moves_at(next.ends & tip));
                next.ends = next.ends ^ tip;
            }
            (next.ends, next.blocked) = (next.ends >> 1, next.blocked.map(|cells| cells >> 1));
            if degree > 0 && next.ends.is_zero() {
                if loose == self.most_loose {
                    emit(choice, Outcome::Finished);
                }
            } else if self.tighten(&mut next, if phase + 1 == self.masks.len() { 0 } else { phase + 1 }) {
                emit(choice, Outcome::Next(next));
            }
        }
    }

    /// The moves to and from `cells`.
    #[inline]
    fn moves_at(&self, cells: C) -> Moves<C> {
        self.offsets.map(|offset| cells | cells >> offset)
    }

    /// Blocks the moves that no path can make, so that more shapes are equal. False if no path is left.
    #[inline]
    fn tighten(&self, shape: &mut Shape<C>, phase: usize) -> bool {
        let (masks, mut seen) = (&self.masks[phase], Moves::<C>::default());
        // The last cell of the window is beyond every move so far, as the current cell has made none.
        let window = self.window >> 1;
        loop {
            let free: Moves<C> = std::array::from_fn(|d| masks.existing[d] & !shape.blocked[d]);
            let (mut one, mut two) = (C::zero(), C::zero());
            for cells in (0..DIRECTIONS).flat_map(|d| [free[d], free[d] << self.offsets[d]]) {
                (one, two) = (one | cells, two | (one & cells));
            }
            let stuck = (shape.ends & !one).count_ones() as u8;
            if shape.loose + stuck > self.most_loose {
                return false;
            }
            if shape.loose + stuck == self.most_loose {
                // No other cell can end the path. So an unused one needs two moves, and an end needs one.
                block(&mut shape.blocked, &self.moves_at(window & !shape.ends & !two));
                let forced = self.moves_at(shape.ends & !two);
                for direction in 0..DIRECTIONS {
                    let mut cells = forced[direction] & free[direction] & !seen[direction];
                    seen[direction] = seen[direction] | cells;
                    while !cells.is_zero() {
                        block(&mut shape.blocked, &masks.crossed[cells.trailing_zeros() as usize][direction]);
                        cells = cells & (cells - C::one());
                    }
                }
            }
            shape.blocked = std::array::from_fn(|d| shape.blocked[d] & masks.existing[d]);
            if (0..DIRECTIONS).all(|d| (shape.blocked[d] & free[d]).is_zero()) {
                return true;
            }
        }
    }
}
