//! Builds the family of the halves through some cells straight from the quarters, without listing the halves.
//!
//! Only the ranks below a limit are kept. So the quarters of a side fall into classes that keep the
//! same cells, and a pair of classes gives one set. Its weight is the number of disjoint pairs of
//! their quarters.

use super::family::{Family, Spares};
use super::quarters::{Joint, QUARTER, Side};
use super::set::{Rank, Set, Weighted};
use crate::vector::{Cpu, Task, bits};

/// Sets that are united at once, in a loop that the compiler turns into vectors.
const BATCH: usize = 32;

/// The task that builds the family of the halves that visit all of `through`, cut down to the ranks
/// below `limit`. It gives up when it has more than `most_sets`.
pub struct Join<'a, S> {
    pub joints: &'a [Joint],
    pub through: &'a [u16],
    pub limit: u16,
    pub most_sets: usize,
    pub spares: &'a mut Spares<S>,
}

/// The classes of some quarters of one side.
struct Classes<R> {
    /// For each batch of classes and each place in a quarter, the ranks that they keep there.
    kept: Vec<[[R; BATCH]; QUARTER]>,
    /// The most cells that a class keeps.
    most_kept: usize,
    /// Each class's bits in each word of a row.
    spans: Vec<Span>,
}

struct Span {
    class: u32,
    word: u32,
    bits: u64,
}

impl<R: Rank> Classes<R> {
    #[inline(always)]
    fn fill(&mut self, side: &Side, chosen: &[u64], limit: u16) {
        self.kept.clear();
        self.spans.clear();
        self.most_kept = 0;
        let (mut classes, mut end) = (0, 0);
        for (word, mut left) in chosen.iter().copied().enumerate() {
            while left != 0 {
                let first = word * 64 + left.trailing_zeros() as usize;
                if first >= end {
                    if classes % BATCH == 0 {
                        self.kept.push([[R::default(); BATCH]; QUARTER]);
                    }
                    let quarter = &side.quarters[first];
                    for (column, &rank) in self.kept[classes / BATCH].iter_mut().zip(quarter) {
                        column[classes % BATCH] = R::new(if rank < limit { rank } else { 0 });
                    }
                    self.most_kept = self.most_kept.max(quarter.iter().filter(|&&rank| rank < limit).count());
                    (classes, end) = (classes + 1, side.end_of_class(first, limit));
                }
                let bits = left & u64::MAX >> (64 - (end - word * 64).min(64));
                self.spans.push(Span { class: classes as u32 - 1, word: word as u32, bits });
                left ^= bits;
            }
        }
    }
}

/// For each way to share out `through` between the sides, the rows of the quarters that hold just their share.
#[inline(always)]
fn shares(joint: &Joint, through: &[u16]) -> Vec<[Vec<u64>; 2]> {
    let mut shares = vec![joint.each_ref().map(Side::all)];
    for &rank in through {
        let rows = joint.each_ref().map(|side| side.row(rank));
        let mut finer = Vec::new();
        for holder in (0..2).filter(|&side| rows[side].is_some()) {
            for mut share in shares.iter().cloned() {
                for side in 0..2 {
                    let flip = if side == holder { 0 } else { u64::MAX };
                    let row = rows[side].unwrap_or_default();
                    share[side].iter_mut().zip(row).for_each(|(chosen, word)| *chosen &= word ^ flip);
                }
                if share.iter().all(|row| count_ones(row) > 0) {
                    finer.push(share);
                }
            }
        }
        shares = finer;
    }
    shares
}

#[inline(always)]
fn count_ones(row: &[u64]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

impl<S: Set> Task for Join<'_, S> {
    type Output = Option<Family<S>>;

    #[inline(always)]
    fn run<C: Cpu>(self, _: C) -> Option<Family<S>> {
        let Self { joints, through, limit, most_sets, spares } = self;
        let mut family = Family::default();
        let mut classes = Classes { kept: Vec::new(), most_kept: 0, spans: Vec::new() };
        let (mut met, mut weights) = (Vec::new(), Vec::new());
        for joint in joints {
            crate::stop::unwind_if_stopped();
            for chosen in shares(joint, through) {
                // The side with fewer quarters is taken one by one, and the other in rows.
                let few = usize::from(count_ones(&chosen[1]) < count_ones(&chosen[0]));
                let (side, other) = (&joint[few], &joint[1 - few]);
                classes.fill(other, &chosen[1 - few], limit);
                let places =
                    chosen[few].iter().enumerate().flat_map(|(i, &word)| bits(word).map(move |bit| i * 64 + bit));
                let mut places = places.peekable();
                while let Some(&first) = places.peek() {
                    // A weight must fit 32 bits, so a huge class is taken in parts.
                    let end = side.end_of_class(first, limit).min(first + u32::MAX as usize / other.quarters.len());
                    weights.clear();
                    weights.resize(classes.kept.len() * BATCH, 0);
                    while let Some(place) = places.next_if(|&place| place < end) {
                        other.meeting(&side.quarters[place], &mut met);
                        for span in &classes.spans {
                            weights[span.class as usize] += (span.bits & !met[span.word as usize]).count_ones();
                        }
                    }
                    let quarter = &side.quarters[first];
                    let own = &quarter[..quarter.partition_point(|&rank| rank < limit)];
                    for (kept, weights) in classes.kept.iter().zip(weights.as_chunks::<BATCH>().0) {
                        let present = (0..BATCH).fold(0, |present, i| present | u32::from(weights[i] != 0) << i);
                        let united = unite::<S>(own, &kept[..classes.most_kept]);
                        for i in bits(present.into()) {
                            family.push(Weighted { set: united[i], weight: weights[i] }, spares);
                        }
                    }
                    if family.len() > most_sets {
                        family.into_chunks().for_each(|chunk| spares.keep(chunk));
                        return None;
                    }
                }
            }
        }
        Some(family)
    }
}

/// The union of the rising ranks `own` with each of a batch of sets, by insertion.
#[inline(always)]
fn unite<S: Set>(own: &[u16], others: &[[S::Rank; BATCH]]) -> [S; BATCH] {
    let mut places = [[S::Rank::default(); BATCH]; 2 * QUARTER];
    let places = &mut places[..S::CAPACITY];
    for (place, &rank) in places.iter_mut().zip(own.iter().rev()) {
        *place = [S::Rank::new(rank); BATCH];
    }
    for mut carried in others.iter().copied() {
        for place in places.iter_mut() {
            for i in 0..BATCH {
                (place[i], carried[i]) = (place[i].max(carried[i]), place[i].min(carried[i]));
            }
        }
    }
    let mut united = [S::EMPTY; BATCH];
    for (i, set) in united.iter_mut().enumerate() {
        set.ranks_mut().iter_mut().zip(&*places).for_each(|(rank, place)| *rank = place[i]);
    }
    united
}

/// The task that counts the halves.
pub struct Census<'a>(pub &'a [Joint]);

impl Task for Census<'_> {
    type Output = u128;

    #[inline(always)]
    fn run<C: Cpu>(self, _: C) -> u128 {
        let (mut halves, mut met) = (0, Vec::new());
        for [first, second] in self.0 {
            crate::stop::unwind_if_stopped();
            for quarter in &first.quarters {
                second.meeting(quarter, &mut met);
                halves += (second.quarters.len() - count_ones(&met)) as u128;
            }
        }
        halves
    }
}
