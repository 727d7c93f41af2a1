//! A *cycle cover*: two edges at every node, with all the taken edges and no dropped one.
//!
//! A tour is a cover with a single cycle. So where there is no cover there is no tour, and where there is one, its
//! edges are good guesses. The graph has two sides, so a cover is found as a matching is, by alternating paths.
//! Undoing a decision never spoils a cover, so it needs no trail of its own.

use super::partial::{DeadEnd, Partial, Status};
use crate::stop::unwind_if_stopped;
use rand::Rng;

const UNREACHED: u32 = u32::MAX;

pub(super) struct Cover {
    pub has: Vec<bool>,
    degrees: Vec<u8>,
    /// Among these is every node of the first side that has fewer than two edges.
    short: Vec<u32>,
    /// The nodes that the last look for an alternating path reached.
    pub reached: Vec<u32>,
    /// For each of them, the edge by which it was reached.
    reached_by: Vec<u32>,
}

impl Cover {
    /// Random edges, at most two at a node. [`Cover::repair`] completes them.
    pub fn new(partial: &Partial, random: &mut impl Rng) -> Self {
        let graph = partial.graph;
        let mut cover = Self {
            has: vec![false; graph.edges()],
            degrees: vec![0; graph.nodes()],
            short: (0..graph.nodes() as u32).filter(|&node| graph.sides[node as usize]).collect(),
            reached: Vec::new(),
            reached_by: vec![UNREACHED; graph.nodes()],
        };
        // Each edge is tried in one of many rounds, which is nearly a shuffle, and reads the memory in order.
        let rounds: Vec<u8> = (0..graph.edges()).map(|_| random.random::<u8>() % 16).collect();
        for round in 0..16 {
            for edge in (0..graph.edges()).filter(|&edge| rounds[edge] == round) {
                let [a, b] = graph.ends(edge);
                if !graph.is_hub(b) && cover.degrees[a] < 2 && cover.degrees[b] < 2 {
                    cover.toggle(partial, edge);
                }
            }
        }
        cover
    }

    fn toggle(&mut self, partial: &Partial, edge: usize) {
        self.has[edge] ^= true;
        for node in partial.graph.ends(edge) {
            self.degrees[node] = if self.has[edge] { self.degrees[node] + 1 } else { self.degrees[node] - 1 };
        }
    }

    fn remove(&mut self, partial: &Partial, edge: usize) {
        self.toggle(partial, edge);
        let [a, b] = partial.graph.ends(edge);
        self.short.push(if partial.graph.sides[a] { a } else { b } as u32);
    }

    /// Makes it a cover again after the decisions from `since` on, which must have been propagated.
    pub fn repair(&mut self, partial: &Partial, since: usize, work: &mut u64) -> Result<(), DeadEnd> {
        let decided = || partial.trail[since..].iter().map(|&edge| edge as usize);
        for edge in decided() {
            if self.has[edge] && partial.status[edge] == Status::Dropped {
                self.remove(partial, edge);
            }
        }
        for edge in decided().filter(|&edge| partial.status[edge] == Status::Taken) {
            if self.has[edge] {
                continue;
            }
            for node in partial.graph.ends(edge) {
                let spare = partial.links(node, Status::Free).find(|link| self.degrees[node] == 2 && self.has[link.1]);
                spare.into_iter().for_each(|link| self.remove(partial, link.1));
            }
            self.toggle(partial, edge);
        }
        // Near pairs are mended first. Otherwise an early node takes a far partner, and leaves later ones further ones.
        let mut most = 64;
        while !self.short.is_empty() {
            for at in (0..self.short.len()).rev() {
                let node = self.short[at] as usize;
                while self.degrees[node] < 2 && self.add_edge_at(partial, node, most, work)? {}
                if self.degrees[node] == 2 {
                    self.short.swap_remove(at);
                }
            }
            most *= 4;
        }
        Ok(())
    }

    /// Looks for a path of free edges, in turn outside and inside the cover, to a node of the other side that
    /// lacks an edge too. Swapping those edges gives both nodes one more, and changes no other.
    ///
    /// It gives `false` if the `most` nearest nodes hold no such path.
    fn add_edge_at(&mut self, partial: &Partial, start: usize, most: usize, work: &mut u64) -> Result<bool, DeadEnd> {
        unwind_if_stopped();
        let graph = partial.graph;
        self.reached.drain(..).for_each(|node| self.reached_by[node as usize] = UNREACHED);
        self.reached.push(start as u32);
        self.reached_by[start] = 0;
        let mut done = 0;
        while let Some(&node) = self.reached.get(done) {
            if done == most {
                return Ok(false);
            }
            done += 1;
            *work += 2;
            for (mut next, edge) in partial.links(node as usize, Status::Free) {
                if self.has[edge] == graph.sides[node as usize] || self.reached_by[next] != UNREACHED {
                    continue;
                }
                self.reached_by[next] = edge as u32;
                self.reached.push(next as u32);
                if !graph.sides[next] && self.degrees[next] < 2 {
                    while next != start {
                        let edge = self.reached_by[next] as usize;
                        self.toggle(partial, edge);
                        next = graph.ends(edge).iter().sum::<usize>() - next;
                    }
                    return Ok(true);
                }
            }
        }
        Err(DeadEnd::Crowded(start))
    }
}
