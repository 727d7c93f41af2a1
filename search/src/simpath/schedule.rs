//! The order in which the orbits of edges are decided, and where a state keeps each vertex meanwhile.

use super::edges::Edges;
use crate::stop::unwind_if_stopped;
use std::collections::BTreeSet;

/// A mate is a byte, and three of its values have other meanings.
const MOST_SLOTS: usize = 250;
/// A greedy order is tried from so many first vertices, and fewer in a large graph.
const MOST_STARTS: usize = 64;

/// A vertex, as one step sees it.
#[derive(Clone, Copy)]
pub struct Touched {
    pub vertex: usize,
    /// Its place among the mates.
    pub slot: usize,
    /// How many of its edges are undecided after this step. With none, it leaves the frontier.
    pub undecided: usize,
}

/// The decision on one orbit.
pub struct Step {
    pub edges: Vec<[Touched; 2]>,
    pub is_given: bool,
    /// The marks of the earlier orbits that it crosses.
    pub crossed: Vec<usize>,
    /// Where a state marks that it was taken, if a later orbit crosses it.
    pub mark: Option<usize>,
    /// The marks that no later step looks at.
    pub forgotten: Vec<usize>,
    pub crosses_itself: bool,
}

pub struct Schedule {
    pub steps: Vec<Step>,
    pub slots: usize,
    pub marks: usize,
}

/// Hands out the least number that is not in use.
#[derive(Default)]
struct Numbers {
    free: BTreeSet<usize>,
    used: usize,
}

impl Numbers {
    fn take(&mut self) -> usize {
        self.free.pop_first().unwrap_or_else(|| {
            self.used += 1;
            self.used - 1
        })
    }
}

impl Schedule {
    /// `None` if the frontier is too wide.
    pub fn new(graph: &Edges) -> Option<Self> {
        let order = order(graph);
        let orbit = |at: usize| &graph.orbits[order[at]];
        let mut undecided = degrees(graph);
        let mut slot_of = vec![None; graph.cells.len()];
        let mut slots = Numbers::default();
        let mut marks = Numbers::default();
        // Each marked step, its mark, and the last step that crosses it.
        let mut marked: Vec<(usize, usize, usize)> = Vec::new();
        let mut steps = Vec::new();
        for at in 0..order.len() {
            unwind_if_stopped();
            let own = orbit(at);
            own.edges.iter().flatten().for_each(|&vertex| undecided[vertex] -= 1);
            let mut touch = |vertex: usize| Touched {
                vertex,
                slot: *slot_of[vertex].get_or_insert_with(|| slots.take()),
                undecided: undecided[vertex],
            };
            let edges: Vec<[Touched; 2]> = own.edges.iter().map(|edge| edge.map(&mut touch)).collect();
            slots.free.extend(edges.iter().flatten().filter(|end| end.undecided == 0).map(|end| end.slot));

            let crosses = |other: usize| graph.is_uncrossed && graph.cross(own, orbit(other));
            let crossed = marked.iter().filter(|earlier| crosses(earlier.0)).map(|earlier| earlier.1).collect();
            let last = if graph.is_uncrossed { (at + 1..order.len()).rfind(|&later| crosses(later)) } else { None };
            let mark = last.map(|_| marks.take());
            let forgotten: Vec<usize> =
                marked.extract_if(.., |earlier| earlier.2 == at).map(|earlier| earlier.1).collect();
            marks.free.extend(&forgotten);
            marked.extend(mark.zip(last).map(|(mark, last)| (at, mark, last)));
            steps.push(Step { edges, is_given: own.is_given, crossed, mark, forgotten, crosses_itself: crosses(at) });
        }
        (slots.used <= MOST_SLOTS).then_some(Self { steps, slots: slots.used, marks: marks.used })
    }
}

pub fn degrees(graph: &Edges) -> Vec<usize> {
    let mut degrees = vec![0; graph.cells.len()];
    graph.orbits.iter().flat_map(|orbit| orbit.edges.iter().flatten()).for_each(|&vertex| degrees[vertex] += 1);
    degrees
}

/// The orbits, vertex by vertex: along the rows, along the columns or greedily, whichever is narrowest.
fn order(graph: &Edges) -> Vec<usize> {
    let vertices = graph.cells.len();
    let mut orbits_at = vec![Vec::new(); vertices];
    for (index, orbit) in graph.orbits.iter().enumerate() {
        orbit.edges.iter().flatten().for_each(|&vertex| orbits_at[vertex].push(index));
    }
    let by_rows: Vec<usize> = (0..vertices).collect();
    let mut by_columns = by_rows.clone();
    by_columns.sort_by_key(|&vertex| graph.cells[vertex].column);
    // An order that ignores the geometry would have to remember very many edges for their crossings.
    let starts = if graph.is_uncrossed { 0 } else { MOST_STARTS.min(100_000 / vertices.max(1)) };
    let greedy =
        (0..starts.min(vertices)).map(|start| greedy(graph, &orbits_at, start * vertices / starts.min(vertices)));
    let of_orbits = |vertices: Vec<usize>| {
        let mut is_decided = vec![false; graph.orbits.len()];
        let orbits = vertices.into_iter().flat_map(|vertex| &orbits_at[vertex]).copied();
        orbits.filter(|&orbit| !std::mem::replace(&mut is_decided[orbit], true)).collect::<Vec<usize>>()
    };
    let orders =
        [by_rows, by_columns].into_iter().chain(greedy).map(of_orbits).map(|order| (cost(graph, &order), order));
    orders.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1).unwrap_or_default()
}

/// Three to the power of the frontier's size, summed over the steps.
fn cost(graph: &Edges, order: &[usize]) -> f64 {
    let degrees = degrees(graph);
    let mut decided = vec![0; degrees.len()];
    let mut frontier = 0;
    let step = |&orbit: &usize| {
        for &vertex in graph.orbits[orbit].edges.iter().flatten() {
            frontier += i32::from(decided[vertex] == 0);
            decided[vertex] += 1;
            frontier -= i32::from(decided[vertex] == degrees[vertex]);
        }
        3f64.powi(frontier)
    };
    order.iter().map(step).sum()
}

/// Always takes the vertex, on the frontier or beside it, that adds the fewest to the frontier.
fn greedy(graph: &Edges, orbits_at: &[Vec<usize>], start: usize) -> Vec<usize> {
    let neighbours = |vertex: usize| {
        let edges = orbits_at[vertex].iter().flat_map(|&orbit| &graph.orbits[orbit].edges);
        edges.filter(move |edge| edge.contains(&vertex)).map(move |edge| edge[0] + edge[1] - vertex)
    };
    let mut is_met = vec![false; graph.cells.len()];
    let mut is_listed = is_met.clone();
    let mut candidates = Vec::new();
    let mut order = Vec::new();
    for first in std::iter::once(start).chain(0..graph.cells.len()) {
        candidates.extend((!std::mem::replace(&mut is_listed[first], true)).then_some(first));
        while !candidates.is_empty() && candidates.len() < 8 * MOST_SLOTS {
            unwind_if_stopped();
            let growth =
                |vertex: usize| neighbours(vertex).filter(|&next| !is_met[next]).count() + usize::from(!is_met[vertex]);
            let vertex = candidates.remove((0..candidates.len()).min_by_key(|&at| growth(candidates[at])).unwrap_or(0));
            is_met[vertex] = true;
            order.push(vertex);
            for next in neighbours(vertex).filter(|&next| !std::mem::replace(&mut is_met[next], true)) {
                let near = std::iter::once(next).chain(neighbours(next));
                candidates.extend(near.filter(|&near| !std::mem::replace(&mut is_listed[near], true)));
            }
        }
    }
    order.into_iter().chain(candidates).collect()
}
