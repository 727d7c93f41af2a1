//! The rules that a frame sets for its parts, and the whole path that a part stands for.

use super::frame::{Fold, Frame, Motion, Shape};
use knightloop_shared::{Cell, Slice};

/// A slice of the parts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Share {
    pub slice: Slice,
    /// How many first moves number a part, if it has so many.
    pub depth: usize,
}

impl Share {
    /// Whether it holds the parts of `frame` whose numbering moves have these ranks.
    pub fn holds(self, frame: &Frame, ranks: impl Iterator<Item = usize>) -> bool {
        let centre = ((frame.centre.row + 512) * 1024 + frame.centre.column + 512) as u64;
        self.slice.holds(ranks.fold(centre, |number, rank| number * 8 + rank as u64))
    }
}

impl Frame {
    pub fn orbit(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        self.motions.iter().map(move |motion| motion.apply(cell))
    }

    /// How many moves *claim* the orbit that they reach, which no other may then reach. The last move
    /// of a cycle's part does not: it ends on an image of an earlier cell, or on a mirror.
    pub fn claims(&self) -> usize {
        match self.shape {
            Shape::Shifted(_) | Shape::Folded(..) => self.moves - 1,
            Shape::Loose(_) | Shape::Straight => self.moves,
        }
    }

    /// Whether move number `made`, from 1, may go from `from` to `to`.
    pub fn allows(&self, made: usize, from: Cell, to: Cell) -> bool {
        let keeping = || self.orbit(to).filter(|&image| image == to).count();
        // Where one motion makes both folds, the part starts from the earlier.
        let is_later = |cell: Cell| self.motions.len() > 2 || cell > Cell::ORIGIN;
        (made > 1 || to == self.first)
            && match (self.shape, made > self.claims()) {
                (Shape::Straight, _) => to - from == self.first,
                (Shape::Shifted(_), false) => keeping() == 1 && self.orbit(to).all(|image| image > Cell::ORIGIN),
                (_, false) | (Shape::Loose(_), _) => keeping() == 1,
                // A quarter turn sets the direction. Otherwise it is towards the origin's earlier neighbour.
                (Shape::Shifted(motion), true) => {
                    to == motion.apply(Cell::ORIGIN) && (self.motions.len() > 2 || self.first < motion.apply(from))
                }
                (Shape::Folded(_, Fold { motion, in_a_move: true }), true) => {
                    to == motion.apply(from) && is_later(from.min(to))
                }
                (Shape::Folded(_, Fold { motion, .. }), true) => {
                    motion.apply(to) == to && keeping() == 2 && is_later(to)
                }
            }
    }

    /// A way that the cycle must cover if its part is at `cell` with `left` moves to make, and in how
    /// many moves.
    pub fn way_ahead(&self, cell: Cell, left: usize) -> Option<(Cell, usize)> {
        match self.shape {
            Shape::Shifted(motion) => Some((motion.apply(Cell::ORIGIN) - cell, left)),
            Shape::Folded(_, fold) if left > 0 => {
                Some((fold.motion.apply(cell) - cell, 2 * left - usize::from(fold.in_a_move)))
            }
            _ => None,
        }
    }

    /// Puts the cells of the whole path into `path`. `part` starts with the origin.
    pub fn unfold(&self, part: &[Cell], path: &mut Vec<Cell>) {
        path.clear();
        let mut repeat = |piece: &mut dyn Iterator<Item = Cell>, times: usize, motions: &[Motion]| {
            path.extend(piece);
            for earlier in 0..path.len() * (times - 1) {
                path.push(motions.iter().fold(path[earlier], |cell, motion| motion.apply(cell)));
            }
        };
        match self.shape {
            Shape::Straight => path.extend(part),
            Shape::Shifted(motion) => repeat(&mut part[..self.moves].iter().copied(), self.motions.len(), &[motion]),
            Shape::Loose(Fold { motion, in_a_move }) => {
                path.extend(part[1..].iter().rev().map(|&cell| motion.apply(cell)));
                path.extend(&part[usize::from(in_a_move)..]);
            }
            Shape::Folded(a, b) => {
                let out = &part[usize::from(a.in_a_move)..part.len() - usize::from(b.in_a_move)];
                let back = part[1..self.moves].iter().rev().map(|&cell| b.motion.apply(cell));
                repeat(&mut out.iter().copied().chain(back), self.motions.len() / 2, &[a.motion, b.motion]);
            }
        }
    }
}
