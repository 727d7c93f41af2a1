//! The cells and moves that lie on some walk from a job's start to its endpoint, numbered densely.

use super::crossing::{Conflicts, spot};
use super::leaders::Leaders;
use super::moves::{Image, MOST_MOVES};
use crate::minimal::Search;
use crate::vector::bits;
use knightloop_shared::{Cell, Symmetry};

const NONE: u16 = u16::MAX;
const ALL_LANDMARKS: usize = 7;

pub(super) struct Node {
    pub cell: Cell,
    pub spot: i32,
    pub leaders: Leaders,
    /// The landmarks that the cell is.
    pub landmarks: u8,
    /// After each number of moves and with each set of landmarks visited, the ranks that can still
    /// reach the endpoint in time and leave the other half a way to visit the rest.
    pub onward: [[u8; 8]; MOST_MOVES],
    /// The node that each rank leads to.
    pub next: [u16; 8],
    /// The edge that each rank runs along.
    pub edge: [u16; 8],
}

pub(super) struct Region {
    pub job: Search,
    pub moves: Vec<Cell>,
    pub images: [Image; 8],
    pub conflicts: &'static Conflicts,
    /// The start comes first.
    pub nodes: Vec<Node>,
    /// For each edge, its range of `crossers`.
    crossers_from: Vec<u32>,
    crossers: Vec<u16>,
}

impl Region {
    /// `None` when no two walks to the endpoint can make a minimal cycle.
    pub fn new(job: &Search) -> Option<Self> {
        assert!(job.half <= MOST_MOVES, "a half has at most {MOST_MOVES} moves");
        let (moves, side) = (job.leaper.moves(), job.limit.long() as i32);
        let index = |cell: Cell| (cell.row * side + cell.column) as usize;
        // A cell of the left column that is nearer to the corner than the start would beat it.
        let usable = |cell: Cell| job.allows(cell) && (cell.column > 0 || cell.row >= job.start.column);
        if !usable(job.end) || job.start.column >= side {
            return None;
        }

        // Bit i: from here, a walk that has made i moves can end on time.
        let mut on_time = vec![0u32; (side * side) as usize];
        on_time[index(job.end)] = 1 << job.half;
        let mut layer = vec![job.end];
        for made in (1..job.half).rev() {
            for to in std::mem::take(&mut layer) {
                for from in moves.iter().map(|&step| to + step).filter(|&from| usable(from) && from != job.end) {
                    if on_time[index(from)] >> made & 1 == 0 {
                        on_time[index(from)] |= 1 << made;
                        layer.push(from);
                    }
                }
            }
        }

        let node = |cell| Node {
            cell,
            spot: spot(cell),
            leaders: Leaders::of(cell),
            landmarks: landmarks(cell, job.start.column),
            onward: [[0; 8]; MOST_MOVES],
            next: [NONE; 8],
            edge: [NONE; 8],
        };
        let (mut nodes, mut node_at, mut edges) = (vec![node(job.start)], vec![NONE; on_time.len()], Vec::new());
        node_at[index(job.start)] = 0;
        let mut layer = vec![0];
        for made in 0..job.half {
            for from in std::mem::take(&mut layer) {
                for (rank, &step) in moves.iter().enumerate() {
                    let cell = nodes[from].cell + step;
                    if !usable(cell) || on_time[index(cell)] >> (made + 1) & 1 == 0 {
                        continue;
                    }
                    if node_at[index(cell)] == NONE {
                        node_at[index(cell)] = nodes.len() as u16;
                        nodes.push(node(cell));
                    }
                    let to = usize::from(node_at[index(cell)]);
                    if nodes[from].edge[rank] == NONE {
                        let edge = edges.len() as u16;
                        (nodes[from].edge[rank], nodes[to].edge[moves.len() - 1 - rank]) = (edge, edge);
                        edges.push((nodes[from].cell, rank));
                    }
                    nodes[from].next[rank] = to as u16;
                    nodes[from].onward[made][ALL_LANDMARKS] |= 1 << rank;
                    layer.push(to);
                }
            }
            layer.sort_unstable();
            layer.dedup();
        }

        if !require_landmarks(&mut nodes, job.half) {
            return None;
        }

        let conflicts = Conflicts::of(job.leaper);
        let (mut crossers_from, mut crossers) = (vec![0], Vec::new());
        for (from, rank) in edges {
            let starts = conflicts.crossers[rank].iter().map(|&(offset, rank)| (from + offset, rank));
            let on_board = starts.filter(|&(cell, _)| cell == job.start || job.allows(cell));
            let found = on_board
                .filter_map(|(cell, rank)| nodes.get(usize::from(node_at[index(cell)])).map(|node| node.edge[rank]));
            found.filter(|&edge| edge != NONE).for_each(|edge| crossers.push(edge));
            crossers_from.push(crossers.len() as u32);
        }
        let images = Symmetry::ALL.map(|g| Image::new(g, &moves));
        Some(Self { job: *job, moves, images, conflicts, nodes, crossers_from, crossers })
    }

    pub fn edge_count(&self) -> usize {
        self.crossers_from.len() - 1
    }

    /// The edges that cross `edge`.
    #[inline(always)]
    pub fn crossers(&self, edge: usize) -> &[u16] {
        &self.crossers[self.crossers_from[edge] as usize..self.crossers_from[edge + 1] as usize]
    }

    /// Each move of a half, as its edge and the node that it reaches.
    #[inline(always)]
    pub fn trace(&self, mut forward: u64) -> impl Iterator<Item = (u16, u16)> {
        let mut at = 0;
        (0..self.job.half).map(move |_| {
            let (node, rank) = (&self.nodes[usize::from(at)], (forward >> 61) as usize);
            (at, forward) = (node.next[rank], forward << 3);
            (node.edge[rank], at)
        })
    }
}

/// A minimal cycle that starts `d` cells from its corner comes no nearer to any other. So it visits
/// three kinds of *landmark*: the left column, and cells far enough right and far enough down.
fn landmarks(Cell { row, column }: Cell, d: i32) -> u8 {
    u8::from(column == 0) | u8::from(column >= 2 * d && row >= d) << 1 | u8::from(row >= 2 * d && column >= d) << 2
}

/// Fills in `onward`, given its entries for a walk that has visited every landmark. Returns whether
/// any move is left from the start.
fn require_landmarks(nodes: &mut [Node], half: usize) -> bool {
    // Bit s: a walk that has visited the set s has enough at the endpoint.
    let mut enough = 1 << ALL_LANDMARKS;
    // The first round finds which sets one half can complete, which is all that the other needs.
    for _ in 0..2 {
        let mut viable = vec![enough; nodes.len()];
        for made in (0..half).rev() {
            let ahead = std::mem::replace(&mut viable, vec![0; nodes.len()]);
            for from in 0..nodes.len() {
                if nodes[from].onward[made][ALL_LANDMARKS] == 0 {
                    continue;
                }
                let mut onward = [0; 8];
                for rank in bits(nodes[from].onward[made][ALL_LANDMARKS].into()) {
                    let to = usize::from(nodes[from].next[rank]);
                    for (visited, ranks) in (0..).zip(&mut onward) {
                        *ranks |= (ahead[to] >> (visited | nodes[to].landmarks) & 1) << rank;
                    }
                }
                viable[from] =
                    (0..).zip(onward).fold(0u8, |sets, (visited, ranks)| sets | u8::from(ranks != 0) << visited);
                nodes[from].onward[made] = onward;
            }
        }
        enough = viable[0];
    }
    enough >> nodes[0].landmarks & 1 == 1
}
