//! Sweeps a short board from both ends, and joins the halves at the cut (after McKay, 1997).

use super::join::Join;
use super::key::{CLOSED, Key};
use super::lengths::{Bounds, Window};
use super::memory::{Budget, Outgrown, Table};
use super::pairings::Splice;
use super::patterns::{Layer, Patterns, prune};
use super::reduce::Reduced;
use super::route::Route;
use super::states::{ByLength, Merger, Rows, States};
use super::steps::steps;
use crate::stop::unwind_if_stopped;
use knightloop_shared::method::sweep::board::{Cut, Graph};
use knightloop_shared::{Count, Slice};

/// A pattern at the cut, as masks of the shared nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub ends: u32,
    passed: u32,
    /// Whether the half holds a whole cycle.
    closed: bool,
    pub pattern: u32,
}

/// The patterns of one half.
struct Half {
    layers: Vec<Layer>,
    /// Those whose ends are a number of the slice, in order.
    edges: Table<Edge>,
    useful: Table<bool>,
}

impl Half {
    fn new(
        graph: &Graph,
        cut: &Cut,
        route: &Route,
        bounds: Bounds,
        sets: &[u8],
        records: bool,
        budget: &Budget,
    ) -> Result<Self, Outgrown> {
        if route.bits > 64 {
            return Err(Outgrown);
        }
        let mut patterns = Patterns::<1>::new(budget)?;
        patterns.records = records;
        let layers = steps(graph, route, bounds).map(|step| patterns.advance(&step));
        let mut layers = layers.collect::<Result<Vec<_>, _>>()?;
        let (mut edges, bits): (_, Vec<usize>) =
            (budget.table(), cut.nodes.iter().map(|&node| route.degree_bits[node]).collect());
        for (pattern, key) in (0..).zip(patterns.keys.iter()) {
            let having = |degree| bits.iter().rfold(0, |mask, &bit| mask << 1 | u32::from(key.degree(bit) == degree));
            let ends = having(1);
            if sets[ends as usize] > 0 {
                edges.push(Edge { ends, passed: having(2), closed: key.meets(Key::bit(CLOSED)), pattern })?;
            }
        }
        edges.sort_unstable();
        let mut useful = budget.filled(false, patterns.keys.len())?;
        drop(patterns);
        // Pruning already now leaves the budget to the other half's patterns.
        edges.iter().for_each(|edge| useful[edge.pattern as usize] = true);
        prune(&mut layers, &useful, budget)?;
        useful.fill(false);
        Ok(Self { layers, edges, useful })
    }
}

/// Calls `visit` with each upper pattern and the lower ones that complete every shared node.
fn for_partners(
    upper: &[Edge],
    lower: &[Edge],
    [shared, required]: [u32; 2],
    mut visit: impl FnMut(Edge, &[u32]) -> Result<(), Outgrown>,
) -> Result<(), Outgrown> {
    let mut partners = Vec::new();
    for alike in upper.chunk_by(|a, b| a.ends == b.ends) {
        let ends = alike[0].ends;
        let lower =
            &lower[lower.partition_point(|edge| edge.ends < ends)..lower.partition_point(|edge| edge.ends <= ends)];
        for &edge in alike {
            unwind_if_stopped();
            // Without ends, one half is the cycle and the other is empty.
            let (free, closed) = (shared & !ends & !edge.passed, ends == 0 && !edge.closed);
            let optional = free & !required;
            let subsets = std::iter::successors(Some(optional), |&set| Some(set.checked_sub(1)? & optional));
            let find =
                |set| lower.binary_search_by_key(&(free & required | set, closed), |edge| (edge.passed, edge.closed));
            partners.clear();
            partners.extend(subsets.filter_map(|set| Some(lower[find(set).ok()?].pattern)));
            if !partners.is_empty() {
                visit(edge, &partners)?;
            }
        }
    }
    Ok(())
}

/// How the two halves of a slice fit together.
pub struct Halves {
    /// The upper patterns, and the lower ones.
    edges: [Table<Edge>; 2],
    /// For each number of the slice, how many sets of junctions it stands for.
    sets: Vec<u8>,
    /// The shared nodes, and those of them that are required.
    masks: [u32; 2],
    /// The shared nodes that add to a length.
    counted: u32,
}

/// The route of one half, and its layers.
pub type HalfSweep = (Route, Vec<Layer>);

impl Halves {
    /// Also gives the upper and the lower sweep, without the patterns that have no partner.
    pub fn new(
        reduced: &Reduced,
        cut: &Cut,
        slice: Slice,
        records: bool,
        budget: &Budget,
    ) -> Result<(Self, [HalfSweep; 2]), Outgrown> {
        let graph = &reduced.graph;
        let bounds = Bounds::new(graph);
        // Only the least of each set of symmetric junctions is swept, and stands for them all.
        let sets_of = |number: u32| if slice.holds(number.into()) { cut.sets_with_number(number) as u8 } else { 0 };
        let sets: Vec<u8> = (0..1 << cut.nodes.len()).map(sets_of).collect();
        let [upper_route, lower_route] = [true, false].map(|upper| Route::half(reduced, cut, upper, slice));
        let mut upper = Half::new(graph, cut, &upper_route, bounds, &sets, records, budget)?;
        let mut lower = Half::new(graph, cut, &lower_route, bounds, &sets, records, budget)?;

        let mask =
            |has: &dyn Fn(usize) -> bool| cut.nodes.iter().rfold(0, |mask, &node| mask << 1 | u32::from(has(node)));
        let masks = [mask(&|_| true), mask(&|node| graph.nodes[node].required)];
        let counted = mask(&|node| bounds.uncounted == 0 && graph.nodes[node].cells > 0);
        for_partners(&upper.edges, &lower.edges, masks, |edge, partners| {
            upper.useful[edge.pattern as usize] = true;
            partners.iter().for_each(|&partner| lower.useful[partner as usize] = true);
            Ok(())
        })?;
        prune(&mut upper.layers, &upper.useful, budget)?;
        prune(&mut lower.layers, &lower.useful, budget)?;
        let halves = Self { edges: [upper.edges, lower.edges], sets, masks, counted };
        Ok((halves, [(upper_route, upper.layers), (lower_route, lower.layers)]))
    }

    /// Calls `visit` with each upper pattern that has partners, and those.
    pub fn for_partners(&self, visit: impl FnMut(Edge, &[u32]) -> Result<(), Outgrown>) -> Result<(), Outgrown> {
        for_partners(&self.edges[0], &self.edges[1], self.masks, visit)
    }

    /// How many cycles each one through this pattern stands for.
    pub fn images(&self, edge: Edge) -> u128 {
        self.sets[edge.ends as usize].into()
    }

    /// The cells that both halves have counted: those where the cycle crosses.
    pub fn shared_cells(&self, edge: Edge) -> usize {
        (edge.ends & self.counted).count_ones() as usize
    }

    /// Calls `each` with each of those patterns, a least length, and its cycles by length from there.
    pub fn for_products(
        &self,
        [above, below]: [&States; 2],
        merger: &mut Merger,
        budget: &Budget,
        mut each: impl FnMut(Edge, usize, &[u128]),
    ) -> Result<(), Outgrown> {
        if !above.is_small() || !below.is_small() {
            return Err(Outgrown);
        }
        let mut join = Join::new(above.bounds, budget);
        let mut gathered = Rows::new(budget);
        self.for_partners(|edge, partners| {
            let own = above.of(edge.pattern as usize);
            let views =
                || partners.iter().map(|&partner| below.of(partner as usize)).filter(|view| !view.pairings.is_empty());
            let Some(window) =
                views().map(|view| view.window).reduce(Window::hull).filter(|_| !own.pairings.is_empty())
            else {
                each(edge, 0, &[]);
                return Ok(());
            };
            gathered.clear();
            let mut sum = merger.sum(&mut gathered, window, above.bounds, 1);
            views().try_for_each(|view| sum.add(view, [Splice::NONE; 2], 0).map(drop))?;
            drop(sum);
            let least = usize::from(own.window.least + window.least) - self.shared_cells(edge);
            each(edge, least, join.fit(own, gathered.view(own.ends, window), merger)?);
            Ok(())
        })
    }
}

/// The cycles of the graph whose number is in `slice`, by length.
pub fn count(reduced: &Reduced, cut: &Cut, slice: Slice, budget: &Budget) -> Result<ByLength, Outgrown> {
    let bounds = Bounds::new(&reduced.graph);
    let (halves, [upper, lower]) = Halves::new(reduced, cut, slice, false, budget)?;
    let mut merger = Merger::new(budget)?;
    let mut states_of = |layers| {
        let mut states = States::new(bounds, budget)?;
        states.advance(layers, &mut merger, budget).map(|_| states)
    };
    // The lower half is never the smaller, so it has the budget to itself.
    let below = states_of(lower.1)?;
    let above = states_of(upper.1)?;
    let mut totals = vec![0u128; 2 * reduced.graph.cells() as usize + 1];
    halves.for_products([&above, &below], &mut merger, budget, |edge, least, products| {
        for (total, product) in totals[least..].iter_mut().step_by(bounds.stride as usize).zip(products) {
            *total += product * halves.images(edge);
        }
    })?;
    Ok((bounds.uncounted..).zip(totals.into_iter().map(Count::from)).collect())
}
