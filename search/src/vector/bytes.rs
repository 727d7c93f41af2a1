//! Lists of at most 15 bytes that are not 0, each held in a `u128` from its low end.

/// Operations on such lists. Holding a value proves that its instructions may run.
pub trait Bytes: Copy {
    /// The first place that holds `byte`, which must occur. For 0, that is the list's length.
    fn find(self, list: u128, byte: u8) -> usize;
    /// The list without the byte at `place`.
    fn remove(self, list: u128, place: usize) -> u128;
    /// The rising `list` with `more` bytes, each at its place in the order.
    fn insert(self, list: u128, more: &[u8]) -> u128;
    /// Replaces each byte by its entry in `table`, which must take 0 to 0.
    fn translate(self, list: u128, table: &[[u8; 16]]) -> u128;
    /// The greatest byte, or 0.
    fn greatest(self, list: u128) -> u8;
    /// A bit for each byte of `wanted` that the list holds. `wanted` may have 16 bytes.
    fn holds(self, list: u128, wanted: u128) -> u16;
}

/// Plain arithmetic.
#[derive(Clone, Copy)]
pub struct Plain;

impl Bytes for Plain {
    #[inline(always)]
    fn find(self, list: u128, byte: u8) -> usize {
        const ONES: u128 = u128::MAX / 255;
        // Taking 1 from each byte first borrows at the lowest byte that is 0.
        let differences = list ^ (ONES * u128::from(byte));
        (differences.wrapping_sub(ONES) & !differences & (ONES << 7)).trailing_zeros() as usize / 8
    }

    #[inline(always)]
    fn remove(self, list: u128, place: usize) -> u128 {
        let before = (1 << (8 * place)) - 1;
        (list & before) | ((list >> 8) & !before)
    }

    #[inline(always)]
    fn insert(self, list: u128, more: &[u8]) -> u128 {
        // Less 1, the zeros are the greatest bytes, and so stay last.
        let mut list = list.to_le_bytes().map(|byte| byte.wrapping_sub(1));
        for byte in more {
            let earlier: [u8; 16] = std::array::from_fn(|i| if i == 0 { 0 } else { list[i - 1] });
            list = std::array::from_fn(|i| list[i].min(earlier[i].max(byte.wrapping_sub(1))));
        }
        u128::from_le_bytes(list.map(|byte| byte.wrapping_add(1)))
    }

    #[inline(always)]
    fn translate(self, list: u128, table: &[[u8; 16]]) -> u128 {
        u128::from_le_bytes(list.to_le_bytes().map(|byte| table.as_flattened()[usize::from(byte)]))
    }

    #[inline(always)]
    fn greatest(self, list: u128) -> u8 {
        list.to_le_bytes().into_iter().fold(0, u8::max)
    }

    #[inline(always)]
    fn holds(self, list: u128, wanted: u128) -> u16 {
        let (mut held, wanted) = ([false; 16], wanted.to_le_bytes());
        for byte in list.to_le_bytes() {
            held.iter_mut().zip(wanted).for_each(|(held, wanted)| *held |= (wanted == byte) & (wanted != 0));
        }
        held.iter().rfold(0, |bits, &held| bits << 1 | u16::from(held))
    }
}

#[cfg(target_arch = "x86_64")]
pub use sse::Sse;

#[cfg(target_arch = "x86_64")]
mod sse {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// SSE 4.2, which every CPU with AVX2 has.
    #[derive(Clone, Copy)]
    pub struct Sse(pub(in crate::vector) ());

    /// For each place, the shuffle that closes the gap there.
    static CLOSING: [u128; 16] = {
        let mut shuffles = [0; 16];
        let mut i = 0;
        while i < 16 * 16 {
            let (place, to) = (i / 16, i % 16);
            let from = if to < place {
                to
            } else if to < 15 {
                to + 1
            } else {
                0x80
            };
            shuffles[place] |= (from as u128) << (8 * to);
            i += 1;
        }
        shuffles
    };

    #[inline(always)]
    fn register(list: u128) -> __m128i {
        // SAFETY: every x86-64 has SSE2.
        unsafe { _mm_set_epi64x((list >> 64) as i64, list as i64) }
    }

    impl super::Bytes for Sse {
        #[inline(always)]
        fn find(self, list: u128, byte: u8) -> usize {
            // SAFETY: `self` proves that the CPU has these instructions.
            unsafe {
                _mm_movemask_epi8(_mm_cmpeq_epi8(register(list), _mm_set1_epi8(byte as i8))).trailing_zeros() as usize
            }
        }

        #[inline(always)]
        fn remove(self, list: u128, place: usize) -> u128 {
            // SAFETY: `self` proves that the CPU has these instructions, and any 16 bytes are valid for both types.
            unsafe { transmute(_mm_shuffle_epi8(register(list), transmute::<u128, __m128i>(CLOSING[place % 16]))) }
        }

        #[inline(always)]
        fn insert(self, list: u128, more: &[u8]) -> u128 {
            // SAFETY: `self` proves that the CPU has these instructions, and any 16 bytes are valid for both types.
            unsafe {
                // Less 1, the zeros are the greatest bytes, and so stay last.
                let one = _mm_set1_epi8(1);
                let mut list = _mm_sub_epi8(register(list), one);
                for &byte in more {
                    let byte = _mm_sub_epi8(_mm_set1_epi8(byte as i8), one);
                    list = _mm_min_epu8(list, _mm_max_epu8(_mm_slli_si128::<1>(list), byte));
                }
                transmute(_mm_add_epi8(list, one))
            }
        }

        #[inline(always)]
        fn translate(self, list: u128, table: &[[u8; 16]]) -> u128 {
            // SAFETY: `self` proves that the CPU has these instructions, and any 16 bytes are valid for these types.
            unsafe {
                let (mut list, mut image) = (register(list), _mm_setzero_si128());
                for &sixteen in table {
                    // A byte that is not among these gets its top bit, and so picks 0.
                    let picks = _mm_adds_epu8(list, _mm_set1_epi8(0x70));
                    image = _mm_or_si128(image, _mm_shuffle_epi8(transmute::<[u8; 16], __m128i>(sixteen), picks));
                    list = _mm_sub_epi8(list, _mm_set1_epi8(16));
                }
                transmute(image)
            }
        }

        #[inline(always)]
        fn greatest(self, list: u128) -> u8 {
            // SAFETY: `self` proves that the CPU has these instructions.
            unsafe {
                let inverted = _mm_xor_si128(register(list), _mm_set1_epi8(-1));
                !_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu8(inverted, _mm_srli_epi16::<8>(inverted)))) as u8
            }
        }

        #[inline(always)]
        fn holds(self, list: u128, wanted: u128) -> u16 {
            // SAFETY: `self` proves that the CPU has these instructions.
            unsafe { _mm_cvtsi128_si32(_mm_cmpistrm::<_SIDD_CMP_EQUAL_ANY>(register(list), register(wanted))) as u16 }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Bytes;
    use crate::vector::{Backend, Cpu, Task};
    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};

    fn number(bytes: &[u8]) -> u128 {
        bytes.iter().rfold(0, |number, &byte| number << 8 | u128::from(byte))
    }

    struct Check<'a>(&'a [u8], &'a [u8]);

    impl Task for Check<'_> {
        type Output = ();

        fn run<C: Cpu>(self, cpu: C) {
            let (Self(list, wanted), bytes) = (self, cpu.bytes());
            assert_eq!(bytes.find(number(list), 0), list.len());
            assert_eq!(bytes.greatest(number(list)), list.iter().copied().max().unwrap_or(0));
            let held: u16 = wanted.iter().enumerate().map(|(i, byte)| u16::from(list.contains(byte)) << i).sum();
            assert_eq!(bytes.holds(number(list), number(wanted)), held);
            let (mut rising, (part, more)) = (list.to_vec(), list.split_at(list.len() / 3));
            let mut part = part.to_vec();
            rising.sort_unstable();
            part.sort_unstable();
            assert_eq!(bytes.insert(number(&part), more), number(&rising));
            let table = Vec::from_iter((0..=u8::MAX).map(u8::reverse_bits));
            let images = Vec::from_iter(list.iter().map(|byte| byte.reverse_bits()));
            assert_eq!(bytes.translate(number(list), table.as_chunks().0), number(&images));
            for (place, &byte) in list.iter().enumerate() {
                assert_eq!(bytes.find(number(list), byte), place);
                assert_eq!(bytes.remove(number(list), place), number(&[&list[..place], &list[place + 1..]].concat()));
            }
        }
    }

    #[test]
    fn every_backend_treats_a_number_as_its_list_of_bytes() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut bytes = Vec::from_iter(1..=u8::MAX);
        for _ in 0..2000 {
            bytes.shuffle(&mut rng);
            let list = bytes[..rng.random_range(0..=15)].to_vec();
            bytes[..24].shuffle(&mut rng);
            let wanted = &bytes[..rng.random_range(0..=16)];
            Backend::detect().into_iter().for_each(|(_, backend)| backend.run(Check(&list, wanted)));
        }
    }
}
