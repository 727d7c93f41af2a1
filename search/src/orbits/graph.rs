//! A frame's rules as tables. A *state* is a cell and the number of moves made to reach it. Every step
//! that is kept lies on some walk from the origin to an end, so only repeats and crossings are left to test.

use super::frame::Frame;
use super::plane::{Bounds, Plane, Window};
use knightloop_shared::Cell;

/// The orbit of a step that claims none, and the edge of a move that no part makes.
pub(super) const NONE: u32 = 0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    /// The state that it reaches.
    pub to: u32,
    /// The orbit of cells that it claims.
    pub orbit: u32,
    /// The orbit of moves that it draws.
    pub edge: u32,
    pub rank: u8,
    /// The box around the images of the cell that it reaches.
    pub bounds: Bounds,
}

impl Step {
    /// Stands before a part's first move.
    pub const START: Self = Self { to: 0, orbit: NONE, edge: NONE, rank: 0, bounds: Bounds::ORIGIN };
}

/// What is known of a cell.
#[derive(Clone, Copy, Default)]
struct Node {
    orbit: u32,
    /// Its state in the latest layer that holds it.
    state: u32,
    edges: [u32; 8],
}

pub(super) struct Graph {
    /// The box around the images of the origin, which is state 0.
    pub bounds: Bounds,
    pub cells: Vec<Cell>,
    /// Where each state's steps begin.
    steps_from: Vec<u32>,
    steps: Vec<Step>,
    /// The box around each orbit of cells.
    pub orbits: Vec<Bounds>,
    /// Where the edges that cross each edge begin. An edge may cross itself, at an image.
    crossers_from: Vec<u32>,
    crossers: Vec<u32>,
}

impl Graph {
    /// `None` if the frame has no walk at all.
    pub fn new(frame: &Frame, plane: &Plane, with_crossers: bool) -> Option<Self> {
        let bounds = Bounds::around(frame.orbit(Cell::ORIGIN));
        if !is_viable(frame, plane, bounds, 1, Cell::ORIGIN, frame.first) {
            return None;
        }
        let mut nodes = Nodes { places: Window::new(plane.radius, 0), list: vec![Node::default()] };
        let mut graph = Self {
            bounds,
            cells: vec![Cell::ORIGIN],
            steps_from: vec![0],
            steps: Vec::new(),
            orbits: vec![Bounds::default()],
            crossers_from: vec![0, 0],
            crossers: Vec::new(),
        };
        graph.grow(frame, plane, &mut nodes);
        graph.drop_dead_ends();
        if with_crossers {
            graph.find_crossers(frame, plane, &mut nodes);
        }
        (!graph.steps.is_empty()).then_some(graph)
    }

    #[inline(always)]
    pub fn steps(&self, state: u32) -> &[Step] {
        &self.steps[self.steps_from[state as usize] as usize..self.steps_from[state as usize + 1] as usize]
    }

    #[inline(always)]
    pub fn crossers(&self, edge: u32) -> &[u32] {
        &self.crossers[self.crossers_from[edge as usize] as usize..self.crossers_from[edge as usize + 1] as usize]
    }

    pub fn edge_count(&self) -> usize {
        self.crossers_from.len() - 1
    }

    /// Adds the states layer by layer. Those of the last layer get no entry in `steps_from`.
    fn grow(&mut self, frame: &Frame, plane: &Plane, nodes: &mut Nodes) {
        for made in 1..=frame.moves {
            let layer_end = self.cells.len();
            for state in self.steps_from.len() - 1..layer_end {
                let from = self.cells[state];
                for (rank, to) in (0..).zip(plane.steps.iter().map(|&step| from + step)) {
                    if !is_viable(frame, plane, self.bounds, made, from, to) {
                        continue;
                    }
                    let bounds = Bounds::around(frame.orbit(to));
                    if nodes.at(to).orbit == NONE && made <= frame.claims() {
                        frame.orbit(to).for_each(|image| nodes.at(image).orbit = self.orbits.len() as u32);
                        self.orbits.push(bounds);
                    }
                    let node = nodes.at(to);
                    if (node.state as usize) < layer_end {
                        node.state = self.cells.len() as u32;
                        self.cells.push(to);
                    }
                    let orbit = if made <= frame.claims() { node.orbit } else { NONE };
                    self.steps.push(Step { to: node.state, orbit, edge: NONE, rank, bounds });
                }
                self.steps_from.push(self.steps.len() as u32);
            }
        }
    }

    fn drop_dead_ends(&mut self) {
        let (inner, mut is_alive) = (self.steps_from.len() - 1, vec![true; self.cells.len()]);
        for state in (0..inner).rev() {
            is_alive[state] = self.steps(state as u32).iter().any(|step| is_alive[step.to as usize]);
        }
        let (mut steps_from, mut steps) = (vec![0], Vec::new());
        for state in 0..self.cells.len() {
            if state < inner {
                steps.extend(self.steps(state as u32).iter().filter(|step| is_alive[step.to as usize]));
            }
            steps_from.push(steps.len() as u32);
        }
        (self.steps_from, self.steps) = (steps_from, steps);
    }

    fn find_crossers(&mut self, frame: &Frame, plane: &Plane, nodes: &mut Nodes) {
        let mut edges = Vec::new();
        for (&from, range) in self.cells.iter().zip(self.steps_from.windows(2)) {
            for step in &mut self.steps[range[0] as usize..range[1] as usize] {
                let rank = usize::from(step.rank);
                if nodes.at(from).edges[rank] == NONE {
                    edges.push((from, rank));
                    for (a, b) in frame.orbit(from).zip(frame.orbit(from + plane.steps[rank])) {
                        let rank = plane.steps.partition_point(|&step| step < b - a);
                        nodes.at(a).edges[rank] = edges.len() as u32;
                        nodes.at(b).edges[plane.steps.len() - 1 - rank] = edges.len() as u32;
                    }
                }
                step.edge = nodes.at(from).edges[rank];
            }
        }
        // The figure is symmetric, so what crosses one move of an orbit stands for all.
        for (from, rank) in edges {
            let found = plane.crossers[rank].iter().map(|&(offset, rank)| nodes.get(from + offset).edges[rank]);
            self.crossers.extend(found.filter(|&edge| edge != NONE));
            self.crossers_from.push(self.crossers.len() as u32);
        }
    }
}

/// Whether a move follows the frame's rules, fits the board and leaves a way to finish.
fn is_viable(frame: &Frame, plane: &Plane, origin: Bounds, made: usize, from: Cell, to: Cell) -> bool {
    frame.way_ahead(to, frame.moves - made).is_none_or(|(way, moves)| plane.spans(way, moves))
        && frame.allows(made, from, to)
        && frame.orbit(to).all(|Cell { row, column }| row.abs().max(column.abs()) <= plane.radius)
        && origin.with(Bounds::around(frame.orbit(to))).size().fits(plane.limit)
}

/// The cells that were met. Place 0 stands for all the others.
struct Nodes {
    places: Window<u32>,
    list: Vec<Node>,
}

impl Nodes {
    fn get(&self, cell: Cell) -> &Node {
        &self.list[self.places.get(cell).unwrap_or(0) as usize]
    }

    fn at(&mut self, cell: Cell) -> &mut Node {
        let place = self.places.slot(cell).expect("a viable move's images lie in the window");
        if *place == 0 {
            *place = self.list.len() as u32;
            self.list.push(Node::default());
        }
        &mut self.list[*place as usize]
    }
}
