//! Sets of cells, as short lists of ranks.

use crate::vector::Bytes;

/// A cell's place in the job's order, from 1. 0 is no cell.
pub trait Rank: Copy + Ord + Default + Into<usize> {
    /// How many values there are. A table of this size needs no bounds check.
    const COUNT: usize;

    /// `rank` must be below [`Rank::COUNT`].
    fn new(rank: u16) -> Self;
}

impl Rank for u8 {
    const COUNT: usize = 1 << 8;

    #[inline(always)]
    fn new(rank: u16) -> Self {
        rank as u8
    }
}

impl Rank for u16 {
    const COUNT: usize = 1 << 16;

    #[inline(always)]
    fn new(rank: u16) -> Self {
        rank
    }
}

/// Ranks and then zeros. The sets of a family all list their cells in one order, so equal sets are equal lists.
pub trait Set: Copy + Eq {
    type Rank: Rank;
    const CAPACITY: usize;
    const EMPTY: Self;

    fn ranks(&self) -> &[Self::Rank];
    fn ranks_mut(&mut self) -> &mut [Self::Rank];
    fn size(&self, bytes: impl Bytes) -> usize;
    /// The greatest rank, or 0.
    fn last(&self, bytes: impl Bytes) -> usize;
    /// The set must hold `rank`.
    fn without(&self, rank: Self::Rank, bytes: impl Bytes) -> Self;
    /// With `more` ranks. Its own must be rising, and the result is too.
    fn with(&self, more: &[Self::Rank], bytes: impl Bytes) -> Self;
    /// With each rank replaced by its entry in `new`, which takes 0 to 0.
    fn renumbered(&self, new: &[[Self::Rank; 16]], bytes: impl Bytes) -> Self;
    /// A bit for each of `ranks` that it holds. Any zeros come last.
    fn holds(&self, ranks: &[Self::Rank; 16], bytes: impl Bytes) -> u16;
    /// Its high bits are the best mixed.
    fn hash(&self) -> u64;

    /// The ranks as indices, zeros included.
    #[inline(always)]
    fn indices(&self) -> impl Iterator<Item = usize> {
        self.ranks().iter().map(|&rank| rank.into())
    }
}

/// A set, and how many halves have it.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Weighted<S> {
    pub set: S,
    pub weight: u32,
}

impl<S: Set> Weighted<S> {
    pub const NOTHING: Self = Self { set: S::EMPTY, weight: 0 };
}

/// Odd numbers with no pattern in their bits.
const MIXERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];

/// Twelve ranks of a byte, which is enough for nearly all of the knight's work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Narrow([u8; 12]);

impl Narrow {
    #[inline(always)]
    fn words(&self) -> (u64, u32) {
        let (low, high) = (self.0.first_chunk().expect("12 bytes hold 8"), self.0.last_chunk().expect("and 4"));
        (u64::from_le_bytes(*low), u32::from_le_bytes(*high))
    }

    #[inline(always)]
    fn number(&self) -> u128 {
        let (low, high) = self.words();
        u128::from(low) | u128::from(high) << 64
    }
}

impl Set for Narrow {
    type Rank = u8;
    const CAPACITY: usize = 12;
    const EMPTY: Self = Self([0; 12]);

    #[inline(always)]
    fn ranks(&self) -> &[u8] {
        &self.0
    }

    #[inline(always)]
    fn ranks_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }

    #[inline(always)]
    fn size(&self, bytes: impl Bytes) -> usize {
        bytes.find(self.number(), 0)
    }

    #[inline(always)]
    fn last(&self, bytes: impl Bytes) -> usize {
        bytes.greatest(self.number()).into()
    }

    #[inline(always)]
    fn without(&self, rank: u8, bytes: impl Bytes) -> Self {
        let rest = bytes.remove(self.number(), bytes.find(self.number(), rank)).to_le_bytes();
        Self(*rest.first_chunk().expect("16 bytes hold 12"))
    }

    #[inline(always)]
    fn with(&self, more: &[u8], bytes: impl Bytes) -> Self {
        Self(*bytes.insert(self.number(), more).to_le_bytes().first_chunk().expect("16 bytes hold 12"))
    }

    #[inline(always)]
    fn renumbered(&self, new: &[[u8; 16]], bytes: impl Bytes) -> Self {
        Self(*bytes.translate(self.number(), new).to_le_bytes().first_chunk().expect("16 bytes hold 12"))
    }

    #[inline(always)]
    fn holds(&self, ranks: &[u8; 16], bytes: impl Bytes) -> u16 {
        bytes.holds(self.number(), u128::from_le_bytes(*ranks))
    }

    #[inline(always)]
    fn hash(&self) -> u64 {
        let (low, high) = self.words();
        low.wrapping_mul(MIXERS[0]).wrapping_add(u64::from(high).wrapping_mul(MIXERS[1]))
    }
}

/// Ranks of two bytes, and enough of them for any half.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Wide([u16; WIDE]);

const WIDE: usize = 16;

impl Set for Wide {
    type Rank = u16;
    const CAPACITY: usize = WIDE;
    const EMPTY: Self = Self([0; WIDE]);

    #[inline(always)]
    fn ranks(&self) -> &[u16] {
        &self.0
    }

    #[inline(always)]
    fn ranks_mut(&mut self) -> &mut [u16] {
        &mut self.0
    }

    #[inline(always)]
    fn size(&self, _: impl Bytes) -> usize {
        self.0.iter().map(|&rank| u16::from(rank != 0)).sum::<u16>().into()
    }

    #[inline(always)]
    fn last(&self, _: impl Bytes) -> usize {
        self.0.into_iter().fold(0, u16::max).into()
    }

    #[inline(always)]
    fn without(&self, rank: u16, _: impl Bytes) -> Self {
        let place: u16 = self.0.iter().zip(0..).map(|(&held, place)| if held == rank { place } else { 0 }).sum();
        let mut later = [0; WIDE];
        later[..WIDE - 1].copy_from_slice(&self.0[1..]);
        Self(std::array::from_fn(|i| if (i as u16) < place { self.0[i] } else { later[i] }))
    }

    #[inline(always)]
    fn with(&self, more: &[u16], _: impl Bytes) -> Self {
        // Less 1, the zeros are the greatest ranks, and so stay last.
        let mut ranks = self.0.map(|rank| rank.wrapping_sub(1));
        for rank in more {
            let mut earlier = [0; WIDE];
            earlier[1..].copy_from_slice(&ranks[..WIDE - 1]);
            ranks = std::array::from_fn(|i| ranks[i].min(earlier[i].max(rank.wrapping_sub(1))));
        }
        Self(ranks.map(|rank| rank.wrapping_add(1)))
    }

    #[inline(always)]
    fn renumbered(&self, new: &[[u16; 16]], _: impl Bytes) -> Self {
        Self(self.0.map(|rank| new.as_flattened()[usize::from(rank)]))
    }

    #[inline(always)]
    fn holds(&self, ranks: &[u16; 16], _: impl Bytes) -> u16 {
        let mut bits = [0; 16];
        for held in self.0 {
            (0..16).for_each(|i| bits[i] |= if (ranks[i] == held) & (held != 0) { 1 << i } else { 0 });
        }
        bits.into_iter().fold(0, |all, bit| all | bit)
    }

    #[inline(always)]
    fn hash(&self) -> u64 {
        let words = self.0.chunks(4).map(|ranks| ranks.iter().rfold(0, |word, &rank| word << 16 | u64::from(rank)));
        words.fold(0, |hash: u64, word| (hash.rotate_left(29) ^ word).wrapping_mul(MIXERS[0]))
    }
}
