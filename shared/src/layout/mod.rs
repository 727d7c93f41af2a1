//! Boards with holes, graphs, and the ends and moves that their paths are given.

mod edge_list;
mod text;

pub use edge_list::{EdgeList, GraphError};

use crate::{BadValue, Board, Cell, Shape, Symmetry, Waypoints};
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// What every path must have. Both lists are sorted, and so is each move.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Given<T> {
    /// Up to two ends of an open path, or one cell of a cycle.
    pub ends: Vec<T>,
    /// Moves, in either direction.
    pub moves: Vec<[T; 2]>,
}

impl<T: Copy + Ord> Given<T> {
    pub(crate) fn new(ends: impl IntoIterator<Item = T>, moves: impl IntoIterator<Item = [T; 2]>) -> Self {
        let mut ends: Vec<T> = ends.into_iter().collect();
        ends.sort_unstable();
        let moves: BTreeSet<[T; 2]> = moves.into_iter().map(|[a, b]| [a.min(b), a.max(b)]).collect();
        Self { ends, moves: moves.into_iter().collect() }
    }

    /// The same, with each cell replaced by its image.
    pub fn map<U: Copy + Ord>(&self, image: impl Fn(T) -> U) -> Given<U> {
        Given::new(self.ends.iter().map(|&end| image(end)), self.moves.iter().map(|cells| cells.map(&image)))
    }
}

/// A shape, and what its paths are given.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region {
    /// The cells.
    pub shape: Shape,
    /// The ends and the moves.
    pub given: Given<Cell>,
}

impl Region {
    /// Its image under `g`, without margins of holes.
    pub fn image(&self, g: Symmetry) -> Region {
        let turned: Vec<Cell> = self.shape.cells().map(|cell| g.apply(cell)).collect();
        let corner = Cell::corner(&turned);
        let board = Board::around(&turned);
        let cells: BTreeSet<Cell> = turned.into_iter().map(|cell| cell - corner).collect();
        let holes: Vec<Cell> = Shape::from(board).cells().filter(|cell| !cells.contains(cell)).collect();
        Region { shape: Shape::new(board, holes), given: self.given.map(|cell| g.apply(cell) - corner) }
    }

    /// The rotations and reflections that map its cells, its ends and its moves each onto themselves.
    pub fn symmetries(&self) -> Vec<Symmetry> {
        let own = self.image(Symmetry::IDENTITY);
        Symmetry::ALL.into_iter().filter(|&g| self.image(g) == own).collect()
    }

    /// Each of its [symmetries](Region::symmetries), with the shift that then brings the cells back onto themselves.
    pub fn motions(&self) -> Vec<(Symmetry, Cell)> {
        let corner = |g: Symmetry| Cell::corner(&Vec::from_iter(self.shape.cells().map(|cell| g.apply(cell))));
        self.symmetries().into_iter().map(|g| (g, corner(Symmetry::IDENTITY) - corner(g))).collect()
    }

    /// Its ends and moves, as a search for one path takes them.
    pub fn waypoints(&self) -> Waypoints {
        let Given { ends, moves } = &self.given;
        Waypoints { from: ends.first().copied(), to: ends.get(1).copied(), through: moves.clone() }
    }
}

/// A graph whose nodes are numbers, and what its paths are given.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Network {
    /// How many nodes it has.
    pub nodes: u32,
    /// Sorted, each with its lesser node first.
    pub edges: Vec<[u32; 2]>,
    /// The ends and the moves.
    pub given: Given<u32>,
}

/// A shape or a graph, with the ends and the moves that its paths must have. A [`Query`](crate::Query) makes one.
///
/// It is a handle, so that a [`Problem`](crate::Problem) can be copied. Each distinct layout stays in
/// memory until the process ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Layout(pub(crate) Laid);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Laid {
    Shape(&'static Region),
    Graph(&'static Network),
}

fn intern<T: Ord>(known: &Mutex<BTreeSet<&'static T>>, value: T) -> &'static T {
    let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
    let handle = known.get(&value).copied().unwrap_or_else(|| Box::leak(Box::new(value)));
    known.insert(handle);
    handle
}

impl Region {
    pub(crate) fn interned(self) -> &'static Region {
        static KNOWN: Mutex<BTreeSet<&'static Region>> = Mutex::new(BTreeSet::new());
        intern(&KNOWN, self)
    }
}

impl Network {
    pub(crate) fn interned(self) -> &'static Network {
        static KNOWN: Mutex<BTreeSet<&'static Network>> = Mutex::new(BTreeSet::new());
        intern(&KNOWN, self)
    }
}

impl Layout {
    /// The cells of `shape`, for paths that have these ends and moves.
    pub fn shape(shape: Shape, waypoints: &Waypoints) -> Result<Self, BadValue> {
        let board = shape.board();
        if Board::new(board.rows(), board.columns()).is_err() || shape.area() as usize > EdgeList::MAX_NODES {
            return Err(BadValue(format!(
                "the {shape} is too large: a shape is counted up to {} cells, and sides of 256",
                EdgeList::MAX_NODES
            )));
        }
        let Waypoints { from, to, through } = waypoints;
        let given = Given::new(from.iter().chain(to).copied(), through.iter().copied());
        Ok(Self(Laid::Shape(Region { shape, given }.interned())))
    }

    /// The nodes of `graph`, for paths that have these ends and follow each line of names in `through`.
    pub fn graph(
        graph: &EdgeList,
        from: Option<&str>,
        to: Option<&str>,
        through: &[impl AsRef<str>],
    ) -> Result<Self, GraphError> {
        let ends =
            [("from", from), ("to", to)].into_iter().filter_map(|(option, name)| Some(graph.node(option, name?)));
        let moves: Result<Vec<_>, _> = through.iter().map(|text| graph.path(text.as_ref())).collect();
        let given = Given::new(ends.collect::<Result<Vec<_>, _>>()?, moves?.concat());
        let network = Network { nodes: graph.names().len() as u32, edges: graph.edges().to_vec(), given };
        Ok(Self(Laid::Graph(network.interned())))
    }
}
