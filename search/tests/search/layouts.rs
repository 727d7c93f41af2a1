//! Shapes, ends, given moves and graphs, against a brute force and published values.

use super::brute_force::Case;
use knightloop_search::{Kernel, count};
use knightloop_shared::{Amounts, Cell, Column, Counts, EdgeList, Equivalence, Method, Problem, Query, Run, Sizes};
use std::collections::BTreeSet;

fn counted(problem: Problem, kernel: Kernel) -> Amounts {
    counted_by(Method::Sweep, problem, kernel)
}

fn counted_by(method: Method, problem: Problem, kernel: Kernel) -> Amounts {
    let run = Run::new(problem, Some(method)).or_else(|_| Run::new(problem, Some(Method::Argument)));
    count(&run.unwrap(), kernel).unwrap().sum()
}

/// Checks all lengths, the tours and some single lengths, given one path of each class. Returns how many there are.
fn check(case: &Case, classes: &[&Vec<Cell>], kernel: Kernel) -> usize {
    let longest = classes.iter().map(|path| path.len() as u32).max().unwrap_or(4);
    for lengths in [Some(Sizes::All), None, Some(Sizes::One(longest)), Some(Sizes::Range(4, 6))] {
        let mut query = case.query.clone();
        query.lengths = lengths;
        for problem in query.problems().unwrap() {
            let own = || classes.iter().filter(|path| problem.all_lengths || path.len() == problem.length.get());
            let counts =
                Counts::new(own().count() as u128, own().filter(|path| case.is_uncrossed(path)).count() as u128);
            let expected =
                if query.graph.is_some() { Amounts::of(Column::Cycles, counts.cycles) } else { counts.into() };
            assert_eq!(counted(problem, kernel), expected, "{problem}, {}", problem.options());
            assert_eq!(counted_by(Method::Simpath, problem, kernel), expected, "{problem}, {}", problem.options());
            assert!(knightloop_search::why_none(&problem).is_none() || own().count() == 0, "{problem}");
            let run = Run::new(problem, None).unwrap();
            assert_eq!(Run::parse(&run.describe(), &run.options()), Ok(run));
            assert!(
                run.plan_version() == 2 || run.method() == Method::Simpath,
                "a released worker could be given {run}"
            );
        }
    }
    classes.len()
}

/// The plain sweep goes in reading order, which is slow for the long leapers on their larger boards.
fn kernel(case: &Case, seed: u64) -> Kernel {
    if seed.is_multiple_of(4) && case.cells.len() <= 16 { Kernel::REFERENCE } else { Kernel::auto() }
}

#[test]
fn the_placements_and_classes_of_random_shapes_are_those_of_a_brute_force() {
    let mut merged = 0;
    for seed in 0..160 {
        let mut case = Case::shape(seed);
        let paths = case.paths();
        let placements = check(&case, &paths.iter().collect::<Vec<_>>(), kernel(&case, seed));
        case.query.equivalence = Some(Equivalence::Symmetry);
        let class_of = case.classifier();
        let mut met = BTreeSet::new();
        let classes: Vec<_> = paths.iter().filter(|path| met.insert(class_of(path))).collect();
        merged += usize::from(check(&case, &classes, kernel(&case, seed)) < placements);
    }
    assert!(merged > 40, "{merged}");
}

#[test]
fn the_paths_of_random_graphs_are_those_of_a_brute_force() {
    let has_paths = |&seed: &u64| {
        let case = Case::graph(seed);
        check(&case, &case.paths().iter().collect::<Vec<_>>(), kernel(&case, seed)) > 0
    };
    assert!((0..200).filter(has_paths).count() > 120);
}

fn cycles(query: &Query) -> String {
    let problem = query.problems().unwrap()[0].column(Column::Cycles);
    counted(problem, Kernel::auto()).cycles.unwrap().to_string()
}

#[test]
fn paths_between_opposite_corners_are_as_published() {
    // A212715, A007764 and A001184.
    for (leaper, side, lengths, expected) in [
        ("1,2", 5, Some(Sizes::All), "88920"),
        ("1,2", 6, Some(Sizes::All), "752404294"),
        ("0,1", 12, Some(Sizes::All), "182413291514248049241470885236"),
        ("0,1", 9, None, "2688307514"),
    ] {
        let mut query = Query::default();
        query.leaper = leaper.parse().ok();
        query.board = format!("{side}x{side}").parse().ok();
        query.lengths = lengths;
        query.from = Some("0,0".into());
        query.to = Some(format!("{0},{0}", side - 1));
        assert_eq!(cycles(&query), expected);
    }
}

#[test]
fn kings_and_tori_are_as_published_whatever_their_nodes_are_called() {
    // A140519 and A222199.
    let king = [(0, 1), (1, 0), (1, 1), (1, -1)];
    for (side, steps, wraps, expected) in [(7, &king[..], false, "1622043117414624"), (6, &king[..2], true, "3273360")]
    {
        let name = |row: i32, column: i32| ((row % side * side + column % side) * 7919 % 10007).to_string();
        let cells = (0..side).flat_map(|row| (0..side).map(move |column| (row, column)));
        let moves =
            cells.flat_map(|(row, column)| steps.iter().map(move |step| (row, column, row + step.0, column + step.1)));
        let edges = moves.filter(|&(_, _, row, column)| wraps || (row < side && (0..side).contains(&column)));
        let mut query = Query::default();
        query.graph = EdgeList::new(edges.map(|(a, b, c, d)| [name(a, b), name(c, d)])).ok();
        assert_eq!(cycles(&query), expected);
    }
}
