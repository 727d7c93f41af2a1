//! The graph of a job: vertices, and the orbits of its edges under the job's symmetries.

use knightloop_shared::method::simpath::Fixing;
use knightloop_shared::{Board, Cell, Column, Place, Shape, Task, crossing};
use std::collections::BTreeSet;

/// The two vertices of an edge, the lesser first.
pub type Edge = [usize; 2];

/// Edges that a symmetric path takes all of, or none of.
pub struct Orbit {
    pub edges: Vec<Edge>,
    /// Whether every path must take them.
    pub is_given: bool,
}

pub struct Edges {
    /// Where each vertex lies. Those of a graph stand in one column.
    pub cells: Vec<Cell>,
    pub orbits: Vec<Orbit>,
    /// The given ends of an open path, or the given vertex of a cycle.
    pub ends: Vec<usize>,
    /// The box whose four sides a path must touch, if there is one.
    pub bounds: Option<Board>,
    pub is_uncrossed: bool,
}

impl Edges {
    pub fn new(task: &Task, fixing: Fixing) -> Self {
        let column = |vertex: u32| Cell::new(vertex as i32, 0);
        let (cells, ends, given): (Vec<Cell>, _, _) = match (task.place, fixing.bounds.or(task.board())) {
            (Place::Shape(region), _) => {
                (region.shape.cells().collect(), region.given.ends.clone(), region.given.moves.clone())
            }
            (Place::Graph(network), _) => {
                let given = network.given.map(column);
                ((0..network.nodes).map(column).collect(), given.ends, given.moves)
            }
            (_, board) => (
                board.iter().flat_map(|&board| Shape::from(board).cells().collect::<Vec<_>>()).collect(),
                Vec::new(),
                Vec::new(),
            ),
        };
        let vertex = |cell: Cell| cells.binary_search(&cell).ok();
        let mut left: BTreeSet<Edge> = match task.place {
            Place::Graph(network) => network.edges.iter().map(|edge| edge.map(|end| end as usize)).collect(),
            _ => {
                let steps = task.leaper.moves();
                let onward = |(from, &cell): (usize, &Cell)| {
                    steps.iter().filter_map(move |&step| Some([from, vertex(cell + step)?]))
                };
                cells.iter().enumerate().flat_map(onward).filter(|[from, to]| from < to).collect()
            }
        };
        let permutation = |g: knightloop_shared::Symmetry| {
            let images: Vec<Cell> = cells.iter().map(|&cell| g.apply(cell)).collect();
            let shift = Cell::corner(&cells) - Cell::corner(&images);
            images.iter().filter_map(|&image| vertex(image + shift)).collect::<Vec<usize>>()
        };
        let permutations: Vec<Vec<usize>> = fixing.symmetries().map(permutation).collect();
        let mut orbits = Vec::new();
        while let Some(&[a, b]) = left.first() {
            let images = permutations.iter().map(|image| [image[a].min(image[b]), image[a].max(image[b])]);
            let edges = images.filter(|edge| left.remove(edge)).collect();
            orbits.push(Orbit { edges, is_given: given.binary_search(&[cells[a], cells[b]]).is_ok() });
        }
        let ends = ends.into_iter().filter_map(vertex).collect();
        Self { cells, orbits, ends, bounds: fixing.bounds, is_uncrossed: fixing.column == Column::Uncrossed }
    }

    /// Whether some edge of one orbit crosses some edge of the other.
    pub fn cross(&self, one: &Orbit, other: &Orbit) -> bool {
        let segment = |&[a, b]: &Edge| (self.cells[a], self.cells[b]);
        // The symmetries carry any crossing to one of the first edge.
        other.edges.iter().any(|edge| crossing::cross(segment(&one.edges[0]), segment(edge)))
    }

    /// A bit for each side of the box that a vertex lies on.
    pub fn sides_at(&self, vertex: usize) -> u8 {
        let Cell { row, column } = self.cells[vertex];
        let on = |bounds: Board| {
            [row == 0, column == 0, row + 1 == bounds.rows() as i32, column + 1 == bounds.columns() as i32]
        };
        self.bounds.into_iter().flat_map(on).fold(0, |sides, is_on| sides << 1 | u8::from(is_on))
    }
}
