//! The order in which a sweep decides links, and where its patterns keep what they must remember.

use super::key::FIRST_DEGREE;
use super::reduce::Reduced;
use knightloop_shared::Slice;
use knightloop_shared::method::sweep::board::{Cut, Graph, Link};
use std::collections::BTreeSet;

/// A set of degrees: bit d stands for the degree d.
pub type Degrees = u8;
const UNUSED: Degrees = 1;
const END: Degrees = 2;
const PASSED: Degrees = 4;

/// A node, and the links from it that are decided together.
pub struct Visit {
    pub node: usize,
    pub links: Vec<usize>,
    /// Whether the node then leaves the frontier.
    pub retires: bool,
}

/// A sweep of a whole graph, or of one half.
pub struct Route {
    pub visits: Vec<Visit>,
    /// The nodes in the order that pairings give their ends.
    pub order: Vec<usize>,
    /// For each node, the degrees that it may have when all its links are decided.
    pub finals: Vec<Degrees>,
    /// For each node, the lower bit of its degree.
    pub degree_bits: Vec<usize>,
    /// For each link, the links that it rules out, at its own visit or later.
    pub rivals: Vec<Vec<usize>>,
    /// For each link that an earlier visit can rule out, the bit that says so.
    pub blocked_bits: Vec<Option<usize>>,
    /// The first bit past the degrees.
    pub degrees_end: usize,
    /// The bits of a pattern.
    pub bits: usize,
}

impl Route {
    /// Through all nodes, in `order`.
    pub fn whole(reduced: &Reduced, order: Vec<usize>) -> Self {
        let graph = &reduced.graph;
        let finals = (0..graph.nodes.len()).map(|node| finals(graph, node)).collect();
        Self::new(reduced, visits(graph, &order, |_| true, &[]), order, finals)
    }

    /// From the top or the bottom to the cut, for the cycles whose junctions lie in `slice`.
    pub fn half(reduced: &Reduced, cut: &Cut, upper: bool, slice: Slice) -> Self {
        let graph = &reduced.graph;
        let is_swept = |link: usize| cut.is_upper[reduced.kept[link]] == upper;
        let cell = |node: usize| graph.nodes[node].cell.unwrap_or_default();
        let rows_to_cut = |node| if upper { cut.row - cell(node).row } else { cell(node).row - cut.row - 1 };
        let mut order: Vec<usize> = (0..graph.nodes.len()).filter(|node| !cut.nodes.contains(node)).collect();
        order.retain(|&node| rows_to_cut(node) > 0);
        // Each row lags two columns behind the one before it. That needs no wider a frontier than whole
        // rows do, and it finishes the first columns of the cut, which a slice fixes, much sooner.
        let time = |rows: i32, column: i32| (column - 2 * rows, -rows);
        order.sort_by_key(|&node| time(rows_to_cut(node), cell(node).column));
        order.extend(&cut.nodes);

        let mut visits = visits(graph, &order, is_swept, &cut.nodes);
        // A shared node's own links follow those that it gets from the last row.
        visits.sort_by_key(|visit| match visit.retires {
            true => time(rows_to_cut(visit.node), cell(visit.node).column),
            false => time(1, cell(visit.node).column + 2),
        });
        let mut beyond = vec![Undecided::default(); graph.nodes.len()];
        for link in (0..graph.links.len()).filter(|&link| !is_swept(link)).map(|link| &graph.links[link]) {
            link.nodes.iter().for_each(|&node| beyond[node].add(link, 1));
        }
        let mut finals: Vec<Degrees> =
            (0..graph.nodes.len()).map(|node| beyond[node].reaching(finals(graph, node))).collect();
        for (bit, &node) in cut.nodes.iter().enumerate().take(slice.count().ilog2() as usize) {
            finals[node] &= if slice.index() >> bit & 1 == 1 { END } else { !END };
        }
        Self::new(reduced, visits, order, finals)
    }

    fn new(reduced: &Reduced, visits: Vec<Visit>, order: Vec<usize>, finals: Vec<Degrees>) -> Self {
        let graph = &reduced.graph;
        // When each node and each link needs its bits. Shared nodes keep theirs to the end.
        let mut node_times = vec![None; graph.nodes.len()];
        order.iter().for_each(|&node| node_times[node] = Some((visits.len(), visits.len())));
        visits.iter().enumerate().filter(|(_, visit)| visit.retires).for_each(|(time, visit)| {
            node_times[visit.node] = Some((time, time));
        });
        let (mut rivals, mut link_times) = (vec![Vec::new(); graph.links.len()], vec![None; graph.links.len()]);
        let mut decided_at = vec![None; graph.links.len()];
        visits
            .iter()
            .enumerate()
            .for_each(|(time, visit)| visit.links.iter().for_each(|&link| decided_at[link] = Some(time)));
        for (time, visit) in visits.iter().enumerate() {
            for &link in &visit.links {
                for node in graph.links[link].nodes {
                    node_times[node] = node_times[node].map(|(first, last)| (time.min(first), last));
                }
                for &other in &reduced.rivals[link] {
                    if let Some(later) = decided_at[other].filter(|&later| later >= time) {
                        rivals[link].push(other);
                        link_times[other] = link_times[other].or((later > time).then_some((time, later)));
                    }
                }
            }
        }
        let (node_places, nodes) = share_places(&node_times);
        let (link_places, links) = share_places(&link_times);
        let degrees_end = FIRST_DEGREE + 2 * nodes;
        let degree_bits = node_places.iter().map(|place| FIRST_DEGREE + 2 * place.unwrap_or(0)).collect();
        let blocked_bits = link_places.iter().map(|place| place.map(|place| degrees_end + place)).collect();
        Self { visits, order, finals, degree_bits, rivals, blocked_bits, degrees_end, bits: degrees_end + links }
    }
}

/// The degrees that a node can have on a cycle.
fn finals(graph: &Graph, node: usize) -> Degrees {
    if graph.nodes[node].required { PASSED } else { UNUSED | PASSED }
}

/// The links of a node that are still to be decided.
#[derive(Clone, Copy, Default)]
pub struct Undecided {
    given: i32,
    free: i32,
}

impl Undecided {
    pub fn add(&mut self, link: &Link, times: i32) {
        *if link.given { &mut self.given } else { &mut self.free } += times;
    }

    /// The degrees from which they can lead to one of `finals`.
    pub fn reaching(self, finals: Degrees) -> Degrees {
        (self.given..=(self.given + self.free).min(2)).fold(0, |degrees, more| degrees | finals >> more)
    }
}

/// Gives each link that is `swept` to the earlier of its nodes in `order`.
fn visits(graph: &Graph, order: &[usize], swept: impl Fn(usize) -> bool, shared: &[usize]) -> Vec<Visit> {
    let mut place = vec![usize::MAX; graph.nodes.len()];
    order.iter().enumerate().for_each(|(at, &node)| place[node] = at);
    let visit = |&node: &usize| Visit { node, links: Vec::new(), retires: !shared.contains(&node) };
    let mut visits: Vec<Visit> = order.iter().map(visit).collect();
    for link in (0..graph.links.len()).filter(|&link| swept(link)) {
        let [a, b] = graph.links[link].nodes;
        visits[place[a].min(place[b])].links.push(link);
    }
    visits.retain(|visit| visit.retires || !visit.links.is_empty());
    visits
}

/// A place for each span of time, so that spans which overlap differ; and the number of places.
fn share_places(spans: &[Option<(usize, usize)>]) -> (Vec<Option<usize>>, usize) {
    let events =
        |(item, span): (usize, &Option<_>)| span.map(|(first, last)| [(first, false, item), (last, true, item)]);
    let events: BTreeSet<(usize, bool, usize)> = spans.iter().enumerate().filter_map(events).flatten().collect();
    let (mut places, mut free, mut count) = (vec![None; spans.len()], BTreeSet::new(), 0);
    for (_, is_over, item) in events {
        if is_over {
            free.extend(places[item]);
        } else {
            let place = free.pop_first().unwrap_or(count);
            (places[item], count) = (Some(place), count.max(place + 1));
        }
    }
    (places, count)
}
