//! The path of a figure, closed or open, and the facts that are drawn or said about it.

use knightloop_paths::crossing::{self, Segment};
use knightloop_paths::{Cell, Cycle, Group, Leaper, Path, Shape, Sums};

#[derive(Debug, Clone, PartialEq, Eq)]
enum Ends {
    Closed(Cycle),
    Open(Path),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Route {
    ends: Ends,
    /// The board's top left cell.
    origin: Cell,
    pub crossings: u32,
    /// Whether it visits every cell of its shape.
    pub is_tour: bool,
    has_holes: bool,
}

impl Route {
    pub fn closed(cycle: Cycle, origin: Cell, shape: &Shape) -> Self {
        Self::new(cycle.crossings(), cycle.cells().len(), Ends::Closed(cycle), origin, shape)
    }

    pub fn open(path: Path, origin: Cell, shape: &Shape) -> Self {
        Self::new(path.crossings(), path.cells().len(), Ends::Open(path), origin, shape)
    }

    fn new(crossings: u32, length: usize, ends: Ends, origin: Cell, shape: &Shape) -> Self {
        Self { ends, origin, crossings, is_tour: length == shape.area() as usize, has_holes: !shape.holes().is_empty() }
    }

    /// The sums of its move numbers along the lines, if it is a tour of a whole rectangle.
    pub fn sums(&self) -> Option<Sums> {
        (self.is_tour && !self.has_holes).then(|| Sums::of(self.given()))
    }

    pub fn is_closed(&self) -> bool {
        matches!(self.ends, Ends::Closed(_))
    }

    pub fn could_close(&self) -> bool {
        matches!(&self.ends, Ends::Open(path) if path.closes() && path.cells().len() > 2)
    }

    pub fn length(&self) -> usize {
        self.given().len()
    }

    fn given(&self) -> &[Cell] {
        match &self.ends {
            Ends::Closed(cycle) => cycle.cells(),
            Ends::Open(path) => path.cells(),
        }
    }

    /// The cells, counted from the board's corner.
    pub fn cells(&self) -> Vec<Cell> {
        self.given().iter().map(|&cell| cell - self.origin).collect()
    }

    pub fn crossing_moves(&self) -> impl Iterator<Item = (Segment, Segment)> {
        let cells = self.cells();
        let closing = self.is_closed().then(|| (cells[cells.len() - 1], cells[0]));
        crossing::among(crossing::moves(&cells).chain(closing).collect())
    }

    pub fn leaper(&self) -> Leaper {
        match &self.ends {
            Ends::Closed(cycle) => cycle.leaper(),
            Ends::Open(path) => path.leaper(),
        }
    }

    pub fn group(&self) -> Group {
        match &self.ends {
            Ends::Closed(cycle) => cycle.group(),
            Ends::Open(path) => path.group(),
        }
    }

    pub fn minimal_sequence(&self) -> Vec<u64> {
        match &self.ends {
            Ends::Closed(cycle) => cycle.minimal().numbers(),
            Ends::Open(path) => path.minimal().numbers(),
        }
    }
}
