//! Sweeps a graph from its first node to its last.

use super::key::{CLOSED, Key, TWIST};
use super::lengths::Bounds;
use super::memory::{Budget, Outgrown};
use super::patterns::{Layer, Patterns, prune};
use super::route::Route;
use super::states::{Merger, States};
use super::steps::steps;
use knightloop_shared::Count;
use knightloop_shared::method::sweep::board::{Folding, Graph, LOOKAHEAD_BYTES, MOST_BITS};

/// The cycles of `graph`, by length.
pub fn count(folding: &Folding, graph: &Graph, budget: &Budget) -> Result<Vec<(u32, Count)>, Outgrown> {
    let (route, bounds) = (Route::whole(graph), Bounds::new(folding, graph));
    match route.bits {
        0..=64 => sweep::<1>(graph, &route, bounds, budget),
        65..=128 => sweep::<2>(graph, &route, bounds, budget),
        129..=256 => sweep::<4>(graph, &route, bounds, budget),
        257..=MOST_BITS => sweep::<{ MOST_BITS / 64 }>(graph, &route, bounds, budget),
        _ => Err(Outgrown),
    }
}

fn sweep<const WORDS: usize>(
    graph: &Graph,
    route: &Route,
    bounds: Bounds,
    budget: &Budget,
) -> Result<Vec<(u32, Count)>, Outgrown> {
    let (mut patterns, mut states) = (Patterns::<WORDS>::new(budget)?, States::new(bounds, budget)?);
    let (mut merger, mut layers) = (Merger::new(budget)?, Vec::new());
    for step in steps(graph, route, bounds) {
        if layers.iter().map(Layer::bytes).sum::<usize>() > LOOKAHEAD_BYTES {
            prune(&mut layers, &budget.filled(true, patterns.keys.len())?, budget)?;
            states.advance(std::mem::take(&mut layers), &mut merger, budget)?;
        }
        layers.push(patterns.advance(&step)?);
    }
    let finished = Key::bit(CLOSED) | Key::of(graph.twisted.then_some(TWIST));
    let Some(last) = patterns.keys.iter().position(|&key| key == finished) else { return Ok(Vec::new()) };
    let mut useful = budget.filled(false, patterns.keys.len())?;
    useful[last] = true;
    drop(patterns);
    prune(&mut layers, &useful, budget)?;
    states.advance(layers, &mut merger, budget)?;
    Ok(states.counts(last).collect())
}
