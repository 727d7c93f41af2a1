//! States with their counts, in one hash table.

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use knightloop_shared::Count;
use std::hash::BuildHasher;

pub struct Table {
    /// The states one after the other, and their counts likewise, each with its lowest word first.
    states: Vec<u8>,
    counts: Vec<u64>,
    state_bytes: usize,
    count_words: usize,
    places: HashTable<usize>,
}

impl Table {
    pub fn new(state_bytes: usize, count_words: usize) -> Self {
        Self { states: Vec::new(), counts: Vec::new(), state_bytes, count_words, places: HashTable::new() }
    }

    /// An empty table for the next step. Its top words have room for the sum of all the counts here.
    pub fn successor(&mut self) -> Self {
        let size = std::mem::take(&mut self.places).len();
        let tops: u128 = self.iter().map(|(_, count)| u128::from(count[self.count_words - 1]) + 1).sum();
        let words = self.count_words + usize::from(tops >> 62 > 0);
        Self { places: HashTable::with_capacity(size + size / 2), ..Self::new(self.state_bytes, words) }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &[u64])> {
        self.states.chunks_exact(self.state_bytes).zip(self.counts.chunks_exact(self.count_words))
    }

    #[inline]
    pub fn add(&mut self, state: &[u8], count: &[u64]) {
        let hash = |state: &[u8]| FixedState::default().hash_one(state);
        let stored = |place: usize| &self.states[place * self.state_bytes..][..self.state_bytes];
        let new = self.places.len();
        let entry = self.places.entry(hash(state), |&place| stored(place) == state, |&place| hash(stored(place)));
        let place = *entry.or_insert(new).get();
        if place == new {
            self.states.extend_from_slice(state);
            self.counts.resize(self.counts.len() + self.count_words, 0);
        }
        let mut carry = 0;
        for (at, word) in self.counts[place * self.count_words..][..self.count_words].iter_mut().enumerate() {
            let sum = u128::from(*word) + u128::from(count.get(at).copied().unwrap_or(0)) + carry;
            *word = sum as u64;
            carry = sum >> 64;
        }
    }

    pub fn bytes(&self) -> u64 {
        (self.states.capacity() + 8 * self.counts.capacity() + 10 * self.places.capacity()) as u64
    }
}

pub fn whole(count: &[u64]) -> Count {
    count.iter().rfold(Count::ZERO, |high, &word| (high << 64u32) + word)
}
