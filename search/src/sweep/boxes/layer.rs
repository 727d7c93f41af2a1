//! The frontiers at one cell, with how many partial paths have each.
//!
//! One large hash table would miss the cache at every step. A pattern and some of its states are appended to a
//! bin as one *record* instead, and equal ones are merged only when their bin is taken, in tables that are small.

use super::frontier::{Pattern, State};
use crate::vector::prefetch;

/// The entries that a bin should hold. Fewer fit the cache better, but more bins are slower to fill.
const BIN_SIZE: usize = 16384;
/// The entries that a bin takes room for at a time. More waste memory, and fewer take longer.
const CHUNK_SIZE: usize = 1024;
/// The most states of a record. A record lies in one chunk.
const RECORD_SIZE: usize = 32;
/// The slots of the table that finds the equal states of one pattern.
const STATE_SLOTS: usize = 4096;
/// The lines of the cache that are fetched from the next bin for each pattern of this one, which is about their share.
const LINES_AHEAD: usize = 4;
const NONE: u32 = u32::MAX;

/// Records, each of which is a head and then its states.
struct Chunk<const WORDS: usize> {
    entries: Box<[State<WORDS>]>,
    len: usize,
}

impl<const WORDS: usize> Chunk<WORDS> {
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

struct Bin<const WORDS: usize> {
    filling: Chunk<WORDS>,
    full: Vec<Chunk<WORDS>>,
}

/// The memory of all layers: chunks that are free to take, and the number that may still be made.
pub struct Pool<const WORDS: usize> {
    spare: Vec<Box<[State<WORDS>]>>,
    unmade: usize,
}

impl<const WORDS: usize> Pool<WORDS> {
    pub fn new(bytes: usize) -> Self {
        Self { spare: Vec::new(), unmade: bytes / size_of::<[State<WORDS>; CHUNK_SIZE]>() }
    }

    #[cold]
    fn take(&mut self) -> Option<Chunk<WORDS>> {
        if self.spare.is_empty() {
            self.unmade = self.unmade.checked_sub(1)?;
        }
        Some(Chunk { entries: self.spare.pop().unwrap_or_else(|| vec![State::BLANK; CHUNK_SIZE].into()), len: 0 })
    }
}

pub struct Layer<const WORDS: usize> {
    bins: Vec<Bin<WORDS>>,
}

impl<const WORDS: usize> Layer<WORDS> {
    /// A layer for about as many frontiers as `earlier` has.
    pub fn after(earlier: Option<&Self>, pool: &mut Pool<WORDS>) -> Option<Self> {
        let chunks: usize = earlier.iter().flat_map(|layer| &layer.bins).map(|bin| 1 + bin.full.len()).sum();
        let bins = (0..=chunks * CHUNK_SIZE / BIN_SIZE).map(|_| Some(Bin { filling: pool.take()?, full: Vec::new() }));
        Some(Self { bins: bins.collect::<Option<_>>()? })
    }

    /// Adds to `pattern` what `change` makes of each of `states`, where it says to keep that.
    #[inline(always)]
    pub fn add(
        &mut self,
        pattern: Pattern,
        states: &[State<WORDS>],
        pool: &mut Pool<WORDS>,
        change: impl Fn(&State<WORDS>) -> (State<WORDS>, bool),
    ) -> Option<()> {
        let index = ((pattern.hash() >> 32) * self.bins.len() as u64) >> 32;
        let Bin { filling, full } = &mut self.bins[index as usize];
        for states in states.chunks(RECORD_SIZE) {
            if filling.len + states.len() >= CHUNK_SIZE {
                full.push(std::mem::replace(filling, pool.take()?));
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

    /// Hands over each pattern with all its states, and frees their memory for the next layer. `take` may give up.
    #[inline(always)]
    pub fn drain(
        self,
        pool: &mut Pool<WORDS>,
        mut take: impl FnMut(Pattern, &[State<WORDS>], &mut Pool<WORDS>) -> Option<()>,
    ) -> Option<()> {
        let mut slots = Vec::new();
        let mut merger = Merger { states: Vec::new(), places: vec![0; STATE_SLOTS] };
        let chunks = |Bin { filling, full }| Vec::from_iter(full.into_iter().chain([filling]));
        let mut bins = self.bins.into_iter().map(chunks).peekable();
        while let Some(chunks) = bins.next() {
            crate::stop::unwind_if_stopped();
            let mut ahead = bins.peek().into_iter().flatten().flat_map(Chunk::pieces);
            let records = chained(&chunks, &mut slots);
            for last in records.iter().filter(|record| record.is_last) {
                if let Some(piece) = ahead.next() {
                    (0..LINES_AHEAD).for_each(|line| prefetch(piece.as_ptr().wrapping_byte_add(64 * line)));
                }
                let alike = std::iter::successors(Some(last), |record| records.get(record.earlier as usize));
                // A single record seldom has equal states, and they are merged at a later cell.
                let states =
                    if last.earlier == NONE { last.states } else { merger.merge(alike.map(|record| record.states)) };
                take(last.pattern, states, pool)?;
            }
            pool.spare.extend(chunks.into_iter().map(|chunk| chunk.entries));
        }
        Some(())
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

struct Merger<const WORDS: usize> {
    states: Vec<State<WORDS>>,
    /// By hash, the place where such a state was last put.
    places: Vec<u32>,
}

impl<const WORDS: usize> Merger<WORDS> {
    /// Lists the states, and merges most of those that are equal. One that is missed costs only time, so the
    /// table needs neither probing nor clearing.
    #[inline(always)]
    fn merge<'a>(&mut self, lists: impl Iterator<Item = &'a [State<WORDS>]>) -> &[State<WORDS>] {
        self.states.clear();
        for list in lists {
            for state in list {
                let (place, end) =
                    (&mut self.places[(state.hash() >> (64 - STATE_SLOTS.ilog2())) as usize], self.states.len());
                match self.states.get_mut(*place as usize) {
                    Some(other) if other.is_like(state) => other.absorb(state),
                    _ => {
                        *place = end as u32;
                        self.states.push(*state);
                    }
                }
            }
        }
        &self.states
    }
}
