//! A tour in the making: each edge is taken, dropped or still free. Three rules decide edges without a choice.
//!
//! 1. A node with only two edges left takes both.
//! 2. A node with two taken edges drops the rest.
//! 3. The taken edges form paths. An edge between the two ends of one would close a loop too early, so it is dropped.

use super::graph::Graph;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Free,
    Taken,
    Dropped,
}

/// Why the decisions so far lead to no tour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DeadEnd {
    /// This node cannot have exactly two edges.
    Moves(usize),
    /// This node and others of its side need more edges than their neighbours can give.
    Crowded(usize),
    /// This node is cut off, or lies in one pocket too many.
    Cut(usize),
    /// No number fits this node.
    NoNumber(usize),
    /// Some number fits no node.
    NoPlace,
}

pub(super) struct Partial<'a> {
    pub graph: &'a Graph,
    pub status: Vec<Status>,
    /// The decided edges, in order.
    pub trail: Vec<u32>,
    /// For each node, how many of its edges are taken.
    pub taken: Vec<u8>,
    /// For each node, how many of its edges are free.
    pub free: Vec<u32>,
    /// For an end of a path of taken edges, its other end. A node without taken edges is both ends.
    other_end: Vec<u32>,
    edges_taken: usize,
    /// The nodes to which rule 1 or 2 may apply.
    pending: Vec<u32>,
    /// While it is `Some`: each node to which rule 1 was applied, with the part of the trail that this made.
    pub forced: Option<Vec<(usize, std::ops::Range<usize>)>>,
}

impl<'a> Partial<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let nodes = graph.nodes();
        Self {
            graph,
            status: vec![Status::Free; graph.edges()],
            trail: Vec::with_capacity(graph.edges()),
            taken: vec![0; nodes],
            free: (0..nodes).map(|node| graph.links(node).len() as u32).collect(),
            other_end: (0..nodes as u32).collect(),
            edges_taken: 0,
            pending: (0..nodes as u32).rev().filter(|&node| graph.links(node as usize).len() <= 2).collect(),
            forced: None,
        }
    }

    /// The links of `node` whose edges have this status.
    pub fn links(&self, node: usize, status: Status) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.graph.links(node).filter(move |link| self.status[link.1] == status)
    }

    pub fn take(&mut self, edge: usize) -> Result<(), DeadEnd> {
        let [a, b] = self.graph.ends(edge);
        match self.status[edge] {
            Status::Taken => return Ok(()),
            Status::Dropped => return Err(DeadEnd::Moves(a)),
            Status::Free => {}
        }
        if let Some(full) = [a, b].into_iter().find(|&node| self.taken[node] == 2) {
            return Err(DeadEnd::Moves(full));
        }
        let [first, last] = [a, b].map(|node| self.other_end[node] as usize);
        self.other_end[first] = last as u32;
        self.other_end[last] = first as u32;
        self.taken[a] += 1;
        self.taken[b] += 1;
        self.edges_taken += 1;
        self.decide(edge, Status::Taken);
        if self.edges_taken + 1 < self.graph.nodes()
            && let Some(closing) = self.graph.edge(first, last)
        {
            self.drop(closing);
        }
        Ok(())
    }

    /// Drops an edge if it is free.
    pub fn drop(&mut self, edge: usize) {
        if self.status[edge] == Status::Free {
            self.decide(edge, Status::Dropped);
        }
    }

    fn decide(&mut self, edge: usize, status: Status) {
        self.status[edge] = status;
        self.trail.push(edge as u32);
        for node in self.graph.ends(edge) {
            self.free[node] -= 1;
            let is_filled = self.taken[node] == 2 && status == Status::Taken;
            if is_filled || (self.taken[node] < 2 && self.free[node] + u32::from(self.taken[node]) <= 2) {
                self.pending.push(node as u32);
            }
        }
    }

    /// Applies the rules until none applies.
    pub fn propagate(&mut self) -> Result<(), DeadEnd> {
        let graph = self.graph;
        while let Some(node) = self.pending.pop() {
            let node = node as usize;
            if self.taken[node] == 2 {
                graph.links(node).for_each(|(_, edge)| self.drop(edge));
                continue;
            }
            let start = self.trail.len();
            let taking = self.take_all(node);
            if let Some(forced) = self.forced.as_mut().filter(|_| taking.is_ok() || start < self.trail.len()) {
                forced.push((node, start..self.trail.len()));
            }
            taking?;
        }
        Ok(())
    }

    fn take_all(&mut self, node: usize) -> Result<(), DeadEnd> {
        for (next, edge) in self.graph.links(node) {
            if self.free[node] + u32::from(self.taken[node]) < 2 {
                break;
            }
            if self.status[edge] == Status::Free && self.taken[next] == 2 {
                self.drop(edge);
            } else if self.status[edge] == Status::Free {
                self.take(edge)?;
            }
        }
        if self.taken[node] == 2 { Ok(()) } else { Err(DeadEnd::Moves(node)) }
    }

    /// Frees the edges that were decided after the first `kept`.
    pub fn undo(&mut self, kept: usize) {
        self.pending.clear();
        for edge in self.trail.drain(kept..).rev() {
            let was_taken = std::mem::replace(&mut self.status[edge as usize], Status::Free) == Status::Taken;
            self.edges_taken -= usize::from(was_taken);
            for node in self.graph.ends(edge as usize) {
                self.free[node] += 1;
                if was_taken {
                    self.taken[node] -= 1;
                    // A node inside a path still names the end that it had when it was last an end itself.
                    let end = if self.taken[node] == 0 { node } else { self.other_end[node] as usize };
                    self.other_end[end] = node as u32;
                }
            }
        }
    }

    /// The nodes along the taken edges from `start`, to the end of its path or once round its cycle.
    pub fn walk(&self, start: usize) -> impl Iterator<Item = usize> + '_ {
        let onward = move |&(before, node): &(usize, usize)| {
            let next = self.links(node, Status::Taken).map(|link| link.0).find(|&next| next != before)?;
            (next != start).then_some((node, next))
        };
        std::iter::successors(Some((start, start)), onward).map(|step| step.1)
    }
}
