//! Counts the pairs of an upper and a lower state whose strands make one cycle.
//!
//! Trying every pair would cost the product of the two lists. Instead the lower strands are laid
//! one at a time, as links between the upper ends. Lower states that begin with the same strand
//! share that work, and upper states merge after each strand, so both lists shrink together.

use super::closing;
use super::lengths::Bounds;
use super::memory::{Budget, Outgrown, Table};
use super::pairings::{Code, MOST_ENDS, Splice, far_end};
use super::states::{Merger, Rows, View};

pub struct Join {
    bounds: Bounds,
    /// The pairings whose strands are laid, in order, with their rows.
    laid: Table<(Code, u32)>,
    /// The other list, after each strand.
    levels: Vec<Rows>,
    products: Vec<u128>,
    /// For each number of a pairing of eight ends, its index in [`closing`].
    indices: Vec<u8>,
}

/// What stays the same while one pair of lists is joined.
struct Descent<'a> {
    bounds: Bounds,
    laid_words: &'a [u64],
    laid_width: usize,
    merger: &'a mut Merger,
    products: &'a mut [u128],
    indices: &'a mut Vec<u8>,
}

impl Join {
    pub fn new(bounds: Bounds, budget: &Budget) -> Self {
        let levels = (0..MOST_ENDS / 2).map(|_| Rows::new(budget)).collect();
        Self { bounds, laid: budget.table(), levels, products: Vec::new(), indices: vec![0] }
    }

    /// The cycles of each length, from the sum of the two least.
    pub fn fit(&mut self, a: View, b: View, merger: &mut Merger) -> Result<&[u128], Outgrown> {
        let (laid, other) = if a.pairings.len() < b.pairings.len() { (a, b) } else { (b, a) };
        let codes = merger.pairings.codes(laid.ends);
        self.laid
            .assign(laid.pairings.iter().enumerate().map(|(row, &pairing)| (codes[pairing as usize], row as u32)))?;
        self.laid.sort_unstable_by_key(|entry| entry.0);
        self.products.clear();
        if !self.laid.is_empty() {
            let (bounds, laid_width) = (self.bounds, self.bounds.width(laid.window));
            self.products.resize(laid_width + bounds.width(other.window) - 1, 0);
            let (products, indices) = (&mut self.products, &mut self.indices);
            let mut descent = Descent { bounds, laid_words: laid.words, laid_width, merger, products, indices };
            descent.lay(&self.laid, 0, (1 << laid.ends) - 1, other, &mut self.levels)?;
        }
        Ok(&self.products)
    }
}

impl Descent<'_> {
    /// Lays the rest of `laid`, whose strands before `strand` agree and leave the ends `unpaired`.
    fn lay(
        &mut self,
        laid: &[(Code, u32)],
        strand: usize,
        unpaired: u32,
        other: View,
        levels: &mut [Rows],
    ) -> Result<(), Outgrown> {
        if other.ends == closing::ENDS && self.bounds.uncounted > 0 {
            self.close(laid, strand, unpaired, other);
            return Ok(());
        }
        let Some((level, deeper)) = levels.split_first_mut().filter(|_| other.ends > 2) else {
            // One strand is left on each side, and the two close the cycle.
            self.multiply(laid[0].1, other.words);
            return Ok(());
        };
        let rest = unpaired & (unpaired - 1);
        for alike in laid.chunk_by(|a, b| far_end(a.0, strand) == far_end(b.0, strand)) {
            let far = 1 << far_end(alike[0].0, strand);
            let splice = Splice::new([true; 2], [0, (unpaired & (far - 1)).count_ones()]);
            level.clear();
            let ends = self.merger.sum(level, other.window, self.bounds, 1).add(other, [splice, Splice::NONE], 0)?;
            if !level.pairings.is_empty() {
                self.lay(alike, strand + 1, rest & !far, level.view(ends, other.window), deeper)?;
            }
        }
        Ok(())
    }

    /// Lays the last four strands of `laid` at once, where a state has one word.
    fn close(&mut self, laid: &[(Code, u32)], strand: usize, unpaired: u32, other: View) {
        let new = &self.merger.pairings.codes(closing::ENDS)[self.indices.len()..];
        self.indices.extend(new.iter().map(|&code| closing::index(code, 0, (1 << closing::ENDS) - 1) as u8));
        let mut words = [0; closing::PAIRINGS.next_power_of_two()];
        for (&pairing, &word) in other.pairings.iter().zip(other.words) {
            words[usize::from(self.indices[pairing as usize]) % words.len()] = word;
        }
        let partners_of = &*closing::PARTNERS_OF;
        for &(code, row) in laid {
            let partners = partners_of[closing::index(code, strand, unpaired)].iter();
            let sum: u64 = partners.map(|&partner| words[usize::from(partner) % words.len()]).sum();
            self.products[0] += u128::from(self.laid_words[row as usize]) * u128::from(sum);
        }
    }

    fn multiply(&mut self, row: u32, counts: &[u64]) {
        for (shift, &factor) in self.laid_words[row as usize * self.laid_width..][..self.laid_width].iter().enumerate()
        {
            for (product, &count) in self.products[shift..].iter_mut().zip(counts) {
                *product += u128::from(factor) * u128::from(count);
            }
        }
    }
}
