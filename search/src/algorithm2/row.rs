//! A set of a block's second halves, with one bit for each.

use crate::vector::{Words, lanes_mut};

/// Vectors in a row. More would spread the work on a first half over more pairs; four still keep
/// a job's rows of cells in the L1 cache, and a mask of the words in 32 bits.
pub(super) const VECTORS: usize = 4;
pub(super) const WORDS: usize = 8 * VECTORS;

pub(super) type Row = [Words; VECTORS];
pub(super) const EMPTY: Row = [Words::ZERO; VECTORS];

/// Where a half's bit is in every row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot(pub u16);

impl Slot {
    #[inline(always)]
    pub fn set(self, row: &mut Row) {
        lanes_mut(row)[usize::from(self.0 / 64) % WORDS] |= 1 << (self.0 % 64);
    }
}
