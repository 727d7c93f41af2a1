//! AVX-512, with or without its population count.

use super::{Bytes, Cpu, Task, Vector, Words};
use std::arch::x86_64::*;
use std::mem::transmute;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Avx512<const POPCOUNT: bool>(());

#[derive(Clone, Copy)]
pub struct Zmm<const POPCOUNT: bool>(__m512i);

impl<const POPCOUNT: bool> Avx512<POPCOUNT> {
    pub fn detect() -> Option<Self> {
        let base = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq");
        let counts = !POPCOUNT || is_x86_feature_detected!("avx512vpopcntdq");
        (base && counts && super::avx2::Avx2::detect().is_some()).then_some(Self(()))
    }
}

impl Avx512<true> {
    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vpopcntdq,popcnt,bmi1")]
        fn compiled<T: Task>(cpu: Avx512<true>, task: T) -> T::Output {
            task.run(cpu)
        }
        // SAFETY: `detect` found each of these features.
        unsafe { compiled(self, task) }
    }
}

impl Avx512<false> {
    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,popcnt,bmi1")]
        fn compiled<T: Task>(cpu: Avx512<false>, task: T) -> T::Output {
            task.run(cpu)
        }
        // SAFETY: `detect` found each of these features.
        unsafe { compiled(self, task) }
    }
}

impl<const POPCOUNT: bool> Cpu for Avx512<POPCOUNT> {
    type Vector = Zmm<POPCOUNT>;
    const COUNTS_QUICKLY: bool = POPCOUNT;

    #[inline(always)]
    fn load(self, words: &Words) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Zmm(transmute::<Words, __m512i>(*words)) }
    }

    #[inline(always)]
    fn load_halves(self, [low, high]: [&[u64; 4]; 2]) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe {
            let (low, high) = (transmute::<[u64; 4], __m256i>(*low), transmute::<[u64; 4], __m256i>(*high));
            Zmm(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high))
        }
    }

    #[inline(always)]
    fn bytes(self) -> impl Bytes {
        super::bytes::Sse(())
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Vector {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Zmm(_mm512_set1_epi64(word as i64)) }
    }
}

impl<const POPCOUNT: bool> Vector for Zmm<POPCOUNT> {
    #[inline(always)]
    fn words(self) -> Words {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { transmute::<__m512i, Words>(self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_and_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_or_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_xor_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_andnot_si512(other.0, self.0)) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_add_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_mul_epu32(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_left(self, by: u32) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_sllv_epi64(self.0, _mm512_set1_epi64(by.into()))) }
    }

    #[inline(always)]
    fn shift_right(self, by: u32) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_srlv_epi64(self.0, _mm512_set1_epi64(by.into()))) }
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe {
            if POPCOUNT {
                return Self(_mm512_popcnt_epi64(self.0));
            }
            let (table, nibble) = (_mm512_broadcast_i32x4(super::avx2::nibble_counts()), _mm512_set1_epi8(15));
            let low = _mm512_shuffle_epi8(table, _mm512_and_si512(self.0, nibble));
            let high = _mm512_shuffle_epi8(table, _mm512_and_si512(_mm512_srli_epi64::<4>(self.0), nibble));
            Self(_mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512()))
        }
    }

    #[inline(always)]
    fn keep(self, mask: u8) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self(_mm512_maskz_mov_epi64(mask, self.0)) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { _mm512_test_epi64_mask(self.0, self.0) == 0 }
    }

    #[inline(always)]
    fn transpose_halves([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        // SAFETY: the vectors prove that the CPU has these instructions.
        unsafe {
            let (even, odd) = (_mm512_unpacklo_epi64(a.0, b.0), _mm512_unpackhi_epi64(a.0, b.0));
            let (next_even, next_odd) = (_mm512_unpacklo_epi64(c.0, d.0), _mm512_unpackhi_epi64(c.0, d.0));
            let (early, late) =
                (_mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15));
            [
                Self(_mm512_permutex2var_epi64(even, early, next_even)),
                Self(_mm512_permutex2var_epi64(odd, early, next_odd)),
                Self(_mm512_permutex2var_epi64(even, late, next_even)),
                Self(_mm512_permutex2var_epi64(odd, late, next_odd)),
            ]
        }
    }
}
