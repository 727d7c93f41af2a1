//! The states of each pattern: its pairings, each with its count for every length.
//!
//! A count is a row of digits in base 2^44. The spare bits let a step add rows as plain words, in
//! vector registers, and carry once at its end.

use super::lengths::{Bounds, Window};
use super::memory::{Budget, Outgrown, Table};
use super::pairings::{DEAD, EMPTY, MOST_ENDS, Pairings, Splice};
use super::patterns::{Arrow, Layer};
use crate::stop::unwind_if_stopped;
use crate::vector::scatter;
use knightloop_shared::Count;

const DIGIT_BITS: u32 = 44;
/// An arrow merges fewer than 32 pairings into one, so the sums of this many arrows fit in a word.
const MOST_ARROWS: usize = 1 << (64 - DIGIT_BITS - 6);
const _: () = assert!(MOST_ENDS < 32);
/// Patterns between two looks at whether the job was cancelled.
pub const PATTERNS_PER_CHECK: usize = 1 << 10;

/// Counts, each with its length.
pub type ByLength = Vec<(u32, Count)>;

/// Pairings, and a row of words for each.
pub struct Rows {
    pub pairings: Table<u32>,
    pub words: Table<u64>,
}

impl Rows {
    pub fn new(budget: &Budget) -> Self {
        Self { pairings: budget.table(), words: budget.table() }
    }

    pub fn clear(&mut self) {
        self.pairings.truncate(0);
        self.words.truncate(0);
    }

    /// All of them, as states of one pattern.
    pub fn view(&self, ends: usize, window: Window) -> View<'_> {
        View { pairings: &self.pairings, words: &self.words, ends, window }
    }
}

/// The states of one pattern.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub pairings: &'a [u32],
    /// For each pairing, for each length of the window, the digits of a count.
    pub words: &'a [u64],
    pub ends: usize,
    pub window: Window,
}

impl View<'_> {
    /// Its first states, and the others.
    pub fn halves(self) -> [Self; 2] {
        let (first, second) = self.pairings.split_at(self.pairings.len() / 2);
        let words = self.words.split_at(self.words.len() / self.pairings.len() * first.len());
        [Self { pairings: first, words: words.0, ..self }, Self { pairings: second, words: words.1, ..self }]
    }
}

/// Adds up the states of several patterns, and merges those whose pairings have become equal.
pub struct Merger {
    pub pairings: Pairings,
    /// For each pairing, its row in the sum from 1, or 0. All zero between sums.
    row_of: Table<u32>,
    /// Where a row is one word, it is summed here instead, by its pairing. Also zero between sums.
    word_of: Table<u64>,
    rows: Table<u32>,
}

/// A list of states that is being added to, at the end of some [`Rows`].
pub struct Sum<'a> {
    merger: &'a mut Merger,
    out: &'a mut Rows,
    first_pairing: usize,
    first_word: usize,
    window: Window,
    bounds: Bounds,
    digits: usize,
}

impl Merger {
    pub fn new(budget: &Budget) -> Result<Self, Outgrown> {
        let mut row_of = budget.filled(0, 1)?;
        // No sum has such a row, so what dies is not added.
        row_of[DEAD as usize] = u32::MAX;
        let word_of = budget.filled(1, 1)?;
        Ok(Self { pairings: Pairings::new(budget)?, row_of, word_of, rows: budget.table() })
    }

    /// Starts a sum with the lengths of `window`.
    #[inline]
    pub fn sum<'a>(&'a mut self, out: &'a mut Rows, window: Window, bounds: Bounds, digits: usize) -> Sum<'a> {
        Sum {
            merger: self,
            first_pairing: out.pairings.len(),
            first_word: out.words.len(),
            out,
            window,
            bounds,
            digits,
        }
    }
}

impl Sum<'_> {
    /// Adds the states of `from`, after `splices` and with `gain` more cells. Returns their ends.
    #[inline]
    pub fn add(&mut self, from: View, splices: [Splice; 2], gain: u16) -> Result<usize, Outgrown> {
        let count = self.out.pairings.len() - self.first_pairing;
        let ends = self.merger.pairings.splice_onto(splices, from.ends, from.pairings, &mut self.out.pairings)?;
        let all = self.merger.pairings.codes(ends).len();
        if self.has_single_words() {
            self.merger.word_of.grow_to(all, 0)?;
            self.add_words(from, count)?;
        } else {
            self.merger.row_of.grow_to(all, 0)?;
            self.add_rows(from, gain, count)?;
        }
        Ok(ends)
    }

    /// Whether each row is one word, which is then never zero.
    #[inline]
    fn has_single_words(&self) -> bool {
        self.bounds.uncounted > 0 && self.digits == 1
    }

    /// The sum has `count` pairings so far, and those of `from` follow them.
    #[inline]
    fn add_words(&mut self, from: View, mut count: usize) -> Result<(), Outgrown> {
        let (listed, word_of) = (&mut self.out.pairings[self.first_pairing..], &mut self.merger.word_of[..]);
        let mut is_new = |pairing: u32, word: u64| {
            let sum = &mut word_of[pairing as usize];
            // Only the sum of what dies can pass a word.
            std::mem::replace(sum, sum.saturating_add(word)) == 0
        };
        // Whether a pairing is new cannot be predicted, so nothing branches on it. Four sums share a wait for memory.
        let ((fours, rest), mut next) = (from.words.as_chunks::<4>(), count);
        for words in fours {
            let four: [u32; 4] = *listed[next..].first_chunk().expect("each word has a pairing");
            let new: [bool; 4] = std::array::from_fn(|i| is_new(four[i], words[i]));
            scatter(&four, |i, pairing| (listed[count], count) = (pairing, count + usize::from(new[i])));
            next += 4;
        }
        for (next, &word) in (next..).zip(rest) {
            listed[count] = listed[next];
            count += usize::from(is_new(listed[count], word));
        }
        word_of[DEAD as usize] = 1;
        self.out.pairings.truncate(self.first_pairing + count);
        self.out.words.make_room(count)
    }

    #[inline]
    fn add_rows(&mut self, from: View, gain: u16, mut count: usize) -> Result<(), Outgrown> {
        let Merger { row_of, rows, .. } = &mut *self.merger;
        let (listed, row_of) = (&mut self.out.pairings[self.first_pairing..], &mut row_of[..]);
        rows.assign(listed[count..].iter().copied())?;
        for entry in rows.iter_mut() {
            let row = &mut row_of[*entry as usize];
            listed[count] = *entry;
            count += usize::from(*row == 0);
            *row = std::hint::select_unpredictable(*row == 0, count as u32, *row);
            *entry = *row - 1;
        }
        self.out.pairings.truncate(self.first_pairing + count);

        let words = |window| self.bounds.width(window) * self.digits;
        let (width, from_width) = (words(self.window), words(from.window));
        self.out.words.grow_to(self.first_word + count * width, 0)?;
        let sums = &mut self.out.words[self.first_word..];
        let (least, most) =
            (self.window.least.max(from.window.least + gain), self.window.most.min(from.window.most + gain));
        if width == 1 && from_width == 1 {
            for (&row, word) in rows.iter().zip(from.words) {
                sums.get_mut(row as usize).into_iter().for_each(|sum| *sum += word);
            }
        } else {
            let offset = |first: u16| self.bounds.strides(least - first) * self.digits;
            let (to, skipped, len) =
                (offset(self.window.least), offset(from.window.least + gain), words(Window { least, most }));
            for (&row, words) in
                rows.iter().zip(from.words.chunks_exact(from_width)).filter(|pair| (*pair.0 as usize) < count)
            {
                let sums = &mut sums[row as usize * width + to..][..len];
                sums.iter_mut().zip(&words[skipped..][..len]).for_each(|(sum, word)| *sum += word);
            }
        }
        Ok(())
    }
}

impl Drop for Sum<'_> {
    #[inline]
    fn drop(&mut self) {
        let has_single_words = self.has_single_words();
        let listed = self.out.pairings[self.first_pairing..].iter().map(|&pairing| pairing as usize);
        let (row_of, word_of) = (&mut self.merger.row_of[..], &mut self.merger.word_of[..]);
        if has_single_words {
            self.out.words.extend_within_room(listed.map(|pairing| std::mem::take(&mut word_of[pairing])));
        } else {
            listed.for_each(|pairing| row_of[pairing] = 0);
        }
    }
}

/// Where a pattern's states are.
#[derive(Clone, Copy, Default)]
struct List {
    first_pairing: u32,
    first_word: u32,
    pairings: u32,
    window: Window,
    ends: u8,
}

/// The states of every pattern after some steps.
pub struct States {
    lists: Table<List>,
    rows: Rows,
    /// The digits of each count.
    pub digits: usize,
    pub bounds: Bounds,
}

impl States {
    /// The one way to do nothing.
    pub fn new(bounds: Bounds, budget: &Budget) -> Result<Self, Outgrown> {
        let rows = Rows { pairings: budget.filled(EMPTY, 1)?, words: budget.filled(1, 1)? };
        Ok(Self { lists: budget.filled(List { pairings: 1, ..List::default() }, 1)?, rows, digits: 1, bounds })
    }

    #[inline]
    pub fn of(&self, pattern: usize) -> View<'_> {
        let List { first_pairing, first_word, pairings, window, ends } = self.lists[pattern];
        let words = pairings as usize * self.bounds.width(window) * self.digits;
        View {
            pairings: &self.rows.pairings[first_pairing as usize..][..pairings as usize],
            words: &self.rows.words[first_word as usize..][..words],
            ends: ends.into(),
            window,
        }
    }

    /// The count of one of its states at one length.
    pub fn count(&self, view: View, row: usize, cells: u16) -> Count {
        let Window { least, most } = view.window;
        if !(least..=most).contains(&cells) || !u32::from(cells - least).is_multiple_of(self.bounds.stride) {
            return Count::ZERO;
        }
        let first = (row * self.bounds.width(view.window) + self.bounds.strides(cells - least)) * self.digits;
        view.words[first..][..self.digits].iter().rfold(Count::ZERO, |count, &digit| (count << DIGIT_BITS) + digit)
    }

    /// The counts of a pattern without ends, each with its length.
    fn counts(&self, pattern: usize) -> impl Iterator<Item = (u32, Count)> {
        let view = self.of(pattern);
        let lengths = (view.window.least..=view.window.most).filter(move |_| !view.pairings.is_empty());
        lengths.map(move |cells| (self.bounds.uncounted + u32::from(cells), self.count(view, 0, cells)))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.lists) + size_of_val(&*self.rows.pairings) + size_of_val(&*self.rows.words)
    }

    /// Whether any sum of its counts fits in a word.
    pub fn is_small(&self) -> bool {
        self.digits == 1 && self.rows.words.iter().try_fold(0u64, |sum, &word| sum.checked_add(word)).is_some()
    }

    /// Follows the arrows of each layer in turn, and returns the counts of those that are read.
    pub fn advance(
        &mut self,
        layers: Vec<Layer>,
        merger: &mut Merger,
        budget: &Budget,
    ) -> Result<Vec<ByLength>, Outgrown> {
        let mut next = Self::new(self.bounds, budget)?;
        let mut read = Vec::new();
        for layer in layers {
            self.follow(&layer, &mut next, merger)?;
            std::mem::swap(self, &mut next);
            read.extend(layer.finished.map(|pattern| self.counts(pattern as usize).collect()));
        }
        Ok(read)
    }

    /// Makes `next` the states after one more layer.
    pub fn follow(&self, layer: &Layer, next: &mut Self, merger: &mut Merger) -> Result<(), Outgrown> {
        next.lists.truncate(0);
        next.rows.clear();
        next.digits = self.digits;
        let mut top_digits = 0;
        for (pattern, arrows) in layer.targets().enumerate() {
            if pattern % PATTERNS_PER_CHECK == 0 {
                unwind_if_stopped();
            }
            let list = self.gather(arrows, layer.bounds, merger, &mut next.rows)?;
            top_digits |= carry(&mut next.rows.words[list.first_word as usize..], self.digits);
            next.lists.push(list)?;
        }
        if top_digits >> DIGIT_BITS != 0 {
            next.add_digit()?;
        }
        Ok(())
    }

    /// Appends the states of the pattern that `arrows` lead to.
    #[inline]
    fn gather(&self, arrows: &[Arrow], bounds: Bounds, merger: &mut Merger, out: &mut Rows) -> Result<List, Outgrown> {
        let (first_pairing, first_word) = (out.pairings.len() as u32, out.words.len() as u32);
        let mut list = List { first_pairing, first_word, ..List::default() };
        let window = |arrow: &Arrow| {
            let source = &self.lists[arrow.source as usize];
            bounds.advance(source.window, arrow.gain()).filter(|_| source.pairings > 0)
        };
        let Some(hull) = arrows.iter().filter_map(window).reduce(Window::hull) else { return Ok(list) };
        if arrows.len() > MOST_ARROWS {
            return Err(Outgrown);
        }
        // A tour has no lengths, so if none of its states merge, their counts are only copied.
        if let [arrow] = arrows
            && bounds.uncounted > 0
            && arrow.splices().into_iter().all(Splice::keeps_apart)
        {
            let from = self.of(arrow.source as usize);
            list.ends =
                merger.pairings.splice_onto(arrow.splices(), from.ends, from.pairings, &mut out.pairings)? as u8;
            out.words.make_room(from.words.len())?;
            out.words.extend_within_room(from.words.iter().copied());
            return Ok(List { pairings: from.pairings.len() as u32, window: hull, ..list });
        }
        let mut sum = merger.sum(out, hull, bounds, self.digits);
        for arrow in arrows.iter().filter(|arrow| window(arrow).is_some()) {
            list.ends = sum.add(self.of(arrow.source as usize), arrow.splices(), arrow.gain() as u16)? as u8;
        }
        drop(sum);
        Ok(List { pairings: out.pairings.len() as u32 - first_pairing, window: hull, ..list })
    }

    /// Gives every count one more digit, for what its top digit holds too much.
    fn add_digit(&mut self) -> Result<(), Outgrown> {
        let (old, counts) = (self.digits, self.rows.words.len() / self.digits);
        self.digits += 1;
        self.rows.words.grow_to(counts * self.digits, 0)?;
        for count in (0..counts).rev() {
            self.rows.words.copy_within(count * old..(count + 1) * old, count * self.digits);
            self.rows.words[count * self.digits + old] = 0;
        }
        carry(&mut self.rows.words, self.digits);
        self.lists.iter_mut().for_each(|list| list.first_word += list.first_word / old as u32);
        Ok(())
    }
}

/// Carries within each count, up to its top digit. Returns the bits that any top digit has.
#[inline]
fn carry(words: &mut [u64], digits: usize) -> u64 {
    if digits == 1 {
        return words.iter().fold(0, |bits, word| bits | word);
    }
    words.chunks_exact_mut(digits).fold(0, |bits, count| {
        for digit in 1..digits {
            count[digit] += count[digit - 1] >> DIGIT_BITS;
            count[digit - 1] &= (1 << DIGIT_BITS) - 1;
        }
        bits | count[digits - 1]
    })
}
