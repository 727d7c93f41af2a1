//! The wish for one tour of any shape.

use knightloop_shared::{Cell, Leaper, Place, Reason, Shape, Task, TourProblem, Waypoints, colours};

/// The wish for one tour: a path through every cell of a shape, perhaps with given ends and moves.
///
/// ```
/// use knightloop_search::{Stop, TourMethod, TourRequest};
/// use knightloop_shared::{Shape, Waypoints};
///
/// let mut request = TourRequest::new(Shape::without("8x8".parse()?, "d4 e4")?);
/// request.waypoints = Waypoints::parse(&request.shape, request.leaper, Some("a1"), Some("h1"), &["b4 d5"])?;
/// let tour = request.find(TourMethod::Auto, 0, &Stop::default())?;
/// assert_eq!(tour.cells().len(), 62);
/// assert_eq!(tour.cells().last(), request.waypoints.to);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TourRequest {
    /// The cells to cover.
    pub shape: Shape,
    /// The piece that moves.
    pub leaper: Leaper,
    /// Whether the last cell need not be a move from the first. A given last cell implies it.
    pub open: bool,
    /// The first cell, the last cell and the moves to make, as far as they matter.
    pub waypoints: Waypoints,
}

impl From<TourProblem> for TourRequest {
    fn from(problem: TourProblem) -> Self {
        let waypoints = Waypoints { from: problem.from, ..Waypoints::default() };
        Self { shape: problem.board.into(), leaper: problem.leaper, open: problem.open, waypoints }
    }
}

impl TourRequest {
    /// A closed knight's tour.
    pub fn new(shape: Shape) -> Self {
        Self { shape, leaper: Leaper::KNIGHT, open: false, waypoints: Waypoints::default() }
    }

    /// The wish for one of the tours among which those of `task` are.
    pub(crate) fn of(task: &Task) -> Option<Self> {
        let (shape, waypoints) = match task.place {
            _ if !task.is_tour() => return None,
            Place::Rectangle(board) => (board.into(), Waypoints::default()),
            Place::Shape(region) => (region.shape.clone(), region.waypoints()),
            Place::Plane | Place::Rectangles(..) | Place::Graph(_) => return None,
        };
        Some(Self { shape, leaper: task.leaper, open: task.is_open(), waypoints })
    }

    /// Whether the tour need not close.
    pub fn is_open(&self) -> bool {
        self.open || self.waypoints.to.is_some()
    }

    /// The given ends. A closed tour has none.
    pub(crate) fn ends(&self) -> Vec<Cell> {
        [self.waypoints.from, self.waypoints.to].into_iter().flatten().filter(|_| self.is_open()).collect()
    }

    /// The same wish for the whole board, with no more given than a start.
    pub(super) fn on_board(&self, from: Option<Cell>) -> TourProblem {
        let mut problem = TourProblem::new(self.shape.board());
        problem.leaper = self.leaper;
        problem.open = self.is_open();
        problem.from = from;
        problem
    }

    /// An argument that there is no such tour, in no time on any board.
    pub(crate) fn argument(&self) -> Option<Reason> {
        let least = if self.is_open() { 2 } else { 4 };
        if (self.shape.area() as usize) < least {
            return Some(Reason::TooFewCells(least));
        }
        let starts = [self.waypoints.from, self.waypoints.to].into_iter().filter(|_| self.shape.holes().is_empty());
        starts
            .filter_map(|from| self.on_board(from).why_none())
            .next()
            .or_else(|| colours::why_no_tour(&self.shape, self.leaper, self.is_open(), &self.ends()))
    }
}
