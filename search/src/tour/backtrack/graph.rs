//! The cells and their moves, as a graph in which every tour is a cycle through all the nodes.
//!
//! An open tour is closed through *hubs*, extra nodes that are joined to the cells where it may end. Every move
//! changes a cell's *side*, and the hubs keep that true. If one side has a cell more, both ends lie on it, and
//! one hub joins them. If the sides are equal, each has one end, and two hubs in a row join them.

use crate::per_cell::{PerCell, neighbours};
use crate::tour::error::TourError;
use crate::tour::request::TourRequest;
use knightloop_shared::Cell;
use knightloop_shared::colours::sides;

/// The most cells of a board that is searched. Each takes about 200 bytes.
pub(crate) const MOST_CELLS: u32 = 4_000_000;

const HOLE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    to: u32,
    edge: u32,
}

pub(super) struct Graph {
    /// The first nodes, in reading order. The hubs follow them.
    pub cells: Vec<Cell>,
    pub sides: Vec<bool>,
    /// The edges that every tour takes.
    pub given: Vec<usize>,
    edges: Vec<[u32; 2]>,
    /// A node's links run from its entry here to the next node's.
    first_links: Vec<u32>,
    links: Vec<Link>,
}

impl Graph {
    /// The colours must allow a tour. An end that is not given lies on a cell where it `may_end`.
    pub fn new(request: &TourRequest, may_end: impl Fn(Cell) -> bool) -> Result<Self, TourError> {
        let board = request.shape.board();
        if board.area() > MOST_CELLS {
            return Err(TourError::TooLarge(MOST_CELLS));
        }
        let cells: Vec<Cell> = request.shape.cells().collect();
        let mut nodes = PerCell::new(board, HOLE)?;
        (0..).zip(&cells).for_each(|(node, &cell)| nodes[cell] = node);
        let moves = request.leaper.moves();
        let mut edges = Vec::new();
        for (node, &cell) in (0..).zip(&cells) {
            let later = neighbours(board, &moves[moves.len() / 2..], cell).map(|next| nodes[next]);
            edges.extend(later.filter(|&next| next != HOLE).map(|next| [node, next]));
        }
        let mut given: Vec<[u32; 2]> = request.waypoints.through.iter().map(|pair| pair.map(|at| nodes[at])).collect();
        let mut sides: Vec<bool> = cells.iter().copied().map(sides(request.leaper)).collect();
        if request.is_open() {
            let surplus = (2 * sides.iter().filter(|&&side| side).count()).cmp(&cells.len());
            sides.extend([false, true].into_iter().filter(|&side| surplus.is_eq() || side == surplus.is_lt()));
            let ends = request.ends();
            for hub in cells.len()..sides.len() {
                for (node, cell) in cells.iter().enumerate().filter(|&(node, _)| sides[node] != sides[hub]) {
                    let edge = [node as u32, hub as u32];
                    given.extend(ends.contains(cell).then_some(edge));
                    edges.extend((ends.contains(cell) || (ends.len() < 2 && may_end(*cell))).then_some(edge));
                }
            }
            let between_hubs = surplus.is_eq().then_some([cells.len() as u32, cells.len() as u32 + 1]);
            given.extend(between_hubs);
            edges.extend(between_hubs);
        }
        let (first_links, links) = links_of(&edges, sides.len());
        let mut graph = Self { cells, sides, given: Vec::new(), edges, first_links, links };
        graph.given = given.iter().filter_map(|&[from, to]| graph.edge(from as usize, to as usize)).collect();
        Ok(graph)
    }

    pub fn nodes(&self) -> usize {
        self.sides.len()
    }

    pub fn edges(&self) -> usize {
        self.edges.len()
    }

    pub fn is_hub(&self, node: usize) -> bool {
        node >= self.cells.len()
    }

    pub fn node(&self, cell: Cell) -> usize {
        self.cells.partition_point(|&other| other < cell)
    }

    /// The two nodes of an edge. A hub comes last.
    pub fn ends(&self, edge: usize) -> [usize; 2] {
        self.edges[edge].map(|node| node as usize)
    }

    /// Each neighbour of `node`, and the edge that leads to it.
    pub fn links(&self, node: usize) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        let links = &self.links[self.first_links[node] as usize..self.first_links[node + 1] as usize];
        links.iter().map(|link| (link.to as usize, link.edge as usize))
    }

    pub fn edge(&self, a: usize, b: usize) -> Option<usize> {
        // A hub has very many links, so look from the other node.
        self.links(a.min(b)).find(|link| link.0 == a.max(b)).map(|link| link.1)
    }
}

fn links_of(edges: &[[u32; 2]], nodes: usize) -> (Vec<u32>, Vec<Link>) {
    let mut places = vec![0; nodes + 1];
    edges.iter().flatten().for_each(|&node| places[node as usize] += 1);
    (1..=nodes).for_each(|node| places[node] += places[node - 1]);
    let mut links = vec![Link { to: 0, edge: 0 }; 2 * edges.len()];
    for (edge, &[a, b]) in (0..).zip(edges) {
        for (from, to) in [(a, b), (b, a)] {
            places[from as usize] -= 1;
            links[places[from as usize] as usize] = Link { to, edge };
        }
    }
    (places, links)
}
