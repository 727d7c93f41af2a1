//! How many patterns and states a sweep of a graph meets, from the degrees along its frontier.
//!
//! The numbers come from counting what the frontier could hold. The factors are fitted to sweeps of
//! seven leapers, and they are part of plan 1.

use super::fold::Folding;
use super::graph::{Extent, Graph, Link};
use crate::{Board, Leaper};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

/// How many places of a sweep are sized up.
const SAMPLES: usize = 48;

/// The frontier after some node.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    /// The share of the nodes that is swept.
    pub progress: f64,
    pub patterns: f64,
    pub states: f64,
    /// The links that cross it.
    pub links: usize,
    /// Roughly the bits of a pattern.
    pub bits: usize,
}

/// The sizes along the sweep of one graph.
pub(super) struct Profile {
    pub nodes: f64,
    pub cells: f64,
    pub has_hub: bool,
    pub samples: Vec<Sample>,
}

/// A profile for each graph of `folding`, whatever its lengths.
pub(super) fn profiles(folding: &Folding) -> Arc<[Profile]> {
    // Choosing a method asks for the same boards at every length of a range.
    static KNOWN: Mutex<BTreeMap<Folding, Arc<[Profile]>>> = Mutex::new(BTreeMap::new());
    let is_tour = folding.board.area() == folding.extent.shortest;
    let extent = Extent { shortest: if is_tour { folding.extent.shortest } else { 0 }, longest: 0, is_total: false };
    let key = Folding { extent, smallest: None, ..*folding };
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let measure = || {
        let board = shortened(folding);
        let stretch = f64::from(folding.board.area()) / f64::from(board.area());
        let folding =
            Folding { board, extent: Extent { shortest: extent.shortest.min(board.area()), ..extent }, ..key };
        folding.graphs().iter().map(|graph| Profile::new(graph, folding.leaper, stretch)).collect()
    };
    known.entry(key).or_insert_with(measure).clone()
}

/// The board, without the rows that only repeat the others.
fn shortened(folding: &Folding) -> Board {
    let most = 2 * folding.board.size().short() + 8 * folding.leaper.reach() as u32;
    let [rows, columns] = [folding.board.rows(), folding.board.columns()].map(|side| side.min(most + side % 2));
    Board::new(rows, columns).unwrap_or(folding.board)
}

fn pairs(links: usize) -> f64 {
    (links * links.saturating_sub(1) / 2) as f64
}

fn halved(value: f64, times: usize) -> f64 {
    (0..times).fold(value, |value, _| value / 2.0)
}

impl Profile {
    fn new(graph: &Graph, leaper: Leaper, stretch: f64) -> Self {
        let count = graph.nodes.len();
        let (mut all, mut decided) = (vec![0; count], vec![0; count]);
        graph.links.iter().flat_map(|link| link.nodes).for_each(|node| all[node] += 1);
        let (mut frontier, mut samples, mut links) = (BTreeSet::new(), Vec::new(), graph.links.iter().peekable());
        // Pauling's estimate of the ways to choose links so far: it takes the nodes as independent.
        let mut choices = 1.0;
        for node in 0..count {
            while let Some(link) = links.next_if(|link| link.nodes[0] == node) {
                decided[link.nodes[1]] += 1;
                frontier.insert(link.nodes[1]);
            }
            frontier.remove(&node);
            choices *= halved(pairs(all[node]) + f64::from(!graph.nodes[node].required), decided[node]);
            if node * SAMPLES / count != (node + 1) * SAMPLES / count {
                let sides: Vec<[usize; 2]> = frontier.iter().map(|&at| [decided[at], all[at] - decided[at]]).collect();
                let sample = Sample::new(graph, leaper, &sides, choices);
                samples.push(Sample { progress: (node + 1) as f64 / count as f64, ..sample });
            }
        }
        if graph.uncrossed && leaper.has_two_lattices() {
            uncross(graph, leaper, &mut samples);
        }
        let (nodes, cells) = (count as f64 * stretch, f64::from(graph.cells()) * stretch);
        Self { nodes, cells, has_hub: graph.hub.is_some(), samples }
    }
}

impl Sample {
    /// `sides` has the decided and the undecided links of each node of the frontier.
    fn new(graph: &Graph, leaper: Leaper, sides: &[[usize; 2]], mut choices: f64) -> Self {
        let is_tour = graph.nodes[0].required;
        let mut by_ends = vec![0.0; sides.len() + 1];
        by_ends[0] = 1.0;
        for (done, &[behind, ahead]) in sides.iter().enumerate() {
            let [unused, end, passed] = [!is_tour || ahead >= 2, ahead >= 1, behind >= 2].map(f64::from);
            for ends in (0..=done).rev() {
                by_ends[ends + 1] += by_ends[ends] * end;
                by_ends[ends] *= unused + passed;
            }
            choices *= halved(unused + end * behind as f64 + pairs(behind), behind);
        }
        // The strands of a leaper with four moves cannot cross, so they nest like brackets.
        let is_planar = !leaper.has_two_lattices();
        let (mut patterns, mut states, mut pairings) = (0.0, 0.0, 1.0);
        for (strands, ways) in by_ends.iter().step_by(2).enumerate() {
            (patterns, states) = (patterns + ways, states + ways * pairings);
            pairings *= (2 * strands + 1) as f64 * if is_planar { 2.0 / (strands + 2) as f64 } else { 1.0 };
        }
        // A closed tour uses as many ends of each colour, which rules out most patterns.
        let balanced = if is_tour && graph.hub.is_none() { 0.4 } else { 1.0 };
        let (patterns, states) = if is_planar {
            (patterns, if graph.hub.is_some() { 2.0 * states } else { states })
        } else if is_tour && leaper.reach() > 2 {
            // Its many forced links make the nodes far from independent, so `choices` is much too low.
            (patterns, 0.5 * states)
        } else {
            (patterns.min(4.0 * choices), (0.5 * states).min(2.0 * choices))
        };
        let links = sides.iter().map(|side| side[0]).sum();
        let bits = 2 * sides.len() + if graph.uncrossed { 2 * links } else { 0 };
        Self { progress: 0.0, patterns: balanced * patterns, states: balanced * states, links, bits }
    }
}

/// Scales `samples` down to the paths that do not cross.
fn uncross(graph: &Graph, leaper: Leaper, samples: &mut [Sample]) {
    let Some(peak) = samples.iter().copied().max_by(|a, b| a.patterns.total_cmp(&b.patterns)) else { return };
    let swept = (peak.progress * graph.nodes.len() as f64 + 0.5) as usize;
    let crosses = |link: &&Link| link.nodes[0] < swept && swept <= link.nodes[1] && !link.moves.is_empty();
    // The sets of links across the frontier that have no rivals: each link is free if no earlier rival is taken.
    let (mut sets, mut earlier) = (1.0, Vec::<(&Link, f64)>::new());
    for link in graph.links.iter().filter(crosses) {
        let free: f64 = earlier.iter().filter(|other| graph.are_rivals(link, other.0)).map(|other| other.1).product();
        earlier.push((link, 1.0 / (1.0 + free)));
        sets *= 1.0 + free;
    }
    let root = sets.sqrt().sqrt();
    let patterns = match leaper.reach() {
        // The links that a corner must have soon cross.
        _ if graph.nodes[0].required => 1000.0,
        2 => sets / root.sqrt(),
        _ => 2.0 * sets / root,
    };
    let (patterns, states) =
        if graph.hub.is_some() { (4.0 * patterns, 6.0 * patterns) } else { (patterns, patterns / 2.0) };
    for sample in samples {
        let share = (sample.patterns / peak.patterns.max(1.0)).sqrt();
        (sample.patterns, sample.states) = (sample.patterns.min(patterns * share), sample.states.min(states * share));
    }
}
