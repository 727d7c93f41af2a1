//! Builds the family of the halves through some cells straight from the quarters, without listing the halves.
//!
//! Only the ranks below a limit are kept. So the quarters of a side fall into classes that keep the
//! same cells, and a pair of classes gives one set. Its weight is the number of disjoint pairs of
//! their quarters.

use super::family::{Family, Spares};
use super::quarters::{Joint, Quarter, Side};
use super::set::{Rank, Set, Weighted};
use crate::vector::{Cpu, Task, bits, scatter};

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
struct Classes<S> {
    /// The ranks that each keeps.
    sets: Vec<S>,
    /// Where each ends in a row: a word, and its bits up to there.
    ends: Vec<(usize, u64)>,
    /// For each word of a row, the bits that are set before it.
    before: Vec<u32>,
}

impl<S: Set> Classes<S> {
    #[inline(always)]
    fn fill(&mut self, side: &Side, chosen: &[u64], limit: u16) {
        self.sets.clear();
        self.ends.clear();
        let mut end = 0usize;
        for (word, &chosen) in chosen.iter().enumerate() {
            let later = |end: usize| u64::MAX.unbounded_shl(end.saturating_sub(word * 64) as u32);
            while let Some(first) = bits(chosen & later(end)).next().map(|bit| word * 64 + bit) {
                end = side.end_of_class(first, limit);
                self.sets.push(cut_down(&side.quarters[first], limit));
                self.ends.push(((end - 1) / 64, u64::MAX >> (63 - (end - 1) % 64)));
            }
        }
    }

    /// Adds to the weight of each class its quarters in `row`, which holds only chosen ones.
    #[inline(always)]
    fn count(&mut self, row: &[u64], weights: &mut [u32]) {
        self.before.clear();
        let mut sum = 0;
        self.before.extend(row.iter().map(|word| {
            sum += word.count_ones();
            sum - word.count_ones()
        }));
        let (before, mut earlier) = (&self.before[..row.len()], 0);
        for (weight, &(word, bits)) in weights.iter_mut().zip(&self.ends) {
            let so_far = before[word] + (row[word] & bits).count_ones();
            *weight += so_far - std::mem::replace(&mut earlier, so_far);
        }
    }
}

/// The ranks of a quarter that are below `limit`.
#[inline(always)]
fn cut_down<S: Set>(quarter: &Quarter, limit: u16) -> S {
    let mut set = S::EMPTY;
    for (place, &rank) in set.ranks_mut().iter_mut().zip(quarter) {
        *place = S::Rank::new(if rank < limit { rank } else { 0 });
    }
    set
}

/// For each way to share out `through` between the sides, the rows of the quarters that hold just their share.
#[inline(always)]
fn shares(joint: &Joint, through: &[u16]) -> Vec<[Vec<u64>; 2]> {
    if !through.iter().all(|&rank| joint.iter().any(|side| side.row(rank).is_some())) {
        return Vec::new();
    }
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
    fn run<C: Cpu>(self, cpu: C) -> Option<Family<S>> {
        let Self { joints, through, limit, most_sets, spares } = self;
        let mut family = Family::default();
        let mut classes = Classes::<S> { sets: Vec::new(), ends: Vec::new(), before: Vec::new() };
        let (mut index, mut partners, mut weights, mut united) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for joint in joints {
            crate::stop::unwind_if_stopped();
            for chosen in shares(joint, through) {
                // The side with fewer quarters is taken one by one, and the other in rows.
                let few = usize::from(count_ones(&chosen[1]) < count_ones(&chosen[0]));
                let (side, other) = (&joint[few], &joint[1 - few]);
                other.index(&mut index);
                classes.fill(other, &chosen[1 - few], limit);
                united.resize(classes.sets.len().max(united.len()), Weighted::NOTHING);
                let places =
                    chosen[few].iter().enumerate().flat_map(|(i, &word)| bits(word).map(move |bit| i * 64 + bit));
                let mut places = places.peekable();
                while let Some(&first) = places.peek() {
                    // A weight must fit 32 bits, so a huge class is taken in parts.
                    let end = side.end_of_class(first, limit).min(first + u32::MAX as usize / other.quarters.len());
                    weights.clear();
                    weights.resize(classes.sets.len(), 0);
                    while let Some(place) = places.next_if(|&place| place < end) {
                        partners.clone_from(&chosen[1 - few]);
                        other.strike_out(&side.quarters[place], &index, &mut partners);
                        classes.count(&partners, &mut weights);
                    }
                    let own: S = cut_down(&side.quarters[first], limit);
                    let (own, mut listed) = (&own.ranks()[..own.size(cpu.bytes())], 0);
                    let (sets, list) = (&classes.sets[..weights.len()], &mut united[..]);
                    scatter(
                        &weights,
                        #[inline(always)]
                        |class, weight| {
                            list[listed] = Weighted { set: sets[class].with(own, cpu.bytes()), weight };
                            listed += usize::from(weight != 0);
                        },
                    );
                    family.extend(&united[..listed], spares);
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

/// The task that counts the halves.
pub struct Census<'a>(pub &'a [Joint]);

impl Task for Census<'_> {
    type Output = u128;

    #[inline(always)]
    fn run<C: Cpu>(self, _: C) -> u128 {
        let (mut halves, mut index, mut partners) = (0, Vec::new(), Vec::new());
        for [first, second] in self.0 {
            crate::stop::unwind_if_stopped();
            let all = second.all();
            second.index(&mut index);
            for quarter in &first.quarters {
                partners.clone_from(&all);
                second.strike_out(quarter, &index, &mut partners);
                halves += count_ones(&partners) as u128;
            }
        }
        halves
    }
}
