//! Families of weighted sets, kept in chunks so that moving sets between them takes no new memory.

use super::set::{Set, Weighted};
use crate::vector::prefetch;

/// Sets in a chunk. Longer chunks are read faster, and waste more in a family's last.
pub const CHUNK: usize = 512;

/// Empty chunks, for any family to take.
pub struct Spares<S>(Vec<Vec<Weighted<S>>>);

impl<S> Spares<S> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn keep(&mut self, mut chunk: Vec<Weighted<S>>) {
        chunk.clear();
        self.0.push(chunk);
    }
}

/// Weighted sets in no order. One set may occur several times.
pub struct Family<S> {
    full: Vec<Vec<Weighted<S>>>,
    last: Vec<Weighted<S>>,
}

impl<S> Default for Family<S> {
    fn default() -> Self {
        Self { full: Vec::new(), last: Vec::new() }
    }
}

impl<S: Set> Family<S> {
    pub fn len(&self) -> usize {
        self.full.len() * CHUNK + self.last.len()
    }

    pub fn get(&self, index: usize) -> &Weighted<S> {
        &self.full.get(index / CHUNK).unwrap_or(&self.last)[index % CHUNK]
    }

    #[inline(always)]
    pub fn push(&mut self, item: Weighted<S>, spares: &mut Spares<S>) {
        if self.last.len() == self.last.capacity() {
            self.make_room(spares);
        }
        // There are too many families for the processor to foresee where each is written next.
        prefetch(self.last.as_ptr_range().end.wrapping_byte_add(128));
        self.last.push(item);
    }

    #[inline(always)]
    pub fn extend(&mut self, mut items: &[Weighted<S>], spares: &mut Spares<S>) {
        while !items.is_empty() {
            if self.last.len() == self.last.capacity() {
                self.make_room(spares);
            }
            let (fitting, rest) = items.split_at(items.len().min(CHUNK - self.last.len()));
            self.last.extend_from_slice(fitting);
            items = rest;
        }
    }

    #[cold]
    fn make_room(&mut self, spares: &mut Spares<S>) {
        let filled = std::mem::replace(&mut self.last, spares.0.pop().unwrap_or_else(|| Vec::with_capacity(CHUNK)));
        if !filled.is_empty() {
            self.full.push(filled);
        }
    }

    pub fn into_chunks(self) -> impl Iterator<Item = Vec<Weighted<S>>> {
        self.full.into_iter().chain(Some(self.last).filter(|last| !last.is_empty()))
    }
}
