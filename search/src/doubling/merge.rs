//! Merges equal sets by adding their weights.

use super::family::{CHUNK, Family, Spares};
use super::set::{Set, Weighted};
use crate::vector::{prefetch, scatter};

/// With more, fewer equal sets are missed, and the table leaves the cache sooner.
const SLOTS_PER_SET: usize = 2;
/// More bits of the hash, kept beside a place. They spare most looks at a set that differs.
const TAG_BITS: u32 = 8;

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
        let (places, shift) = (&mut self.places[..slots], 64 - TAG_BITS - slots.ilog2());
        let (list, mut listed) = (&mut self.list[..sets], 0);
        let (mut slots, mut earlier, mut candidates) = ([0; CHUNK], [0; CHUNK], [(0, 0); CHUNK]);
        let mut chunks = families.into_iter().flat_map(Family::into_chunks).peekable();
        while let Some(chunk) = chunks.next() {
            // Short loops wait for many reads of memory at once, where a long one would wait for each in turn.
            let next = chunks.peek().unwrap_or(&chunk).as_ptr();
            for (i, ((slot, copy), item)) in slots.iter_mut().zip(&mut list[listed..]).zip(&chunk).enumerate() {
                (*slot, *copy) = (item.set.hash() >> shift, *item);
                prefetch(next.wrapping_add(i));
                prefetch(places.as_ptr().wrapping_add((*slot >> TAG_BITS) as usize));
            }
            scatter(&slots[..chunk.len()], |i, slot| {
                let tag = slot as u32 & ((1 << TAG_BITS) - 1);
                let entry = ((listed + i) as u32) << TAG_BITS | tag;
                let old = std::mem::replace(&mut places[(slot >> TAG_BITS) as usize], entry);
                // Another tag makes this place too large.
                earlier[i] = (old ^ tag).rotate_right(TAG_BITS);
            });
            let mut found = 0;
            scatter(&earlier[..chunk.len()], |i, earlier| {
                let place = (listed + i) as u32;
                candidates[found % CHUNK] = (earlier, place);
                found += usize::from(earlier < place);
            });
            scatter(&candidates[..found], |_, (earlier, place)| {
                let (old, new) = (list[earlier as usize], list[place as usize]);
                if let Some(sum) = old.weight.checked_add(new.weight).filter(|_| old.set == new.set) {
                    (list[earlier as usize].weight, list[place as usize].weight) = (0, sum);
                }
            });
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
