//! A pattern as bits: everything in a state but the pairing of its ends.
//!
//! Bit 0 says that the cycle has closed, and bit 1 holds the parity of its twists. Then each node
//! of the frontier has two bits for its degree: 0 unused, 1 the end of a strand, 2 passed through.
//! Last comes a bit for each link ahead that an earlier link has ruled out.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Not};

pub const CLOSED: usize = 0;
pub const TWIST: usize = 1;
pub const FIRST_DEGREE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Key<WORDS> {
    pub const ZERO: Self = Self([0; WORDS]);

    #[inline]
    pub fn bit(at: usize) -> Self {
        Self(from_fn(|word| u64::from(word == at / 64 % WORDS) << (at % 64)))
    }

    pub fn of(bits: impl IntoIterator<Item = usize>) -> Self {
        bits.into_iter().fold(Self::ZERO, |key, at| key | Self::bit(at))
    }

    /// The degree whose lower bit is `at`.
    #[inline]
    pub fn degree(self, at: usize) -> usize {
        (self.0[at / 64 % WORDS] >> (at % 64) & 3) as usize
    }

    /// Adds degrees, which must stay below 4.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] + other.0[word]))
    }

    /// The lower bit of each degree says whether it is above 0.
    #[inline]
    pub fn used(self) -> Self {
        Self(self.0.map(|word| word | word >> 1))
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self & other != Self::ZERO
    }

    #[inline]
    pub fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }
}

macro_rules! bitwise {
    ($($operator:ident $function:ident),+) => {$(
        impl<const WORDS: usize> $operator for Key<WORDS> {
            type Output = Self;

            #[inline]
            fn $function(self, other: Self) -> Self {
                Self(from_fn(|word| self.0[word].$function(other.0[word])))
            }
        }
    )+};
}
bitwise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const WORDS: usize> Not for Key<WORDS> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
