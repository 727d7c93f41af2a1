//! The numbers that each cell of a puzzle may still hold, as a set of bits.
//!
//! A cell keeps a number only while one neighbour may hold the number before, and another the number after. Each
//! number goes to exactly one cell. An edge is dropped when its cells cannot hold neighbouring numbers, and taken
//! when it is the only way on from a cell whose number is known.
//!
//! The hubs take the numbers after the last cell's, so the numbers always form a ring. It is cut open at one given
//! cell, the *anchor*, which has both the *place* 0 and the last place. The anchor's side has the even places, so
//! bit i stands for the place 2i on that side, and for 2i + 1 on the other.

use super::graph::Graph;
use super::partial::{DeadEnd, Partial, Status};
use crate::stop::unwind_if_stopped;
use std::collections::VecDeque;

pub(super) struct Numbers {
    /// The set of each node, in `words` words.
    sets: Vec<u64>,
    words: usize,
    /// The words that were changed, with their former values.
    pub trail: Vec<(u32, u64)>,
    anchor: usize,
    /// The other nodes of the anchor's side, and those of the other side.
    sides: [Vec<usize>; 2],
    /// The nodes whose neighbours or edges have changed.
    pending: VecDeque<usize>,
    is_pending: Vec<bool>,
    /// For each link of one node, the node's places at which a tour can use it.
    scratch: Vec<u64>,
}

impl Numbers {
    /// `clues` are nodes with their numbers, from 1, and there is at least one. `barred` is one that must not hold.
    pub fn new(graph: &Graph, clues: &[(usize, u32)], barred: Option<(usize, u32)>) -> Self {
        let nodes = graph.nodes();
        let (anchor, anchor_number) = clues[0];
        let words = nodes / 2 / 64 + 1;
        let is_odd = |node: usize| graph.sides[node] != graph.sides[anchor];
        let mut sets = vec![0; nodes * words];
        let mut toggle = |node: usize, number: usize| {
            let place = (number + nodes - anchor_number as usize) % nodes;
            if place > 0 && (place % 2 == 1) == is_odd(node) {
                sets[node * words + place / 2 / 64] ^= 1 << (place / 2 % 64);
            }
        };
        let mut is_open = vec![true; nodes];
        let mut is_unused = vec![true; nodes + 1];
        for &(node, number) in clues {
            toggle(node, number as usize);
            is_open[node] = false;
            is_unused[number as usize] = false;
        }
        let unused: Vec<usize> = (1..=nodes).filter(|&number| is_unused[number]).collect();
        for node in (0..nodes).filter(|&node| is_open[node]) {
            let fits = |&&number: &&usize| graph.is_hub(number - 1) == graph.is_hub(node);
            let numbers = unused.iter().filter(fits).filter(|&&number| barred != Some((node, number as u32)));
            numbers.for_each(|&number| toggle(node, number));
        }
        sets[anchor * words] |= 1;
        sets[anchor * words + nodes / 2 / 64] |= 1 << (nodes / 2 % 64);
        let side = |odd: bool| (0..nodes).filter(|&node| node != anchor && is_odd(node) == odd).collect();
        Self {
            sets,
            words,
            trail: Vec::new(),
            anchor,
            sides: [side(false), side(true)],
            pending: (0..nodes).collect(),
            is_pending: vec![true; nodes],
            scratch: Vec::new(),
        }
    }

    fn set(&self, node: usize) -> &[u64] {
        &self.sets[node * self.words..][..self.words]
    }

    pub fn size(&self, node: usize) -> u32 {
        self.set(node).iter().map(|word| word.count_ones()).sum()
    }

    fn is_known(&self, node: usize) -> bool {
        let mut words = self.set(node).iter().filter(|&&word| word != 0);
        words.next().is_some_and(|word| word & (word - 1) == 0) && words.next().is_none()
    }

    fn revisit(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_pending[node], true) {
            self.pending.push_back(node);
        }
    }

    /// Keeps only these bits in one word of a node's set.
    fn keep(&mut self, partial: &Partial, node: usize, word: usize, bits: u64) {
        let at = node * self.words + word;
        if self.sets[at] & !bits != 0 {
            self.trail.push((at as u32, self.sets[at]));
            self.sets[at] &= bits;
            let live = partial.graph.links(node).filter(|link| partial.status[link.1] != Status::Dropped);
            live.for_each(|(next, _)| self.revisit(next));
        }
    }

    pub fn undo(&mut self, kept: usize) {
        self.trail.drain(kept..).rev().for_each(|(at, bits)| self.sets[at as usize] = bits);
        self.pending.drain(..).for_each(|node| self.is_pending[node] = false);
    }

    /// Applies these rules and those of `partial`, after the decisions from `since` on, until none applies.
    pub fn propagate(&mut self, partial: &mut Partial, mut since: usize, work: &mut u64) -> Result<(), DeadEnd> {
        loop {
            partial.propagate()?;
            for &edge in &partial.trail[since..] {
                partial.graph.ends(edge as usize).into_iter().for_each(|node| self.revisit(node));
            }
            since = partial.trail.len();
            if let Some(node) = self.pending.pop_front() {
                self.is_pending[node] = false;
                *work += 6 + 2 * self.words as u64;
                if node != self.anchor {
                    self.narrow(partial, node)?;
                }
                continue;
            }
            unwind_if_stopped();
            *work += self.sets.len() as u64;
            (0..2).try_for_each(|side| self.share_out(partial, side))?;
            if self.pending.is_empty() {
                return Ok(());
            }
        }
    }

    /// The places of a node that are next to a place of its neighbour `next`: on the one hand, and on the other.
    fn beside(&self, next: usize, word: usize, is_odd: bool) -> [u64; 2] {
        let set = self.set(next);
        let shifted = if is_odd {
            set[word] >> 1 | set.get(word + 1).map_or(0, |above| above << 63)
        } else {
            set[word] << 1 | word.checked_sub(1).map_or(0, |below| set[below] >> 63)
        };
        [set[word], shifted]
    }

    fn narrow(&mut self, partial: &mut Partial, node: usize) -> Result<(), DeadEnd> {
        let graph = partial.graph;
        let is_odd = graph.sides[node] != graph.sides[self.anchor];
        self.scratch.clear();
        self.scratch.resize(graph.links(node).len(), 0);
        let mut is_empty = true;
        for word in 0..self.words {
            let own = self.sets[node * self.words + word];
            if own == 0 {
                continue;
            }
            let mut taken = Hands::default();
            let mut free = Hands::default();
            for (next, edge) in graph.links(node) {
                match partial.status[edge] {
                    Status::Taken => taken.add(self.beside(next, word, is_odd)),
                    Status::Free => free.add(self.beside(next, word, is_odd)),
                    Status::Dropped => {}
                }
            }
            let fitting =
                own & [free.both, crossed(taken.either, free.either), taken.both][partial.taken[node] as usize];
            self.keep(partial, node, word, fitting);
            is_empty &= fitting == 0;
            if partial.taken[node] == 2 {
                continue;
            }
            let partners = if partial.taken[node] == 1 { taken.either } else { free.either };
            for (link, (next, _)) in graph.links(node).enumerate() {
                self.scratch[link] |= fitting & crossed(partners, self.beside(next, word, is_odd));
            }
        }
        if is_empty {
            return Err(DeadEnd::NoNumber(node));
        }
        if partial.taken[node] == 2 {
            return Ok(());
        }
        for (link, (_, edge)) in graph.links(node).enumerate() {
            if self.scratch[link] == 0 {
                partial.drop(edge);
            }
        }
        if self.is_known(node) { self.take_only_ways(partial, node, is_odd) } else { Ok(()) }
    }

    /// Takes the edge from a node whose number is known to the only neighbour that can follow it, or precede it.
    fn take_only_ways(&self, partial: &mut Partial, node: usize, is_odd: bool) -> Result<(), DeadEnd> {
        let word = self.set(node).iter().position(|&bits| bits != 0).unwrap_or(0);
        for hand in 0..2 {
            let live = partial.graph.links(node).filter(|link| partial.status[link.1] != Status::Dropped);
            let mut ways = live.filter(|link| self.beside(link.0, word, is_odd)[hand] & self.set(node)[word] != 0);
            if let (Some((_, edge)), None) = (ways.next(), ways.next()) {
                partial.take(edge)?;
            }
        }
        Ok(())
    }

    /// Takes a known number from all other nodes of one side, and gives a number that fits one node to that node.
    fn share_out(&mut self, partial: &Partial, side: usize) -> Result<(), DeadEnd> {
        let mut places = 0;
        for word in 0..self.words {
            let [mut once, mut twice, mut known] = [0u64; 3];
            for &node in &self.sides[side] {
                let bits = self.sets[node * self.words + word];
                twice |= once & bits;
                once |= bits;
                if bits & bits.wrapping_sub(1) == 0 && self.is_known(node) {
                    if known & bits != 0 {
                        return Err(DeadEnd::NoNumber(node));
                    }
                    known |= bits;
                }
            }
            places += once.count_ones() as usize;
            let lone = once & !twice & !known;
            for at in 0..self.sides[side].len() {
                let node = self.sides[side][at];
                let bits = self.sets[node * self.words + word];
                if bits & lone != 0 {
                    let only = 1 << (bits & lone).trailing_zeros();
                    (0..self.words)
                        .for_each(|other| self.keep(partial, node, other, if other == word { only } else { 0 }));
                } else if bits & known & twice != 0 && !(bits & (bits - 1) == 0 && self.is_known(node)) {
                    self.keep(partial, node, word, !known);
                } else {
                    continue;
                }
                self.revisit(node);
            }
        }
        if places < self.sides[side].len() { Err(DeadEnd::NoPlace) } else { Ok(()) }
    }
}

/// What some neighbours offer a node.
#[derive(Default)]
struct Hands {
    /// For each hand, the places at which one of them can be on it.
    either: [u64; 2],
    /// The places at which two of them can be on its two hands.
    both: u64,
}

impl Hands {
    fn add(&mut self, beside: [u64; 2]) {
        self.both |= crossed(self.either, beside);
        self.either = [self.either[0] | beside[0], self.either[1] | beside[1]];
    }
}

/// The places at which `a` and `b` are on opposite hands.
fn crossed(a: [u64; 2], b: [u64; 2]) -> u64 {
    a[0] & b[1] | a[1] & b[0]
}
