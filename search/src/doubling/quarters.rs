//! The halves of a job, held as the two quarters that make each. They are far fewer.

use super::order::{Halves, Walks};
use knightloop_shared::{Cell, Leaper};
use std::collections::BTreeMap;

/// The most cells of a quarter.
pub const QUARTER: usize = 10;
/// Fills a quarter's list. It is above every rank.
const NO_RANK: u16 = u16::MAX;
/// Two ranks that are no cell's. Where the first halves are not the same as the second, each holds the
/// tag of its kind. Then two of one kind always meet, and one family serves for both.
const TAGS: [u16; 2] = [1, 2];
/// The rank of the first cell in the order.
pub const FIRST_RANK: u16 = 3;

/// A quarter's ranks in rising order, without the ends that every half has.
pub type Quarter = [u16; QUARTER];

/// The quarters on one side of a cell, sorted. Those that agree below any rank are then neighbours.
pub struct Side {
    pub quarters: Vec<Quarter>,
    /// The lowest rank that tells each quarter from the one before it.
    first_differences: Vec<u16>,
    /// The ranks that occur, in rising order.
    ranks: Vec<u16>,
    /// For each of those, a row with a bit for each quarter that holds it.
    rows: Vec<u64>,
}

impl Side {
    fn new(mut quarters: Vec<Quarter>, row_of_rank: &mut [usize]) -> Self {
        quarters.sort_unstable();
        quarters.shrink_to_fit();
        let difference = |pair: &[Quarter]| {
            pair[0].iter().zip(&pair[1]).find(|(a, b)| a != b).map_or(NO_RANK, |(&earlier, _)| earlier)
        };
        let first_differences = std::iter::once(0).chain(quarters.windows(2).map(difference)).collect();
        let mut ranks = Vec::new();
        for rank in quarters.iter().flat_map(held) {
            if ranks.get(row_of_rank[usize::from(rank)]) != Some(&rank) {
                row_of_rank[usize::from(rank)] = ranks.len();
                ranks.push(rank);
            }
        }
        ranks.sort_unstable();
        ranks.iter().enumerate().for_each(|(row, &rank)| row_of_rank[usize::from(rank)] = row);
        let words = quarters.len().div_ceil(64);
        let mut rows = vec![0; ranks.len() * words];
        for (i, quarter) in quarters.iter().enumerate() {
            held(quarter).for_each(|rank| rows[row_of_rank[usize::from(rank)] * words + i / 64] |= 1 << (i % 64));
        }
        Self { quarters, first_differences, ranks, rows }
    }

    /// The length of a row.
    fn words(&self) -> usize {
        self.quarters.len().div_ceil(64)
    }

    /// The quarters that hold `rank`, if any does.
    pub fn row(&self, rank: u16) -> Option<&[u64]> {
        self.ranks.binary_search(&rank).ok().map(|row| &self.rows[row * self.words()..][..self.words()])
    }

    /// Lets `index` find its rows by their ranks. What other sides left there does no harm.
    #[inline(always)]
    pub fn index(&self, index: &mut Vec<u16>) {
        index.resize(index.len().max(self.ranks.last().map_or(0, |&last| usize::from(last) + 1)), 0);
        self.ranks.iter().zip(0..).for_each(|(&rank, row)| index[usize::from(rank)] = row);
    }

    /// Takes the quarters that share a cell with `other` out of the row `partners`. It needs its [`Side::index`].
    #[inline(always)]
    pub fn strike_out(&self, other: &Quarter, index: &[u16], partners: &mut [u64]) {
        for rank in held(other) {
            let row = index.get(usize::from(rank)).map(|&row| usize::from(row));
            if let Some(row) = row.filter(|&row| self.ranks.get(row) == Some(&rank)) {
                let row = &self.rows[row * self.words()..][..self.words()];
                partners.iter_mut().zip(row).for_each(|(partners, word)| *partners &= !word);
            }
        }
    }

    /// The row of all its quarters.
    pub fn all(&self) -> Vec<u64> {
        let mut row = vec![u64::MAX; self.words()];
        row[self.words() - 1] >>= self.words() * 64 - self.quarters.len();
        row
    }

    /// The first quarter after `first` that differs from it below the rank `limit`, or the number of quarters.
    #[inline(always)]
    pub fn end_of_class(&self, first: usize, limit: u16) -> usize {
        first + 1 + self.first_differences[first + 1..].iter().take_while(|&&rank| rank >= limit).count()
    }
}

#[inline(always)]
fn held(quarter: &Quarter) -> impl Iterator<Item = u16> {
    quarter.iter().copied().take_while(|&rank| rank != NO_RANK)
}

/// The quarters up to one cell, which hold it, and those that go on from it. Each half is one
/// disjoint pair at one joint.
pub type Joint = [Side; 2];

/// Grows quarters.
pub struct Grower<'a> {
    walks: &'a Walks,
    steps: Vec<Cell>,
    halves: Halves,
    /// By the cell's place. It is 0 for the origin, the ends, and the cells that no half visits.
    ranks: Vec<u16>,
}

impl<'a> Grower<'a> {
    pub fn new(leaper: Leaper, halves: Halves, walks: &'a Walks, orbits: &[Vec<Cell>]) -> Self {
        let mut ranks = vec![0; walks.cells().count()];
        for (&cell, rank) in orbits.iter().flatten().zip(FIRST_RANK..NO_RANK) {
            ranks[walks.place(cell).expect("a walk visits it")] = rank;
        }
        Self { walks, steps: leaper.moves(), halves, ranks }
    }

    /// The joints of the first halves of pairs, and of the second if they are others.
    pub fn joints(&self) -> Vec<Vec<Joint>> {
        if self.halves.are_alike() {
            return vec![self.joints_of(0, None)];
        }
        vec![self.joints_of(0, Some(TAGS[0])), self.joints_of(1, Some(TAGS[1]))]
    }

    fn joints_of(&self, half: usize, tag: Option<u16>) -> Vec<Joint> {
        let (moves, end) = (self.halves.moves()[half], self.halves.ends()[half]);
        // Without an end, every joint has all the second quarters, so short ones balance the sides.
        let onward = if end.is_some() { moves.div_ceil(2) } else { moves.saturating_sub(2) / 2 };
        let mut sides = BTreeMap::<Cell, [Vec<Quarter>; 2]>::new();
        self.grow(
            Cell::ORIGIN,
            moves - onward,
            end.map(|end| (end, onward)),
            &mut Vec::from_iter(tag),
            &mut |at, ranks| {
                sides.entry(at).or_default()[0].push(sorted(ranks));
            },
        );
        if let Some(end) = end {
            // These are grown backwards, and leave out the joint that they reach.
            self.grow(end, onward, Some((Cell::ORIGIN, moves - onward)), &mut Vec::new(), &mut |at, ranks| {
                sides.entry(at).or_default()[1].push(sorted(&ranks[..onward - 1]));
            });
        }
        let mut row_of_rank = vec![0; self.ranks.len() + usize::from(FIRST_RANK)];
        let complete = |(at, mut sides): (Cell, [Vec<Quarter>; 2])| {
            crate::stop::unwind_if_stopped();
            if end.is_none() {
                self.grow(at, onward, None, &mut vec![self.rank(at)], &mut |_, ranks| {
                    sides[1].push(sorted(&ranks[1..]))
                });
            }
            sides
                .iter()
                .all(|quarters| !quarters.is_empty())
                .then(|| sides.map(|quarters| Side::new(quarters, &mut row_of_rank)))
        };
        sides.into_iter().filter_map(complete).collect()
    }

    fn rank(&self, cell: Cell) -> u16 {
        self.walks.place(cell).map_or(0, |place| self.ranks[place])
    }

    /// Finds each way to go on for `moves` moves, and stop so many moves from the cell of `goal`.
    fn grow(
        &self,
        at: Cell,
        moves: usize,
        goal: Option<(Cell, usize)>,
        ranks: &mut Vec<u16>,
        found: &mut impl FnMut(Cell, &[u16]),
    ) {
        if goal.is_some_and(|(cell, beyond)| self.walks.to(cell - at, moves + beyond) == 0) {
            return;
        }
        if moves == 0 {
            return found(at, ranks);
        }
        for &step in &self.steps {
            let rank = self.rank(at + step);
            if rank != 0 && !ranks.contains(&rank) {
                ranks.push(rank);
                self.grow(at + step, moves - 1, goal, ranks, found);
                ranks.pop();
            }
        }
    }
}

fn sorted(ranks: &[u16]) -> Quarter {
    let mut quarter = [NO_RANK; QUARTER];
    quarter[..ranks.len()].copy_from_slice(ranks);
    quarter[..ranks.len()].sort_unstable();
    quarter
}
