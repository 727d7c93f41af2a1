//! What all the frames of a family need to know about the leaper's plane.

use super::frame::{Family, square};
use super::strokes;
use knightloop_shared::{BoxSize, Cell};
use std::collections::VecDeque;

/// A value for each cell near the origin.
pub(super) struct Window<T> {
    radius: i32,
    values: Vec<T>,
}

impl<T: Copy> Window<T> {
    pub fn new(radius: i32, value: T) -> Self {
        Self { radius, values: vec![value; (2 * radius as usize + 1).pow(2)] }
    }

    #[inline]
    fn index(&self, Cell { row, column }: Cell) -> Option<usize> {
        let radius = self.radius;
        (row.abs().max(column.abs()) <= radius).then(|| ((row + radius) * (2 * radius + 1) + column + radius) as usize)
    }

    #[inline]
    pub fn get(&self, cell: Cell) -> Option<T> {
        self.index(cell).map(|index| self.values[index])
    }

    #[inline]
    pub fn slot(&mut self, cell: Cell) -> Option<&mut T> {
        self.index(cell).map(|index| &mut self.values[index])
    }
}

/// A bounding box, as how far it reaches up, down, left and right of the origin.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Bounds([i16; 4]);

impl Bounds {
    pub const ORIGIN: Self = Self([0; 4]);

    /// The box around the origin and `cells`.
    pub fn around(cells: impl Iterator<Item = Cell>) -> Self {
        let sides = |Cell { row, column }| Self([-row, row, -column, column].map(|side| side as i16));
        cells.map(sides).fold(Self::ORIGIN, Self::with)
    }

    #[inline(always)]
    pub fn with(self, other: Self) -> Self {
        Self(std::array::from_fn(|side| self.0[side].max(other.0[side])))
    }

    #[inline(always)]
    pub fn size(self) -> BoxSize {
        let [up, down, left, right] = self.0.map(|side| side as u32);
        BoxSize::new(up + down + 1, left + right + 1)
    }
}

pub(super) struct Plane {
    pub steps: Vec<Cell>,
    pub radius: i32,
    /// The box that paths must fit.
    pub limit: BoxSize,
    /// The fewest moves that cover each way.
    distances: Window<u16>,
    /// For each rank, the moves that cross it: where each starts, from its own start, and its rank.
    pub crossers: Vec<Vec<(Cell, usize)>>,
}

impl Plane {
    pub fn new(family: &Family) -> Self {
        let (steps, radius) = (family.leaper.moves(), family.radius());
        let (mut distances, mut queue) = (Window::new(radius, u16::MAX), VecDeque::from([(Cell::ORIGIN, 0)]));
        while let Some((cell, distance)) = queue.pop_front() {
            if let Some(slot) = distances.slot(cell).filter(|slot| **slot == u16::MAX) {
                *slot = distance;
                queue.extend(steps.iter().map(|&step| (cell + step, distance + 1)));
            }
        }
        // The later half of the ranks go down or right, so they name each move once.
        let nearby = || {
            square(2 * family.leaper.reach())
                .flat_map(|from| (steps.len() / 2..steps.len()).map(move |rank| (from, rank)))
        };
        let crossing =
            |&step: &Cell| nearby().filter(|&(from, rank)| strokes::cross(step, from, steps[rank])).collect();
        let (crossers, side) = (steps.iter().map(crossing).collect(), 2 * radius as u32 + 1);
        Self { radius, limit: family.limit.unwrap_or(BoxSize::new(side, side)), distances, crossers, steps }
    }

    /// Whether some walk covers `way` in exactly `moves` moves. Each move changes the colour.
    pub fn spans(&self, way: Cell, moves: usize) -> bool {
        self.distances
            .get(way)
            .map(usize::from)
            .is_some_and(|least| least <= moves && (moves - least).is_multiple_of(2))
    }
}
