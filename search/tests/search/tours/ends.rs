//! The knight between any two cells of a rectangle.

use super::backtracking::{is_found, plain_tours, request};
use knightloop_search::TourMethod;
use knightloop_shared::Cell;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;

#[test]
fn exactly_the_cells_that_the_plain_search_joins_are_joined() {
    for board in ["3x4", "3x7", "8x3", "4x5"] {
        let mut request = request(board, "", "1,2", true);
        let cells: Vec<Cell> = request.shape.cells().collect();
        let tours = plain_tours(&request, cells.iter().copied());
        for (&from, &to) in cells.iter().flat_map(|from| cells.iter().map(move |to| (from, to))).filter(|(a, b)| a != b)
        {
            request.waypoints.from = Some(from);
            request.waypoints.to = Some(to);
            let exists = tours.iter().any(|tour| tour[0] == from && tour.last() == Some(&to));
            assert_eq!(is_found(&request, TourMethod::Auto, 0), exists, "{request:?}");
        }
    }
}

/// Past the colours and the inner rows, a long board rules out only a few ends near its short sides.
fn is_barred(rows: i32, columns: i32, from: Cell, to: Cell) -> bool {
    let is_odd = |cell: Cell| (cell.row + cell.column) % 2 == 1;
    let colours_fit = if rows * columns % 2 == 0 { is_odd(from) != is_odd(to) } else { !is_odd(from) && !is_odd(to) };
    let either = |is_bad: &dyn Fn(Cell) -> bool| is_bad(from) || is_bad(to);
    let is_near_side = |cell: Cell| cell.column.min(columns - 1 - cell.column) < 4;
    !colours_fit
        || (rows == 4 && either(&|cell| matches!(cell.row, 1 | 2)))
        || (matches!(rows, 3 | 5) && either(&is_near_side))
}

#[test]
fn random_cells_of_long_and_wide_boards_are_joined() {
    let random = &mut Random::seed_from_u64(1);
    for (rows, columns) in [(3, 70), (3, 71), (4, 71), (5, 70), (5, 71), (6, 71), (7, 71), (41, 45)] {
        let mut request = request(&format!("{rows}x{columns}"), "", "1,2", true);
        for seed in 0..60 {
            let [from, to] = [(); 2].map(|()| Cell::new(random.random_range(0..rows), random.random_range(0..columns)));
            request.waypoints.from = Some(from);
            request.waypoints.to = Some(to);
            assert!(from == to || is_found(&request, TourMethod::Divide, seed) || is_barred(rows, columns, from, to));
        }
    }
}

#[test]
fn boards_too_large_to_search_are_joined_by_dividing_alone() {
    for (board, from, to) in [
        ("3x1400000", (1, 500_001), (0, 900_001)),
        ("1000001x4", (7, 0), (800_000, 0)),
        ("2001x2001", (1, 1999), (1500, 2)),
    ] {
        let mut request = request(board, "", "1,2", true);
        request.waypoints.from = Some(Cell::new(from.0, from.1));
        request.waypoints.to = Some(Cell::new(to.0, to.1));
        let tour = request.find(TourMethod::Divide, 0, &Default::default()).unwrap();
        assert_eq!(tour.cells().len() as u32, request.shape.area());
        assert_eq!(tour.cells().last(), request.waypoints.to);
    }
}
