//! The one thing that a sweep counts: the cycles of a graph.
//!
//! An open path is a cycle through the *hub*, an extra node that is linked to every cell. A
//! symmetric path is a cycle of the folded board, whose nodes are orbits of cells.

use crate::Cell;

/// A move, as its two ends.
pub type Segment = (Cell, Cell);

/// Whether two moves meet strictly between the ends of each. It solves for the point, and so shares
/// nothing with the test of the algorithms that a sweep confirms.
pub(super) fn cross(a: Segment, b: Segment) -> bool {
    let area = |p: Cell, q: Cell| p.row * q.column - p.column * q.row;
    let (along_a, along_b, gap) = (a.1 - a.0, b.1 - b.0, b.0 - a.0);
    let whole = area(along_a, along_b);
    [area(gap, along_b), area(gap, along_a)].iter().all(|part| (1..whole.abs()).contains(&(part * whole.signum())))
}

/// A cell, an orbit of cells, or a node that stands for none.
#[derive(Debug, Clone, Copy)]
pub struct Node {
    /// Its first cell in reading order, if it has any.
    pub cell: Option<Cell>,
    /// How many cells it adds to a path's length.
    pub cells: u32,
    /// Whether every cycle must visit it.
    pub required: bool,
    /// Whether it lies on the fold, where a path can only turn back: through the hub.
    pub on_fold: bool,
}

/// A move, an orbit of moves, or a way to the hub.
#[derive(Debug, Clone)]
pub struct Link {
    /// Its two nodes, the earlier first.
    pub nodes: [usize; 2],
    /// Whether it changes the parity that [`Graph::twisted`] asks for.
    pub twisted: bool,
    /// The moves that it draws on the board.
    pub moves: Vec<Segment>,
}

/// Nodes in the order of the sweep, and the links between them. Two nodes may have several links.
#[derive(Debug, Clone)]
pub struct Graph {
    /// The hub, if there is one, is the last.
    pub nodes: Vec<Node>,
    /// In the order of their nodes.
    pub links: Vec<Link>,
    /// The node for loose ends.
    pub hub: Option<usize>,
    /// Whether a cycle needs an odd number of twisted links, and not an even one.
    pub twisted: bool,
    /// Whether a cycle's moves must not cross.
    pub uncrossed: bool,
}

impl Graph {
    /// The cells of all its nodes.
    pub fn cells(&self) -> u32 {
        self.nodes.iter().map(|node| node.cells).sum()
    }

    /// False if `node`, and so every later one, is too many rows past `link` to start a rival of it.
    pub fn can_reach(&self, link: &Link, node: usize) -> bool {
        let reach = |&(from, to): &Segment| from.row + (to.row - from.row).max((to.column - from.column).abs());
        link.moves.first().map(reach).zip(self.nodes[node].cell).is_some_and(|(last, cell)| cell.row <= last)
    }

    /// Whether no cycle may hold both of two links.
    pub fn are_rivals(&self, a: &Link, b: &Link) -> bool {
        let crosses = || a.moves.first().is_some_and(|&own| b.moves.iter().any(|&other| cross(own, other)));
        let is_move = |link: &Link| Some(link.nodes[1]) != self.hub;
        let passes_fold = || a.nodes.iter().any(|node| self.nodes[*node].on_fold && b.nodes.contains(node));
        (self.uncrossed && crosses()) || (is_move(a) && is_move(b) && passes_fold())
    }
}
