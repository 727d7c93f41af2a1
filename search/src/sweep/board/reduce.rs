//! What can be decided about a graph's links before it is swept.
//!
//! A node on a cycle has exactly two links. So a required node that has only two takes both, a node that
//! takes two drops the rest, and a node with one link is never visited.

use knightloop_shared::method::sweep::board::Graph;

/// A graph with the same cycles as another, without the links that none of them can take.
pub struct Reduced {
    pub graph: Graph,
    /// For each link, its place in the other graph.
    pub kept: Vec<usize>,
    /// For each link, those that no cycle may hold together with it.
    pub rivals: Vec<Vec<usize>>,
}

/// `None` if this shows that `graph` has no cycle.
pub fn reduce(graph: &Graph) -> Option<Reduced> {
    let mut graph = graph.clone();
    let rivals = rivals_of(&graph);
    let mut links_at = vec![Vec::new(); graph.nodes.len()];
    (0..graph.links.len()).for_each(|link| graph.links[link].nodes.iter().for_each(|&node| links_at[node].push(link)));
    let mut is_dropped = vec![false; graph.links.len()];
    // What holds for the largest of several boards does not hold for the others.
    let mut waiting: Vec<usize> = (0..graph.nodes.len()).filter(|_| graph.boards.is_empty()).collect();
    while let Some(node) = waiting.pop() {
        links_at[node].retain(|&link| !is_dropped[link]);
        let (taken, free): (Vec<usize>, Vec<usize>) = links_at[node].iter().partition(|&&link| graph.links[link].given);
        graph.nodes[node].required |= !taken.is_empty();
        let mut dropped: Vec<usize> = taken.iter().flat_map(|&link| &rivals[link]).copied().collect();
        match (graph.nodes[node].required, taken.len(), free.len()) {
            (true, 3.., _) | (true, 0, ..2) | (true, 1, 0) => return None,
            (true, 2, _) | (false, _, 1) => dropped.extend(free),
            (true, 0, 2) | (true, 1, 1) => {
                for link in free {
                    graph.links[link].given = true;
                    waiting.extend(graph.links[link].nodes);
                }
            }
            _ => {}
        }
        for link in dropped {
            if graph.links[link].given {
                return None;
            } else if !std::mem::replace(&mut is_dropped[link], true) {
                waiting.extend(graph.links[link].nodes);
            }
        }
    }
    let kept: Vec<usize> = (0..graph.links.len()).filter(|&link| !is_dropped[link]).collect();
    graph.links = kept.iter().map(|&link| graph.links[link].clone()).collect();
    let renumbered = |&link: &usize| rivals[link].iter().filter_map(|rival| kept.binary_search(rival).ok()).collect();
    Some(Reduced { graph, rivals: kept.iter().map(renumbered).collect(), kept })
}

fn rivals_of(graph: &Graph) -> Vec<Vec<usize>> {
    let mut rivals = vec![Vec::new(); graph.links.len()];
    if graph.uncrossed || graph.nodes.iter().any(|node| node.on_fold) {
        for (early, link) in graph.links.iter().enumerate() {
            let near =
                (early + 1..graph.links.len()).take_while(|&late| graph.can_reach(link, graph.links[late].nodes[0]));
            for late in near.filter(|&late| graph.are_rivals(link, &graph.links[late])) {
                rivals[early].push(late);
                rivals[late].push(early);
            }
        }
    }
    rivals
}
