//! The sweep of a board, against Algorithm 1, its plain version and published values.

use super::{Summed, table, tally};
use knightloop_search::{Kernel, compute};
use knightloop_shared::{
    Amounts, Board, Class, Column, CombineError, Count, Equivalence, Job, Length, Method, Problem, Request, Run, Slice,
    Tally,
};

const EQUIVALENCES: [Equivalence; 3] = [Equivalence::None, Equivalence::Translation, Equivalence::Symmetry];
/// A published value is checked in every test run if its sweep takes fewer microseconds than this.
const QUICK: f64 = 25e3;
const SLOW: f64 = 100e6;

/// The placed tours of a board.
fn tours(board: &str, open: bool) -> Problem {
    let board: Board = board.parse().unwrap();
    let mut problem = Problem::new(Length::of_cells(board.area()).unwrap());
    (problem.board, problem.open, problem.equivalence) = (Some(board), open, Equivalence::None);
    problem
}

/// Every length up to `longest` that the board has room for.
fn up_to(longest: u32, board: &str, open: bool) -> Problem {
    let mut problem = tours(board, open);
    let longest = longest.min(problem.length.get() as u32);
    problem.length = Length::of_cells(if open { longest } else { longest & !1 }).unwrap();
    problem.shortest = Length::of_cells(if open { 2 } else { 4 }).ok().filter(|&shortest| shortest < problem.length);
    problem
}

fn at(length: u32, mut problem: Problem) -> Problem {
    (problem.length, problem.shortest) = (Length::of_cells(length).unwrap(), None);
    problem
}

fn run(problem: Problem) -> Run {
    Run::new(problem, Some(Method::Sweep)).unwrap()
}

fn swept(problem: Problem) -> Tally {
    tally(problem, Some(Method::Sweep))
}

fn total(tally: &Tally, column: Column) -> String {
    tally.sum().get(column).unwrap_or(&Count::ZERO).to_string()
}

#[test]
fn every_length_of_a_range_agrees_with_algorithm_1_for_each_leaper_and_equivalence() {
    let cases = [
        ("1,2", &["3x3", "2x9", "7x3", "4x4", "5x4", "5x5", "3x8"][..]),
        ("0,1", &["1x6", "2x2", "4x3", "4x4", "5x5", "2x7"]),
        ("1,1", &["3x3", "4x4", "4x7", "5x5", "6x6"]),
        ("1,3", &["4x4", "5x5", "6x4", "5x7"]),
        ("2,3", &["5x5", "4x8", "6x5"]),
        ("1,4", &["5x5", "3x11"]),
    ];
    let mut nonzero = 0;
    for (leaper, board) in cases.iter().flat_map(|(leaper, boards)| boards.iter().map(move |board| (leaper, board))) {
        for (open, equivalence) in [false, true].into_iter().flat_map(|open| EQUIVALENCES.map(|each| (open, each))) {
            let mut range = up_to(if open { 7 } else { 14 }, board, open);
            (range.leaper, range.equivalence) = (leaper.parse().unwrap(), equivalence);
            let all = swept(range);
            let lengths = range.shortest.unwrap_or(range.length).get()..=range.length.get();
            for one in lengths.step_by(if open { 1 } else { 2 }).map(|length| at(length as u32, range)) {
                let expected = tally(one, Some(Method::Algorithm1));
                assert_eq!(range.narrow(&all, &one).as_ref(), Some(&expected), "{one}");
                nonzero += expected.entries().count();
            }
        }
    }
    assert!(nonzero > 500, "{nonzero}");
}

#[test]
fn one_length_and_the_tours_agree_with_algorithm_1() {
    let cases = [
        ("1,2", "4x5", 16..=20),
        ("1,2", "7x3", 18..=21),
        ("1,2", "3x10", 29..=30),
        ("0,1", "4x4", 12..=16),
        ("0,1", "5x3", 12..=15),
        ("1,1", "5x6", 11..=15),
        ("1,3", "6x5", 11..=15),
    ];
    for (leaper, board, lengths) in cases {
        for (length, open) in lengths.flat_map(|k| [(k, true), (k, false)]).filter(|&(k, open)| open || k % 2 == 0) {
            for equivalence in EQUIVALENCES {
                let mut problem = at(length, tours(board, open));
                (problem.leaper, problem.equivalence) = (leaper.parse().unwrap(), equivalence);
                assert_eq!(swept(problem), tally(problem, Some(Method::Algorithm1)), "{problem}");
            }
        }
    }
}

#[test]
fn placements_of_every_length_are_those_found_by_brute_force() {
    for rows in table("placed.tsv").chunk_by(|a, b| a[..3] == b[..3]) {
        let mut range = up_to(u32::MAX, &rows[0][1], rows[0][2] == "open");
        range.only = rows[0][4].is_empty().then_some(Column::Uncrossed);
        let expected = rows.iter().map(|row| [format!("k={}", row[3]), row[4].clone(), row[5].clone()]);
        assert_eq!(swept(range).rows().collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "{range}");
    }
}

#[test]
fn tours_are_those_found_by_brute_force() {
    for row in table("tours.tsv") {
        let found = [false, true].map(|open| total(&swept(tours(&row[0], open)), Column::Cycles));
        assert_eq!(found[..], row[1..3], "{}", row[0]);
    }
}

/// Checks the published values whose sweep is priced within `micros`, and says how many they are.
fn check_published(micros: std::ops::Range<f64>) -> usize {
    let check = |row: &Vec<String>| {
        let (board, length) = row[2].split_once(",k=").map_or((&*row[2], None), |(board, k)| (board, k.parse().ok()));
        let mut problem = match &*row[1] {
            "board-cycles" | "board-paths" => up_to(u32::MAX, board, row[1] == "board-paths"),
            "board-cycles-by-length" => at(length?, tours(board, false)),
            "tours-closed" | "tours-closed-classes" => tours(board, false),
            "tours-open" | "tours-open-classes" => tours(board, true),
            _ => return None,
        };
        problem.only = Some(Column::Cycles);
        problem.equivalence = if row[1].ends_with("classes") { Equivalence::Symmetry } else { Equivalence::None };
        let fits = |run: &Run| run.plan().iter().all(|planned| run.bytes(planned) < 2 << 30);
        Run::new(problem, Some(Method::Sweep)).ok().filter(|run| micros.contains(&run.micros()) && fits(run))?;
        assert_eq!(total(&swept(problem), Column::Cycles), row[3], "{row:?}");
        Some(())
    };
    table("published-boards.tsv")
        .iter()
        .filter(|row| !row[2].split(',').any(|size| size == "1x1"))
        .filter_map(check)
        .count()
}

#[test]
fn published_counts_of_tours_classes_and_all_paths_are_reproduced() {
    let checked = check_published(0.0..QUICK);
    assert!(checked > 150, "{checked}");
}

#[test]
#[ignore = "takes about ten minutes"]
fn the_larger_published_counts_are_reproduced() {
    let checked = check_published(QUICK..SLOW);
    assert!(checked > 50, "{checked}");
}

#[test]
fn counts_past_128_bits_are_exact() {
    // The wazir's tour of three rows has a choice for every two columns.
    let mut problem = tours("3x256", false);
    problem.leaper = "0,1".parse().unwrap();
    assert_eq!(swept(problem).sum().cycles, Some(Count::from(1u8) << 127));
    let long = swept(tours("3x150", false));
    assert!(long.sum().cycles.unwrap().bits() > 128 && long.counts().is_err());
    let job = run(tours("3x150", false)).plan().iter().map(|planned| planned.job).min().unwrap();
    let plain = compute(&run(tours("3x150", false)), &job, Kernel::REFERENCE).unwrap();
    assert_eq!(total(&plain, Column::Cycles), total(&long, Column::Cycles));
}

#[test]
fn the_plain_sweep_gives_every_job_the_same_tally() {
    for (leaper, board, open) in
        [("1,2", "4x5", false), ("1,2", "4x4", true), ("0,1", "3x5", true), ("1,3", "5x5", false)]
    {
        let mut problem = up_to(u32::MAX, board, open);
        (problem.leaper, problem.equivalence) = (leaper.parse().unwrap(), Equivalence::Symmetry);
        for planned in run(problem).plan() {
            let [tuned, plain] =
                [Kernel::auto(), Kernel::REFERENCE].map(|kernel| compute(&run(problem), &planned.job, kernel));
            assert_eq!(tuned.unwrap(), plain.unwrap(), "{problem}: {}", planned.job);
        }
    }
}

#[test]
fn slices_are_as_the_plain_sweep_defines_them_and_add_up_to_the_whole() {
    let cases =
        [(up_to(20, "4x5", false), 4, true), (up_to(16, "4x4", true), 8, true), (tours("6x6", false), 64, false)];
    for (problem, slices, is_small) in cases.into_iter().chain([(tours("5x6", true), 16, false)]) {
        let run = run(problem.column(Column::Cycles));
        let (whole, mut sum) = (run.plan()[0].job, Tally::default());
        for job in Slice::all(slices).map(|slice| Job { slice, ..whole }) {
            let tally = compute(&run, &job, Kernel::auto()).unwrap();
            assert!(!is_small || tally == compute(&run, &job, Kernel::REFERENCE).unwrap(), "{problem}: {job}");
            sum.absorb(&tally);
        }
        assert_eq!(sum, compute(&run, &whole, Kernel::auto()).unwrap(), "{problem}");
        assert!(!run.admits(&Job { slice: Slice::new(0, 3).unwrap(), ..whole }));
    }
}

#[test]
fn a_wrong_tally_fails_burnsides_division_and_a_foreign_column_is_refused() {
    let mut problem = tours("6x6", false);
    problem.equivalence = Equivalence::Symmetry;
    let (run, one) = (run(problem), |column| Amounts::of(column, 1u8));
    let solve = |job| (job, compute(&run, &job, Kernel::auto()).unwrap());
    let mut results: Vec<(Job, Tally)> = run.plan().iter().map(|planned| solve(planned.job)).collect();
    let (job, tally) = results.iter_mut().find(|result| result.0.term.to_string() == "board/identity").unwrap();
    assert!(!run.accepts_for(job, &Tally::of_amounts(one(Column::Uncrossed))));
    tally.include(Class::Total, &one(Column::Cycles));
    let combined = run.combine(results.iter().map(|(job, tally)| (*job, tally)));
    assert!(matches!(combined, Err(CombineError::NotDivisible(_, 8))), "{combined:?}");
}

#[test]
fn the_residues_of_a_large_board_give_its_count_and_a_wrong_one_gives_none() {
    let run = run(tours("8x12", false).column(Column::Cycles));
    let published: Count = "1105420672289849239070962".parse().unwrap();
    // Stored results depend on the moduli, so these may never change.
    let moduli = [1u32, 3, 5, 7, 9, 15].map(|below| (1 << 31) - below);
    let jobs: Vec<Job> = run.plan().iter().map(|planned| planned.job).collect();
    assert_eq!(jobs.len(), moduli.len());
    assert!(!run.admits(&Job { slice: Slice::WHOLE, ..jobs[0] }));
    let combined = |spoiled: Option<&Job>| {
        let residue = |job: &Job| (&published + u8::from(Some(job) == spoiled)) % moduli[job.slice.index() as usize];
        let tallies: Vec<Tally> =
            jobs.iter().map(|job| Tally::of_amounts(Amounts::of(Column::Cycles, residue(job)))).collect();
        run.combine(jobs.iter().copied().zip(&tallies))
    };
    assert_eq!(total(&combined(None).unwrap(), Column::Cycles), published.to_string());
    for job in &jobs {
        assert!(matches!(combined(Some(job)), Err(CombineError::Impossible(_))), "{job}");
    }
}

#[test]
fn a_board_of_any_size_has_a_run_that_says_what_it_needs() {
    let most_bytes = |problem| run(problem).plan().iter().map(|planned| run(problem).bytes(planned)).max().unwrap();
    assert!((800_000_000..1_500_000_000).contains(&most_bytes(tours("7x32", false).column(Column::Cycles))));
    assert!((6_000_000_000..16_000_000_000).contains(&most_bytes(tours("8x12", false).column(Column::Cycles))));
    assert!(most_bytes(tours("10x10", false)) > 1 << 40);
    for problem in [tours("8x8", true), up_to(64, "8x8", false), tours("6x40", false)] {
        assert!(most_bytes(problem) < 2 << 30, "{problem}");
    }
}

#[test]
fn the_cheapest_way_to_a_narrow_or_crowded_board_is_one_sweep() {
    for problems in [
        vec![tours("8x8", false)],
        vec![at(26, tours("3x12", false))],
        (2..=20).map(|half| at(2 * half, tours("5x8", false))).collect(),
    ] {
        let questions = Request::new(problems).questions(knightloop_search::expected_seconds).unwrap();
        let counts_cycles = |run: &&Run| run.problem().has(Column::Cycles);
        let mut runs: Vec<&Run> = questions.iter().flat_map(|question| &question.runs).filter(counts_cycles).collect();
        runs.dedup();
        assert_eq!(runs.iter().map(|run| run.method()).collect::<Vec<_>>(), [Method::Sweep]);
    }
}

#[test]
fn the_sweep_takes_no_other_search_and_neither_definition_of_minimality_nor_of_crossing() {
    for folder in ["src/sweep/board", "../shared/src/method/sweep/board"] {
        let files = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for path in files.map(|file| file.unwrap().path()) {
            let code = std::fs::read_to_string(&path).unwrap();
            let others = ["crossing::", "minimal", "algorithm", "burnside", "doubling", "orbits", "sink"];
            let mut imports = code.split(';').filter_map(|statement| statement.split_once("\nuse "));
            assert!(imports.all(|import| others.iter().all(|other| !import.1.contains(other))), "{path:?}");
        }
    }
}
