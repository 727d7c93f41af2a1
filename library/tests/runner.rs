//! The runner: its answers, its storage, its limit on memory, and stopping it.

use knightloop::ledger::Ledger;
use knightloop::{Audit, CountError, Counts, Length, Method, Problem, Request, Runner, Slice};

fn request(lengths: &[u32]) -> Request {
    Request::new(lengths.iter().map(|&length| Problem::new(Length::new(length).unwrap())).collect())
}

fn totals(runner: &Runner, request: Request) -> Vec<Counts> {
    runner.count(request, |_| ()).unwrap().iter().map(|answer| Counts::try_from(&answer.tally.sum()).unwrap()).collect()
}

#[test]
fn answers_come_in_the_order_of_the_request() {
    let expected = [Counts::new(12_000, 3034), Counts::new(3, 3), Counts::new(480, 178)];
    assert_eq!(totals(&Runner::new(), request(&[10, 4, 8])), expected);
    assert_eq!(totals(&Runner::new(), request(&[])), []);
}

#[test]
fn a_stored_answer_needs_no_work_and_its_directory_is_free_again() {
    let directory = tempfile::tempdir().unwrap();
    let mut runner = Runner::new();
    runner.state = Some(directory.path().join("state"));
    let first = totals(&runner, request(&[8]));
    runner.memory = Some(1);
    assert_eq!(totals(&runner, request(&[8])), first);
}

#[test]
fn a_job_that_is_too_large_is_refused_before_anything_is_made() {
    let directory = tempfile::tempdir().unwrap();
    let mut runner = Runner::new();
    runner.state = Some(directory.path().join("state"));
    runner.memory = Some(1000);
    let refusal = runner.count(request(&[16]), |_| ());
    assert!(matches!(refusal, Err(CountError::Memory { needed: 1001.., allowed: 1000, .. })), "{refusal:?}");
    assert_eq!(directory.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_count_that_is_stopped_keeps_its_results_and_has_no_answer() {
    let directory = tempfile::tempdir().unwrap();
    let mut runner = Runner::new();
    runner.ledger = Some(directory.path().join("ledger"));
    runner.threads = 1.try_into().unwrap();
    let mut long = request(&[18]);
    long.method = Some(Method::Algorithm2);
    let ended = runner.count(long.clone(), |progress| {
        if progress.done > 0 {
            runner.stop.stop();
        }
    });
    assert!(matches!(ended, Err(CountError::Stopped)), "{ended:?}");
    assert!(matches!(runner.prepare(long.clone()), Err(CountError::Stopped)));
    runner.stop = Default::default();
    let share = runner.prepare(long).unwrap().request().held[0].1;
    assert!(0.0 < share && share < 1.0, "{share}");
}

#[test]
fn shards_have_no_answers_and_their_ledger_has_the_whole() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("ledger");
    let mut runner = Runner::new();
    runner.ledger = Some(path.clone());
    for index in 0..2 {
        runner.shard = Some(Slice::new(index, 2).unwrap());
        assert_eq!(totals(&runner, request(&[8])), []);
    }
    let answers = Audit::of(&Ledger::read(&[path]).unwrap()).answers().unwrap();
    assert_eq!(answers[0].tally.sum(), Counts::new(480, 178).into());
}
