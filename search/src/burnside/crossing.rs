//! Burnside's own crossing test: solve for the point where two lines meet.

use knightloop_shared::Cell;

/// A move, as where it starts and its step.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Stroke {
    pub from: Cell,
    pub step: Cell,
}

impl Stroke {
    #[inline(always)]
    pub fn between(from: Cell, to: Cell) -> Self {
        Self { from, step: to - from }
    }

    /// By Cramer's rule the lines meet `own / scale` along this stroke and `theirs / scale` along
    /// the other. They cross when both fractions are strictly between 0 and 1.
    #[inline(always)]
    pub fn meets(self, other: Stroke) -> bool {
        let determinant = |a: Cell, b: Cell| a.row * b.column - a.column * b.row;
        let gap = other.from - self.from;
        let (scale, own, theirs) =
            (determinant(self.step, other.step), determinant(gap, other.step), determinant(gap, self.step));
        (own * (scale - own) > 0) & (theirs * (scale - theirs) > 0)
    }
}

/// Whether no two moves of an open path cross.
pub(super) fn is_uncrossed(path: &[Cell]) -> bool {
    let stroke = |i: usize| Stroke::between(path[i - 1], path[i]);
    (1..path.len()).all(|i| (1..i).all(|j| !stroke(i).meets(stroke(j))))
}
