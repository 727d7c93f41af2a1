//! Draws distinct places, in memory that follows how many are drawn.
//!
//! A seed's sample is what `rand::seq::index::sample` of rand 0.9 gives. That keeps a hash set, or every
//! place, so a large draw takes the same random numbers here and keeps less.

use crate::vector::bits;
use rand::distr::uniform::SampleUniform;
use rand::distr::{Distribution, Uniform};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Below these, rand's own draw takes at most a few megabytes, and chooses its method by other rules.
const FEW_DRAWN: u64 = 163;
const FEW_PLACES: u64 = 500_000;
/// With fewer places than this for each that is drawn, rand shuffles them.
const DENSE: f32 = 330.0 / 9.0;

/// `count` of the places below `total`, or all of them, in order.
pub(super) fn draw(total: u64, count: u64, seed: u64) -> Vec<u64> {
    let (count, mut rng) = (count.min(total), ChaCha8Rng::seed_from_u64(seed));
    if count < FEW_DRAWN || total < FEW_PLACES {
        let places = rand::seq::index::sample(&mut rng, total as usize, count as usize);
        let mut places: Vec<u64> = places.into_iter().map(|place| place as u64).collect();
        places.sort_unstable();
        return places;
    }
    match u32::try_from(total) {
        Ok(total) if (total as f32) < DENSE * count as f32 => shuffled(&mut rng, total, count as u32),
        Ok(total) => first_distinct(&mut rng, 0, total, count as usize),
        Err(_) => first_distinct(&mut rng, 0, total, count as usize),
    }
}

/// What the first `count` swaps of a shuffle bring to the front. Undoing the swaps on a row of bits that
/// marks the front leaves each mark where its place began.
fn shuffled(rng: &mut ChaCha8Rng, total: u32, count: u32) -> Vec<u64> {
    let swaps: Vec<u32> = (0..count).map(|front| rng.random_range(front..total)).collect();
    let mut marks = vec![0u64; total.div_ceil(64) as usize];
    for (front, other) in (0..count).zip(swaps).rev() {
        // No later swap has touched `front`, so its mark is still there.
        let [front, other] = [front, other].map(|place| (place as usize / 64, 1 << (place % 64)));
        let marked = if marks[other.0] & other.1 == 0 { other } else { front };
        marks[marked.0] |= marked.1;
    }
    let mut places = Vec::with_capacity(count as usize);
    places.extend(
        (0..).step_by(64).zip(marks).flat_map(|(first, word): (u64, _)| bits(word).map(move |bit| first + bit as u64)),
    );
    places
}

/// The first `count` distinct values. A round draws only as many as are missing, so none is drawn too many.
fn first_distinct<T: SampleUniform + Into<u64>>(rng: &mut ChaCha8Rng, zero: T, total: T, count: usize) -> Vec<u64> {
    let (uniform, mut places) = (Uniform::new(zero, total).expect("there are places"), Vec::with_capacity(count));
    while places.len() < count {
        let missing = count - places.len();
        places.extend((0..missing).map(|_| uniform.sample(rng).into()));
        places.sort_unstable();
        places.dedup();
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draw_is_the_one_that_rand_makes() {
        let dense = [(500_000, 500_000), (600_000, 16_364), (700_001, 300_000)];
        let sparse = [(600_000, 16_363), (500_000, 163), (u32::MAX.into(), 1000), (1 << 32, 1000), (1 << 50, 163)];
        for (seed, (total, count)) in (0..).zip(dense.into_iter().chain(sparse)) {
            let drawn = rand::seq::index::sample(&mut ChaCha8Rng::seed_from_u64(seed), total as usize, count as usize);
            let mut expected: Vec<u64> = drawn.into_iter().map(|place| place as u64).collect();
            expected.sort_unstable();
            assert!(draw(total, count, seed) == expected, "{count} of {total}");
        }
    }
}
