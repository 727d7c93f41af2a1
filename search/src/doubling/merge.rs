//! Merges equal sets by adding their weights.

use super::family::{CHUNK, Family, Spares};
use super::set::{Set, Weighted};

/// With more, fewer equal sets are missed, and the table leaves the cache sooner.
const SLOTS_PER_SET: usize = 2;

pub struct Merger<S> {
    list: Vec<Weighted<S>>,
    /// By hash, the place in the list where such a set was last put.
    places: Vec<u32>,
}

impl<S: Set> Merger<S> {
    pub fn new() -> Self {
        Self { list: Vec::new(), places: Vec::new() }
    }

    /// Lists the sets, and merges most of those that are equal. One that is missed costs only
    /// time, so the table needs neither probing nor clearing.
    pub fn merge(&mut self, families: Vec<Family<S>>, spares: &mut Spares<S>) -> &mut [Weighted<S>] {
        let sets: usize = families.iter().map(Family::len).sum();
        let slots = (SLOTS_PER_SET * sets).next_power_of_two().max(2);
        if self.places.len() < slots {
            self.places.resize(slots, 0);
        }
        if self.list.len() < sets {
            self.list.resize(sets, Weighted::NOTHING);
        }
        let (places, shift) = (&mut self.places[..slots], 64 - slots.ilog2());
        let (list, mut listed) = (&mut self.list[..sets], 0);
        let mut earlier = [0; CHUNK];
        for chunk in families.into_iter().flat_map(Family::into_chunks) {
            // Short loops wait for many reads of memory at once, where a long one would wait for each in turn.
            let earlier = &mut earlier[..chunk.len()];
            list[listed..][..chunk.len()].copy_from_slice(&chunk);
            for (slot, item) in earlier.iter_mut().zip(&chunk) {
                *slot = (item.set.hash() >> shift) as u32;
            }
            for (place, slot) in (listed as u32..).zip(&mut *earlier) {
                *slot = std::mem::replace(&mut places[*slot as usize], place).min(place);
            }
            for ((place, item), &earlier) in (listed..).zip(&chunk).zip(&*earlier) {
                let old = &mut list[earlier as usize];
                let merges = (old.set == item.set) & (old.weight <= u32::MAX - item.weight);
                let moved = std::hint::select_unpredictable(merges, old.weight, 0);
                old.weight -= moved;
                list[place].weight += moved;
            }
            listed += chunk.len();
            spares.keep(chunk);
        }
        let mut merged = 0;
        for place in 0..sets {
            let item = list[place];
            list[merged] = item;
            merged += usize::from(item.weight != 0);
        }
        &mut list[..merged]
    }
}
