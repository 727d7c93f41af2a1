//! Layouts as text: in full for the wire and the disk, and in a few words for people.
//!
//! A code has three lists with a colon between them. Each has dots between its items, and an item is
//! a number or two with a hyphen. The lists are the runs of holes or the edges, the ends, and the
//! given moves. So `1.7-8:2:2-9` has the holes 1, 7 and 8, an end on cell 2, and the move from 2 to 9.

use super::{EdgeList, Given, Laid, Layout, Network, Region};
use crate::{Board, Cell, Shape};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::fmt;

/// Of more holes or moves than this, a description gives only the number.
const MOST_NAMED: usize = 6;

fn code(items: impl Iterator<Item = [u32; 2]>, given: &Given<u32>) -> String {
    let list = |items: &mut dyn Iterator<Item = [u32; 2]>| {
        items.map(|[a, b]| if a == b { a.to_string() } else { format!("{a}-{b}") }).collect::<Vec<_>>().join(".")
    };
    let ends = list(&mut given.ends.iter().map(|&end| [end, end]));
    format!("{}:{ends}:{}", list(&mut { items }), list(&mut given.moves.iter().copied()))
}

/// Reads a code whose numbers all lie in `numbers`.
fn decode(code: &str, numbers: std::ops::Range<u32>) -> Option<(Vec<[u32; 2]>, Given<u32>)> {
    let number = |text: &str| text.parse().ok().filter(|number| numbers.contains(number));
    let item = |text: &str| {
        text.split_once('-').map_or_else(|| number(text).map(|one| [one; 2]), |(a, b)| Some([number(a)?, number(b)?]))
    };
    let lists: Option<Vec<Vec<[u32; 2]>>> =
        code.split(':').map(|list| list.split_terminator('.').map(item).collect()).collect();
    let [items, ends, moves] = lists?.try_into().ok()?;
    Some((items, Given::new(ends.into_iter().map(|end| end[0]), moves)))
}

impl Region {
    /// Its cells have the paper's numbers, from 1.
    pub(crate) fn code(&self) -> String {
        let number = |cell: Cell| cell.number(self.shape.board().columns()) as u32;
        let holes: Vec<u32> = self.shape.holes().iter().map(|&hole| number(hole)).collect();
        let runs = holes.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[run.len() - 1]]);
        code(runs, &self.given.map(number))
    }
}

impl Network {
    /// Its nodes are numbered from 0.
    pub(crate) fn code(&self) -> String {
        code(self.edges.iter().copied(), &self.given)
    }
}

impl Layout {
    pub(crate) fn of_shape_code(board: Board, text: &str) -> Option<Self> {
        let (runs, given) = decode(text, 1..board.area() + 1)?;
        let cell = |number| Cell::from_number(number, board.columns());
        let holes =
            runs.is_sorted_by(|a, b| a[1].max(a[0]) < b[0]).then(|| runs.iter().flat_map(|run| run[0]..=run[1]))?;
        let region = Region { shape: Shape::new(board, holes.map(cell)), given: given.map(cell) };
        let is_valid = (1..=EdgeList::MAX_NODES).contains(&(region.shape.area() as usize)) && region.code() == text;
        is_valid.then(|| Self(Laid::Shape(region.interned())))
    }

    pub(crate) fn of_graph_code(text: &str) -> Option<Self> {
        let (edges, given) = decode(text, 0..EdgeList::MAX_NODES as u32)?;
        let nodes: BTreeSet<u32> = edges.iter().flatten().copied().collect();
        let network = Network { nodes: nodes.last()? + 1, edges, given };
        let Network { edges, given, .. } = &network;
        let is_valid = nodes.len() == network.nodes as usize
            && edges.len() <= EdgeList::MAX_EDGES
            && edges.is_sorted_by(|a, b| a < b)
            && edges.iter().all(|[a, b]| a < b)
            && given.ends.iter().all(|end| nodes.contains(end))
            && given.moves.iter().all(|edge| edges.binary_search(edge).is_ok())
            && network.code() == text;
        is_valid.then(|| Self(Laid::Graph(network.interned())))
    }
}

/// Tells apart layouts that have the same description.
fn write_hash(f: &mut fmt::Formatter<'_>, code: &str) -> fmt::Result {
    write!(f, ", hash {:.8x}", Sha256::digest(code))
}

/// As in `board 8x8, without a1 h8, from b1, through c3-d5`.
impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let square = |&cell: &Cell| self.shape.square(cell);
        write!(f, "board {}", self.shape.board())?;
        match self.shape.holes() {
            [] => {}
            holes if holes.len() > MOST_NAMED => write!(f, ", without {} cells", holes.len())?,
            holes => write!(f, ", without {}", holes.iter().map(square).collect::<Vec<_>>().join(" "))?,
        }
        match &self.given.ends[..] {
            [] => {}
            [from] => write!(f, ", from {}", square(from))?,
            [one, other, ..] => write!(f, ", between {} and {}", square(one), square(other))?,
        }
        let named = |cells: &[Cell; 2]| format!("{}-{}", square(&cells[0]), square(&cells[1]));
        match &self.given.moves[..] {
            [] => {}
            moves if moves.len() > MOST_NAMED => write!(f, ", through {} given moves", moves.len())?,
            moves => write!(f, ", through {}", moves.iter().map(named).collect::<Vec<_>>().join(" "))?,
        }
        let is_shortened = self.shape.holes().len().max(self.given.moves.len()) > MOST_NAMED;
        if is_shortened { write_hash(f, &self.code()) } else { Ok(()) }
    }
}

/// As in `graph of 64 nodes and 168 edges, from a given node`. The nodes' names are no part of a problem.
impl fmt::Display for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count| if count == 1 { "" } else { "s" };
        write!(f, "graph of {} nodes and {} edge{}", self.nodes, self.edges.len(), plural(self.edges.len()))?;
        f.write_str(["", ", from a given node", ", between two given nodes"][self.given.ends.len().min(2)])?;
        match self.given.moves.len() {
            0 => {}
            moves => write!(f, ", through {moves} given edge{}", plural(moves))?,
        }
        write_hash(f, &self.code())
    }
}
