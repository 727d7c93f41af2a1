//! Rivals that start in the second half, reach the endpoint within a few moves, and *run on* into
//! the first half.
//!
//! Up to the endpoint such a rival is compared with the own string by [`ties`](super::ties). From
//! there it is the image of the first half read backwards, and the own string is the first half read
//! forwards from move `known`. Neither depends on the second half, so each first half decides in
//! advance, for each *kind* (symmetry, `known`), whether the rival then wins, ties or loses.

use super::half::Half;
use super::region::Region;

/// The most moves that such a rival makes first. Four give 32 kinds, a bit each in a `u32`; a rival
/// that has matched more moves than that is rare enough to be settled alone.
pub(super) const RUN_ONS: usize = 4;

/// Numbers the rivals of symmetry `g` that run on after `known` moves. Each side has eight kinds,
/// and a layer for each.
#[inline(always)]
pub(super) fn run_on_kind(g: usize, known: usize) -> usize {
    g * RUN_ONS + known - 1
}

#[inline(always)]
pub(super) fn run_on_side(kind: usize) -> usize {
    kind / 8 % 4
}

/// The kinds of rival that win against this first half, and those that still tie at its end.
#[inline(always)]
pub(super) fn run_ons(region: &Region, half: &Half) -> [u32; 2] {
    let (length, mut wins, mut ties) = (region.job.half, 0, 0);
    let images: [u64; 8] = std::array::from_fn(|g| region.images[g].of(half.backward));
    for known in 1..=RUN_ONS.min(length - 1) {
        // Only `length - known` moves of the own string are here, so images that exceed it by less
        // than one in the last of those digits are equal to it as far as it goes.
        let (own, one_more) = (half.forward << (3 * known), 1 << (64 - 3 * (length - known)));
        for (g, &image) in images.iter().enumerate().skip(1) {
            wins |= u32::from(image < own) << run_on_kind(g, known);
            ties |= u32::from(image.wrapping_sub(own) < one_more) << run_on_kind(g, known);
        }
    }
    [wins, ties]
}
