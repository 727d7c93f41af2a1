//! Parts of the board that the remaining moves do not reach, or reach through one cell only.
//!
//! Such a *cut cell* can be passed only once, so a tour that enters the *pocket* behind it has to end there. One
//! depth-first walk finds them all, as Hopcroft and Tarjan showed: a node is a cut cell if no edge leads from the
//! subtree of one of its children to a node that was found before it.

use super::partial::{Partial, Status};

/// Why the moves that are not dropped cannot hold a tour.
pub(super) enum Cut {
    /// No moves lead from the one node to the other.
    Apart(usize, usize),
    /// More pockets than the tour has ends to spare, each as its cut cell and a node inside.
    Pockets(Vec<[usize; 2]>),
}

pub(super) fn find(partial: &Partial) -> Option<Cut> {
    let graph = partial.graph;
    let hubs = graph.cells.len()..graph.nodes();
    let beside_hubs = hubs.clone().flat_map(|hub| partial.links(hub, Status::Taken)).map(|link| link.0);
    let ends: Vec<usize> = beside_hubs.filter(|&node| !graph.is_hub(node)).collect();
    let spare_ends = if hubs.is_empty() { 0 } else { 2 - ends.len() };
    let found = match pockets(partial, ends.first().copied().unwrap_or(0), &ends) {
        // The walk misses a pocket in which it starts. From a cut cell it misses none.
        Ok(found) if found.len() == 2 && spare_ends == 2 => pockets(partial, found[0][0], &ends),
        found => found,
    };
    found.map_or_else(Some, |found| (found.len() > spare_ends).then_some(Cut::Pockets(found)))
}

/// Pockets that do not overlap, and hold none of the `ends`.
fn pockets(partial: &Partial, root: usize, ends: &[usize]) -> Result<Vec<[usize; 2]>, Cut> {
    let graph = partial.graph;
    let mut found = vec![0; graph.cells.len()];
    found[root] = 1;
    let mut count = 1;
    let mut pockets = Vec::new();
    let visit = |node, order| Visit { node, links: graph.links(node), earliest: order, has_end: ends.contains(&node) };
    let mut stack = vec![visit(root, 1)];
    while let Some(top) = stack.last_mut() {
        match top.links.next() {
            Some((next, edge)) if graph.is_hub(next) || partial.status[edge] == Status::Dropped => {}
            Some((next, _)) if found[next] > 0 => top.earliest = top.earliest.min(found[next]),
            Some((next, _)) => {
                count += 1;
                found[next] = count;
                stack.push(visit(next, count));
            }
            None => {
                let (Some(child), Some(parent)) = (stack.pop(), stack.last_mut()) else { break };
                let is_all_the_rest = (count - found[child.node]) as usize + 2 == found.len();
                let is_pocket = child.earliest >= found[parent.node] && !is_all_the_rest && !child.has_end;
                pockets.extend(is_pocket.then_some([parent.node, child.node]));
                parent.earliest = parent.earliest.min(child.earliest);
                parent.has_end |= child.has_end || is_pocket;
            }
        }
    }
    found.iter().position(|&order| order == 0).map_or(Ok(pockets), |unreached| Err(Cut::Apart(root, unreached)))
}

struct Visit<Links> {
    node: usize,
    links: Links,
    /// The earliest node, in the order of finding, to which an edge leads from this node's subtree.
    earliest: u32,
    /// Whether an end is known to lie in the subtree. A pocket around that end would need no other.
    has_end: bool,
}
