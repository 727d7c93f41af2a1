//! Sweeps a graph from its first node to its last.

use super::key::{CLOSED, Key, TWIST};
use super::lengths::Bounds;
use super::memory::{Budget, Outgrown};
use super::order;
use super::patterns::{Layer, Patterns, prune};
use super::reduce::Reduced;
use super::residues::{Residues, Word};
use super::route::Route;
use super::states::{ByLength, Merger, States};
use super::steps::steps;
use knightloop_shared::Count;
use knightloop_shared::method::sweep::board::{Graph, LOOKAHEAD_BYTES, MOST_BITS};

/// Calls `$function` with keys that are long enough for `$route`.
macro_rules! with_keys {
    ($route:expr, $function:ident($($argument:expr),*)) => {
        match $route.bits {
            0..=64 => $function::<1>($($argument),*),
            65..=128 => $function::<2>($($argument),*),
            129..=256 => $function::<4>($($argument),*),
            257..=MOST_BITS => $function::<{ MOST_BITS / 64 }>($($argument),*),
            _ => Err(Outgrown),
        }
    };
}

/// Takes some layers that follow each other.
type Take<'a> = &'a mut dyn FnMut(Vec<Layer>) -> Result<(), Outgrown>;
/// Carries the states through some layers, and returns the counts of those that are read.
type Advance<'a> = Box<dyn FnMut(Vec<Layer>) -> Result<Vec<ByLength>, Outgrown> + 'a>;

/// The cycles among each number of first nodes in `prefixes`, which must be in order. With a `modulus`, they are
/// right only modulo that.
pub fn count(
    reduced: &Reduced,
    prefixes: &[usize],
    modulus: Option<u128>,
    budget: &Budget,
) -> Result<Vec<ByLength>, Outgrown> {
    let route = Route::whole(reduced, order::choose(reduced, order::MOST_STEPS));
    let bounds = Bounds::new(&reduced.graph);
    let mut advance = match modulus.filter(|_| bounds.uncounted > 0).map(|modulus| (modulus, i32::try_from(modulus))) {
        None => exactly(bounds, budget)?,
        Some((_, Ok(small))) => modulo(small.unsigned_abs(), bounds, budget)?,
        Some((large, Err(_))) => modulo(large, bounds, budget)?,
    };
    let mut read = Vec::new();
    let take: Take = &mut |layers| advance(layers).map(|counts| read.extend(counts));
    let read_after = with_keys!(route, layers(&reduced.graph, &route, prefixes, false, budget, take))?;
    Ok(prefixes.iter().map(|nodes| read_after.binary_search(nodes).map_or(Vec::new(), |at| read[at].clone())).collect())
}

fn exactly(bounds: Bounds, budget: &Budget) -> Result<Advance<'_>, Outgrown> {
    let (mut states, mut merger) = (States::new(bounds, budget)?, Merger::new(budget)?);
    Ok(Box::new(move |layers| states.advance(layers, &mut merger, budget)))
}

fn modulo<W: Word + Into<Count> + 'static>(
    modulus: W,
    bounds: Bounds,
    budget: &Budget,
) -> Result<Advance<'_>, Outgrown> {
    let mut residues = Residues::new(modulus, budget)?;
    Ok(Box::new(move |layers| {
        let read = layers.into_iter().filter_map(|layer| residues.follow(&layer).transpose());
        read.map(|residue| Ok(vec![(bounds.uncounted, residue?.into())])).collect()
    }))
}

/// All the layers of the whole graph, with the links of their arrows.
pub fn recorded(reduced: &Reduced, budget: &Budget) -> Result<(Route, Vec<Layer>), Outgrown> {
    let route = Route::whole(reduced, order::choose(reduced, order::MOST_STEPS));
    let mut all = Vec::new();
    let take: Take = &mut |layers| {
        all.extend(layers);
        Ok(())
    };
    with_keys!(route, layers(&reduced.graph, &route, &[reduced.graph.nodes.len()], true, budget, take))?;
    Ok((route, all))
}

/// Gives `take` the pruned layers, some at a time. Returns those of `prefixes` whose layers have a pattern to read.
fn layers<const WORDS: usize>(
    graph: &Graph,
    route: &Route,
    prefixes: &[usize],
    records: bool,
    budget: &Budget,
    take: Take,
) -> Result<Vec<usize>, Outgrown> {
    let mut patterns = Patterns::<WORDS>::new(budget)?;
    patterns.records = records;
    let mut layers = Vec::new();
    let mut bytes = 0;
    let mut read_after = Vec::new();
    for (swept, step) in (1..).zip(steps(graph, route, Bounds::new(graph))) {
        if bytes > LOOKAHEAD_BYTES {
            prune(&mut layers, &budget.filled(true, patterns.keys.len())?, budget)?;
            take(std::mem::take(&mut layers))?;
            bytes = 0;
        }
        let mut layer = patterns.advance(&step)?;
        if prefixes.binary_search(&swept).is_ok() {
            // The hub is swept last. Until then it is on the frontier, and a finished cycle passes through it.
            let hub = graph.hub.filter(|&hub| swept <= hub).map(|hub| route.degree_bits[hub] + 1);
            let finished = Key::bit(CLOSED) | Key::of(graph.twisted.then_some(TWIST)) | Key::of(hub);
            layer.finished = patterns.keys.binary_search(&finished).ok().map(|pattern| pattern as u32);
            read_after.extend(layer.finished.map(|_| swept));
        }
        bytes += layer.bytes();
        layers.push(layer);
    }
    let useful = budget.filled(false, patterns.keys.len())?;
    drop(patterns);
    prune(&mut layers, &useful, budget)?;
    take(layers).map(|()| read_after)
}
