//! What can be seen before any choice is made, in words that a student can check on the board.

use super::graph::Graph;
use super::partial::{DeadEnd, Partial, Status};
use super::pockets::{self, Cut};
use super::search::Search;
use knightloop_shared::{Reason, Shape};
use rand::Rng;
use std::collections::{BTreeSet, HashMap};

/// A reason names at most this many cells in a list.
const MOST_NAMES: usize = 16;

pub(super) struct Explainer<'a> {
    pub graph: &'a Graph,
    pub shape: &'a Shape,
}

impl<'a> Explainer<'a> {
    /// Makes the given moves, and all that they force.
    pub fn forced_moves(&self) -> Result<Partial<'a>, Reason> {
        let mut partial = Partial::new(self.graph);
        for &edge in &self.graph.given {
            partial.take(edge).map_err(|_| self.given_moves(&partial, edge))?;
        }
        partial.forced = Some(Vec::new());
        if let Some(cut) = pockets::find(&partial) {
            return Err(self.cut(cut));
        }
        if let Err(DeadEnd::Moves(node)) = partial.propagate() {
            return Err(self.too_few_moves(&partial, node));
        }
        match pockets::find(&partial) {
            Some(cut) => Err(self.after(partial.forced.iter().flatten().map(|step| step.0), self.cut(cut))),
            None => Ok(partial),
        }
    }

    /// A search that has made the forced moves, and has a cover.
    pub fn start(&self, random: &mut impl Rng) -> Result<Search<'a>, Reason> {
        let mut partial = self.forced_moves()?;
        let forced = partial.forced.take().unwrap_or_default();
        let mut search = Search::new(partial, random);
        if search.settle().is_ok() {
            return Ok(search);
        }
        let reached = search.cover.reached.iter().map(|&node| node as usize);
        let crowd: BTreeSet<usize> = reached.filter(|&node| self.graph.sides[node]).collect();
        Err(self.after(forced.iter().map(|step| step.0), Reason::Crowded(self.list(crowd.into_iter()))))
    }

    fn after(&self, forced: impl Iterator<Item = usize>, reason: Reason) -> Reason {
        let cells = self.list(forced);
        if cells.is_empty() { reason } else { Reason::Forced(cells, Box::new(reason)) }
    }

    pub fn name(&self, node: usize) -> String {
        self.shape.square(self.graph.cells[node])
    }

    /// The cells among `nodes`, as in "a1, b3 and 5 more".
    fn list(&self, nodes: impl Iterator<Item = usize>) -> String {
        let mut cells = nodes.filter(|&node| !self.graph.is_hub(node));
        let mut names: Vec<String> = cells.by_ref().take(MOST_NAMES).map(|node| self.name(node)).collect();
        let last = match cells.count() {
            0 => names.pop().unwrap_or_default(),
            more => format!("{more} more"),
        };
        if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
    }

    fn given_moves(&self, partial: &Partial, edge: usize) -> Reason {
        match self.graph.ends(edge).into_iter().find(|&node| partial.taken[node] == 2 && !self.graph.is_hub(node)) {
            Some(full) => Reason::TooManyMoves(self.name(full)),
            None => Reason::ClosesEarly,
        }
    }

    fn cut(&self, cut: Cut) -> Reason {
        let pockets = match cut {
            Cut::Apart(one, other) => return Reason::Apart(self.name(one), self.name(other)),
            Cut::Pockets(pockets) => pockets,
        };
        let way_in = |&[cut, inside]: &[usize; 2]| format!("{} only through {}", self.name(inside), self.name(cut));
        let [cut, inside] = pockets[0];
        if self.graph.nodes() > self.graph.cells.len() {
            Reason::Pockets(pockets.iter().take(3).map(way_in).collect::<Vec<_>>().join(", and "))
        } else if self.graph.links(inside).len() == 1 {
            Reason::OneNeighbour(self.name(inside))
        } else {
            Reason::CutCell(self.name(cut), self.name(inside))
        }
    }

    /// Names only the forced cells on which the dead end at `last` depends.
    fn too_few_moves(&self, partial: &Partial, last: usize) -> Reason {
        let forced = partial.forced.as_deref().unwrap_or_default();
        let times: HashMap<usize, usize> = partial.trail.iter().map(|&edge| edge as usize).zip(0..).collect();
        let step_of = |edge: usize| {
            let step = forced.partition_point(|step| step.1.end <= times[&edge]);
            forced.get(step).is_some_and(|step| step.1.contains(&times[&edge])).then_some(step)
        };
        let mut needed = BTreeSet::new();
        let mut unexplained = vec![last];
        while let Some(node) = unexplained.pop().filter(|_| needed.len() <= 100 * MOST_NAMES) {
            for (next, dropped) in partial.links(node, Status::Dropped) {
                // An edge is dropped because its other node is full, or else because it would close a loop.
                let earlier = |node| partial.links(node, Status::Taken).filter(|link| times[&link.1] < times[&dropped]);
                let culprits: Vec<usize> = match (earlier(node).count(), earlier(next).count()) {
                    (2, _) => Vec::new(),
                    (_, 2) => vec![next],
                    _ => path_between(node, next, earlier),
                };
                let steps = culprits.into_iter().flat_map(earlier).filter_map(|link| step_of(link.1));
                unexplained.extend(steps.filter(|&step| needed.insert(step)).map(|step| forced[step].0));
            }
        }
        let reason = match needed.last() {
            _ if self.graph.is_hub(last) => Reason::NoEnd,
            // One of its own two moves has ruled out the other.
            Some(&step) if forced[step].0 == last => Reason::ShortLoop,
            _ => Reason::TooFewMoves(self.name(last)),
        };
        self.after(needed.into_iter().map(|step| forced[step].0), reason)
    }
}

/// The nodes of the path that `links` make from its end `first` to its end `last`.
fn path_between<Links>(first: usize, last: usize, links: impl Fn(usize) -> Links) -> Vec<usize>
where
    Links: Iterator<Item = (usize, usize)>,
{
    let onward = |&(before, node): &(usize, usize)| {
        links(node).find(|link| link.0 != before && node != last).map(|link| (node, link.0))
    };
    std::iter::successors(Some((first, first)), onward).map(|step| step.1).collect()
}
