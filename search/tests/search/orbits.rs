//! The direct search for symmetric paths.

use crate::{Summed, counts, problem, table, tally};
use knightloop_search::{Kernel, compute, count};
use knightloop_shared::{
    Amounts, Breakdown, Cell, Class, Column, CombineError, Counts, Group, Job, Leaper, Length, Method, Path, Problem,
    Run, Slice, Tally, minimality,
};

const ORBITS: Option<Method> = Some(Method::Orbits);

fn symmetric() -> impl Iterator<Item = Group> {
    Group::NAMES[1..].iter().map(|name| name.parse().unwrap())
}

fn of_group(mut problem: Problem, group: Group) -> Problem {
    problem.symmetry = Some(group);
    problem
}

/// The rows of `by symmetry` other than C1, each from a run of its own.
fn each_group(problem: Problem, kernel: Kernel) -> Tally {
    let sum = |group| count(&Run::new(of_group(problem, group), ORBITS).unwrap(), kernel).unwrap().sum();
    symmetric().map(|group| (Class::Symmetry(group), sum(group))).collect()
}

fn without_c1(tally: &Tally) -> Tally {
    let rows = tally.entries().filter(|row| row.0 != Class::Symmetry(Group::C1));
    rows.map(|(class, amounts)| (class, amounts.clone())).collect()
}

#[test]
fn the_classes_by_symmetry_are_the_reference_values() {
    let rows = table("symmetry.tsv");
    for length in ["4", "6", "8", "10", "12"] {
        let own = rows.iter().filter(|row| row[0] == length);
        let expected: Tally = own.map(|row| (row[1].parse().unwrap(), counts(&row[2], &row[3]).into())).collect();
        assert_eq!(tally(problem(length, "--by symmetry"), ORBITS), expected);
    }
}

#[test]
fn both_kernels_agree_with_the_paper_for_any_leaper_board_and_equivalence() {
    let leapers = [(4, "0,1"), (6, "0,1"), (16, "0,1"), (4, "1,1"), (8, "1,1"), (14, "1,1"), (8, "1,3"), (10, "2,3")];
    let boards = [
        (8, "--equivalence translation"),
        (10, "--board 5x6"),
        (12, "--board 7x4 --equivalence translation"),
        (8, "--board 7x7 --equivalence none"),
        (16, "--board 5x5 --equivalence none"),
        (20, "--board 3x10 --equivalence none"),
        (30, "--board 5x6"),
        (16, "--board 4x4 --leaper 0,1"),
        (20, "--board 4x6 --leaper 0,1 --equivalence none"),
    ];
    let leapers = leapers.map(|(length, leaper)| problem(length, &format!("--leaper {leaper}")));
    for problem in leapers.into_iter().chain(boards.map(|(length, options)| problem(length, options))) {
        let mut split = problem;
        split.by = Some(Breakdown::Symmetry);
        let expected = tally(split, None);
        for kernel in [Kernel::auto(), Kernel::REFERENCE] {
            assert_eq!(each_group(problem, kernel), without_c1(&expected), "{problem}");
        }
        if problem.board.is_none() {
            assert_eq!(tally(split, ORBITS), expected, "{problem}");
        }
    }
}

#[test]
fn one_group_has_breakdowns_and_single_columns() {
    for options in ["", "--by box", "--by crossings", "--by symmetry", "--by box --board 6x8 --equivalence none"] {
        for group in [Group::C2, Group::D1Diagonal, Group::D2Axis] {
            let both = of_group(problem(8, options), group);
            for problem in [both, both.column(Column::Cycles), both.column(Column::Uncrossed)] {
                assert_eq!(tally(problem, ORBITS), tally(problem, Some(Method::Algorithm1)), "{problem}");
            }
        }
    }
    assert_eq!(tally(of_group(problem(10, ""), Group::C1), ORBITS).counts(), Ok(Counts::new(11614, 2850)));
}

/// Burnside's terms, from `results/ledgers/knight-20-burnside.jsonl`. Shorter parts have tails too short to
/// turn back.
#[test]
fn joins_count_what_burnside_counts_on_every_back_end_and_in_any_slices() {
    let run = Run::new(problem(20, "--by symmetry"), ORBITS).unwrap();
    let fixed = [("C2", 5_006_904, 1_578_360), ("D1-axis", 1_236_978, 334_736), ("D1-diagonal", 2_628_432, 498_172)];
    for (kernel, slices) in Kernel::available().into_iter().filter(|&kernel| kernel != Kernel::REFERENCE).zip(1..) {
        for (group, cycles, uncrossed) in fixed {
            let job = |slice| Job { term: format!("orbits/{group}").parse().unwrap(), start: 0, end: 0, slice };
            let sums = Slice::all(slices).map(|slice| compute(&run, &job(slice), kernel).unwrap().sum());
            assert_eq!(sums.reduce(|a, b| a.plus(&b)), Some(Counts::new(cycles, uncrossed).into()), "{group}");
        }
    }
}

#[test]
fn a_slice_is_the_same_on_every_kernel() {
    for problem in [problem(12, ""), problem(16, "--board 6x6")] {
        let run = Run::new(of_group(problem, Group::C2), ORBITS).unwrap();
        let job = Job { term: "orbits/C2".parse().unwrap(), start: 0, end: 0, slice: Slice::new(2, 7).unwrap() };
        let [tuned, plain] = [Kernel::auto(), Kernel::REFERENCE].map(|kernel| compute(&run, &job, kernel).unwrap());
        assert!(tuned == plain && tuned.counts().unwrap().cycles > 100, "{tuned} and {plain}");
    }
}

#[test]
fn the_symmetric_tours_of_6x6_are_the_published_ones() {
    let found = each_group(problem(36, "--board 6x6").column(Column::Cycles), Kernel::auto());
    let expected = [(Group::C2, 17u8), (Group::C4, 5)];
    assert_eq!(
        found,
        expected.map(|(group, n)| (Class::Symmetry(group), Amounts::of(Column::Cycles, n))).into_iter().collect()
    );
}

#[test]
#[ignore = "takes ten seconds"]
fn the_symmetric_tours_of_8x8_and_10x10_are_the_published_ones() {
    for (length, board, group, classes) in [(64, "8x8", Group::C2, 608_233), (100, "10x10", Group::C4, 415_902)] {
        let mut tours = of_group(problem(4, &format!("--board {board}")), group);
        tours.length = Length::of_cells(length).unwrap();
        assert_eq!(tally(tours, ORBITS).counts(), Ok(Counts::new(classes, 0)));
    }
}

fn extend(problem: &Problem, cells: &mut Vec<Cell>, classes: &mut Tally) {
    if cells.len() == problem.length.get() {
        let path = Path::new(cells.clone(), problem.leaper).unwrap();
        let corner = path.corner();
        let slid: Vec<Cell> = cells.iter().map(|&cell| cell - corner).collect();
        if let Some(stabiliser) = minimality::open::stabiliser_if_minimal(&slid) {
            let amounts = Amounts::from(Counts::new(1, (path.crossings() == 0).into()));
            let members = problem.multiplicity(path.bounding_box(), stabiliser);
            classes.include(Class::Symmetry(stabiliser.group()), &amounts.times(members.into()));
        }
        return;
    }
    for next in problem.leaper.moves().into_iter().map(|step| cells[cells.len() - 1] + step).collect::<Vec<_>>() {
        if !cells.contains(&next) {
            cells.push(next);
            extend(problem, cells, classes);
            cells.pop();
        }
    }
}

#[test]
fn open_paths_have_the_groups_that_their_definition_gives() {
    for (leaper, longest) in [(Leaper::KNIGHT, 6), (Leaper::WAZIR, 9), ("1,1".parse().unwrap(), 7)] {
        for length in 2..=longest {
            for options in ["", "--board 3x4 --equivalence none"] {
                let (mut open, mut expected) = (problem(4, options), Tally::default());
                (open.leaper, open.length, open.open) = (leaper, Length::of_cells(length).unwrap(), true);
                extend(&open, &mut vec![Cell::ORIGIN], &mut expected);
                for kernel in [Kernel::auto(), Kernel::REFERENCE] {
                    assert_eq!(each_group(open, kernel), without_c1(&expected), "{open}");
                }
            }
        }
    }
}

#[test]
fn open_paths_are_joined_as_they_are_walked() {
    let mut open = of_group(problem(4, ""), Group::D1Diagonal);
    (open.length, open.open) = (Length::of_cells(17).unwrap(), true);
    let joined = tally(open, ORBITS).sum();
    open.by = Some(Breakdown::Box);
    assert!(joined == tally(open, ORBITS).sum() && joined.uncrossed < joined.cycles, "{joined:?}");
}

#[test]
fn a_job_that_is_off_by_one_fails_a_division() {
    let run = Run::new(problem(8, "--by symmetry"), ORBITS).unwrap();
    let jobs: Vec<Job> = run.plan().iter().map(|planned| planned.job).collect();
    let tallies: Vec<Tally> = jobs.iter().map(|job| compute(&run, job, Kernel::auto()).unwrap()).collect();
    for spoilt in 0..jobs.len() {
        let mut tallies = tallies.clone();
        tallies[spoilt].include(Class::Total, &Counts::new(1, 0).into());
        let combined = run.combine(jobs.iter().copied().zip(&tallies));
        assert!(matches!(combined, Err(CombineError::NotDivisible(..))), "{}: {combined:?}", jobs[spoilt]);
    }
}

/// Stored results name these jobs, and shards are cut by their weights.
#[test]
fn the_plan_is_frozen() {
    let mut digest = 0u64;
    for (length, options) in [(8, ""), (24, ""), (26, ""), (32, ""), (28, "--leaper 2,3"), (32, "--board 8x8")] {
        for group in symmetric() {
            let both = of_group(problem(length, options), group);
            for problem in [both, both.column(Column::Cycles), both.column(Column::Uncrossed)] {
                for planned in Run::new(problem, ORBITS).unwrap().plan() {
                    let line = format!("{} {}", planned.job, planned.weight);
                    digest =
                        line.bytes().fold(digest, |digest, byte| digest.wrapping_mul(131).wrapping_add(byte.into()));
                }
            }
        }
    }
    assert_eq!(digest, 4_191_344_567_509_829_003);
}
