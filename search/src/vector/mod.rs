//! 512-bit vectors, as eight 64-bit lanes. This is the crate's only unsafe code.
//!
//! A [`Cpu`] is made only after its instructions were detected, and a [`Vector`] only from a
//! `Cpu`. So holding either proves that its instructions may run.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
mod portable;
mod scatter;

pub use bytes::Bytes;
pub use scatter::scatter;

/// A vector in memory.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Words(pub [u64; 8]);

impl Words {
    pub const ZERO: Words = Words([0; 8]);
}

/// The lanes of consecutive vectors, as one slice.
#[inline(always)]
pub fn lanes(vectors: &[Words]) -> &[u64] {
    // SAFETY: `Words` is eight `u64`s with no padding.
    unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len() * 8) }
}

/// The same, to write to.
#[inline(always)]
pub fn lanes_mut(vectors: &mut [Words]) -> &mut [u64] {
    // SAFETY: `Words` is eight `u64`s with no padding, and any bits are valid for them.
    unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), vectors.len() * 8) }
}

/// The positions of the bits that are set, lowest first.
#[inline(always)]
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// Asks for the memory at an address to be cached. Any address will do.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch reads nothing and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// An instruction set that this machine has.
pub trait Cpu: Copy {
    type Vector: Vector;
    /// Whether [`Vector::count_ones`] is one instruction.
    const COUNTS_QUICKLY: bool = false;

    fn load(self, words: &Words) -> Self::Vector;
    /// The low four lanes from one place, and the high four from another.
    fn load_halves(self, halves: [&[u64; 4]; 2]) -> Self::Vector;
    fn splat(self, word: u64) -> Self::Vector;
    /// Its operations on short lists of bytes.
    fn bytes(self) -> impl Bytes;
}

/// Operations work lane by lane, unless they say otherwise.
pub trait Vector: Copy {
    fn words(self) -> Words;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// `self & !other`.
    fn without(self, other: Self) -> Self;
    fn add(self, other: Self) -> Self;
    /// The product of lanes that are below 2^32.
    fn times(self, other: Self) -> Self;
    fn shift_left(self, by: u32) -> Self;
    fn shift_right(self, by: u32) -> Self;
    fn count_ones(self) -> Self;
    /// Clears the lanes whose bit in `mask` is not set.
    fn keep(self, mask: u8) -> Self;
    fn is_zero(self) -> bool;
    /// Transposes the 4 by 4 words in the low halves of four vectors, and those in the high halves.
    fn transpose_halves(four: [Self; 4]) -> [Self; 4];

    #[inline(always)]
    fn sum(self) -> u64 {
        self.words().0.iter().sum()
    }
}

/// A loop that is written once and compiled for each instruction set.
///
/// `run`, and whatever it calls with vectors, must be `#[inline(always)]`: only inlined code gets
/// the caller's instructions.
pub trait Task {
    type Output;

    fn run<C: Cpu>(self, cpu: C) -> Self::Output;
}

/// One of the instruction sets that this machine has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Backend {
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512<true>),
    /// Skylake and Cascade Lake lack VPOPCNTDQ.
    #[cfg(target_arch = "x86_64")]
    Avx512WithoutPopcount(avx512::Avx512<false>),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    Portable,
}

impl Backend {
    /// Those that this machine has, the widest first, with their kernels' names.
    pub fn detect() -> Vec<(&'static str, Backend)> {
        let all = [
            #[cfg(target_arch = "x86_64")]
            ("avx512", avx512::Avx512::detect().map(Self::Avx512)),
            #[cfg(target_arch = "x86_64")]
            ("avx512", avx512::Avx512::detect().map(Self::Avx512WithoutPopcount)),
            #[cfg(target_arch = "x86_64")]
            ("avx2", avx2::Avx2::detect().map(Self::Avx2)),
            ("portable", Some(Self::Portable)),
        ];
        all.into_iter().filter_map(|(name, backend)| Some((name, backend?))).collect()
    }

    pub fn remark(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512WithoutPopcount(_) => " without VPOPCNTDQ",
            _ => "",
        }
    }

    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => cpu.run(task),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512WithoutPopcount(cpu) => cpu.run(task),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => cpu.run(task),
            Self::Portable => task.run(portable::Portable),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    struct EveryOperation(Words, Words, u8, u32);

    impl Task for EveryOperation {
        type Output = (Vec<Words>, [bool; 2], u64);

        fn run<C: Cpu>(self, cpu: C) -> Self::Output {
            let (a, b, low) = (cpu.load(&self.0), cpu.load(&self.1), cpu.splat(u32::MAX.into()));
            let product = a.and(low).times(b.and(low));
            let sum = a.shift_right(1).add(b.shift_right(1));
            let halves = cpu.load_halves([&self.1.0.as_chunks().0[1], &self.0.0.as_chunks().0[0]]);
            let transposed = C::Vector::transpose_halves([a, b, sum, halves]);
            let results = [
                a.and(b),
                a.or(b),
                a.xor(b),
                a.without(b),
                sum,
                product,
                a.shift_left(self.3),
                a.shift_right(self.3),
                a.keep(self.2),
            ];
            (
                results.into_iter().chain(transposed).map(Vector::words).collect(),
                [a.keep(self.2 & 0x81).is_zero(), a.xor(a).is_zero()],
                a.count_ones().sum(),
            )
        }
    }

    #[test]
    fn every_backend_does_what_the_portable_one_does() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..500 {
            let (a, b, mask, by) = (Words(rng.random()), Words(rng.random()), rng.random(), rng.random_range(0..64));
            let expected = Backend::Portable.run(EveryOperation(a, b, mask, by));
            for (name, backend) in Backend::detect() {
                assert_eq!(backend.run(EveryOperation(a, b, mask, by)), expected, "{name}");
            }
        }
    }
}
