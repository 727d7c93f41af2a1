//! The lines that must be magic, and the bounds on what each can still add up to.

use crate::per_cell::cells_of;
use knightloop_shared::{Board, Magic};
use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// A set of cells, a bit for each in reading order.
pub(super) type Cells = u128;

pub(super) fn members(mut cells: Cells) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let cell = (cells != 0).then(|| cells.trailing_zeros() as usize);
        cells &= cells.wrapping_sub(1);
        cell
    })
}

/// A cell at which the tour is still growing.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub cell: usize,
    pub number: i32,
}

struct Line {
    cells: Cells,
    /// What its free cells must add up to.
    lacks: i32,
    /// How many of them will get even numbers, and how many odd.
    free: [i32; 2],
}

impl Line {
    /// What its free cells can add up to, with different numbers between `low` and `high` that suit their colours.
    fn bounds(&self, low: i32, high: i32) -> RangeInclusive<i32> {
        let (mut least, mut most) = (0, 0);
        for (parity, count) in (0..).zip(self.free) {
            let (first, last) = (low + 1 + ((low + 1 + parity) & 1), high - 1 - ((high - 1 + parity) & 1));
            least += count * (first + count - 1);
            most += count * (last - count + 1);
        }
        least..=most
    }
}

pub(super) struct Lines {
    lines: Vec<Line>,
    /// The lines that each cell lies in.
    through: Vec<Vec<usize>>,
    /// The fewest moves between two cells.
    distances: Vec<Vec<u8>>,
    /// Whether the cells fall into two halves that only the middle move joins.
    has_halves: bool,
}

const UNREACHABLE: u8 = u8::MAX;

fn distances_from(start: usize, moves: &[Vec<(u8, usize)>]) -> Vec<u8> {
    let (mut distances, mut waiting) = (vec![UNREACHABLE; moves.len()], VecDeque::from([(start, 0)]));
    while let Some((cell, distance)) = waiting.pop_front() {
        if distances[cell] == UNREACHABLE {
            distances[cell] = distance;
            waiting.extend(moves[cell].iter().map(|&(_, next)| (next, distance + 1)));
        }
    }
    distances
}

impl Lines {
    pub fn new(board: Board, magic: Magic, moves: &[Vec<(u8, usize)>], start: usize) -> Self {
        let cells: Vec<_> = cells_of(board).collect();
        let (mut lines, mut through) = (Vec::new(), vec![Vec::new(); cells.len()]);
        let total = (cells.len() * (cells.len() + 1) / 2) as i32;
        for (is_row, count) in [(true, board.rows() as i32), (false, board.columns() as i32)] {
            for place in (0..count).filter(|_| magic == Magic::Both || is_row == (magic == Magic::Rows)) {
                // Where the division leaves a remainder, the lines cannot all be filled.
                let mut line = Line { cells: 0, lacks: total / count, free: [0; 2] };
                for (index, cell) in cells.iter().enumerate() {
                    if place == if is_row { cell.row } else { cell.column } {
                        let from_start = *cell - cells[start];
                        line.cells |= 1 << index;
                        line.free[(from_start.row + from_start.column + 1).rem_euclid(2) as usize] += 1;
                        through[index].push(lines.len());
                    }
                }
                lines.push(line);
            }
        }
        let distances: Vec<Vec<u8>> = (0..cells.len()).map(|cell| distances_from(cell, moves)).collect();
        Self { lines, through, has_halves: distances[start].contains(&UNREACHABLE), distances }
    }

    pub fn add(&mut self, cell: usize, number: i32) {
        for &line in &self.through[cell] {
            self.lines[line].lacks -= number;
            self.lines[line].free[number as usize % 2] -= 1;
        }
    }

    pub fn remove(&mut self, cell: usize, number: i32) {
        for &line in &self.through[cell] {
            self.lines[line].lacks += number;
            self.lines[line].free[number as usize % 2] += 1;
        }
    }

    /// False if the numbers between the two ends cannot give some line its sum.
    pub fn can_be_filled(&self, free: Cells, [one, other]: [End; 2]) -> bool {
        let (low, high) = if one.number < other.number { (one, other) } else { (other, one) };
        self.lines.iter().all(|line| line.bounds(low.number, high.number).contains(&line.lacks))
            && (!self.has_halves
                || self.lines.iter().all(|line| self.reachable(line.cells & free, low, high).contains(&line.lacks)))
    }

    /// What `cells` can add up to, if each is no nearer to an end in the tour than on the board. This repays its
    /// time only where there are halves.
    fn reachable(&self, cells: Cells, low: End, high: End) -> RangeInclusive<i32> {
        let (middle, mut least, mut most) = (self.through.len() as i32 / 2, 0, 0);
        for cell in members(cells) {
            let [from_low, from_high] = [low, high].map(|end| self.distances[end.cell][cell]);
            least += if from_low == UNREACHABLE { middle + 1 } else { low.number + i32::from(from_low) };
            most += if from_high == UNREACHABLE { middle } else { high.number - i32::from(from_high) };
        }
        least..=most
    }
}
