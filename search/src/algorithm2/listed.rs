//! The order in which the tuned search meets cycles, which is the order of a list, without all of its work.
//!
//! That order is by pair of chunks, then by block of second halves, then by first half, and then by the
//! second half's place in its block. It depends on every half of the job, so all are grown. But growing is
//! linear in the halves, and joining them is quadratic.

use super::block::Seconds;
use super::firsts::Firsts;
use super::halves::{self, Halves};
use super::join;
use super::region::Region;
use super::row::WORDS;
use crate::minimal::Search;
use crate::sink::Sink;
use crate::vector::Backend;
use knightloop_shared::Slice;
use knightloop_shared::method::algorithm2::CHUNK;
use std::ops::Range;

/// Shows `each` the chunks of second halves that go with `firsts`, until it returns false.
fn for_partners(region: &Region, firsts: &Firsts, is_all: bool, chunk: usize, each: &mut dyn FnMut(&Halves) -> bool) {
    if is_all {
        each(firsts.halves);
    } else if let Some(least) = firsts.least_rank {
        halves::grow(region, Slice::WHOLE, least + 1, chunk, &mut |seconds, _| each(seconds));
    }
}

/// The tuned search, without the first halves that cross themselves.
pub(crate) fn search_uncrossed(job: &Search, backend: Backend, sink: &mut dyn Sink) {
    let Some(region) = Region::new(job) else { return };
    halves::grow(&region, job.slice, 0, CHUNK, &mut |leading, is_all| {
        let mut firsts = Firsts::new(&region, leading, is_all);
        let kept = |list: &[u16], each: usize| -> Vec<u16> {
            let own = list.chunks(each).zip(&firsts.list).filter(|(_, first)| first.uncrossed);
            own.flat_map(|(entries, _)| entries).copied().collect()
        };
        (firsts.nodes, firsts.edges) = (kept(&firsts.nodes, job.half - 1), kept(&firsts.edges, job.half));
        firsts.list.retain(|first| first.uncrossed);
        if !firsts.list.is_empty() {
            for_partners(&region, &firsts, is_all, CHUNK, &mut |seconds| {
                join::join(&region, &firsts, seconds, backend, sink);
                !sink.is_done()
            });
        }
        !sink.is_done()
    });
}

/// The order in which the search meets these symmetric cycles of `job`, as places in `cycles`. Each is the
/// ranks of the k moves of a minimal sequence, and they are sorted.
pub(crate) fn order(job: &Search, cycles: &[&[u8]]) -> Vec<usize> {
    order_in_chunks(job, cycles, CHUNK)
}

fn order_in_chunks(job: &Search, cycles: &[&[u8]], chunk: usize) -> Vec<usize> {
    let region = Region::new(job).expect("a job with cycles has a region");
    let last_rank = region.moves.len() as u8 - 1;
    let code = |ranks: &mut dyn Iterator<Item = u8>| {
        (0..).zip(ranks).fold(0u64, |code, (made, rank): (u32, _)| code | u64::from(rank) << (61 - 3 * made))
    };
    let halves_of = |ranks: &&[u8]| {
        let (out, back) = ranks.split_at(job.half);
        [code(&mut out.iter().copied()), code(&mut back.iter().rev().map(|rank| last_rank - rank))]
    };
    let pairs: Vec<[u64; 2]> = cycles.iter().map(halves_of).collect();
    let mut met = Vec::with_capacity(pairs.len());
    halves::grow(&region, job.slice, 0, chunk, &mut |leading, is_all| {
        let last = leading.list[leading.list.len() - 1].forward;
        let led = met.len()..pairs.partition_point(|pair| pair[0] <= last);
        if !led.is_empty() {
            let firsts = Firsts::new(&region, leading, is_all);
            for_partners(&region, &firsts, is_all, chunk, &mut |seconds| {
                met.extend(in_one_join(&Seconds::new(&region, &firsts, seconds), &pairs, led.clone()));
                met.len() < led.end
            });
        }
        met.len() < pairs.len()
    });
    assert_eq!(met.len(), pairs.len(), "Algorithm 2 meets every minimal sequence");
    met
}

/// Those of the pairs in `led` whose second half is among `seconds`, in the join's order.
fn in_one_join(seconds: &Seconds, pairs: &[[u64; 2]], led: Range<usize>) -> impl Iterator<Item = usize> + use<> {
    let mut places = vec![usize::MAX; seconds.halves.len()];
    for (first_place, word) in (0..).step_by(64).zip(seconds.words()) {
        (first_place..).zip(word.members).for_each(|(place, &member)| places[member as usize] = place);
    }
    let keyed = led.filter_map(|pair| {
        let [first, second] = pairs[pair];
        let place = places[seconds.halves.binary_search_by_key(&second, |half| half.forward).ok()?];
        Some((place / (64 * WORDS), first, place, pair))
    });
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|key| key.3)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sink::{Detail, Found};
    use knightloop_shared::{BoxSize, Cell, Leaper};

    /// The ranks of each symmetric cycle.
    struct Met(Vec<Vec<u8>>);

    impl Sink for Met {
        fn detail(&self) -> Detail {
            Detail::SymmetricCycles
        }

        fn cycle(&mut self, Found { cells, .. }: &Found) {
            let (moves, next) = (Leaper::KNIGHT.moves(), cells.iter().cycle().skip(1));
            self.0.push(cells.iter().zip(next).map(|(&a, &b)| moves.binary_search(&(b - a)).unwrap() as u8).collect());
        }
    }

    #[test]
    fn the_order_is_that_of_the_join_in_any_chunks_and_slices() {
        for (chunk, slice) in [(CHUNK, Slice::WHOLE), (300, Slice::WHOLE), (200, Slice::new(1, 3).unwrap())] {
            let (start, end, limit) = (Cell::new(0, 1), Cell::new(5, 5), BoxSize::new(15, 15));
            let job = Search { leaper: Leaper::KNIGHT, half: 7, start, end, slice, limit, only: None };
            let (region, mut met) = (Region::new(&job).unwrap(), Met(Vec::new()));
            halves::grow(&region, slice, 0, chunk, &mut |leading, is_all| {
                let firsts = Firsts::new(&region, leading, is_all);
                for_partners(&region, &firsts, is_all, chunk, &mut |seconds| {
                    join::join(&region, &firsts, seconds, Backend::Portable, &mut met);
                    true
                });
                true
            });
            let mut sorted: Vec<&[u8]> = met.0.iter().map(Vec::as_slice).collect();
            sorted.sort_unstable();
            assert!(chunk == CHUNK || sorted != met.0, "sorting would have been enough");
            assert!(order_in_chunks(&job, &sorted, chunk).into_iter().map(|place| sorted[place]).eq(&met.0));
        }
    }
}
