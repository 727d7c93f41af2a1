//! Strings of moves, as 3-bit ranks from the top of a word down.
//!
//! Two sequences from one start cell compare as their strings do, so as plain integers.

use knightloop_shared::{Cell, Length, Symmetry};

/// The most moves of a half. Arrays have this size, a whole cycle's string must fit in 128 bits, a
/// leader's position in 5, and two cells of a half must be at most 128 rows and columns apart.
pub(super) const MOST_MOVES: usize = 16;
const _: () = assert!(Length::MAX_JOINED <= 2 * MOST_MOVES);

/// The lowest bit of each of a word's 21 digits.
const ONES: u64 = 0x2492_4924_9249_2492;

/// The rank of move `i`.
#[inline(always)]
pub(super) fn rank(string: u64, i: usize) -> usize {
    (string >> (61 - 3 * i)) as usize & 7
}

/// The first `count` moves, from 1 to 21, as a number.
#[inline(always)]
pub(super) fn prefix(string: u64, count: usize) -> u64 {
    string >> (64 - 3 * count)
}

/// The first `count` moves, with zeros after them.
#[inline(always)]
pub(super) fn truncated(string: u64, count: usize) -> u64 {
    string & !(u64::MAX >> (3 * count))
}

/// What a symmetry does to ranks.
#[derive(Debug, Clone, Copy)]
pub(super) struct Image {
    /// For each rank, the rank whose image it is.
    pub inverse: [u8; 8],
    /// Every symmetry is affine on a rank's three bits, so one sum maps a whole string.
    columns: [u64; 3],
    offset: u64,
}

impl Image {
    pub fn new(g: Symmetry, moves: &[Cell]) -> Self {
        let (mut ranks, mut inverse) = ([0; 8], [0; 8]);
        for (rank, &step) in moves.iter().enumerate() {
            let image = moves.partition_point(|&earlier| earlier < g.apply(step));
            (ranks[rank], inverse[image]) = (image as u8, rank as u8);
        }
        let column = |bit: usize| if bit < moves.len() { u64::from(ranks[bit] ^ ranks[0]) } else { 0 };
        Self { inverse, columns: [1, 2, 4].map(column), offset: ONES * u64::from(ranks[0]) }
    }

    /// The string's image. Digits past its end become arbitrary.
    #[inline(always)]
    pub fn of(&self, string: u64) -> u64 {
        let [low, middle, high] = self.columns;
        ((string & ONES) * low) ^ ((string >> 1 & ONES) * middle) ^ ((string >> 2 & ONES) * high) ^ self.offset
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use knightloop_shared::Leaper;

    #[test]
    fn every_symmetry_of_every_leaper_is_affine_on_ranks() {
        for leaper in (0..81).filter_map(|i| Leaper::new(i / 9, i % 9).ok()) {
            let moves = leaper.moves();
            let string = (0..21).fold(0, |string, i| string | ((i % moves.len()) as u64) << (61 - 3 * i));
            for g in Symmetry::ALL {
                let image = Image::new(g, &moves).of(string);
                assert!((0..21).all(|i| moves[rank(image, i)] == g.apply(moves[rank(string, i)])), "{leaper} {g:?}");
            }
        }
    }
}
