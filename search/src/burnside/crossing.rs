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

/// The strokes drawn so far, laid out so that the compiler tests eight at once.
#[derive(Default)]
pub(super) struct Figure {
    /// For each eight strokes: their rows, columns, steps down and steps across.
    groups: [[[i16; 8]; 4]; 5],
    pub strokes: usize,
}

impl Figure {
    #[inline(always)]
    pub fn push(&mut self, Stroke { from, step }: Stroke) {
        for (part, value) in
            self.groups[self.strokes / 8].iter_mut().zip([from.row, from.column, step.row, step.column])
        {
            part[self.strokes % 8] = value as i16;
        }
        self.strokes += 1;
    }

    /// [`Stroke::meets`] for each stroke. Cells lie within 256 of each other and a step is at most 8,
    /// so no determinant passes 4096.
    #[inline(always)]
    pub fn meets(&self, Stroke { from, step }: Stroke) -> bool {
        let [row, column, down, across] = [from.row, from.column, step.row, step.column].map(|value| value as i16);
        let mut met = [0i16; 8];
        for (group, [rows, columns, downs, acrosses]) in self.groups[..self.strokes.div_ceil(8)].iter().enumerate() {
            let drawn = (self.strokes - 8 * group) as i16;
            for i in 0..8 {
                let (gap_down, gap_across) = (rows[i] - row, columns[i] - column);
                let scale = down * acrosses[i] - across * downs[i];
                let is_within = |part: i16| (scale.min(0) < part) & (part < scale.max(0));
                let (own, theirs) =
                    (gap_down * acrosses[i] - gap_across * downs[i], gap_down * across - gap_across * down);
                met[i] |= i16::from(is_within(own) & is_within(theirs) & ((i as i16) < drawn));
            }
        }
        met != [0; 8]
    }
}
