//! The wish for one tour of any shape, and what its colours say of it.

use knightloop_shared::{Cell, Leaper, Reason, Shape, TourProblem, Waypoints};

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

fn colour(cell: Cell) -> bool {
    (cell.row + cell.column) % 2 != 0
}

/// Every move changes this. It is the colour, or for a piece that keeps its colour, whether the row is odd.
pub(crate) fn sides(leaper: Leaper) -> fn(Cell) -> bool {
    if colour(leaper.moves()[0]) { colour } else { |cell| cell.row % 2 != 0 }
}

/// [`sides`], in words.
pub(crate) fn alternation(leaper: Leaper) -> &'static str {
    if colour(leaper.moves()[0]) {
        "each move changes the colour"
    } else {
        "with the rows coloured light and dark in turn, each move changes the colour"
    }
}

impl TourRequest {
    /// A closed knight's tour.
    pub fn new(shape: Shape) -> Self {
        Self { shape, leaper: Leaper::KNIGHT, open: false, waypoints: Waypoints::default() }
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
        starts.filter_map(|from| self.on_board(from).why_none()).next().or_else(|| self.colours())
    }

    fn colours(&self) -> Option<Reason> {
        let board = self.shape.board();
        let holes = |is_odd: fn(Cell) -> bool| self.shape.holes().iter().filter(|&&hole| is_odd(hole)).count() as u32;
        let mut odd = board.area() / 2 - holes(colour);
        let side = sides(self.leaper);
        if !colour(self.leaper.moves()[0]) {
            if 0 < odd && odd < self.shape.area() {
                return Some(Reason::OneColour);
            }
            odd = board.rows() / 2 * board.columns() - holes(side);
        }
        let even = self.shape.area() - odd;
        let rule = alternation(self.leaper);
        if odd.abs_diff(even) > u32::from(self.is_open()) {
            return Some(Reason::Colours { rule, open: self.is_open(), more: odd.max(even), fewer: odd.min(even) });
        }
        let name = |cell| self.shape.square(cell);
        match self.ends()[..] {
            [from, to] if odd == even && side(from) == side(to) => Some(Reason::SameColour(rule, name(from), name(to))),
            _ if odd == even => None,
            ref ends => {
                ends.iter().find(|&&end| side(end) != (odd > even)).map(|&end| Reason::RareColour(rule, name(end)))
            }
        }
    }
}
