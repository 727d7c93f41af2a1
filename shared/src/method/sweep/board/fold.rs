//! Folds a board by a symmetry, into graphs whose cycles are the paths that the symmetry fixes.

use super::graph::{Graph, Link, Node, Segment, cross};
use crate::{Board, Cell, Leaper};
use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

/// A symmetry of a board.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fold {
    /// It fixes every path.
    Identity,
    /// By 180°.
    HalfTurn,
    /// It swaps the top and the bottom.
    Mirror,
    /// It swaps rows and columns, of a square.
    Diagonal,
    /// By 90°, of a square.
    QuarterTurn,
}

impl Fold {
    /// The most cells in an orbit.
    pub(super) fn order(self) -> usize {
        match self {
            Self::Identity => 1,
            Self::HalfTurn | Self::Mirror | Self::Diagonal => 2,
            Self::QuarterTurn => 4,
        }
    }
}

/// How a symmetry moves the cells of a path that it fixes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Motion {
    /// It keeps each in place.
    Stay,
    /// It moves each along a cycle. The folded cycle must be gone round 2 or 4 times to close.
    Shift,
    /// It reverses the path, which turns back at a cell or a move that lies on the fold.
    Reverse,
}

/// The placements of paths on a board that one of its symmetries fixes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Folding {
    /// The piece.
    pub leaper: Leaper,
    /// The board.
    pub board: Board,
    /// The symmetry.
    pub fold: Fold,
    /// Whether the paths are open.
    pub open: bool,
    /// Whether they must not cross themselves.
    pub uncrossed: bool,
    /// Their least number of cells.
    pub shortest: u32,
    /// Their greatest.
    pub longest: u32,
}

impl Folding {
    /// Whether the board is transposed, so that the folded board is swept along its longer side.
    fn is_transposed(&self) -> bool {
        let rows = if self.fold == Fold::Mirror { self.board.rows().div_ceil(2) } else { self.board.rows() };
        rows < self.board.columns() && self.fold != Fold::Diagonal
    }

    /// The rows and columns of the board as it is swept.
    pub(super) fn frame(&self) -> (i32, i32) {
        let (rows, columns) = (self.board.rows() as i32, self.board.columns() as i32);
        if self.is_transposed() { (columns, rows) } else { (rows, columns) }
    }

    fn image(&self, cell: Cell) -> Cell {
        let (rows, columns) = self.frame();
        let (row, column) = (rows - 1 - cell.row, columns - 1 - cell.column);
        match self.fold {
            Fold::Identity => cell,
            Fold::HalfTurn => Cell::new(row, column),
            Fold::Mirror if self.is_transposed() => Cell::new(cell.row, column),
            Fold::Mirror => Cell::new(row, cell.column),
            Fold::Diagonal => Cell::new(cell.column, cell.row),
            Fold::QuarterTurn => Cell::new(cell.column, row),
        }
    }

    fn orbit(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        successors(Some(cell), move |&last| Some(self.image(last)).filter(|&next| next != cell))
    }

    fn orbit_of_move(&self, first: Segment) -> Vec<Segment> {
        let image = |(a, b): Segment| (self.image(a).min(self.image(b)), self.image(a).max(self.image(b)));
        successors(Some(first), |&last| Some(image(last)).filter(|&next| next != first)).collect()
    }

    /// Graphs whose cycles, all together, are its paths, each once. None is plainly without a cycle.
    pub fn graphs(&self) -> Vec<Graph> {
        let motions: &[Motion] = match (self.fold, self.open) {
            (Fold::Identity, _) => &[Motion::Stay],
            (Fold::QuarterTurn, false) => &[Motion::Shift],
            (Fold::QuarterTurn, true) => &[],
            (_, false) => &[Motion::Shift, Motion::Reverse],
            // The wazir can walk along a mirror.
            (_, true) => &[Motion::Stay, Motion::Reverse],
        };
        let of_motion = |&motion| self.components(motion).into_iter().filter_map(move |part| self.graph(motion, &part));
        motions.iter().flat_map(of_motion).collect()
    }

    /// The first cell of each orbit that such a path can visit, in groups that no move joins. A
    /// sweep of two groups at once would multiply their states.
    fn components(&self, motion: Motion) -> Vec<Vec<Cell>> {
        let (rows, columns) = self.frame();
        let cells = (0..rows).flat_map(|row| (0..columns).map(move |column| Cell::new(row, column)));
        let mut left: BTreeSet<Cell> = cells
            .filter(|&cell| self.orbit(cell).min() == Some(cell))
            .filter(|&cell| motion == Motion::Reverse || (self.image(cell) == cell) == (motion == Motion::Stay))
            .collect();
        let (steps, mut components) = (self.leaper.moves(), Vec::new());
        while let Some(first) = left.pop_first() {
            let (mut component, mut done) = (vec![first], 0);
            while let Some(&cell) = component.get(done) {
                component.extend(steps.iter().filter_map(|&step| left.take(&self.orbit(cell + step).min()?)));
                done += 1;
            }
            component.sort_unstable();
            components.push(component);
        }
        components
    }

    fn graph(&self, motion: Motion, cells: &[Cell]) -> Option<Graph> {
        let node = |&cell| {
            let cells = self.orbit(cell).count() as u32;
            Node { cell: Some(cell), cells, required: false, on_fold: motion == Motion::Reverse && cells == 1 }
        };
        let mut graph = Graph {
            nodes: cells.iter().map(node).collect(),
            links: Vec::new(),
            hub: None,
            twisted: motion == Motion::Shift || (motion == Motion::Reverse && self.open),
            uncrossed: self.uncrossed,
        };
        // An open path turns back once, and a cycle twice.
        let turns = if motion == Motion::Reverse { 2 - usize::from(self.open) } else { 0 };
        let on_fold = graph.nodes.iter().filter(|node| node.on_fold).count();
        if graph.cells() - (on_fold.saturating_sub(turns) as u32) < self.shortest {
            return None;
        }
        let is_tour = graph.cells() == self.shortest;
        graph.nodes.iter_mut().for_each(|node| node.required = is_tour);

        let mut turning_points = self.add_moves(&mut graph, motion, cells);
        turning_points.extend((0..cells.len()).filter(|&node| graph.nodes[node].on_fold).map(|node| (node, vec![])));
        if turning_points.len() < turns {
            return None;
        }
        if self.open || turns > 0 {
            let hub = graph.nodes.len();
            // The twist makes an open path take one link of each kind.
            let to_hub = |(node, moves)| Link { nodes: [node, hub], twisted: self.open, moves };
            graph.links.extend(turning_points.into_iter().map(to_hub));
            let loose_ends = (0..cells.len()).filter(|&node| self.open && !graph.nodes[node].on_fold);
            graph.links.extend(loose_ends.map(|node| Link { nodes: [node, hub], twisted: false, moves: vec![] }));
            graph.nodes.push(Node { cell: None, cells: 0, required: true, on_fold: false });
            graph.hub = Some(hub);
        }
        graph.links.sort_by_key(|link| link.nodes);
        let mut links = vec![0; graph.nodes.len()];
        graph.links.iter().flat_map(|link| link.nodes).for_each(|node| links[node] += 1);
        graph.nodes.iter().zip(links).all(|(node, links)| links >= 2 || !node.required).then_some(graph)
    }

    /// Adds a link for each orbit of moves, and returns the moves at which a path can turn back.
    fn add_moves(&self, graph: &mut Graph, motion: Motion, cells: &[Cell]) -> Vec<(usize, Vec<Segment>)> {
        let place = |(node, &first)| self.orbit(first).enumerate().map(move |(turns, cell)| (cell, (node, turns)));
        let places: BTreeMap<Cell, (usize, usize)> = cells.iter().enumerate().flat_map(place).collect();
        let (steps, mut turning_points) = (self.leaper.moves(), Vec::new());
        for (from, &cell) in cells.iter().enumerate() {
            for target in steps.iter().map(|&step| cell + step).filter(|&target| target > cell) {
                let Some(&(to, turns)) = places.get(&target) else { continue };
                let moves = self.orbit_of_move((cell, target));
                if moves.iter().any(|&other| other < moves[0] || (self.uncrossed && cross(moves[0], other))) {
                    continue;
                }
                let twisted = motion == Motion::Shift && turns % 2 == 1;
                match motion {
                    Motion::Reverse if from == to => turning_points.push((from, moves)),
                    Motion::Reverse | Motion::Shift if moves.len() == 1 => {}
                    // A quarter turn can fold a square into a loop. A spare node makes it two links.
                    _ if from == to => {
                        let nodes = [from, graph.nodes.len()];
                        graph.nodes.push(Node { cell: None, cells: 0, required: false, on_fold: false });
                        graph
                            .links
                            .extend([Link { nodes, twisted, moves }, Link { nodes, twisted: false, moves: vec![] }]);
                    }
                    _ => graph.links.push(Link { nodes: [from, to], twisted, moves }),
                }
            }
        }
        turning_points
    }
}
