//! Sizes up a sweep by its real pass over patterns, which keeps only a sample of them once they are many.
//!
//! A sample misses the merges with the patterns that it has dropped, so the sizes that follow are too large if
//! anything. That matters little on a sparse graph. On a dense one, the degrees along the frontier bound them.

use super::key::{FIRST_DEGREE, Key};
use super::lengths::Bounds;
use super::memory::{Budget, Outgrown};
use super::order;
use super::patterns::{Arrow, Patterns};
use super::reduce::{Reduced, reduce};
use super::route::Route;
use super::steps::steps;
use knightloop_shared::Task;
use knightloop_shared::method::sweep::board::{Graph, LOOKAHEAD_BYTES, MOST_BITS, Part};
use knightloop_shared::price::Layers;

/// A probe goes through so many patterns in the time of a step of a depth-first search.
const PATTERNS_PER_STEP: u32 = 2;
/// And it may take so many steps of the search for an order. The sweep's own order is then as good, or better.
const ORDER_STEPS_PER_STEP: f64 = 1000.0;
/// A sample is never smaller than this.
const FEWEST_PATTERNS: usize = 64;
/// The bits of a count's digit.
const DIGIT_BITS: f64 = 44.0;

/// What leads to one pattern.
#[derive(Clone, Copy)]
struct Reach {
    /// The sets of links.
    ways: f64,
    /// Its states: no more than those of its sources, and than its ends have pairings.
    states: f64,
}

/// The layers of a part's sweeps from end to end.
pub fn part(task: &Task, part: &Part, steps: u32) -> Option<Layers> {
    let graphs: Vec<_> = part.graphs(task).iter().filter_map(|graph| reduce(&graph.0)).collect();
    let steps = steps / graphs.len().max(1) as u32;
    let add = |sum: Layers, graph| Some(sum.then(layers(graph, steps).ok()?));
    graphs.iter().try_fold(Layers::default(), add)
}

/// The layers of the sweep of `graph`, from a sample of their patterns.
fn layers(reduced: &Reduced, steps: u32) -> Result<Layers, Outgrown> {
    let graph = &reduced.graph;
    let order = order::choose(reduced, (ORDER_STEPS_PER_STEP * f64::from(steps)).min(order::MOST_STEPS));
    let route = Route::whole(reduced, order);
    let most = ((PATTERNS_PER_STEP * steps) as usize / route.visits.len().max(1)).max(FEWEST_PATTERNS);
    let bounds = Bounds::new(graph);
    match route.bits {
        0..=128 => sample::<2>(graph, &route, bounds, most),
        129..=MOST_BITS => sample::<{ MOST_BITS / 64 }>(graph, &route, bounds, most),
        _ => Err(Outgrown),
    }
}

fn sample<const WORDS: usize>(graph: &Graph, route: &Route, bounds: Bounds, most: usize) -> Result<Layers, Outgrown> {
    let mut patterns = Patterns::<WORDS>::new(&Budget::new(u64::MAX))?;
    let mut reaches = vec![Reach { ways: 1.0, states: 1.0 }];
    let mut sum = Layers::default();
    // How many patterns each of the sample stands for.
    let mut scale = 1.0;
    for step in steps(graph, route, bounds) {
        let layer = patterns.advance(&step)?;
        let pairings = |key: &Key<WORDS>| (1..(*key & step.ends).count()).step_by(2).map(f64::from).product::<f64>();
        let reach = |(arrows, key): (&[Arrow], _)| {
            let sources = || arrows.iter().map(|arrow| reaches[arrow.source as usize]);
            let states: f64 = sources().map(|source| source.states).sum();
            Reach { ways: sources().map(|source| source.ways).sum(), states: states.min(pairings(key)) }
        };
        reaches = layer.targets().zip(patterns.keys.iter()).map(reach).collect();
        let sampled = reaches.len().max(1) as f64;

        // Where the patterns are fewer than the sample suggests, each has gathered more states.
        let count = (scale * sampled).min(possible(&patterns.keys, route).max(sampled));
        let gathered = scale * sampled / count;
        scale = count / sampled;
        let (mut states, mut lengths, mut most_ways) = (0.0, 0.0, 1.0f64);
        for (pattern, reach) in reaches.iter_mut().enumerate() {
            reach.ways *= gathered;
            reach.states = (gathered * reach.states).min(pairings(&patterns.keys[pattern]));
            states += scale * reach.states;
            lengths += scale * reach.states * patterns.lengths(pattern, bounds) as f64;
            most_ways = most_ways.max(reach.ways.min(f64::MAX));
        }
        let words = lengths * (1.0 + (most_ways.log2() / DIGIT_BITS).floor());
        let key_bytes = 8.0 * route.bits.div_ceil(64).next_power_of_two() as f64;
        sum.layers += 1.0;
        sum.patterns += count;
        sum.states += states;
        sum.words += words;
        // Two layers of states, and the keys of the arrows while they are sorted.
        sum.bytes = sum.bytes.max((90.0 + 6.0 * key_bytes) * count + 12.0 * states + 18.0 * words);

        let stride = reaches.len().div_ceil(most).max(1);
        patterns.thin(stride);
        reaches = reaches.into_iter().step_by(stride).collect();
        scale = count / reaches.len().max(1) as f64;
    }
    sum.bytes += (24.0 * sum.patterns).min(2.0 * LOOKAHEAD_BYTES as f64);
    Ok(sum)
}

/// How many patterns can be put together from the degrees, and the other bits, that some of `keys` have.
fn possible<const WORDS: usize>(keys: &[Key<WORDS>], route: &Route) -> f64 {
    let values =
        |has: &dyn Fn(Key<WORDS>) -> usize| keys.iter().fold(0u8, |seen, &key| seen | 1 << has(key)).count_ones();
    let degrees = (FIRST_DEGREE..route.degrees_end).step_by(2).map(|bit| values(&|key| key.degree(bit)));
    let flags = (route.degrees_end..route.bits).map(|bit| values(&|key| usize::from(key.meets(Key::bit(bit)))));
    // Strands have an even number of ends.
    degrees.chain(flags).map(f64::from).product::<f64>() / 2.0
}
