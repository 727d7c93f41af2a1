//! Which runs a request gets.

use knightloop_shared::{Board, Column, Length, Method, Problem, Question, Request, Run};

fn problem(k: u32, board: &str) -> Problem {
    let mut problem = Problem::new(Length::new(k).unwrap());
    problem.board = board.parse().ok();
    problem
}

fn ask(problems: &[Problem], change: impl Fn(&mut Request)) -> Vec<Question> {
    let mut request = Request::new(problems.to_vec());
    change(&mut request);
    request.questions(|run| run.micros() / 1e6).unwrap()
}

fn methods(problem: Problem, change: impl Fn(&mut Request)) -> Vec<Method> {
    ask(&[problem], change)[0].runs.iter().map(Run::method).collect()
}

#[test]
fn the_papers_lengths_use_the_papers_algorithm() {
    assert_eq!(methods(problem(16, ""), |_| {}), [Method::Algorithm2]);
    assert_eq!(methods(problem(16, ""), |request| request.double_check = true), [Method::Algorithm2, Method::Burnside]);
}

#[test]
fn auto_takes_the_cheapest_way_to_both_columns() {
    let (request, prices) = (Request::new(vec![problem(26, "")]), [1.0, 9.0]);
    for (doubling, expected) in
        prices.into_iter().zip([vec![Method::Burnside, Method::Doubling], vec![Method::Burnside]])
    {
        let seconds = |run: &Run| match (run.method(), run.problem().only) {
            (Method::Burnside, None) => 10.0,
            (Method::Burnside, _) => 6.0,
            (Method::Doubling, _) => doubling,
            _ => 100.0,
        };
        let runs = request.questions(seconds).unwrap().remove(0).runs;
        assert_eq!(runs.iter().map(Run::method).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_double_check_has_two_independent_runs_for_each_column() {
    let mut split = problem(20, "");
    split.by = "symmetry".parse().ok();
    for problem in [problem(26, ""), problem(30, "5x6"), split] {
        let runs = ask(&[problem], |request| request.double_check = true).remove(0).runs;
        for column in Column::ALL {
            let own: Vec<&Run> = runs.iter().filter(|run| run.problem().implies(&problem.column(column))).collect();
            assert!(own.len() == 2 && own[0].is_independent_of(own[1]), "{problem}: {runs:?}");
        }
    }
}

#[test]
fn the_papers_two_algorithms_do_not_confirm_each_other() {
    let mut request = Request::new(vec![problem(10, "")]);
    (request.problems[0].by, request.double_check) = ("crossings".parse().ok(), true);
    let refusal = request.questions(|_| 1.0).unwrap_err().to_string();
    assert!(refusal.contains("two independent methods") && !refusal.contains("--"), "{refusal}");
}

#[test]
fn shards_jobs_and_stored_runs_choose_as_released_and_name_the_cheaper_way() {
    let changes: [fn(&mut Request); 3] = [
        |request| request.sharded = true,
        |request| request.by_job = true,
        |request| request.held = vec![(Run::new(request.problems[0], Some(Method::Algorithm2)).unwrap(), 0.5)],
    ];
    for change in changes {
        let question = ask(&[problem(24, "")], change).remove(0);
        assert_eq!(question.runs, [Run::new(question.problem, Some(Method::Algorithm2)).unwrap()]);
        assert!(question.advice.is_some_and(|advice| advice.seconds > 3600.0));
    }
    assert_eq!(ask(&[problem(24, "")], |_| {})[0].advice, None);
}

#[test]
fn of_two_stored_runs_the_one_that_is_done_is_taken() {
    let run = |method| Run::new(problem(20, ""), Some(method)).unwrap();
    let held =
        |request: &mut Request| request.held = vec![(run(Method::Burnside), 0.1), (run(Method::Algorithm2), 1.0)];
    assert_eq!(methods(problem(20, ""), held), [Method::Algorithm2]);
}

#[test]
fn released_workers_get_what_they_know() {
    let runs = ask(&[problem(26, "")], |request| request.for_released_workers = true).remove(0).runs;
    assert_eq!(runs, [Run::new(problem(26, ""), Some(Method::Burnside)).unwrap()]);
    assert!(runs[0].is_released());
}

#[test]
fn a_range_of_lengths_on_a_board_is_one_sweep() {
    let problems: Vec<Problem> = (2..=20).map(|half| problem(2 * half, "5x8").column(Column::Cycles)).collect();
    for method in [None, Some(Method::Sweep)] {
        let questions = ask(&problems, |request| request.method = method);
        assert!(questions.iter().all(|question| question.runs == questions[0].runs), "{questions:?}");
        assert_eq!(questions[0].runs.iter().map(Run::method).collect::<Vec<_>>(), [Method::Sweep]);
    }
}

/// The closed tours of a board, by the sweep or by Algorithm 1 at these prices.
fn tours_at(board: &str, [sweep, search]: [f64; 2], change: impl Fn(&mut Request)) -> Result<Question, String> {
    let area = board.parse::<Board>().unwrap().area();
    let mut request = Request::new(vec![problem(area, board).column(Column::Cycles)]);
    request.refuses_hopeless = true;
    change(&mut request);
    let seconds = |run: &Run| if run.method() == Method::Sweep { sweep } else { search };
    request.questions(seconds).map(|mut questions| questions.remove(0)).map_err(|error| error.to_string())
}

const YEAR: f64 = 365.25 * 86_400.0;

#[test]
fn a_method_that_fits_comes_first_and_the_quicker_one_is_named() {
    let question = tours_at("8x8", [10.0, 1000.0], |request| request.memory = Some(50_000_000)).unwrap();
    assert_eq!(question.runs[0].method(), Method::Algorithm1);
    assert_eq!(question.advice.unwrap().runs[0].method(), Method::Sweep);
    for change in [
        |request: &mut Request| request.memory = Some(2 << 30),
        |request: &mut Request| {
            (request.memory, request.sharded) = (Some(50_000_000), true);
        },
    ] {
        assert_eq!(tours_at("8x8", [10.0, 1000.0], change).unwrap().runs[0].method(), Method::Sweep);
    }
}

#[test]
fn hopeless_work_is_refused_with_the_nearest_method_and_a_way_to_insist() {
    let small = |request: &mut Request| request.memory = Some(50_000_000);
    let refusal = tours_at("8x8", [240.0, 20_000.0 * YEAR], small).unwrap_err();
    let parts = ["reach: sweep would take about 4.0 min", "there is 50.0 MB", "20000 years", "use `method algorithm1`"];
    assert!(parts.iter().all(|part| refusal.contains(part)), "{refusal}");
    assert!(tours_at("8x8", [240.0, 9000.0 * YEAR], small).is_ok());
    assert!(
        tours_at("8x8", [1e60, 1e50], |_| {}).unwrap_err().contains("reach: algorithm1 would take about 10^43 years")
    );
}

#[test]
fn a_named_method_a_double_check_a_shard_and_a_stored_run_are_never_hopeless() {
    let changes: [fn(&mut Request); 5] = [
        |request| request.method = Some(Method::Algorithm1),
        |request| request.double_check = true,
        |request| request.sharded = true,
        |request| request.held = vec![(Run::new(request.problems[0], Some(Method::Sweep)).unwrap(), 0.0)],
        |request| request.refuses_hopeless = false,
    ];
    assert!(changes.into_iter().all(|change| tours_at("8x8", [1e60, 1e50], change).is_ok()));
}
