//! The cells and moves that lie on some walk from a job's start to its endpoint, numbered densely.

use super::crossing::{Conflicts, spot};
use super::minimality::Leaders;
use super::moves::Image;
use crate::compute::Search;
use knightloop_shared::{Cell, Symmetry};

const NONE: u16 = u16::MAX;

pub(super) struct Node {
    pub cell: Cell,
    pub spot: i32,
    pub leaders: Leaders,
    /// After each number of moves, the ranks that can still reach the endpoint in time.
    pub onward: [u8; 16],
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
    /// `None` when no walk reaches the endpoint.
    pub fn new(job: &Search) -> Option<Self> {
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
            onward: [0; 16],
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
                    nodes[from].onward[made] |= 1 << rank;
                    layer.push(to);
                }
            }
            layer.sort_unstable();
            layer.dedup();
        }

        let conflicts = Conflicts::of(job.leaper);
        let (mut crossers_from, mut crossers) = (vec![0], Vec::new());
        for (from, rank) in edges {
            let starts = conflicts.crossers[rank].iter().map(|&(offset, rank)| (from + offset, rank));
            let on_board = starts.filter(|&(cell, _)| cell == job.start || job.allows(cell));
            let found = on_board
                .filter_map(|(cell, rank)| nodes.get(usize::from(node_at[index(cell)])).map(|node| node.edge[rank]));
            crossers.extend(found.filter(|&edge| edge != NONE));
            crossers_from.push(crossers.len() as u32);
        }
        let images = Symmetry::ALL.map(|g| Image::new(g, &moves));
        (!layer.is_empty()).then_some(Self { job: *job, moves, images, conflicts, nodes, crossers_from, crossers })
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
