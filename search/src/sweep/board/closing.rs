//! Which pairings of eight ends make one cycle together. It ends the [join](super::join) of tours three strands early.

use super::pairings::{Code, far_end};
use std::array::from_fn;
use std::sync::LazyLock;

pub const ENDS: usize = 8;
/// 7 · 5 · 3.
pub const PAIRINGS: usize = 105;
/// Each makes one cycle with 6 · 4 · 2 others.
const PARTNERS: usize = 48;

/// The partners of each pairing, by their indices.
pub static PARTNERS_OF: LazyLock<[[u8; PARTNERS]; PAIRINGS]> = LazyLock::new(|| {
    let all: [_; PAIRINGS] = from_fn(mates);
    all.map(|own| {
        let is_partner = |&other: &u8| {
            let round = |&end: &usize| Some(all[usize::from(other)][own[end]]).filter(|&end| end != 0);
            std::iter::successors(Some(0), round).count() == ENDS / 2
        };
        let partners: Vec<u8> = (0..PAIRINGS as u8).filter(is_partner).collect();
        from_fn(|at| partners[at])
    })
});

/// The index of the pairing that `code` makes of the eight ends `unpaired`, from `strand` on. Its digits, from
/// the lowest, say which of the others the first free end takes.
#[inline]
pub fn index(code: Code, strand: usize, mut unpaired: u32) -> usize {
    let digit = |(strand, weight): (usize, u32)| {
        let (others, far) = (unpaired & (unpaired - 1), 1 << far_end(code, strand));
        unpaired = others & !far;
        weight * (others & (far - 1)).count_ones()
    };
    (strand..).zip([1, 7, 7 * 5]).map(digit).sum::<u32>() as usize
}

/// The mate of each end, in the pairing that has this index.
fn mates(mut index: usize) -> [usize; ENDS] {
    let (mut mates, mut free) = ([0; ENDS], Vec::from_iter(0..ENDS));
    while !free.is_empty() {
        let near = free.remove(0);
        let choices = free.len();
        let far = free.remove(index % choices);
        (mates[near], mates[far], index) = (far, near, index / choices);
    }
    mates
}
