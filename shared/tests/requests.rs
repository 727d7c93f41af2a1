//! Which runs a request gets.

use knightloop_shared::{Column, Length, Method, Problem, Question, Request, Run};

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
