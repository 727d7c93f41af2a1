//! A counting sort, which finds the place of each item from the number of its bin.

use crate::vector::scatter;

#[derive(Default)]
pub struct Bins {
    /// For each bin, how many items it has, and then where it starts.
    pub starts: Vec<u32>,
    /// For each item, its place in its bin, and then among all.
    places: Vec<u32>,
}

impl Bins {
    /// Counts the `items` in each of so many `bins`.
    #[inline(always)]
    pub fn count(&mut self, items: &[u16], bins: usize, bin: impl Fn(u16) -> usize) {
        self.starts.clear();
        self.starts.resize(bins, 0);
        self.places.resize(self.places.len().max(items.len()), 0);
        let (counts, places) = (&mut self.starts[..], &mut self.places[..items.len()]);
        scatter(items, |i, item| {
            places[i] = counts[bin(item)];
            counts[bin(item)] += 1;
        });
    }

    /// Turns the `counts` of some bins into their starts, from `first` on. Returns where they end.
    #[inline(always)]
    pub fn lay_out(counts: &mut [u32], first: usize) -> usize {
        counts.iter_mut().fold(first as u32, |start, count| start + std::mem::replace(count, start)) as usize
    }

    /// The places of the items that were counted, once their bins are laid out.
    #[inline(always)]
    pub fn places(&mut self, items: &[u16], bin: impl Fn(u16) -> usize) -> &[u32] {
        let (starts, places) = (&self.starts[..], &mut self.places[..items.len()]);
        places.iter_mut().zip(items).for_each(|(place, &item)| *place += starts[bin(item)]);
        places
    }
}
