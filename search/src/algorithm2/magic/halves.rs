//! The halves of a knight's tour of four lines, grown outwards from the middle move.

use crate::stop::unwind_if_stopped;
use crate::vector::bits;
use knightloop_shared::method::algorithm2::is_inner;
use knightloop_shared::{Board, Cell, Leaper, Slice};

/// A half's moves, two bits each and the first highest: the place of each cell among the last one's neighbours.
pub(super) type Packed = u128;

/// Paths this short of whole are so quickly finished that nothing need be looked at on the way.
const SHORT_REST: u32 = 16;

/// The cells that moves between outer and inner lines reach from one cell: half of the board.
pub(super) struct Half {
    /// The start is the first.
    pub cells: Vec<Cell>,
    neighbours: Vec<u64>,
}

/// Takes each half with its key, and says whether to go on.
pub(super) type Visit<'a> = &'a mut dyn FnMut(u64, Packed) -> bool;

impl Half {
    pub fn new(board: Board, start: Cell) -> Self {
        let is_move = |from: Cell, to: Cell| {
            Leaper::KNIGHT.is_move(to - from) && board.contains(to) && is_inner(board, from) != is_inner(board, to)
        };
        let (mut cells, mut neighbours) = (vec![start], Vec::new());
        while let Some(&from) = cells.get(neighbours.len()) {
            let mut set = 0;
            for to in Leaper::KNIGHT.moves().into_iter().map(|step| from + step).filter(|&to| is_move(from, to)) {
                let place = cells.iter().position(|&cell| cell == to).unwrap_or(cells.len());
                cells.extend((place == cells.len()).then_some(to));
                set |= 1 << place;
            }
            neighbours.push(set);
        }
        Self { cells, neighbours }
    }

    /// Visits each path of the slice from the start through all the cells. Its key is the sum of each cell's
    /// weight times the moves made to reach it.
    pub fn grow(&self, weights: &[u64], slice: Slice, visit: Visit) {
        let free = u64::MAX >> (64 - self.cells.len()) & !1;
        Growth { half: self, weights, slice, visit }.extend(0, free, 0, 0, false);
    }

    /// The cells of a path of `moves` moves.
    pub fn unpack(&self, packed: Packed, moves: usize) -> impl Iterator<Item = Cell> {
        let places = (0..moves).rev().scan(0, move |place, digit| {
            *place = bits(self.neighbours[*place]).nth((packed >> (2 * digit)) as usize % 4)?;
            Some(*place)
        });
        std::iter::once(0).chain(places).map(|place| self.cells[place])
    }

    fn slice_number(&self, packed: Packed, moves: usize) -> u64 {
        let (cells, steps) = (self.unpack(packed, moves).collect::<Vec<_>>(), Leaper::KNIGHT.moves());
        let rank = |pair: &[Cell]| steps.iter().take_while(|&&step| step != pair[1] - pair[0]).count() as u64;
        cells.windows(2).fold(0, |number, pair| number * 8 + rank(pair))
    }
}

struct Growth<'a> {
    half: &'a Half,
    weights: &'a [u64],
    slice: Slice,
    visit: Visit<'a>,
}

impl Growth<'_> {
    /// `has_last` says that some free cell can only be the last. False if the search is to end.
    fn extend(&mut self, head: usize, free: u64, key: u64, packed: Packed, has_last: bool) -> bool {
        let (neighbours, left) = (&self.half.neighbours, free.count_ones());
        let made = neighbours.len() - 1 - left as usize;
        if made == Slice::depth(neighbours.len() - 1) && !self.slice.holds(self.half.slice_number(packed, made)) {
            return true;
        }
        match left {
            0 => return (self.visit)(key, packed),
            SHORT_REST => unwind_if_stopped(),
            _ => {}
        }
        // A neighbour with fewer than two ways on must come next, or else be the last.
        let is_dead_end = |cell: usize| (neighbours[cell] & free).count_ones() < 2;
        let dead_ends = bits(neighbours[head] & free).filter(|&cell| is_dead_end(cell)).count();
        let mut choices = (0..).zip(bits(neighbours[head])).filter(|&(_, next)| free >> next & 1 == 1);
        choices.all(|(place, next)| {
            let lasts = dead_ends - usize::from(is_dead_end(next)) + usize::from(has_last);
            let key = key.wrapping_add(self.weights[next].wrapping_mul(made as u64 + 1));
            lasts > 1 || self.extend(next, free & !(1 << next), key, packed << 2 | place, lasts == 1)
        })
    }
}
