//! From the options that a user gives to the problems that they state.

use crate::names::quoted;
use crate::{
    BadValue, Board, Boards, Breakdown, Cell, Column, EdgeList, Equivalence, Group, Layout, Leaper, Length, Magic,
    Problem, ProblemError, Shape, ShapeError, Waypoints,
};
use std::fmt::Display;
use std::str::FromStr;

/// K as it was typed. What it may be depends on the rest of the query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sizes {
    /// One number of cells.
    One(u32),
    /// Each from the first to the second.
    Range(u32, u32),
    /// One total over every length.
    All,
}

/// The options of `knightloop count` that state problems.
///
/// ```
/// use knightloop_shared::Query;
///
/// let mut query = Query::default();
/// query.board = Some("5x5".parse()?);
/// query.from = Some("a1".into());
/// query.open = true;
/// assert_eq!(query.problems()?[0].to_string(), "k=25, open, board 5x5, from a1, equivalence none");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// K. Without it, the tours are meant.
    pub lengths: Option<Sizes>,
    /// The piece, if it is not the knight.
    pub leaper: Option<Leaper>,
    /// A whole board, or a range of them.
    pub board: Option<Boards>,
    /// A board with holes, in place of `board`.
    pub shape: Option<Shape>,
    /// A graph, in place of `board`.
    pub graph: Option<EdgeList>,
    /// One end of an open path, or a cell of a cycle.
    pub from: Option<String>,
    /// The other end. It makes the paths open.
    pub to: Option<String>,
    /// Paths whose moves must be made.
    pub through: Vec<String>,
    /// When two paths count as one. The default is `symmetry`, or `none` with holes, ends, given moves or a graph.
    pub equivalence: Option<Equivalence>,
    /// Whether paths need not close.
    pub open: bool,
    /// The sums that a numbered tour must have, if any.
    pub magic: Option<Magic>,
    /// What the count is split by, if anything.
    pub by: Option<Breakdown>,
    /// The one symmetry group that is counted, if not all are.
    pub symmetry: Option<Group>,
    /// The one column that is counted, if not both are.
    pub only: Option<Column>,
}

fn refusal(why: impl Display) -> ProblemError {
    ProblemError::Unsupported(why.to_string())
}

impl Query {
    /// A problem for each board and each length, in that order.
    pub fn problems(&self) -> Result<Vec<Problem>, ProblemError> {
        let layout = self.layout()?;
        let boards: Vec<Option<Board>> = match self.board.filter(|_| layout.is_none()) {
            Some(boards) => boards.each().map(Some).collect(),
            None => vec![None],
        };
        let is_range = self.board.is_some_and(|boards| boards.one().is_none());
        if is_range && matches!(self.lengths, Some(Sizes::Range(..))) {
            return Err(refusal("give a range of lengths or a range of boards, not both"));
        }
        let Self { leaper, equivalence, magic, by, symmetry, only, .. } = *self;
        let mut problems = Vec::new();
        for board in boards {
            let problem = Problem {
                length: Length::of_cells(2).map_err(refusal)?,
                leaper: leaper.unwrap_or(Leaper::KNIGHT),
                board,
                equivalence: equivalence.unwrap_or(if layout.is_some() {
                    Equivalence::None
                } else {
                    Equivalence::Symmetry
                }),
                by,
                open: self.open || self.to.is_some(),
                magic,
                symmetry,
                shortest: None,
                only: only.or(self.graph.as_ref().map(|_| Column::Cycles)),
                layout,
                all_lengths: self.lengths == Some(Sizes::All),
                smallest: None,
            };
            let lengths = self.lengths(&problem, is_range)?;
            problems.extend(lengths.into_iter().map(|length| Problem { length, ..problem }));
        }
        Ok(problems)
    }

    /// The cell that `from` names. The node `n` of a graph is the cell (0, n).
    pub fn start(&self) -> Option<Cell> {
        let from = self.from.as_deref()?;
        if let Some(graph) = &self.graph {
            return graph.node("from", from).ok().map(|node| Cell::new(0, node as i32));
        }
        let shape = self.shape.clone().or_else(|| self.board?.one().map(Shape::from))?;
        Waypoints::parse(&shape, Leaper::KNIGHT, Some(from), None, &self.through[..0]).ok()?.from
    }

    fn layout(&self) -> Result<Option<Layout>, ProblemError> {
        let from = self.from.as_deref();
        let to = self.to.as_deref();
        if from.is_none() && to.is_some() {
            return Err(refusal(ShapeError::EndWithoutStart));
        }
        let shape = match (self.board.map(Boards::one), &self.shape, &self.graph) {
            (None, None, Some(_)) if self.leaper.is_some() => return Err(refusal("a `graph` takes no `leaper`")),
            (None, None, Some(graph)) => {
                return Layout::graph(graph, from, to, &self.through).map(Some).map_err(refusal);
            }
            (None, Some(shape), None) => shape.clone(),
            (_, None, None) if from.is_none() && self.through.is_empty() => return Ok(None),
            (Some(Some(board)), None, None) => board.into(),
            (_, None, None) => {
                return Err(refusal("`from`, `to` and `through` need one `board`, a `shape` or a `graph`"));
            }
            _ => return Err(refusal("give only one of `board`, `shape` and `graph`")),
        };
        let leaper = self.leaper.unwrap_or(Leaper::KNIGHT);
        let waypoints = Waypoints::parse(&shape, leaper, from, to, &self.through).map_err(refusal)?;
        Layout::shape(shape, &waypoints).map(Some).map_err(refusal)
    }

    fn lengths(&self, problem: &Problem, is_range: bool) -> Result<Vec<Length>, ProblemError> {
        let task = problem.task();
        // A graph may have cycles of odd length.
        let takes_odd = task.is_open() || self.graph.is_some();
        let length = if takes_odd { Length::of_cells } else { Length::new };
        let lengths: Result<Vec<Length>, BadValue> = match (self.lengths, task.cells()) {
            (Some(Sizes::One(k)), _) => length(k).map(|length| vec![length]),
            (Some(Sizes::Range(from, to)), _) => (from..=to).filter(|k| takes_odd || k % 2 == 0).map(length).collect(),
            (None, None) => return Err(refusal("give a length <K>, or a `board` for its tours")),
            (Some(Sizes::All), None) => {
                return Err(refusal("all lengths are counted on a `board`, a `shape` or a `graph`"));
            }
            (None, Some(1)) if !is_range => return Err(refusal("a path has at least 2 cells, and this board has one")),
            // No path has fewer cells, so the count is 0.
            (None | Some(Sizes::All), Some(1)) => length(if takes_odd { 2 } else { 4 }).map(|length| vec![length]),
            (None | Some(Sizes::All), Some(cells)) => Length::of_cells(cells).map(|length| vec![length]),
        };
        let lengths = lengths.map_err(refusal)?;
        let is_too_long = |k: &&Length| k.get() > Length::MAX_JOINED.max(task.cells().unwrap_or(0) as usize);
        match (self.lengths, lengths.last().filter(is_too_long)) {
            (Some(Sizes::Range(from, to)), _) if lengths.is_empty() => {
                Err(refusal(format!("the range {from}..{to} holds no {}length", if takes_odd { "" } else { "even " })))
            }
            (_, Some(&k)) if !is_range => Err(refusal(k.too_long())),
            _ => Ok(lengths),
        }
    }
}

impl FromStr for Sizes {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        match text.split_once("..").map(|(from, to)| (from.parse(), to.trim_start_matches('=').parse())) {
            None if text.trim().eq_ignore_ascii_case("all") => Ok(Self::All),
            None => text.trim().parse().or_else(|_| text.parse::<Length>().map(|k| k.get() as u32)).map(Self::One),
            Some((Ok(from), Ok(to))) => Ok(Self::Range(from, to)),
            Some(_) => Err(BadValue(format!("{} is not a range of lengths; write K1..K2, as in 4..16", quoted(text)))),
        }
    }
}
