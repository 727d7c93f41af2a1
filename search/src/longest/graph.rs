//! Every shape that a strip has, and the choices that lead from one to the next.
//!
//! Rows repeat, so a shape is followed once for its column and not once for each row.

use super::meter::{Meter, Outgrown};
use super::shape::{Cells, Outcome, Rules, Shape};
use super::strip::{Choice, DIRECTIONS, Strip};
use foldhash::fast::FixedState;
use hashbrown::{HashTable, hash_table::Entry};
use std::hash::BuildHasher;

/// A choice, and above it the number of the shape that it leads to.
#[derive(Clone, Copy)]
pub struct Link(u32);

impl Link {
    const FINISHED: u32 = u32::MAX >> DIRECTIONS;

    #[inline]
    pub fn choice(self) -> Choice {
        self.0 as u8 % (1 << DIRECTIONS)
    }

    /// The shape at the next cell, unless the path is finished.
    #[inline]
    pub fn next(self) -> Option<u32> {
        Some(self.0 >> DIRECTIONS).filter(|&shape| shape != Self::FINISHED)
    }
}

/// The shapes of one phase of the strip's period, numbered as they were found.
#[derive(Clone, Default)]
struct Phase {
    /// Where each shape's links end.
    stops: Vec<u32>,
    links: Vec<Link>,
}

pub struct Graph {
    phases: Vec<Phase>,
    /// For each cell, how many of its phase's shapes can occur by then.
    pub reached: Vec<usize>,
}

/// Numbers the shapes of one phase.
#[derive(Clone, Default)]
struct Numbering<C> {
    shapes: Vec<Shape<C>>,
    table: HashTable<u32>,
}

impl<C: Cells> Numbering<C> {
    #[inline]
    fn number(&mut self, shape: Shape<C>) -> u32 {
        let (shapes, hasher) = (&mut self.shapes, FixedState::default());
        let rehash = |&number: &u32| hasher.hash_one(shapes[number as usize]);
        match self.table.entry(hasher.hash_one(shape), |&number| shapes[number as usize] == shape, rehash) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                new.insert(shapes.len() as u32);
                push(shapes, shape);
                shapes.len() as u32 - 1
            }
        }
    }
}

/// Grows by an eighth, as doubling would claim far more memory than the estimate says.
fn push<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() {
        items.reserve_exact(items.len() / 8 + 64);
    }
    items.push(item);
}

impl Graph {
    /// The most cells that a strip's window may have.
    const WIDEST_WINDOW: usize = 128;
    /// The most shapes of a phase that a link can tell apart, less room for those between two looks at the meter.
    const MOST_SHAPES: usize = Link::FINISHED as usize / 2;

    /// The memory that each shape takes while the graph is built: itself, its place in a table, and its links.
    pub fn bytes_per_shape(strip: &Strip) -> usize {
        strip.window().next_power_of_two().max(32) / 8 * (DIRECTIONS + 2) * 9 / 8 + 24
    }

    pub fn new(strip: &Strip, meter: &mut Meter) -> Result<Self, Outgrown> {
        match strip.window() {
            ..=32 => Self::build::<u32>(strip, meter),
            33..=64 => Self::build::<u64>(strip, meter),
            65..=Self::WIDEST_WINDOW => Self::build::<u128>(strip, meter),
            _ => Err(Outgrown),
        }
    }

    fn build<C: Cells>(strip: &Strip, meter: &mut Meter) -> Result<Self, Outgrown> {
        let (rules, period) = (Rules::<C>::new(strip), strip.period());
        let mut graph = Self { phases: vec![Phase::default(); period], reached: Vec::new() };
        let mut numberings = vec![Numbering::<C>::default(); period];
        numberings[0].number(Shape::default());
        for index in 0..strip.cells() {
            let (phase, next) = (index % period, (index + 1) % period);
            // A shape that is new here can only come back lower down, where no more moves stay on the board.
            let exits = strip.exits(index, strip.rows);
            // Any path can be slid up until it begins within the first period.
            let may_wait = index + 1 < period;
            let Phase { stops, links } = &mut graph.phases[phase];
            graph.reached.push(numberings[phase].shapes.len());
            for number in stops.len()..graph.reached[index] {
                let shape = numberings[phase].shapes[number];
                rules.follow(&shape, phase, exits, |choice, outcome| {
                    let target = match outcome {
                        Outcome::Next(shape) if shape.ends.is_zero() && !may_wait => return,
                        Outcome::Next(shape) => numberings[next].number(shape),
                        Outcome::Finished => Link::FINISHED,
                    };
                    push(links, Link(target << DIRECTIONS | u32::from(choice)));
                });
                push(stops, links.len() as u32);
                if number % Meter::INTERVAL == 0 {
                    let shapes: usize = numberings.iter().map(|numbering| numbering.shapes.len()).sum();
                    meter.check(if numberings[next].shapes.len() > Self::MOST_SHAPES {
                        usize::MAX
                    } else {
                        shapes * Self::bytes_per_shape(strip)
                    })?;
                }
                meter.work(Meter::SHAPE);
            }
        }
        Ok(graph)
    }

    pub fn shapes(&self) -> usize {
        self.phases.iter().map(|phase| phase.stops.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        self.phases.iter().map(|phase| 4 * (phase.stops.capacity() + phase.links.capacity())).sum()
    }

    /// The choices for a shape at the cell at `index`. Near the last row, some may leave the board.
    #[inline]
    pub fn links(&self, index: usize, shape: u32) -> &[Link] {
        let Phase { stops, links } = &self.phases[index % self.phases.len()];
        let start = shape.checked_sub(1).map_or(0, |before| stops[before as usize]);
        &links[start as usize..stops[shape as usize] as usize]
    }
}
