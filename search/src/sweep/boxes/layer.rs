//! The frontiers at each of the next cells, with how many partial paths have each.
//!
//! One large hash table would miss the cache at every step. A pattern and some of its states are appended to a
//! bin as one *record* instead, and equal ones are merged only when their bin is taken, in tables that are small.

use super::frontier::{Pattern, State};
use crate::vector::prefetch;

/// The most cells that a frontier goes on by at once. Each has a layer.
pub const LAYERS: usize = 4;
/// The entries that a bin should hold. Fewer fit the cache better, but more bins are slower to fill.
const BIN_SIZE: usize = 8192;
/// The entries that a bin takes room for at a time. More waste memory, and fewer take longer.
const CHUNK_SIZE: usize = 512;
/// The most states of a record. A record lies in one chunk.
const RECORD_SIZE: usize = 32;
/// The lines of the cache that are fetched from the next bin for each pattern of this one, which is about their share.
const LINES_AHEAD: usize = 4;
const NONE: u32 = u32::MAX;

/// Records, each of which is a head and then its states.
#[derive(Default)]
struct Chunk<const WORDS: usize> {
    entries: Box<[State<WORDS>]>,
    len: usize,
}

impl<const WORDS: usize> Chunk<WORDS> {
    /// A bin takes no memory until it is first written to.
    fn if_made(self) -> Option<Self> {
        (!self.entries.is_empty()).then_some(self)
    }

    /// Its entries, in pieces of `LINES_AHEAD` lines.
    fn pieces(&self) -> impl Iterator<Item = &[State<WORDS>]> {
        self.entries[..self.len].chunks(64 * LINES_AHEAD / size_of::<State<WORDS>>())
    }

    fn records(&self) -> impl Iterator<Item = (Pattern, &[State<WORDS>])> {
        let mut rest = &self.entries[..self.len];
        std::iter::from_fn(move || {
            let (head, after) = rest.split_first()?;
            let (pattern, len) = head.as_head();
            rest = &after[len..];
            Some((pattern, &after[..len]))
        })
    }
}

#[derive(Default)]
struct Bin<const WORDS: usize> {
    filling: Chunk<WORDS>,
    full: Vec<Chunk<WORDS>>,
}

/// The frontiers at one cell.
pub struct Layer<const WORDS: usize> {
    bins: Vec<Bin<WORDS>>,
}

/// The layers of the next cells, and their memory.
pub struct Layers<const WORDS: usize> {
    ahead: [Layer<WORDS>; LAYERS],
    /// Chunks that are free to take.
    spare: Vec<Box<[State<WORDS>]>>,
    /// How many more may be made.
    unmade: usize,
}

impl<const WORDS: usize> Layers<WORDS> {
    pub fn new(bytes: usize) -> Self {
        let unmade = bytes / size_of::<[State<WORDS>; CHUNK_SIZE]>();
        Self { ahead: std::array::from_fn(|_| Layer::for_chunks(0)), spare: Vec::new(), unmade }
    }

    /// Moves on by one cell, and returns its layer.
    pub fn advance(&mut self) -> Layer<WORDS> {
        // A layer ends up with about half as many frontiers as all of them have at once.
        let chunks: usize = self.ahead.iter().flat_map(|layer| &layer.bins).map(|bin| bin.full.len()).sum();
        self.ahead.rotate_left(1);
        std::mem::replace(&mut self.ahead[LAYERS - 1], Layer::for_chunks(chunks / 2))
    }

    /// Adds to `pattern`, so many `cells` later, what `change` makes of each of `states`, where it says to keep that.
    #[inline(always)]
    pub fn add(
        &mut self,
        cells: usize,
        pattern: Pattern,
        states: &[State<WORDS>],
        change: impl Fn(&State<WORDS>) -> (State<WORDS>, bool),
    ) -> Option<()> {
        let bins = &mut self.ahead[cells - 1].bins;
        let index = ((pattern.hash() >> 32) * bins.len() as u64) >> 32;
        let Bin { filling, full } = &mut bins[index as usize];
        for states in states.chunks(RECORD_SIZE) {
            if filling.len + states.len() >= filling.entries.len() {
                if self.spare.is_empty() {
                    self.unmade = self.unmade.checked_sub(1)?;
                }
                let entries = self.spare.pop().unwrap_or_else(|| vec![State::BLANK; CHUNK_SIZE].into());
                full.extend(std::mem::replace(filling, Chunk { entries, len: 0 }).if_made());
            }
            let record = &mut filling.entries[filling.len..];
            let mut kept = 0;
            for state in states {
                let (changed, is_kept) = change(state);
                record[1 + kept] = changed;
                // There are too many bins for the processor to foresee where each is written next.
                prefetch(record.as_ptr().wrapping_add(kept).wrapping_byte_add(384));
                kept += usize::from(is_kept);
            }
            record[0] = State::head(pattern, kept);
            filling.len += kept + usize::from(kept > 0);
        }
        Some(())
    }
}

impl<const WORDS: usize> Layer<WORDS> {
    fn for_chunks(chunks: usize) -> Self {
        Self { bins: (0..=chunks * CHUNK_SIZE / BIN_SIZE).map(|_| Bin::default()).collect() }
    }

    /// Hands over each pattern with all its states, and frees their memory for the later `layers`. `take` may give up.
    #[inline(always)]
    pub fn drain(
        self,
        layers: &mut Layers<WORDS>,
        mut take: impl FnMut(Pattern, States<WORDS>, &mut Layers<WORDS>) -> Option<()>,
    ) -> Option<()> {
        let mut slots = Vec::new();
        let chunks = |Bin { filling, full }| Vec::from_iter(full.into_iter().chain(filling.if_made()));
        let mut bins = self.bins.into_iter().map(chunks).peekable();
        while let Some(chunks) = bins.next() {
            crate::stop::unwind_if_stopped();
            let mut ahead = bins.peek().into_iter().flatten().flat_map(Chunk::pieces);
            let records = chained(&chunks, &mut slots);
            for last in records.iter().filter(|record| record.is_last) {
                if let Some(piece) = ahead.next() {
                    (0..LINES_AHEAD).for_each(|line| prefetch(piece.as_ptr().wrapping_byte_add(64 * line)));
                }
                take(
                    last.pattern,
                    States { states: last.states.iter(), earlier: last.earlier, records: &records },
                    layers,
                )?;
            }
            layers.spare.extend(chunks.into_iter().map(|chunk| chunk.entries));
        }
        Some(())
    }
}

/// The states of all the records of one pattern.
pub struct States<'a, const WORDS: usize> {
    states: std::slice::Iter<'a, State<WORDS>>,
    earlier: u32,
    records: &'a [Record<'a, WORDS>],
}

impl<'a, const WORDS: usize> Iterator for States<'a, WORDS> {
    type Item = &'a State<WORDS>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.states.next().or_else(|| {
            let record = self.records.get(self.earlier as usize)?;
            (self.states, self.earlier) = (record.states.iter(), record.earlier);
            self.states.next()
        })
    }
}

struct Record<'a, const WORDS: usize> {
    pattern: Pattern,
    states: &'a [State<WORDS>],
    /// The record before it that has the same pattern, or `NONE`.
    earlier: u32,
    /// Whether no later one has its pattern.
    is_last: bool,
}

/// The records of `chunks`, with those of each pattern chained together.
#[inline(always)]
fn chained<'a, const WORDS: usize>(chunks: &'a [Chunk<WORDS>], slots: &mut Vec<u32>) -> Vec<Record<'a, WORDS>> {
    let entries: usize = chunks.iter().map(|chunk| chunk.len).sum();
    let mut records: Vec<Record<WORDS>> = Vec::with_capacity(entries / 2);
    for chunk in chunks {
        records.extend(chunk.records().map(|(pattern, states)| Record {
            pattern,
            states,
            earlier: NONE,
            is_last: true,
        }));
    }
    let mask = (4 * records.len()).next_power_of_two() - 1;
    slots.clear();
    slots.resize(mask + 1, NONE);
    let slots = &mut slots[..=mask];
    for number in 0..records.len() {
        let pattern = records[number].pattern;
        let mut slot = pattern.hash() as usize & mask;
        while let Some(other) = records.get_mut(slots[slot] as usize) {
            if other.pattern == pattern {
                other.is_last = false;
                break;
            }
            slot = (slot + 1) & mask;
        }
        records[number].earlier = std::mem::replace(&mut slots[slot], number as u32);
    }
    records
}
