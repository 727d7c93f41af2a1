//! The plain search, one step at a time. It is the reference for `backtrack`, and shows a student how a search runs.

use super::request::TourRequest;
use crate::per_cell::{PerCell, neighbours};
use foldhash::HashSet;
use knightloop_shared::Cell;

/// The order in which the plain search tries the moves from a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MoveOrder {
    /// By the cell that they reach, row by row.
    Reading,
    /// Those with the fewest ways on first. The steps before the first [`Step::Back`] are Warnsdorff's rule alone.
    Warnsdorff,
}

/// What the plain search does next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// It moves on to this cell.
    Forward(Cell),
    /// It takes the last move back.
    Back,
    /// The path is now a tour.
    Tour,
}

impl TourRequest {
    /// The cells to which `path` can move on, each with its *ways on*: the unvisited cells a move from it.
    pub fn next_moves(&self, path: &[Cell]) -> Vec<(Cell, usize)> {
        path.last()
            .map(|&end| self.moves_from(end, &self.leaper.moves(), &path.iter().copied().collect()))
            .unwrap_or_default()
    }

    fn moves_from(&self, end: Cell, moves: &[Cell], visited: &HashSet<Cell>) -> Vec<(Cell, usize)> {
        let unvisited = |cell: Cell| {
            let reached = moves.iter().map(move |&step| cell + step);
            reached.filter(|next| self.shape.contains(*next) && !visited.contains(next))
        };
        unvisited(end).map(|next| (next, unvisited(next).count())).collect()
    }

    /// Tries every way to go on from the path `first`, lazily. It may take for ever, so take only some steps.
    ///
    /// ```
    /// use knightloop_search::{MoveOrder, Step, TourRequest};
    /// use knightloop_shared::{Board, Cell};
    ///
    /// let mut request = TourRequest::new(Board::new(3, 4)?.into());
    /// request.open = true;
    /// let steps = request.steps(&[Cell::ORIGIN], MoveOrder::Reading).take(10_000);
    /// assert_eq!(steps.filter(|&step| step == Step::Tour).count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn steps(&self, first: &[Cell], order: MoveOrder) -> impl Iterator<Item = Step> + use<'_> {
        let leaps = self.leaper.moves();
        let mut path = first.to_vec();
        let mut visited: HashSet<Cell> = path.iter().copied().collect();
        // For each cell from the last of `first` on, the moves that are still to be tried.
        let mut untried: Vec<Vec<(Cell, usize)>> = Vec::new();
        let mut has_arrived = true;
        std::iter::from_fn(move || {
            if std::mem::take(&mut has_arrived) {
                let mut moves = self.moves_from(*path.last()?, &leaps, &visited);
                if order == MoveOrder::Warnsdorff {
                    moves.sort_by_key(|&(_, ways_on)| ways_on);
                }
                moves.reverse();
                untried.push(moves);
                if self.is_met_by(&path) {
                    return Some(Step::Tour);
                }
            }
            if let Some((next, _)) = untried.last_mut()?.pop() {
                path.push(next);
                visited.insert(next);
                has_arrived = true;
                return Some(Step::Forward(next));
            }
            untried.pop();
            untried.last()?;
            visited.remove(&path.pop()?);
            Some(Step::Back)
        })
    }

    fn is_met_by(&self, path: &[Cell]) -> bool {
        let ends = [path[0], path[path.len() - 1]];
        let closes = !self.is_open() && path.len() >= 4 && self.leaper.is_move(ends[0] - ends[1]);
        let is_made = |pair: &[Cell; 2]| {
            let is_this = |made: &[Cell]| made.contains(&pair[0]) && made.contains(&pair[1]);
            path.windows(2).any(is_this) || (closes && is_this(&ends))
        };
        path.len() == self.shape.area() as usize
            && (closes || (self.is_open() && path.len() >= 2))
            && self.waypoints.from.is_none_or(|from| from == ends[0])
            && self.waypoints.to.is_none_or(|to| to == ends[1])
            && self.waypoints.through.iter().all(is_made)
    }

    /// The first move of `path`, from 1, that does not go to a cell with the fewest ways on.
    pub fn first_move_against_warnsdorff(&self, mut path: impl Iterator<Item = Cell>) -> Option<usize> {
        let board = self.shape.board();
        let moves = self.leaper.moves();
        let mut is_barred = PerCell::new(board, false).ok()?;
        self.shape.holes().iter().for_each(|&hole| is_barred[hole] = true);
        let mut end = path.next().filter(|&first| board.contains(first))?;
        let departure = path.position(|next| {
            is_barred[end] = true;
            let unvisited = |cell| neighbours(board, &moves, cell).filter(|&next| !is_barred[next]);
            let fewest = unvisited(end).map(|cell| unvisited(cell).count()).min();
            end = next;
            !board.contains(next) || fewest != Some(unvisited(next).count())
        });
        departure.map(|made| made + 1)
    }
}
