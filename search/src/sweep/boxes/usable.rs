//! The moves that a frontier could still afford to draw.
//!
//! Blocking all others changes no count. It makes states equal that differed only in moves which neither could use.

use super::arcs::{Arc, Arcs};
use super::bound::{Distances, ONES, subset_bytes};
use super::frontier::{DIRECTIONS, Moves};
use super::reach::{NO_WAY, Reach, SIDE_SETS, subsets};
use crate::vector::bits;

/// The cells whose moves fill a word.
const WORD_CELLS: usize = 64 / DIRECTIONS;

/// The moves that are usable with at most one move to spare, and those with at most three.
type Masks<const WORDS: usize> = [Moves<WORDS>; 2];

/// The masks of single arcs at one cell. Each is worked out when it is first needed.
pub struct ArcMasks<'a, const WORDS: usize> {
    reach: &'a Reach,
    distances: &'a Distances,
    /// How many cells later the move in each direction lands.
    offsets: [usize; DIRECTIONS],
    /// By an arc's ends and the sides that it touches, its place in `masks`, or 0.
    places: Vec<u16>,
    masks: Vec<Masks<WORDS>>,
}

/// The moves that are of no use to a pattern, for any number of moves left.
pub struct Useless<const WORDS: usize> {
    needed: u32,
    /// For too few moves, for those of the two [`Masks`], and for more.
    moves: [Moves<WORDS>; 4],
}

impl<const WORDS: usize> Useless<WORDS> {
    #[inline]
    pub fn with(&self, moves_left: u8) -> Moves<WORDS> {
        self.moves[((u32::from(moves_left) + 2).saturating_sub(self.needed) as usize / 2).min(3)]
    }
}

impl<'a, const WORDS: usize> ArcMasks<'a, WORDS> {
    pub fn new(reach: &'a Reach, distances: &'a Distances, offsets: [usize; DIRECTIONS]) -> Self {
        Self { reach, distances, offsets, places: vec![0; distances.arcs() * SIDE_SETS], masks: vec![[Moves::NONE; 2]] }
    }

    /// Which of the `possible` moves none of `arcs` can use, when between them they must touch the `untouched` sides.
    #[inline(always)]
    pub fn useless(&mut self, arcs: &Arcs, untouched: u8, possible: Moves<WORDS>) -> Useless<WORDS> {
        let needed = arcs.bound.moves(untouched);
        let (mut tight, mut loose) = (Moves::NONE, Moves::NONE);
        for arc in arcs.list() {
            // A share may cost up to 3 moves more than the best.
            let spare = left_of((needed - arcs.bound.direct + 3) as u8, arc.own.shares(&arc.others, untouched));
            for sides in bits(spare & subset_bytes(untouched) << 7).map(|bit| bit / 8) {
                let (masks, is_best) = (self.of(arc, sides as u8), spare >> (8 * sides) & 2 != 0);
                tight = tight.with(if is_best { masks[0] } else { Moves::NONE });
                loose = loose.with(masks[usize::from(is_best)]);
            }
        }
        Useless { needed, moves: [possible, possible.without(tight), possible.without(loose), Moves::NONE] }
    }

    #[inline(always)]
    fn of(&mut self, arc: &Arc, sides: u8) -> &Masks<WORDS> {
        let place = &mut self.places[self.distances.arc(arc.from, arc.to) * SIDE_SETS + usize::from(sides)];
        if *place == 0 {
            *place = self.masks.len() as u16;
            self.masks.push(masks(self.reach, arc.from.into(), arc.to.into(), sides, self.offsets));
        }
        &self.masks[usize::from(*place)]
    }
}

/// The masks of a path that joins the offsets `from` and `to`, and touches `sides`.
#[cold]
fn masks<const WORDS: usize>(
    reach: &Reach,
    from: usize,
    to: usize,
    sides: u8,
    offsets: [usize; DIRECTIONS],
) -> Masks<WORDS> {
    let least = reach.row(to, sides)[from];
    let words: [[u64; 2]; WORDS] = std::array::from_fn(|word| {
        // For each move, the fewest other moves of such a path that takes it.
        let mut others = [[NO_WAY; WORD_CELLS]; DIRECTIONS];
        for part in subsets(sides) {
            let rows = [reach.row(from, part), reach.row(to, sides ^ part)];
            let [a, b] = rows.map(|row| &row[word * WORD_CELLS..][..WORD_CELLS]);
            for (others, offset) in others.iter_mut().zip(offsets) {
                let [c, d] = rows.map(|row| &row[word * WORD_CELLS + offset..][..WORD_CELLS]);
                *others = std::array::from_fn(|i| others[i].min(a[i] + d[i]).min(b[i] + c[i]));
            }
        }
        [least, least + 2].map(|most| at_most(&others, most))
    });
    [0, 1].map(|level| Moves::of(words.map(|word| word[level])))
}

/// What each byte of `costs` leaves of `most`, with its top bit set if it is no greater. All must be below 128.
#[inline]
fn left_of(most: u8, costs: u64) -> u64 {
    u64::from(most | 0x80) * ONES - costs
}

/// A word of moves, with those whose byte is at most `most`.
#[inline]
fn at_most(bytes: &[[u8; WORD_CELLS]; DIRECTIONS], most: u8) -> u64 {
    let half = |half: usize| {
        let mut cells = 0;
        for (direction, bytes) in bytes.iter().enumerate() {
            cells |= (left_of(most, u64::from_le_bytes(bytes.as_chunks().0[half])) >> 7 & ONES) << direction;
        }
        cells = (cells | cells >> 4) & 0x00ff_00ff_00ff_00ff;
        cells = (cells | cells >> 8) & 0x0000_ffff_0000_ffff;
        u64::from((cells | cells >> 16) as u32)
    };
    half(0) | half(1) << 32
}
