//! AVX2: a vector is two registers. BMI2 is left out, because early Zen runs it very slowly.

use super::portable::LANE_MASKS;
use super::{Bytes, Cpu, Task, Vector, Words};
use std::arch::x86_64::*;
use std::mem::transmute;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Avx2(());

#[derive(Clone, Copy)]
pub struct Ymms([__m256i; 2]);

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") && is_x86_feature_detected!("bmi1"))
            .then_some(Self(()))
    }

    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx2,popcnt,bmi1")]
        fn compiled<T: Task>(cpu: Avx2, task: T) -> T::Output {
            task.run(cpu)
        }
        // SAFETY: `detect` found each of these features.
        unsafe { compiled(self, task) }
    }
}

/// The number of ones in each of 0 to 15, as a shuffle table.
#[inline(always)]
pub(super) fn nibble_counts() -> __m128i {
    // SAFETY: any 16 bytes are a valid register value.
    unsafe { transmute::<[u8; 16], __m128i>([0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]) }
}

impl Cpu for Avx2 {
    type Vector = Ymms;

    #[inline(always)]
    fn load(self, words: &Words) -> Ymms {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Ymms(transmute::<Words, [__m256i; 2]>(*words)) }
    }

    #[inline(always)]
    fn load_halves(self, [low, high]: [&[u64; 4]; 2]) -> Ymms {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Ymms(transmute::<[[u64; 4]; 2], [__m256i; 2]>([*low, *high])) }
    }

    #[inline(always)]
    fn bytes(self) -> impl Bytes {
        super::bytes::Sse(())
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Ymms {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Ymms([_mm256_set1_epi64x(word as i64); 2]) }
    }
}

impl Vector for Ymms {
    #[inline(always)]
    fn words(self) -> Words {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { transmute::<[__m256i; 2], Words>(self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self([_mm256_and_si256(self.0[0], other.0[0]), _mm256_and_si256(self.0[1], other.0[1])]) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self([_mm256_or_si256(self.0[0], other.0[0]), _mm256_or_si256(self.0[1], other.0[1])]) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self([_mm256_xor_si256(self.0[0], other.0[0]), _mm256_xor_si256(self.0[1], other.0[1])]) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self([_mm256_andnot_si256(other.0[0], self.0[0]), _mm256_andnot_si256(other.0[1], self.0[1])]) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self([_mm256_add_epi64(self.0[0], other.0[0]), _mm256_add_epi64(self.0[1], other.0[1])]) }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { Self([_mm256_mul_epu32(self.0[0], other.0[0]), _mm256_mul_epu32(self.0[1], other.0[1])]) }
    }

    #[inline(always)]
    fn shift_left(self, by: u32) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe {
            let by = _mm256_set1_epi64x(by.into());
            Self([_mm256_sllv_epi64(self.0[0], by), _mm256_sllv_epi64(self.0[1], by)])
        }
    }

    #[inline(always)]
    fn shift_right(self, by: u32) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe {
            let by = _mm256_set1_epi64x(by.into());
            Self([_mm256_srlv_epi64(self.0[0], by), _mm256_srlv_epi64(self.0[1], by)])
        }
    }

    #[inline(always)]
    fn count_ones(mut self) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe {
            let (table, nibble) = (_mm256_broadcastsi128_si256(nibble_counts()), _mm256_set1_epi8(15));
            for half in &mut self.0 {
                let low = _mm256_shuffle_epi8(table, _mm256_and_si256(*half, nibble));
                let high = _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi64::<4>(*half), nibble));
                *half = _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
            }
            self
        }
    }

    #[inline(always)]
    fn keep(self, mask: u8) -> Self {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe { self.and(Self(transmute::<Words, [__m256i; 2]>(LANE_MASKS[usize::from(mask)]))) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: `self` proves that the CPU has these instructions.
        unsafe {
            let any = _mm256_or_si256(self.0[0], self.0[1]);
            _mm256_testz_si256(any, any) == 1
        }
    }

    #[inline(always)]
    fn transpose_halves(mut four: [Self; 4]) -> [Self; 4] {
        // SAFETY: the vectors prove that the CPU has these instructions.
        unsafe {
            for half in 0..2 {
                let (a, b, c, d) = (four[0].0[half], four[1].0[half], four[2].0[half], four[3].0[half]);
                let (even, odd) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
                let (next_even, next_odd) = (_mm256_unpacklo_epi64(c, d), _mm256_unpackhi_epi64(c, d));
                four[0].0[half] = _mm256_permute2x128_si256::<0x20>(even, next_even);
                four[1].0[half] = _mm256_permute2x128_si256::<0x20>(odd, next_odd);
                four[2].0[half] = _mm256_permute2x128_si256::<0x31>(even, next_even);
                four[3].0[half] = _mm256_permute2x128_si256::<0x31>(odd, next_odd);
            }
        }
        four
    }
}
