//! Which ends of the frontier belong to one strand, and what a new link does to that.
//!
//! A pairing knows the ends only by their order, not by their cells. So all patterns with equally
//! many ends share their pairings, each pairing gets a small number, and what a link does to it is
//! worked out once and then looked up.
//!
//! With four ends, linking the first two turns the pairing 0–2 1–3 into 0–1. It would close the
//! strand of 0–1 2–3 while another is left, so that pairing becomes [`DEAD`].

use super::memory::{Budget, Outgrown, Table};
use foldhash::HashMap;

/// The most ends whose [`Code`] fits in 64 bits.
pub const MOST_ENDS: usize = 24;
/// The number that stands for no pairing. Every link keeps it.
pub const DEAD: u32 = 0;
/// The number of the only pairing of no ends.
pub const EMPTY: u32 = 1;
/// It has every bit, so the OR of many results shows whether one of them is this.
const UNKNOWN: u32 = u32::MAX;
/// What the hash table takes for a pairing, at worst: just after it has doubled.
const BYTES_TO_NUMBER: usize = 60;

/// A pairing: five bits for each strand, from the top. They give the mate of the first end that is
/// not yet paired. So sorting codes brings together the pairings that begin alike.
pub type Code = u64;

/// The far end of a code's strand.
#[inline]
pub fn far_end(code: Code, strand: usize) -> usize {
    (code >> (59 - 5 * strand) & 31) as usize
}

/// A link between two nodes, as pairings see it: whether each is an end already, and how many ends
/// come before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Splice(pub u32);

impl Splice {
    pub const BITS: u32 = 12;
    /// No link.
    pub const NONE: Self = Self((1 << Self::BITS) - 1);
    /// Stands for any link that makes more than [`MOST_ENDS`] ends.
    pub const TOO_MANY_ENDS: Self = Self(Self::NONE.0 - 1);

    /// The first node must come before the second.
    #[inline]
    pub fn new(is_end: [bool; 2], place: [u32; 2]) -> Self {
        Self(u32::from(is_end[0]) << 11 | u32::from(is_end[1]) << 10 | place[0] << 5 | place[1])
    }

    fn is_end(self) -> [bool; 2] {
        [self.0 >> 11 & 1 == 1, self.0 >> 10 & 1 == 1]
    }

    /// Whether different pairings stay different, and none dies.
    #[inline]
    pub fn keeps_apart(self) -> bool {
        self == Self::NONE || self.is_end() != [true; 2]
    }

    /// A node that was an end is one no longer, and one that was unused becomes one.
    #[inline]
    pub fn ends_after(self, ends: usize) -> usize {
        let [first, second] = self.is_end().map(usize::from);
        if self == Self::NONE { ends } else { ends + 2 - 2 * first - 2 * second }
    }

    /// What it does to a pairing of `ends` ends: the new one, unless a strand closes while others are left.
    fn on(self, ends: usize) -> impl Fn(Code) -> Option<Code> {
        // An unused node is a strand of no moves, with a name past those of the ends.
        let (is_end, place) = (self.is_end(), [self.0 as usize >> 5 & 31, self.0 as usize & 31]);
        let [a, b] = [0, 1].map(|side| if is_end[side] { place[side] } else { ends + side });
        // The names of the ends that are left, in order, and the place of each name among them.
        let (mut names, mut places, mut count) = ([0u8; 32], [0u8; 32], 0);
        let mut list = |name: usize| (names[count], places[name], count) = (name as u8, count as u8, count + 1);
        for old in 0..=ends {
            (0..2).filter(|&side| !is_end[side] && place[side] == old).for_each(|side| list(ends + side));
            if old < ends && old != a && old != b {
                list(old);
            }
        }
        move |code| {
            let (mut mates, mut unpaired) = ([0u8; 32], (1u32 << ends) - 1);
            for strand in 0..ends / 2 {
                let (near, far) = (unpaired.trailing_zeros() as usize, far_end(code, strand));
                (mates[near], mates[far], unpaired) = (far as u8, near as u8, unpaired & !(1 << near | 1 << far));
            }
            (mates[ends], mates[ends + 1]) = (ends as u8, ends as u8 + 1);
            let (far_a, far_b) = (mates[a], mates[b]);
            if usize::from(far_a) == b {
                return (ends == 2).then_some(0);
            }
            (mates[usize::from(far_a)], mates[usize::from(far_b)]) = (far_b, far_a);

            let (mut code, mut unpaired) = (0, (1u32 << count) - 1);
            for strand in 0..count / 2 {
                let near = unpaired.trailing_zeros() as usize;
                let far = places[usize::from(mates[usize::from(names[near])])];
                (code, unpaired) = (code | u64::from(far) << (59 - 5 * strand), unpaired & !(1 << near | 1 << far));
            }
            Some(code)
        }
    }
}

/// The pairings of one number of ends that have been met.
struct Family {
    codes: Table<Code>,
    numbers: HashMap<Code, u32>,
    /// For each splice, what becomes of each pairing.
    results: Vec<Option<Table<u32>>>,
}

/// Numbers for pairings, handed out as they are met.
pub struct Pairings {
    families: Vec<Family>,
    /// The places in a list of the pairings whose splice is not yet known, each with its code.
    unknown: Table<(usize, Option<Code>)>,
    budget: Budget,
}

impl Pairings {
    pub fn new(budget: &Budget) -> Result<Self, Outgrown> {
        let family = |_| Ok(Family { codes: budget.filled(0, 1)?, numbers: HashMap::default(), results: Vec::new() });
        let families = (0..=MOST_ENDS / 2).map(family).collect::<Result<_, _>>()?;
        let mut pairings = Self { families, unknown: budget.table(), budget: budget.clone() };
        pairings.number(0, 0)?;
        Ok(pairings)
    }

    /// The codes of the pairings of `ends` ends, by number.
    #[inline]
    pub fn codes(&self, ends: usize) -> &[Code] {
        &self.families[ends / 2].codes
    }

    #[inline]
    fn number(&mut self, code: Code, ends: usize) -> Result<u32, Outgrown> {
        let family = &mut self.families[ends / 2];
        let next = family.codes.len() as u32;
        family.numbers.try_reserve(1).map_err(|_| Outgrown)?;
        let number = *family.numbers.entry(code).or_insert(next);
        if number == next {
            self.budget.spend(BYTES_TO_NUMBER)?;
            family.codes.push(code)?;
        }
        Ok(number)
    }

    /// Appends to `out` what `splices` make of each of `numbers`, which are pairings of `ends` ends. Returns their ends.
    #[inline]
    pub fn splice_onto(
        &mut self,
        splices: [Splice; 2],
        ends: usize,
        numbers: &[u32],
        out: &mut Table<u32>,
    ) -> Result<usize, Outgrown> {
        let (start, between, mut any) = (out.len(), splices[0].ends_after(ends), 0);
        let mut noted = |number: u32| {
            any |= number;
            number
        };
        out.make_room(numbers.len())?;
        match splices {
            [Splice::NONE, Splice::NONE] => out.extend_within_room(numbers.iter().copied()),
            [only, Splice::NONE] | [Splice::NONE, only] => {
                let result = self.results(only, ends);
                out.extend_within_room(numbers.iter().map(|&number| noted(result(number))));
            }
            [first, second] => {
                let (first, second) = (self.results(first, ends), self.results(second, between));
                out.extend_within_room(numbers.iter().map(|&number| noted(second(first(number)))));
            }
        }
        if any == UNKNOWN {
            out[start..].copy_from_slice(numbers);
            for (splice, ends) in splices.into_iter().zip([ends, between]).filter(|pair| pair.0 != Splice::NONE) {
                self.work_out(splice, ends, &mut out[start..])?;
            }
        }
        Ok(splices[1].ends_after(between))
    }

    /// What `splice` is known to make of each pairing of `ends` ends.
    #[inline]
    fn results(&self, splice: Splice, ends: usize) -> impl Fn(u32) -> u32 {
        let results = self.families.get(ends / 2).and_then(|family| family.results.get(splice.0 as usize));
        let results = results.and_then(Option::as_deref).unwrap_or_default();
        move |number| results.get(number as usize).copied().unwrap_or(UNKNOWN)
    }

    /// Splices `numbers`, some of which are unknown. Each loop waits for memory, and by itself can wait for several items at once.
    #[cold]
    fn work_out(&mut self, splice: Splice, ends: usize, numbers: &mut [u32]) -> Result<(), Outgrown> {
        let mut unknown = std::mem::replace(&mut self.unknown, self.budget.table());
        if splice == Splice::TOO_MANY_ENDS {
            return Err(Outgrown);
        }
        let known = self.results(splice, ends);
        for (place, number) in numbers.iter_mut().enumerate() {
            match known(*number) {
                UNKNOWN => unknown.push((place, (*number != DEAD).then_some(self.codes(ends)[*number as usize])))?,
                result => *number = result,
            }
        }
        drop(known);
        let spliced = splice.on(ends);
        unknown.iter_mut().for_each(|(_, code)| *code = code.and_then(&spliced));

        let all = &mut self.families[ends / 2].results;
        all.resize_with(1 << Splice::BITS, || None);
        let mut results = all[splice.0 as usize].take().unwrap_or_else(|| self.budget.table());
        for &(place, code) in unknown.iter() {
            let result = code.map_or(Ok(DEAD), |code| self.number(code, splice.ends_after(ends)))?;
            results.grow_to(numbers[place] as usize + 1, UNKNOWN)?;
            (results[numbers[place] as usize], numbers[place]) = (result, result);
        }
        self.families[ends / 2].results[splice.0 as usize] = Some(results);
        unknown.truncate(0);
        self.unknown = unknown;
        Ok(())
    }
}
