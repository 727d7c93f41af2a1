//! A tour that has been checked against the definition, whatever built it.

use super::error::TourError;
use super::request::TourRequest;
use crate::per_cell::{PerCell, rank, room_for};
use crate::stop::unwind_if_stopped;
use knightloop_shared::Cell;

/// A path through every cell of a shape, kept in a byte a cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tour {
    first: Cell,
    moves: Vec<Cell>,
    ranks: Vec<u8>,
}

impl Tour {
    /// The request's waypoints must have been checked.
    pub(crate) fn checked(request: &TourRequest, mut cells: impl Iterator<Item = Cell>) -> Result<Self, TourError> {
        let TourRequest { shape, leaper, waypoints, .. } = request;
        let board = shape.board();
        let moves = leaper.moves();
        let is_start = |&first: &Cell| shape.contains(first) && waypoints.from.is_none_or(|from| from == first);
        let first = cells.next().filter(is_start).ok_or(TourError::Check(1))?;
        let mut is_barred = PerCell::new(board, false)?;
        shape.holes().iter().chain([&first]).for_each(|&cell| is_barred[cell] = true);
        let is_given = |a: Cell, b: Cell| waypoints.through.binary_search(&[a.min(b), a.max(b)]).is_ok();
        let mut given_moves = 0;
        let mut ranks = room_for(board)?;
        let mut last = first;
        for cell in cells {
            match rank(&moves, cell - last) {
                Some(rank) if board.contains(cell) && !is_barred[cell] => ranks.push(rank as u8),
                _ => return Err(TourError::Check(ranks.len() + 2)),
            }
            if ranks.len() % (1 << 16) == 0 {
                unwind_if_stopped();
            }
            given_moves += usize::from(!waypoints.through.is_empty() && is_given(last, cell));
            is_barred[cell] = true;
            last = cell;
        }
        given_moves += usize::from(!request.is_open() && is_given(last, first));
        let ends_well = waypoints.to.map_or(request.open || leaper.is_move(first - last), |to| to == last);
        if ranks.len() + 1 == shape.area() as usize && ends_well && given_moves == waypoints.through.len() {
            Ok(Self { first, moves, ranks })
        } else {
            Err(TourError::Check(ranks.len() + 1))
        }
    }

    /// The cells in the order of the tour. A closed tour does not repeat its first.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> + '_ {
        let mut cell = self.first;
        (0..self.ranks.len() + 1).map(move |made| {
            if made > 0 {
                cell = cell + self.moves[usize::from(self.ranks[made - 1])];
            }
            cell
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use knightloop_shared::{Board, Leaper, Shape};

    #[test]
    fn the_check_refuses_each_way_of_not_being_a_tour() {
        let mut problem = TourRequest::new(Board::new(2, 3).unwrap().into());
        problem.leaper = Leaper::WAZIR;
        let check = |problem: &TourRequest, numbers: &[u32]| {
            Tour::checked(problem, numbers.iter().map(|&number| Cell::from_number(number, 3))).err()
        };
        assert_eq!(check(&problem, &[1, 2, 3, 6, 5, 4]), None);
        assert_eq!(check(&problem, &[1, 2, 3, 4, 5, 6]), Some(TourError::Check(4)), "not a move");
        assert_eq!(check(&problem, &[1, 2, 3, 2, 5, 4]), Some(TourError::Check(4)), "a repeat");
        assert_eq!(check(&problem, &[1, 2, 5, 8, 7, 4]), Some(TourError::Check(4)), "off the board");
        assert_eq!(check(&problem, &[1, 2, 5, 4]), Some(TourError::Check(4)), "too short");
        assert_eq!(check(&problem, &[1, 4, 5, 2, 3, 6]), Some(TourError::Check(6)), "not closed");
        let mut given = problem.clone();
        given.waypoints.through = vec![[Cell::new(0, 1), Cell::new(1, 1)]];
        assert_eq!(check(&given, &[1, 2, 3, 6, 5, 4]), Some(TourError::Check(6)), "without a given move");
        given.waypoints.to = Some(Cell::new(1, 2));
        assert_eq!(check(&given, &[1, 4, 5, 2, 3, 6]), None);
        assert_eq!(check(&given, &[6, 3, 2, 5, 4, 1]), Some(TourError::Check(6)), "another end");
        given.shape = Shape::new(given.shape.board(), [Cell::new(1, 0)]);
        assert_eq!(check(&given, &[1, 4, 5, 2, 3, 6]), Some(TourError::Check(2)), "in a hole");
        problem.waypoints.from = Some(Cell::new(0, 1));
        assert_eq!(check(&problem, &[1, 2, 3, 6, 5, 4]), Some(TourError::Check(1)), "another start");
    }
}
