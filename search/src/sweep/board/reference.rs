//! The plain sweep: decide the links one at a time, and merge the states that have the same future.

use super::memory::{Budget, Outgrown};
use crate::stop::unwind_if_stopped;
use knightloop_shared::method::sweep::board::{Cut, Graph};
use knightloop_shared::{Count, Slice};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Roughly, for the states before and after a link together.
const BYTES_PER_STATE: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    /// The end of a strand, and the node at its other end.
    End(usize),
    Passed,
}

/// What the links that were taken mean for those to come.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    /// The nodes that have a link, and have links still to decide.
    marks: BTreeMap<usize, Mark>,
    /// The links to come that a rival rules out.
    blocked: BTreeSet<usize>,
    cells: u32,
    twisted: bool,
    closed: bool,
}

impl State {
    fn ends(&self) -> impl Iterator<Item = usize> {
        self.marks.iter().filter(|(_, mark)| **mark != Mark::Passed).map(|(&node, _)| node)
    }

    /// The state with one more link, if it can take it.
    fn with(&self, graph: &Graph, link: usize, rivals: &[usize]) -> Option<State> {
        let far_end = |node| match self.marks.get(&node) {
            None => Some(node),
            Some(&Mark::End(mate)) => Some(mate),
            Some(Mark::Passed) => None,
        };
        let [a, b] = graph.links[link].nodes;
        let (far_a, far_b, mut next) = (far_end(a)?, far_end(b)?, self.clone());
        for node in [a, b] {
            if next.marks.insert(node, Mark::Passed).is_none() {
                next.cells += graph.nodes[node].cells;
            }
        }
        next.closed = far_a == b;
        if !next.closed {
            next.marks.extend([(far_a, Mark::End(far_b)), (far_b, Mark::End(far_a))]);
        }
        next.twisted ^= graph.links[link].twisted;
        next.blocked.extend(rivals);
        let is_allowed = !self.closed && !self.blocked.contains(&link);
        (is_allowed && (!next.closed || next.ends().count() == 0)).then_some(next)
    }

    /// Forgets a node that has no more links to decide, and says whether it was left as it must be.
    fn retire(&mut self, graph: &Graph, node: usize) -> bool {
        self.marks.remove(&node).map_or(!graph.nodes[node].required, |mark| mark == Mark::Passed)
    }
}

/// The cycles of `graph` whose number is in `slice`, by length. A length may come several times.
pub fn count(graph: &Graph, cut: Option<&Cut>, slice: Slice, budget: &Budget) -> Result<Vec<(u32, Count)>, Outgrown> {
    // The upper half comes first, so that the ends after it are where a cycle crosses the cut.
    let (upper, lower): (Vec<_>, _) =
        (0..graph.links.len()).partition(|&link| cut.is_some_and(|cut| cut.is_upper[link]));
    let (upper_links, order) = (upper.len(), [upper, lower].concat());
    let touches = |links: &[usize], node| links.iter().any(|&link| graph.links[link].nodes.contains(&node));

    if (0..graph.nodes.len()).any(|node| graph.nodes[node].required && !touches(&order, node)) {
        return Ok(Vec::new());
    }
    let mut states = HashMap::from([(State::default(), Count::from(1u8))]);
    for (done, &link) in order.iter().enumerate() {
        if let Some(cut) = cut.filter(|_| done == upper_links) {
            let bit = |node| cut.nodes.iter().position(|&shared| shared == node).map_or(0, |at| 1 << at);
            states.retain(|state, _| slice.holds(cut.number(state.ends().map(bit).sum()).into()));
        }
        let (this, ahead) = (&graph.links[link], &order[done + 1..]);
        let rivals: Vec<usize> =
            ahead.iter().copied().filter(|&other| graph.are_rivals(this, &graph.links[other])).collect();
        let retired: Vec<usize> = this.nodes.into_iter().filter(|&node| !touches(ahead, node)).collect();
        for (without, ways) in std::mem::take(&mut states) {
            unwind_if_stopped();
            budget.check(states.len() * BYTES_PER_STATE)?;
            for mut state in without.with(graph, link, &rivals).into_iter().chain((!this.given).then_some(without)) {
                state.blocked.remove(&link);
                if state.cells <= graph.extent.longest && retired.iter().all(|&node| state.retire(graph, node)) {
                    *states.entry(state).or_default() += &ways;
                }
            }
        }
    }
    let finished = states.into_iter().filter(|(state, _)| state.closed && state.twisted == graph.twisted);
    Ok(finished.map(|(state, ways)| (state.cells, ways)).collect())
}
