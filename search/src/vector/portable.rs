//! Plain 64-bit arithmetic, which the compiler maps to whatever the target has.

use super::{Bytes, Cpu, Vector, Words};

#[derive(Debug, Clone, Copy)]
pub struct Portable;

impl Cpu for Portable {
    type Vector = Words;

    #[inline(always)]
    fn load(self, words: &Words) -> Words {
        *words
    }

    #[inline(always)]
    fn load_halves(self, halves: [&[u64; 4]; 2]) -> Words {
        Words(std::array::from_fn(|lane| halves[lane / 4][lane % 4]))
    }

    #[inline(always)]
    fn bytes(self) -> impl Bytes {
        super::bytes::Plain
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Words {
        Words([word; 8])
    }
}

/// For each 8-bit mask, the vector whose chosen lanes are all ones.
pub(super) static LANE_MASKS: [Words; 256] = {
    let mut masks = [Words::ZERO; 256];
    let mut i = 0;
    while i < 256 * 8 {
        masks[i / 8].0[i % 8] = 0u64.wrapping_sub(((i / 8) >> (i % 8)) as u64 & 1);
        i += 1;
    }
    masks
};

impl Words {
    #[inline(always)]
    fn zip(mut self, other: Words, each: impl Fn(u64, u64) -> u64) -> Words {
        for lane in 0..8 {
            self.0[lane] = each(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl Vector for Words {
    #[inline(always)]
    fn words(self) -> Words {
        self
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.zip(other, |a, b| u64::from(a as u32) * u64::from(b as u32))
    }

    #[inline(always)]
    fn shift_left(self, by: u32) -> Self {
        self.zip(self, |a, _| a << by)
    }

    #[inline(always)]
    fn shift_right(self, by: u32) -> Self {
        self.zip(self, |a, _| a >> by)
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        self.zip(self, |a, _| a.count_ones().into())
    }

    #[inline(always)]
    fn keep(self, mask: u8) -> Self {
        self.and(LANE_MASKS[usize::from(mask)])
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0.iter().fold(0, |any, lane| any | lane) == 0
    }

    #[inline(always)]
    fn transpose_halves(four: [Self; 4]) -> [Self; 4] {
        std::array::from_fn(|word| Words(std::array::from_fn(|lane| four[lane % 4].0[lane / 4 * 4 + word])))
    }
}
