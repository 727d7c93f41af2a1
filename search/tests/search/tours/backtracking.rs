//! Tours of shapes, with ends and given moves, against the plain search.

use knightloop_search::{MoveOrder, Step, Stop, TourError, TourMethod, TourRequest};
use knightloop_shared::{Board, Cell, Leaper, Shape, Waypoints};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;

pub fn request(board: &str, without: &str, leaper: &str, open: bool) -> TourRequest {
    let mut request = TourRequest::new(Shape::without(Board::parse_large(board).unwrap(), without).unwrap());
    request.leaper = leaper.parse().unwrap();
    request.open = open;
    request
}

/// Every tour from each of `starts`, by the plain search.
pub fn plain_tours(request: &TourRequest, starts: impl Iterator<Item = Cell>) -> Vec<Vec<Cell>> {
    let mut tours = Vec::new();
    for start in starts {
        let mut path = vec![start];
        for step in request.steps(&[start], MoveOrder::Reading) {
            match step {
                Step::Forward(cell) => path.push(cell),
                Step::Back => path.truncate(path.len() - 1),
                Step::Tour => tours.push(path.clone()),
            }
        }
    }
    tours
}

/// The cells of a random path, so that many shapes have a tour, and now and then one more.
pub fn random_shape(random: &mut Random, most_cells: usize) -> TourRequest {
    let &(board, leaper) = [
        ("4x5", "1,2"),
        ("3x7", "1,2"),
        ("5x5", "1,2"),
        ("4x5", "0,1"),
        ("6x6", "1,1"),
        ("6x7", "2,3"),
        ("7x7", "1,3"),
    ]
    .choose(random)
    .unwrap();
    let mut request = request(board, "", leaper, random.random());
    let all: Vec<Cell> = request.shape.cells().collect();
    let mut path = vec![*all.choose(random).unwrap()];
    while let Some(&(next, _)) = request.next_moves(&path).choose(random).filter(|_| path.len() < most_cells) {
        path.push(next);
    }
    let closing = path.iter().rposition(|&cell| request.leaper.is_move(cell - path[0]));
    path.truncate(closing.filter(|_| !request.open).map_or(path.len(), |last| last + 1));
    let extra = random.random_range(0..6usize).saturating_sub(3);
    path.extend(all.choose_multiple(random, extra));
    request.shape = Shape::new(request.shape.board(), all.into_iter().filter(|cell| !path.contains(cell)));
    request
}

/// Whether there is a tour. The plain search checks one that is given.
pub fn is_found(request: &TourRequest, method: TourMethod, seed: u64) -> bool {
    match request.find(method, seed, &Stop::default()) {
        Ok(tour) => {
            let cells: Vec<Cell> = tour.cells().collect();
            knightloop_shared::Path::new(cells.clone(), request.leaper).unwrap();
            assert!(cells.iter().all(|&cell| request.shape.contains(cell)), "{request:?}");
            assert_eq!(request.steps(&cells, MoveOrder::Reading).next(), Some(Step::Tour), "{request:?}");
            true
        }
        Err(TourError::None(_)) => false,
        Err(error) => panic!("{request:?}: {error}"),
    }
}

#[test]
fn a_tour_is_found_exactly_where_the_plain_search_finds_one() {
    let random = &mut Random::seed_from_u64(1);
    let mut found = 0;
    for seed in 0..2000 {
        let mut request = random_shape(random, 15);
        let cells: Vec<Cell> = request.shape.cells().collect();
        let ends = random.random_range(0..3);
        let mut ends = cells.choose_multiple(random, ends).copied();
        request.waypoints.from = ends.next();
        request.waypoints.to = ends.next();
        for _ in 0..random.random_range(0..4) {
            let from = *cells.choose(random).unwrap();
            let to = request.next_moves(&[from]).choose(random).map(|next| next.0);
            request.waypoints.through.extend(to.map(|to| [from, to]));
        }
        let starts = cells.iter().copied().filter(|&cell| request.waypoints.from.is_none_or(|from| from == cell));
        let exists = !plain_tours(&request, starts).is_empty();
        assert_eq!(is_found(&request, TourMethod::Auto, seed), exists, "{request:?}");
        if seed % 40 == 0 {
            assert_eq!(is_found(&request, TourMethod::Warnsdorff, seed), exists, "{request:?}");
        }
        found += usize::from(exists);
    }
    assert!((400..1600).contains(&found), "{found}");
}

#[test]
fn large_shapes_get_tours_for_every_kind_of_piece() {
    let mut ring = request("30x30", "", "1,2", false);
    ring.shape = Shape::new(ring.shape.board(), (0..100).map(|at| Cell::new(10 + at / 10, 10 + at % 10)));
    assert!(is_found(&ring, TourMethod::Auto, 0) && is_found(&ring, TourMethod::Warnsdorff, 0));
    for (board, without, leaper, ends, through) in [
        ("150x150", "a1 b1", "1,2", None, "j10 k12 l14"),
        ("3x400", "", "1,2", None, "z1 aa3"),
        ("4x60", "", "1,2", Some(("e1", "e4")), "z1 aa3"),
        ("40x40", "j10 k10", "0,1", Some(("c3", "t21")), "e5 e6 e7"),
        ("20x20", "", "2,3", Some(("a1", "a20")), "j10 l13"),
    ] {
        let mut request = request(board, without, leaper, false);
        let (from, to) = ends.unzip();
        request.waypoints = Waypoints::parse(&request.shape, request.leaper, from, to, &[through]).unwrap();
        assert!(is_found(&request, TourMethod::Auto, 0), "{board}");
    }
}

#[test]
fn each_kind_of_shape_without_a_tour_gets_its_own_reason() {
    for (picture, leaper, open, from, to, through, words) in [
        ("x.../..../..../...x", "0,1", false, None, None, None, "8 of one colour and 6 of the other"),
        ("..../....", "0,1", true, Some("a1"), Some("c1"), None, "a1 and c1 have the same"),
        ("..../...x", "0,1", true, Some("a2"), None, None, "a2 has the other colour"),
        ("..x../..x..", "0,1", true, None, None, None, "no moves lead from a2 to d2"),
        ("..xx../....../xxxx..", "0,1", false, None, None, None, "would pass"),
        ("...../xx.xx/xx.xx", "0,1", true, None, None, None, "not enough ends"),
        ("..../..../....", "0,1", false, None, None, Some("b3 b2 a2"), "close the path too early"),
        ("..../..../....", "0,1", true, Some("b2"), None, Some("b3 b2 a2"), "too many given moves meet at b2"),
        ("..../..../....", "0,1", false, None, None, Some("a1 a2 b2 b1 a1"), "close a loop"),
        ("x../...", "1,1", true, None, None, None, "keeps its colour"),
    ] {
        let mut request = TourRequest::new(Shape::from_picture(&picture.replace('/', "\n"), None, None).unwrap());
        request.leaper = leaper.parse::<Leaper>().unwrap();
        request.open = open;
        request.waypoints = Waypoints::parse(&request.shape, request.leaper, from, to, through.as_slice()).unwrap();
        let reason = request.find(TourMethod::Auto, 0, &Stop::default()).unwrap_err().to_string();
        assert!(reason.contains(words), "{picture}: {reason}");
    }
}

#[test]
fn a_search_that_is_told_to_stop_says_so() {
    let stop = Stop::default();
    stop.stop();
    assert_eq!(request("8x8", "", "1,2", false).find(TourMethod::Auto, 0, &stop), Err(TourError::Stopped));
}

#[test]
fn the_next_moves_come_with_their_ways_on() {
    let request = request("5x5", "c3", "1,2", true);
    let path = [Cell::ORIGIN, Cell::new(1, 2)];
    let moves = [((0, 4), 1), ((2, 0), 3), ((2, 4), 3), ((3, 1), 3), ((3, 3), 3)];
    assert_eq!(request.next_moves(&path), moves.map(|((row, column), ways)| (Cell::new(row, column), ways)));
    let rule = request.steps(&path, MoveOrder::Warnsdorff).next();
    assert_eq!(rule, Some(Step::Forward(Cell::new(0, 4))));
    assert_eq!(request.first_move_against_warnsdorff(path.into_iter().chain([Cell::new(0, 4)])), None);
    assert_eq!(request.first_move_against_warnsdorff(path.into_iter().chain([Cell::new(2, 0)])), Some(2));
}
