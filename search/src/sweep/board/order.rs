//! Chooses the order in which a sweep takes the nodes: the best of those that a beam search finds (after Inoue
//! and Minato, 2016), and of those that the graph's [`spectrum`] suggests.
//!
//! The beam's order is built from its end. The nodes chosen so far are then those that the sweep has still to
//! take, and its frontier is those of them that have a link to a node not yet chosen. The order changes
//! only the time of a job, never its tally.

use super::reduce::Reduced;
use super::spectrum;
use crate::stop::unwind_if_stopped;
use foldhash::HashSet;

/// A search may take one step for so many of the states that it expects the sweep to meet.
const STATES_PER_STEP: f64 = 200.0;
/// It never takes more steps than these, about half a second.
pub const MOST_STEPS: f64 = 1e8;
/// No better order would bring a sweep of more states within reach.
const HOPELESS_STATES: f64 = 1e20;
/// The rounds in which a drawing settles, for each node.
const ROUNDS_PER_NODE: usize = 4;
/// An end has more states than another node, as it is paired with one of the other ends.
const STATES_OF_AN_END: f32 = 1.6;
/// What a link that a swept one may have crossed adds to the logarithm of the states.
const WIDTH_OF_A_RIVAL: f32 = 0.08;

/// What the search knows of a graph. The hub is left out, as it is on every frontier.
struct Neighbours {
    of: Vec<Vec<usize>>,
    /// For each node and each number of its links that are swept, the logarithm of its states.
    widths: Vec<Vec<f32>>,
}

/// The last nodes of an order.
#[derive(Clone)]
struct Suffix {
    /// From the last node backwards.
    nodes: Vec<u16>,
    /// For each chosen node, its links to nodes that are not.
    behind: Vec<Option<u16>>,
    /// The nodes that are not chosen, and have a link to one that is.
    beside: Vec<u16>,
    /// Equal for equal sets of nodes.
    hash: u64,
    /// The logarithm of the states of its frontier.
    width: f32,
    /// The sum of the squares of its widths so far.
    score: f32,
}

impl Neighbours {
    fn new(reduced: &Reduced) -> Self {
        let graph = &reduced.graph;
        let mut of = vec![Vec::new(); graph.nodes.len() - usize::from(graph.hub.is_some())];
        let mut to_hub = vec![0; of.len()];
        for &[a, b] in graph.links.iter().map(|link| &link.nodes) {
            if Some(b) == graph.hub {
                to_hub[a] += 1;
            } else {
                of[a].push(b);
                of[b].push(a);
            }
        }
        let width = |node: usize, behind: usize| {
            let ahead = of[node].len() + to_hub[node] - behind;
            let may_be_unused = !graph.nodes[node].required || ahead >= 2;
            let states = f32::from(may_be_unused) + STATES_OF_AN_END * f32::from(ahead >= 1) + f32::from(behind >= 2);
            if behind == 0 { 0.0 } else { states.max(1.0).ln() }
        };
        let widths =
            (0..of.len()).map(|node| (0..=of[node].len()).map(|behind| width(node, behind)).collect()).collect();
        Self { of, widths }
    }

    fn empty(&self) -> Suffix {
        Suffix {
            nodes: Vec::new(),
            behind: vec![None; self.of.len()],
            beside: Vec::new(),
            hash: 0,
            width: 0.0,
            score: 0.0,
        }
    }

    /// The width of `suffix` with one more node.
    fn width_with(&self, suffix: &Suffix, node: usize) -> f32 {
        let mut width = suffix.width;
        let mut own = 0;
        for &other in &self.of[node] {
            match suffix.behind[other].map(usize::from) {
                Some(behind) => width += self.widths[other][behind - 1] - self.widths[other][behind],
                None => own += 1,
            }
        }
        width + self.widths[node][own]
    }

    fn add(&self, suffix: &mut Suffix, node: usize) {
        suffix.width = self.width_with(suffix, node);
        suffix.score += suffix.width * suffix.width;
        suffix.hash ^= mixed(node);
        suffix.nodes.push(node as u16);
        suffix.beside.retain(|&other| usize::from(other) != node);
        let mut own = 0;
        for &other in &self.of[node] {
            match &mut suffix.behind[other] {
                Some(behind) => *behind -= 1,
                None if suffix.beside.contains(&(other as u16)) => own += 1,
                None => {
                    suffix.beside.push(other as u16);
                    own += 1;
                }
            }
        }
        suffix.behind[node] = Some(own);
    }

    /// The best order that a beam of `breadth` suffixes finds, unless it takes too many steps.
    fn search(&self, breadth: usize, steps: &mut f64) -> Option<Vec<usize>> {
        let mut beam = vec![self.empty()];
        for _ in 0..self.of.len() {
            unwind_if_stopped();
            let mut longer: Vec<(f32, usize, usize)> = Vec::new();
            for (parent, suffix) in beam.iter().enumerate() {
                let unchosen = (0..self.of.len()).filter(|&node| suffix.behind[node].is_none());
                let beginnings = unchosen.take(if suffix.beside.is_empty() { usize::MAX } else { 0 });
                for node in suffix.beside.iter().map(|&node| usize::from(node)).chain(beginnings) {
                    longer.push((suffix.score + self.width_with(suffix, node).powi(2), parent, node));
                    *steps -= (20 + self.of[node].len()) as f64;
                }
                *steps -= (self.of.len() / 16) as f64;
            }
            if *steps < 0.0 {
                return None;
            }
            longer.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut met = HashSet::default();
            let distinct = longer.into_iter().filter(|&(_, parent, node)| met.insert(beam[parent].hash ^ mixed(node)));
            let grown = distinct.take(breadth).map(|(_, parent, node)| {
                let mut suffix = beam[parent].clone();
                self.add(&mut suffix, node);
                suffix
            });
            beam = grown.collect();
        }
        Some(beam[0].nodes.iter().rev().map(|&node| node.into()).collect())
    }

    /// Roughly the states that a sweep meets in `order`.
    fn states(&self, reduced: &Reduced, order: &[usize]) -> f64 {
        let mut place = vec![usize::MAX; reduced.graph.nodes.len()];
        order.iter().enumerate().for_each(|(at, &node)| place[node] = at);
        let time = |link: usize| reduced.graph.links[link].nodes.map(|node| place[node]).into_iter().min().unwrap_or(0);
        // A link is remembered as crossed from its first rival's step until its own.
        let mut remembered = vec![0.0; order.len() + 1];
        for (link, rivals) in reduced.rivals.iter().enumerate() {
            if let Some(first) = rivals.iter().map(|&rival| time(rival)).min().filter(|&first| first < time(link)) {
                remembered[time(link)] += WIDTH_OF_A_RIVAL;
                remembered[first] -= WIDTH_OF_A_RIVAL;
            }
        }
        let mut suffix = self.empty();
        let mut crossed = 0.0;
        let layer = |(at, &node): (usize, &usize)| {
            self.add(&mut suffix, node);
            crossed += remembered[at];
            f64::from(suffix.width + crossed).min(600.0).exp()
        };
        order.iter().enumerate().rev().map(layer).sum()
    }
}

fn mixed(node: usize) -> u64 {
    let spread = (node as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// The best order so far.
struct Best {
    order: Vec<usize>,
    states: f64,
}

impl Best {
    /// Takes `order`, or its reverse, if that is better.
    fn compare(&mut self, neighbours: &Neighbours, reduced: &Reduced, order: Vec<usize>) {
        let reversed: Vec<usize> = order.iter().rev().copied().collect();
        for order in [order, reversed] {
            let states = neighbours.states(reduced, &order);
            if states < self.states {
                *self = Self { order, states };
            }
        }
    }
}

/// Every node, with the hub last. It goes on looking while that costs little beside the sweep itself, and for no
/// more than about `most_steps`.
pub fn choose(reduced: &Reduced, most_steps: f64) -> Vec<usize> {
    let graph = &reduced.graph;
    if graph.is_in_order {
        return (0..graph.nodes.len()).collect();
    }
    let neighbours = Neighbours::new(reduced);
    let order: Vec<usize> = (0..neighbours.of.len()).collect();
    let mut best = Best { states: neighbours.states(reduced, &order), order };
    let allowed = |best: &Best| (best.states / STATES_PER_STEP).min(most_steps).max(1e5);

    let (nodes, links) = (graph.nodes.len(), graph.links.len());
    let rivals: usize = reduced.rivals.iter().map(Vec::len).sum();
    let comparing = (spectrum::DIRECTIONS * (20 * nodes + 4 * links + rivals)) as f64;
    let rounds = (ROUNDS_PER_NODE * nodes).min((allowed(&best) / (4 * links + 8 * nodes) as f64) as usize);
    if comparing < 4.0 * allowed(&best) {
        spectrum::orders(&neighbours.of, rounds, mixed).for_each(|order| best.compare(&neighbours, reduced, order));
    }

    let mut spent = 0.0;
    for breadth in [1, 8, 64, 512, 4096] {
        let before = allowed(&best) - spent;
        let mut left = before;
        let Some(order) = neighbours.search(breadth, &mut left) else { break };
        spent += before - left;
        best.compare(&neighbours, reduced, order);
        if breadth > 1 && best.states > HOPELESS_STATES {
            break;
        }
    }
    best.order.into_iter().chain(graph.hub).collect()
}
