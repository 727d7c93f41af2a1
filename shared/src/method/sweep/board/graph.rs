//! The one thing that a sweep counts: the cycles of a graph.
//!
//! An open path is a cycle through the *hub*, an extra node that is linked to every cell. A
//! symmetric path is a cycle of the folded board, whose nodes are orbits of cells.

use crate::{Board, Cell, Lengths, Network, Task};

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
    /// Whether every cycle must take it.
    pub given: bool,
}

impl Link {
    pub(super) fn new(nodes: [usize; 2], twisted: bool, moves: Vec<Segment>) -> Self {
        Self { nodes, twisted, moves, given: false }
    }
}

/// The cells of the cycles that are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extent {
    /// Their least number.
    pub shortest: u32,
    /// Their greatest.
    pub longest: u32,
    /// Whether those are all that there can be, and one total is wanted.
    pub is_total: bool,
}

impl Extent {
    pub(super) fn of(task: &Task) -> Self {
        let is_total = matches!(task.lengths, Lengths::All(_));
        Self { shortest: task.shortest().get() as u32, longest: task.length().get() as u32, is_total }
    }
}

/// Nodes in reading order, and the links between them. Two nodes may have several links.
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
    /// The lengths that count.
    pub extent: Extent,
    /// Whether every link between cells changes their colour.
    pub alternates: bool,
    /// Whether reading order is known to suit it, so that the sweep need look for no better one.
    pub is_in_order: bool,
    /// In a range of boards, each board with the number of first nodes that it has.
    pub boards: Vec<(Board, usize)>,
}

impl Graph {
    /// The nodes of a leaper's graph, before it has links.
    pub(super) fn new(nodes: Vec<Node>, extent: Extent, uncrossed: bool) -> Self {
        let mut graph = Self {
            nodes,
            links: Vec::new(),
            hub: None,
            twisted: false,
            uncrossed,
            extent,
            alternates: true,
            is_in_order: false,
            boards: Vec::new(),
        };
        let is_tour = graph.cells() == extent.shortest;
        graph.nodes.iter_mut().for_each(|node| node.required = is_tour);
        graph
    }

    /// The graph whose cycles are the paths of a user's graph, unless it has too few nodes.
    pub(super) fn of_network(network: &Network, task: &Task) -> Option<Self> {
        let node = Node { cell: None, cells: 1, required: false, on_fold: false };
        let mut graph = Self::new(vec![node; network.nodes as usize], Extent::of(task), false);
        graph.alternates = false;
        for edge in &network.edges {
            let given = network.given.moves.binary_search(edge).is_ok();
            graph.links.push(Link { given, ..Link::new(edge.map(|node| node as usize), false, Vec::new()) });
        }
        if task.is_open() {
            graph.add_hub((0..network.nodes as usize).map(|node| (node, false, Vec::new())));
        }
        let ends = network.given.ends.iter().map(|&end| end as usize);
        graph.fix_ends(ends, task.is_open()).filter(|graph| graph.cells() >= graph.extent.shortest)
    }

    /// Adds the hub, and a link to it from each node that `links` names, with that twist and those moves.
    pub(super) fn add_hub(&mut self, links: impl IntoIterator<Item = (usize, bool, Vec<Segment>)>) {
        let hub = self.nodes.len();
        self.links.extend(links.into_iter().map(|(node, twisted, moves)| Link::new([node, hub], twisted, moves)));
        self.links.sort_by_key(|link| link.nodes);
        self.nodes.push(Node { cell: None, cells: 0, required: true, on_fold: false });
        self.hub = Some(hub);
    }

    /// Makes each of `ends` an end of an open path, or a node of a cycle. `None` if one cannot be.
    pub(super) fn fix_ends(mut self, ends: impl Iterator<Item = usize>, open: bool) -> Option<Self> {
        for end in ends {
            self.nodes[end].required = true;
            if open {
                let loose = [end, self.hub?];
                self.links.iter_mut().find(|link| link.nodes == loose && !link.twisted)?.given = true;
            }
        }
        Some(self)
    }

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
        let is_move = |link: &Link| !link.moves.is_empty();
        let passes_fold = || a.nodes.iter().any(|node| self.nodes[*node].on_fold && b.nodes.contains(node));
        (self.uncrossed && crosses()) || (is_move(a) && is_move(b) && passes_fold())
    }
}
