//! Sweeps a graph from its first node to its last.

use super::key::{CLOSED, Key, TWIST};
use super::lengths::Bounds;
use super::memory::{Budget, Outgrown};
use super::order;
use super::patterns::{Layer, Patterns, prune};
use super::reduce::Reduced;
use super::route::Route;
use super::states::{ByLength, Merger, States};
use super::steps::steps;
use knightloop_shared::method::sweep::board::{Graph, LOOKAHEAD_BYTES, MOST_BITS};

/// The cycles among each number of first nodes in `prefixes`, which must be in order.
pub fn count(reduced: &Reduced, prefixes: &[usize], budget: &Budget) -> Result<Vec<ByLength>, Outgrown> {
    let graph = &reduced.graph;
    let route = Route::whole(reduced, order::choose(reduced));
    match route.bits {
        0..=64 => sweep::<1>(graph, &route, prefixes, budget),
        65..=128 => sweep::<2>(graph, &route, prefixes, budget),
        129..=256 => sweep::<4>(graph, &route, prefixes, budget),
        257..=MOST_BITS => sweep::<{ MOST_BITS / 64 }>(graph, &route, prefixes, budget),
        _ => Err(Outgrown),
    }
}

fn sweep<const WORDS: usize>(
    graph: &Graph,
    route: &Route,
    prefixes: &[usize],
    budget: &Budget,
) -> Result<Vec<ByLength>, Outgrown> {
    let bounds = Bounds::new(graph);
    let (mut patterns, mut states) = (Patterns::<WORDS>::new(budget)?, States::new(bounds, budget)?);
    let (mut merger, mut layers) = (Merger::new(budget)?, Vec::new());
    let (mut read_after, mut read) = (Vec::new(), Vec::new());
    for (swept, step) in (1..).zip(steps(graph, route, bounds)) {
        if layers.iter().map(Layer::bytes).sum::<usize>() > LOOKAHEAD_BYTES {
            prune(&mut layers, &budget.filled(true, patterns.keys.len())?, budget)?;
            read.extend(states.advance(std::mem::take(&mut layers), &mut merger, budget)?);
        }
        let mut layer = patterns.advance(&step)?;
        if prefixes.contains(&swept) {
            // The hub is swept last. Until then it is on the frontier, and a finished cycle passes through it.
            let hub = graph.hub.filter(|&hub| swept <= hub).map(|hub| route.degree_bits[hub] + 1);
            let finished = Key::bit(CLOSED) | Key::of(graph.twisted.then_some(TWIST)) | Key::of(hub);
            layer.finished = patterns.keys.binary_search(&finished).ok().map(|pattern| pattern as u32);
            read_after.extend(layer.finished.map(|_| swept));
        }
        layers.push(layer);
    }
    let useful = budget.filled(false, patterns.keys.len())?;
    drop(patterns);
    prune(&mut layers, &useful, budget)?;
    read.extend(states.advance(layers, &mut merger, budget)?);
    Ok(prefixes.iter().map(|nodes| read_after.binary_search(nodes).map_or(Vec::new(), |at| read[at].clone())).collect())
}
