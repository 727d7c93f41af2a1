//! The choices: take an edge and see what follows, and if that is a dead end, drop it instead.

use super::cover::Cover;
use super::graph::Graph;
use super::numbers::Numbers;
use super::partial::{DeadEnd, Partial, Status};
use super::pockets::{self, Cut};
use crate::stop::unwind_if_stopped;
use knightloop_shared::Cell;
use rand::Rng;
use std::ops::ControlFlow;

/// A choice is made at one of this many nodes, the next in the order. So it is near the choices before it, and a
/// dead end is mostly the fault of a recent one.
const WINDOW: usize = 64;

/// So many dead ends without getting further than before are taken as the fault of an older choice.
const PATIENCE: u32 = 32;
/// The choices that are then taken back at once. This doubles each time, until the search does get further.
const LEAST_RETREAT: usize = 128;

/// How a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ended {
    /// It has shown every tour.
    Exhausted,
    /// Its caller had seen enough.
    Satisfied,
    /// It has used up its work.
    GaveUp,
}

/// An edge that was taken by choice, and how far things had come before.
struct Choice {
    edge: u32,
    decided: u32,
    narrowed: u32,
    finished: u32,
}

pub(super) struct Search<'a> {
    pub partial: Partial<'a>,
    pub cover: Cover,
    pub numbers: Option<Numbers>,
    /// The steps so far. One takes some nanoseconds.
    pub work: u64,
    choices: Vec<Choice>,
    /// How many decisions the cover and the numbers have taken in.
    settled: usize,
    order: Vec<u32>,
    /// How many nodes at the start of the order have both their edges.
    finished: usize,
    /// For each node, the dead ends that were met there. Choices are best made where trouble is.
    dead_ends: Vec<u32>,
    /// The work after which pockets are next looked for.
    next_look: u64,
    /// The longest that the trail has been, and the dead ends since then or since the last retreat.
    furthest: usize,
    stuck: u32,
    retreat: usize,
}

impl<'a> Search<'a> {
    pub fn new(partial: Partial<'a>, random: &mut impl Rng) -> Self {
        let graph = partial.graph;
        Self {
            cover: Cover::new(&partial, random),
            partial,
            numbers: None,
            work: graph.edges() as u64,
            choices: Vec::new(),
            settled: 0,
            order: (0..graph.cells.len() as u32).collect(),
            finished: 0,
            dead_ends: vec![0; graph.nodes()],
            next_look: 0,
            furthest: 0,
            stuck: 0,
            retreat: LEAST_RETREAT,
        }
    }

    /// Draws every conclusion from the latest decisions.
    pub fn settle(&mut self) -> Result<(), DeadEnd> {
        let propagated = match &mut self.numbers {
            Some(numbers) => numbers.propagate(&mut self.partial, self.settled, &mut self.work),
            None => self.partial.propagate(),
        };
        self.work += 4 * (self.partial.trail.len() - self.settled) as u64;
        propagated?;
        self.cover.repair(&self.partial, self.settled, &mut self.work)?;
        self.settled = self.partial.trail.len();
        Ok(())
    }

    /// Looking for pockets reads the whole graph, so it gets only a share of the work, unless it keeps finding some.
    fn look_for_pockets(&mut self) -> Result<(), DeadEnd> {
        if self.work >= self.next_look {
            let cost = 2 * self.partial.graph.edges() as u64;
            self.work += cost;
            match pockets::find(&self.partial) {
                Some(Cut::Apart(_, node)) => return Err(DeadEnd::Cut(node)),
                Some(Cut::Pockets(pockets)) => return Err(DeadEnd::Cut(pockets[0][1])),
                None => self.next_look = self.work + 32 * cost,
            }
        }
        Ok(())
    }

    /// Shows `visit` each tour, in one direction and from one of its ends, until the work reaches `limit`.
    /// Unless it `may_retreat`, it shows each only once.
    pub fn run(&mut self, limit: u64, may_retreat: bool, visit: &mut dyn FnMut(Vec<Cell>) -> ControlFlow<()>) -> Ended {
        let mut state = self.settle();
        loop {
            unwind_if_stopped();
            match state {
                Ok(()) if self.work > limit => return Ended::GaveUp,
                Ok(()) => {
                    if let Some(edge) = self.choose() {
                        state = self.partial.take(edge).and_then(|()| self.settle());
                        continue;
                    }
                    self.work += 4 * self.order.len() as u64;
                    if visit(self.tour()).is_break() {
                        return Ended::Satisfied;
                    }
                }
                Err(DeadEnd::Moves(node) | DeadEnd::Crowded(node) | DeadEnd::Cut(node) | DeadEnd::NoNumber(node)) => {
                    self.dead_ends[node] = self.dead_ends[node].saturating_add(1);
                }
                Err(DeadEnd::NoPlace) => {}
            }
            if may_retreat && self.retreats() {
                state = self.settle();
                continue;
            }
            let Some(choice) = self.choices.pop() else { return Ended::Exhausted };
            self.undo(&choice);
            if self.work > limit {
                return Ended::GaveUp;
            }
            self.partial.drop(choice.edge as usize);
            state = self.settle().and_then(|()| self.look_for_pockets());
        }
    }

    /// On a large board, the choice that led to a dead end may lie too far back to be reached one by one.
    fn retreats(&mut self) -> bool {
        if self.partial.trail.len() > self.furthest + 8 * LEAST_RETREAT {
            self.furthest = self.partial.trail.len();
            self.stuck = 0;
            self.retreat = LEAST_RETREAT;
        }
        self.stuck += 1;
        if self.stuck < PATIENCE || self.choices.len() <= self.retreat {
            return false;
        }
        self.undo_choices(self.choices.len() - self.retreat);
        self.stuck = 0;
        self.retreat *= 2;
        true
    }

    /// An edge of the cover, at the node with the fewest ways for its number of dead ends. `None` at a tour.
    fn choose(&mut self) -> Option<usize> {
        let partial = &self.partial;
        let is_unfinished = |&node: &u32| partial.taken[node as usize] < 2;
        self.finished += self.order[self.finished..].iter().position(is_unfinished)?;
        let size = if self.numbers.is_some() { usize::MAX } else { WINDOW };
        let window = self.order[self.finished..].iter().take(size);
        self.work += window.len() as u64 / 2;
        let ways = |node: usize| {
            let free = partial.free[node];
            let pairs = if partial.taken[node] == 1 { free } else { free * (free - 1) / 2 };
            let numbers = self.numbers.as_ref().map_or(1, |numbers| numbers.size(node));
            ((pairs * numbers) as f32 / (self.dead_ends[node] as f32 + 1.0)).to_bits()
        };
        let node = window.copied().filter(is_unfinished).min_by_key(|&node| ways(node as usize))?;
        let mut free = partial.links(node as usize, Status::Free).map(|link| link.1);
        // After a retreat the cover would lead the same way again, so the count of work picks any edge.
        let is_retracing = self.retreat > LEAST_RETREAT && partial.trail.len() < self.furthest;
        let edge = if is_retracing {
            free.nth((self.work / 8 % u64::from(partial.free[node as usize])) as usize)?
        } else {
            free.find(|&edge| self.cover.has[edge])?
        };
        self.choices.push(Choice {
            edge: edge as u32,
            decided: partial.trail.len() as u32,
            narrowed: self.numbers.as_ref().map_or(0, |numbers| numbers.trail.len() as u32),
            finished: self.finished as u32,
        });
        Some(edge)
    }

    fn undo(&mut self, choice: &Choice) {
        self.partial.undo(choice.decided as usize);
        self.numbers.iter_mut().for_each(|numbers| numbers.undo(choice.narrowed as usize));
        self.settled = choice.decided as usize;
        self.finished = choice.finished as usize;
    }

    fn undo_choices(&mut self, kept: usize) {
        let first = self.choices.drain(kept..).next();
        first.iter().for_each(|choice| self.undo(choice));
    }

    fn tour(&self) -> Vec<Cell> {
        let graph = self.partial.graph;
        self.partial.walk(graph.nodes() - 1).filter_map(|node| graph.cells.get(node).copied()).collect()
    }

    /// Takes back every choice, and orders the nodes anew: outwards from the worst trouble, or from a far edge.
    pub fn restart(&mut self, from_trouble: bool, random: &mut impl Rng) {
        self.undo_choices(0);
        self.furthest = 0;
        self.retreat = LEAST_RETREAT;
        let graph = self.partial.graph;
        let cells = graph.cells.len();
        let root = if from_trouble {
            (0..cells).max_by_key(|&node| self.dead_ends[node]).unwrap_or(0)
        } else {
            outwards(graph, random.random_range(0..cells as u32) as usize)[cells - 1] as usize
        };
        self.order = outwards(graph, root);
        self.finished = 0;
        self.dead_ends.iter_mut().for_each(|count| *count /= 2);
        self.work += 2 * graph.edges() as u64;
    }
}

/// The cells by their number of moves from `root`. They must all be connected.
fn outwards(graph: &Graph, root: usize) -> Vec<u32> {
    let mut is_listed: Vec<bool> = (0..graph.nodes()).map(|node| node == root || graph.is_hub(node)).collect();
    let mut order = vec![root as u32];
    for done in 0..graph.cells.len() {
        let new = graph.links(order[done] as usize).filter(|link| !std::mem::replace(&mut is_listed[link.0], true));
        order.extend(new.map(|link| link.0 as u32));
    }
    order
}
