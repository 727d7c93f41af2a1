//! Folds a board by a symmetry, into graphs whose cycles are the paths that the symmetry fixes.

use super::graph::{Extent, Graph, Link, Node, Segment, cross};
use crate::{Board, Cell, Leaper, Region};
use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

/// A symmetry of a board, or two that a path must both have.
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
    /// The mirrors in both axes.
    BothMirrors,
    /// The mirrors in both diagonals of a square.
    BothDiagonals,
    /// All eight symmetries of a square.
    Square,
}

impl Fold {
    /// The most cells in an orbit.
    pub(super) fn order(self) -> usize {
        match self {
            Self::Identity => 1,
            Self::HalfTurn | Self::Mirror | Self::Diagonal => 2,
            Self::QuarterTurn | Self::BothMirrors | Self::BothDiagonals => 4,
            Self::Square => 8,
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
    /// Their numbers of cells.
    pub extent: Extent,
    /// The holes, ends and given moves of the board, if it has any. The symmetry keeps them all.
    pub region: Option<&'static Region>,
    /// The first of a range of boards that ends with `board`. Those are not folded.
    pub smallest: Option<Board>,
}

impl Folding {
    /// Whether the board is transposed, so that the folded board is swept along its longer side.
    fn is_transposed(&self) -> bool {
        let rows = if self.fold == Fold::Mirror { self.board.rows().div_ceil(2) } else { self.board.rows() };
        match self.smallest {
            Some(smallest) => smallest.rows() == self.board.rows(),
            None => rows < self.board.columns() && self.fold != Fold::Diagonal,
        }
    }

    /// A cell of the board as it is swept, or the other way round.
    pub(super) fn turned(&self, cell: Cell) -> Cell {
        if self.is_transposed() { Cell::new(cell.column, cell.row) } else { cell }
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
            // Those of two mirrors are folded in `mirrors.rs`.
            Fold::Identity | Fold::BothMirrors | Fold::BothDiagonals | Fold::Square => cell,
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
            (Fold::BothMirrors | Fold::BothDiagonals | Fold::Square, true) => &[],
            (Fold::BothMirrors | Fold::BothDiagonals | Fold::Square, false) => return self.graphs_between_mirrors(),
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
            .filter(|&cell| self.region.is_none_or(|region| region.shape.contains(self.turned(cell))))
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
        let mut graph = Graph::new(cells.iter().map(node).collect(), self.extent, self.uncrossed);
        graph.twisted = motion == Motion::Shift || (motion == Motion::Reverse && self.open);
        graph.is_in_order = self.smallest.is_some() || (self.region.is_none() && self.leaper.reach() <= 2);
        // An open path turns back once, and a cycle twice.
        let turns = if motion == Motion::Reverse { 2 - usize::from(self.open) } else { 0 };
        let on_fold = graph.nodes.iter().filter(|node| node.on_fold).count();
        if graph.cells() - (on_fold.saturating_sub(turns) as u32) < self.extent.shortest {
            return None;
        }

        let mut turning_points = self.add_moves(&mut graph, motion, cells);
        turning_points.extend((0..cells.len()).filter(|&node| graph.nodes[node].on_fold).map(|node| (node, vec![])));
        if turning_points.len() < turns {
            return None;
        }
        graph.links.sort_by_key(|link| link.nodes);
        if self.open || turns > 0 {
            // The twist makes an open path take one link of each kind.
            let turning = turning_points.into_iter().map(|(node, moves)| (node, self.open, moves));
            let loose_ends = (0..cells.len()).filter(|&node| self.open && !graph.nodes[node].on_fold);
            graph.add_hub(turning.chain(loose_ends.map(|node| (node, false, Vec::new()))).collect::<Vec<_>>());
        }
        if let Some(smallest) = self.smallest {
            return Some(Graph { boards: self.boards_from(smallest, cells), ..graph });
        }
        let graph = self.with_given(graph, cells)?;
        let mut links = vec![0; graph.nodes.len()];
        graph.links.iter().flat_map(|link| link.nodes).for_each(|node| links[node] += 1);
        graph.nodes.iter().zip(links).all(|(node, links)| links >= 2 || !node.required).then_some(graph)
    }

    /// Each board of the range, with the number of `cells` that it has.
    fn boards_from(&self, smallest: Board, cells: &[Cell]) -> Vec<(Board, usize)> {
        let (rows, columns) = self.frame();
        let first = self.turned(Cell::new(smallest.rows() as i32, smallest.columns() as i32)).row;
        let board = |rows| {
            let sides = self.turned(Cell::new(rows, columns));
            Some((
                Board::new(sides.row as u32, sides.column as u32).ok()?,
                cells.partition_point(|cell| cell.row < rows),
            ))
        };
        // A part of the board that has just enough cells is swept for its tours, but no shorter part has a path.
        let is_whole = |cells_had| cells.len() as u32 != self.extent.shortest || cells_had == cells.len();
        let is_tour = self.board.area() == self.extent.shortest && !self.extent.is_total;
        (first..=rows).filter_map(board).filter(|board| is_tour || is_whole(board.1)).collect()
    }

    /// Makes every cycle have the given ends and moves. `None` if the graph lacks one of them.
    fn with_given(&self, mut graph: Graph, cells: &[Cell]) -> Option<Graph> {
        let Some(region) = self.region else { return Some(graph) };
        let given = region.given.map(|cell| self.turned(cell));
        let link_of = |(link, own): (usize, &Link)| own.moves.first().map(|&first| (first, link));
        let links: BTreeMap<Segment, usize> = graph.links.iter().enumerate().filter_map(link_of).collect();
        for [from, to] in given.moves {
            graph.links[*links.get(self.orbit_of_move((from, to)).iter().min()?)?].given = true;
        }
        let node_of = |&end: &Cell| cells.binary_search(&self.orbit(end).min()?).ok();
        let ends: Vec<usize> = given.ends.iter().map(node_of).collect::<Option<_>>()?;
        graph.fix_ends(ends.into_iter(), self.open)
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
                        graph.links.extend([Link::new(nodes, twisted, moves), Link::new(nodes, false, Vec::new())]);
                    }
                    _ => graph.links.push(Link::new([from, to], twisted, moves)),
                }
            }
        }
        turning_points
    }
}
