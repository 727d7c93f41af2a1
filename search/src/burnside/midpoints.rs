//! The midpoints of a cycle's two halves, which cut it into quarters and give it its slice.

use knightloop_shared::Cell;

/// How many moves from the first cell a half's midpoint is.
pub(super) fn to_midpoint(half: usize) -> usize {
    half.div_ceil(2)
}

/// The number that slices give a cycle, from the midpoints of its halves, the earlier one first.
pub(super) fn slice_number(early: Cell, late: Cell) -> u64 {
    let code = |cell: Cell| (cell.row * 512 + cell.column + 256) as u64;
    (code(early) << 20 | code(late)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32
}
