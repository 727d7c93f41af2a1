//! The longest path of a strip, by a sweep that drops each frontier whose upper bound is too low.

use super::graph::Graph;
use super::meter::{Meter, Outgrown};
use super::strands::{Joined, Strands};
use super::strip::{Choice, Strip, directions};
use super::upper_bounds::UpperBounds;
use foldhash::fast::FixedState;
use hashbrown::{HashTable, hash_table::Entry};
use knightloop_shared::Cell;
use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::rc::Rc;

/// The frontiers that the first pass keeps at each cell. More find a longer path for the second to beat.
pub const BEAM: usize = 2000;
/// A frontier in a layer that may be half empty, its place in a table, and its share of the trails.
const BYTES_PER_FRONTIER: usize = 200;

/// The choices that led to a frontier, the last first. Frontiers share what they have in common.
struct Trail {
    index: u32,
    choice: Choice,
    earlier: Option<Rc<Trail>>,
}

struct Frontier {
    shape: u32,
    strands: Strands,
    /// The most moves that lead to it, and those with its upper bound.
    moves: u16,
    promise: u16,
    trail: Option<Rc<Trail>>,
}

/// The cells of a longest path, or none.
pub fn longest(strip: &Strip, meter: &mut Meter) -> Result<Vec<Cell>, Outgrown> {
    meter.hold(0)?;
    let graph = Graph::new(strip, meter)?;
    let bounds = UpperBounds::new(strip, &graph, meter)?;
    let mut search = Search { strip, graph: &graph, bounds: &bounds, moves: 0, trail: None };
    search.improve(BEAM, meter)?;
    search.improve(usize::MAX, meter)?;
    Ok(search.cells())
}

struct Search<'a> {
    strip: &'a Strip,
    graph: &'a Graph,
    bounds: &'a UpperBounds,
    /// The longest path so far.
    moves: usize,
    trail: Option<Rc<Trail>>,
}

impl Search<'_> {
    /// Looks for a longer path among the `most` promising frontiers of each cell.
    fn improve(&mut self, most: usize, meter: &mut Meter) -> Result<(), Outgrown> {
        let mut layer = vec![Frontier { shape: 0, strands: Strands::NONE, moves: 0, promise: 0, trail: None }];
        let mut table = HashTable::new();
        for index in 0..self.strip.cells() {
            let (mut next, size, exits) = (Vec::new(), layer.len(), self.strip.exits(index, self.strip.rows));
            table.clear();
            for (place, from) in layer.into_iter().enumerate() {
                self.follow(&from, index, exits, &mut next, &mut table)?;
                meter.work(Meter::FRONTIER);
                if place % Meter::INTERVAL == 0 {
                    meter.check(size.max(next.len()) * BYTES_PER_FRONTIER)?;
                }
            }
            if next.len() > most {
                next.sort_by_key(|frontier| std::cmp::Reverse(frontier.promise));
                next.truncate(most);
            }
            layer = next;
        }
        Ok(())
    }

    fn follow(
        &mut self,
        from: &Frontier,
        index: usize,
        exits: Choice,
        next: &mut Vec<Frontier>,
        table: &mut HashTable<u32>,
    ) -> Result<(), Outgrown> {
        for &link in self.graph.links(index, from.shape).iter().filter(|link| link.choice() & !exits == 0) {
            let promise = self.bounds.by(index, link).map_or(0, |later| usize::from(from.moves) + later);
            if promise <= self.moves {
                continue;
            }
            let (choice, mut tips) = (link.choice(), [0; 2]);
            directions(choice).zip(&mut tips).for_each(|(direction, tip)| *tip = self.strip.offset(direction) as u8);
            let tips = &tips[..choice.count_ones() as usize];
            let trail = || match choice {
                0 => from.trail.clone(),
                _ => Some(Rc::new(Trail { index: index as u32, choice, earlier: from.trail.clone() })),
            };
            match (from.strands.after(tips, self.strip.open), link.next()) {
                (Joined::Whole, _) => (self.moves, self.trail) = (promise, trail()),
                (Joined::TooMany, _) => return Err(Outgrown),
                (Joined::Broken, _) | (_, None) => {}
                (Joined::Strands(strands), Some(shape)) => {
                    let moves = from.moves + tips.len() as u16;
                    let frontier = || Frontier { shape, strands, moves, promise: promise as u16, trail: trail() };
                    let key = |&place: &u32| (next[place as usize].shape, next[place as usize].strands);
                    let hash = |key: (u32, Strands)| FixedState::default().hash_one(key);
                    match table.entry(hash((shape, strands)), |at| key(at) == (shape, strands), |at| hash(key(at))) {
                        Entry::Occupied(known) if next[*known.get() as usize].moves >= moves => {}
                        Entry::Occupied(known) => next[*known.get() as usize] = frontier(),
                        Entry::Vacant(new) => {
                            new.insert(next.len() as u32);
                            next.push(frontier());
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The longest path so far, from its earlier end or its first cell.
    fn cells(&self) -> Vec<Cell> {
        let mut neighbours: BTreeMap<Cell, Vec<Cell>> = BTreeMap::new();
        for trail in std::iter::successors(self.trail.as_deref(), |trail| trail.earlier.as_deref()) {
            let from = self.strip.cell(trail.index as usize);
            for to in directions(trail.choice).map(|direction| from + self.strip.steps[direction]) {
                neighbours.entry(from).or_default().push(to);
                neighbours.entry(to).or_default().push(from);
            }
        }
        let start = neighbours.iter().min_by_key(|(_, neighbours)| neighbours.len()).map(|(&cell, _)| cell);
        let onward = |cell: &Cell| neighbours.remove(cell)?.into_iter().find(|next| neighbours.contains_key(next));
        std::iter::successors(start, onward).collect()
    }
}
