//! Solving and setting puzzles, against the plain search.

use super::backtracking::{plain_tours, random_shape, request};
use knightloop_search::{PuzzleSetter, Stop, TourError, TourRequest, count_completions, solve};
use knightloop_shared::{Cell, Puzzle, Reason};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;

fn completions<'a>(tours: &'a [Vec<Cell>], clues: &[(Cell, u32)]) -> Vec<&'a Vec<Cell>> {
    tours.iter().filter(|tour| clues.iter().all(|&(cell, number)| tour[number as usize - 1] == cell)).collect()
}

fn puzzle(request: &TourRequest, clues: Vec<(Cell, u32)>) -> Puzzle {
    Puzzle::new(request.shape.clone(), clues, request.leaper, request.open).unwrap()
}

#[test]
fn random_puzzles_have_the_completions_that_the_plain_search_finds() {
    let random = &mut Random::seed_from_u64(2);
    let mut outcomes = [0; 3];
    for _ in 0..200 {
        let request = random_shape(random, 16);
        let tours = plain_tours(&request, request.shape.cells());
        for _ in 0..8 {
            let mut cells = tours.choose(random).cloned().unwrap_or_else(|| request.shape.cells().collect());
            if random.random_ratio(1, 3) {
                cells.partial_shuffle(random, 3);
            }
            let numbers: Vec<(Cell, u32)> = cells.into_iter().zip(1..).collect();
            let given = random.random_range(0..5);
            let puzzle = puzzle(&request, numbers.choose_multiple(random, given).copied().collect());
            let expected = completions(&tours, puzzle.clues());
            assert_eq!(count_completions(&puzzle, &Stop::default()), Ok(expected.len() as u64), "{puzzle:?}");
            match solve(&puzzle, &Stop::default()) {
                Ok(solution) => {
                    assert!(expected.contains(&&solution.tour.cells().collect()), "{puzzle:?}");
                    assert_eq!(solution.is_only, Some(expected.len() == 1), "{puzzle:?}");
                }
                Err(error) => assert!(expected.is_empty() && matches!(error, TourError::None(_)), "{puzzle:?}"),
            }
            outcomes[expected.len().min(2)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}

#[test]
fn an_empty_board_has_a_completion_for_each_numbering_of_each_tour() {
    for (board, open, numberings) in [("5x5", true, 2 * 864), ("6x6", false, 72 * 9862), ("3x10", false, 60 * 16)] {
        let empty = puzzle(&request(board, "", "1,2", open), Vec::new());
        assert_eq!(count_completions(&empty, &Stop::default()), Ok(numberings));
    }
}

#[test]
fn a_puzzle_that_is_set_has_one_completion_and_needs_every_number() {
    for request in
        [request("4x5", "", "1,2", true), request("5x5", "a1", "1,2", false), request("4x4", "", "0,1", false)]
    {
        let tours = plain_tours(&request, request.shape.cells().take(if request.open { 99 } else { 1 }));
        let shifted = |tour: &Vec<Cell>, by: usize| [&tour[by..], &tour[..by]].concat();
        let shifts = if request.open { 1 } else { tours[0].len() };
        let tours: Vec<_> = tours.iter().flat_map(|tour| (0..shifts).map(|by| shifted(tour, by))).collect();
        let mut setter = PuzzleSetter::new(request.shape.clone(), request.leaper, request.open, 3);
        for _ in 0..20 {
            let set = setter.set(0, &Stop::default()).unwrap();
            assert_eq!(completions(&tours, set.puzzle.clues()), [&set.answer.cells().collect::<Vec<_>>()]);
            for &(dropped, _) in set.puzzle.clues() {
                assert!(completions(&tours, set.puzzle.keeping(|cell, _| cell != dropped).clues()).len() > 1);
            }
        }
    }
}

/// A set of numbers takes several words there, and the places cross from one word to the next.
#[test]
fn on_a_large_board_the_numbers_rule_out_no_completion() {
    let request = request("12x14", "", "1,2", false);
    let set = PuzzleSetter::new(request.shape.clone(), request.leaper, false, 1).set(80, &Stop::default()).unwrap();
    assert_eq!(set.puzzle.clues().len(), 80);
    assert_eq!(solve(&set.puzzle, &Stop::default()).unwrap().tour, set.answer);
    let cells: Vec<Cell> = set.answer.cells().collect();
    let clues = |numbers: std::ops::Range<usize>| numbers.map(|at| (cells[at], at as u32 + 1)).collect::<Vec<_>>();
    let gap = puzzle(&request, [clues(0..110), clues(140..168)].concat());
    let mut inside = request.clone();
    inside.shape = knightloop_shared::Shape::new(request.shape.board(), [&cells[..109], &cells[141..]].concat());
    inside.waypoints.to = Some(cells[140]);
    let expected = plain_tours(&inside, [cells[109]].into_iter()).len();
    assert_eq!(count_completions(&gap, &Stop::default()), Ok(expected as u64));
}

#[test]
fn the_move_that_lost_a_tour_is_the_first_that_no_tour_starts_with() {
    let random = &mut Random::seed_from_u64(3);
    let request = request("4x5", "", "1,2", true);
    let tours = plain_tours(&request, [Cell::ORIGIN].into_iter());
    for _ in 0..100 {
        let mut path = tours.choose(random).unwrap()[..random.random_range(1..15)].to_vec();
        while let Some(&(next, _)) = request.next_moves(&path).choose(random) {
            path.push(next);
        }
        let lost = (1..path.len()).find(|&moves| !tours.iter().any(|tour| tour.starts_with(&path[..=moves])));
        let puzzle = Puzzle::from_first_cells(request.shape.clone(), &path, request.leaper, true).unwrap();
        match solve(&puzzle, &Stop::default()) {
            Err(TourError::None(Reason::Lost { moves, is_first: true, .. })) => assert_eq!(Some(moves), lost),
            solved => assert!(solved.is_ok() && lost.is_none(), "{path:?}: {solved:?}"),
        }
    }
}
