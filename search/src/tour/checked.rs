//! A tour that has been checked against the definition, whatever built it.

use super::error::TourError;
use crate::per_cell::{PerCell, rank, room_for};
use knightloop_shared::{Cell, TourProblem};

/// A path through every cell of a board, kept in a byte a cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tour {
    first: Cell,
    moves: Vec<Cell>,
    ranks: Vec<u8>,
}

impl Tour {
    pub(super) fn checked(problem: &TourProblem, mut cells: impl Iterator<Item = Cell>) -> Result<Self, TourError> {
        let (board, moves) = (problem.board, problem.leaper.moves());
        let is_start = |&first: &Cell| board.contains(first) && problem.from.is_none_or(|from| from == first);
        let first = cells.next().filter(is_start).ok_or(TourError::Check(1))?;
        let (mut visited, mut ranks, mut last) = (PerCell::new(board, false)?, room_for(board)?, first);
        visited[first] = true;
        for cell in cells {
            match rank(&moves, cell - last) {
                Some(rank) if board.contains(cell) && !visited[cell] => ranks.push(rank as u8),
                _ => return Err(TourError::Check(ranks.len() + 2)),
            }
            (visited[cell], last) = (true, cell);
        }
        if ranks.len() + 1 == board.area() as usize && (problem.open || problem.leaper.is_move(first - last)) {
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
    use knightloop_shared::{Board, Leaper};

    #[test]
    fn the_check_refuses_each_way_of_not_being_a_tour() {
        let mut problem = TourProblem::new(Board::new(2, 3).unwrap());
        problem.leaper = Leaper::WAZIR;
        let check = |problem: &TourProblem, numbers: &[u32]| {
            Tour::checked(problem, numbers.iter().map(|&number| Cell::from_number(number, 3))).err()
        };
        assert_eq!(check(&problem, &[1, 2, 3, 6, 5, 4]), None);
        assert_eq!(check(&problem, &[1, 2, 3, 4, 5, 6]), Some(TourError::Check(4)), "not a move");
        assert_eq!(check(&problem, &[1, 2, 3, 2, 5, 4]), Some(TourError::Check(4)), "a repeat");
        assert_eq!(check(&problem, &[1, 2, 5, 8, 7, 4]), Some(TourError::Check(4)), "off the board");
        assert_eq!(check(&problem, &[1, 2, 5, 4]), Some(TourError::Check(4)), "too short");
        assert_eq!(check(&problem, &[1, 4, 5, 2, 3, 6]), Some(TourError::Check(6)), "not closed");
        problem.from = Some(Cell::new(0, 1));
        assert_eq!(check(&problem, &[1, 2, 3, 6, 5, 4]), Some(TourError::Check(1)), "another start");
    }
}
