//! The upper bound that prunes the search: the most moves that can follow a shape, in any number of pieces.

use super::graph::{Graph, Link};
use super::meter::{Meter, Outgrown};
use super::strip::Strip;

/// The upper bounds of the shapes at one cell. They lie close together, so each is a byte above a base.
#[derive(Default)]
struct Row {
    base: usize,
    /// Zero where no path can be finished.
    heights: Vec<u8>,
}

pub struct UpperBounds(Vec<Row>);

impl UpperBounds {
    pub fn new(strip: &Strip, graph: &Graph, meter: &mut Meter) -> Result<Self, Outgrown> {
        meter.hold(graph.bytes() + graph.reached.iter().sum::<usize>())?;
        let mut bounds = Self((0..=strip.cells()).map(|_| Row::default()).collect());
        for index in (0..strip.cells()).rev() {
            let exits = strip.exits(index, strip.rows);
            let most = |shape: u32| {
                let links = graph.links(index, shape).iter().filter(|link| link.choice() & !exits == 0);
                links.filter_map(|&link| bounds.by(index, link)).max().map(|moves| moves as u16)
            };
            let moves: Vec<Option<u16>> = (0..graph.reached[index] as u32).map(most).collect();
            // One that lies too far below the highest is rounded up, and so is still an upper bound.
            let base = usize::from(moves.iter().flatten().max().map_or(0, |top| top.saturating_sub(254)));
            let height =
                |moves: &Option<u16>| moves.map_or(0, |moves| usize::from(moves).saturating_sub(base) as u8 + 1);
            bounds.0[index] = Row { base, heights: moves.iter().map(height).collect() };
            meter.work(moves.len() as u64 * Meter::UPPER_BOUND);
            meter.check(0)?;
        }
        Ok(bounds)
    }

    /// The most moves from the cell at `index` on, by way of `link`.
    #[inline]
    pub fn by(&self, index: usize, link: Link) -> Option<usize> {
        let later = link.next().map_or(Some(0), |shape| self.at(index + 1, shape))?;
        Some(later + link.choice().count_ones() as usize)
    }

    /// The most moves from the cell at `index` on.
    #[inline]
    pub fn at(&self, index: usize, shape: u32) -> Option<usize> {
        let Row { base, heights } = &self.0[index];
        Some(base + usize::from(heights.get(shape as usize)?.checked_sub(1)?))
    }
}
