//! What `auto` chooses, and what runs are said to cost.

use crate::table;
use knightloop_search::{Kernel, estimate, expected_seconds, price, questions};
use knightloop_shared::{Description, EdgeList, Method, Problem, Query, Request, Run};
use std::collections::BTreeSet;

/// A request for a length or a range, with options as a ledger writes them.
fn request(lengths: &str, leaper: &str, board: &str, equivalence: &str, options: &str) -> Request {
    let (first, last) = lengths.split_once("..").unwrap_or((lengths, lengths));
    let problem = |length| {
        let [leaper, board, equivalence, by, method] = [leaper, board, equivalence, "", ""].map(String::from);
        Problem::parse(&Description { length, leaper, board, equivalence, by, method, plan: 1 }, options).unwrap()
    };
    let lengths = first.parse::<u32>().unwrap()..=last.parse().unwrap();
    Request::new(lengths.filter(|length| options.contains("open") || length % 2 == 0).map(problem).collect())
}

fn runs(request: &Request) -> BTreeSet<Run> {
    questions(request).unwrap().into_iter().flat_map(|question| question.runs).collect()
}

fn methods(request: &Request) -> Vec<Method> {
    runs(request).iter().map(Run::method).collect()
}

#[test]
fn shards_choose_as_the_release_did() {
    for row in table("released-choices.tsv") {
        let mut request = request(&row[0], &row[1], &row[2], &row[3], &row[4]);
        request.sharded = true;
        request.double_check = row[5] == "twice";
        let name = |run: &Run| {
            assert_eq!(run.plan_version(), 1);
            format!("{}{}", run.method(), run.problem().only.map(|only| format!("/{only}")).unwrap_or_default())
        };
        let mut names: Vec<String> = runs(&request).iter().map(name).collect();
        names.dedup();
        assert_eq!(names.join(" "), row[6], "{row:?}");
    }
}

#[test]
fn long_magic_tours_are_joined_and_their_search_is_priced_in_days() {
    let request = request("96", "1,2", "4x24", "symmetry", "open,magic=both,only=cycles");
    assert_eq!(methods(&request), [Method::Algorithm2]);
    let days = expected_seconds(&Run::new(request.problems[0], Some(Method::Algorithm1)).unwrap()) / 86_400.0;
    assert!((3.0..300.0).contains(&days), "{days}");
}

#[test]
fn all_the_paths_of_a_sparse_or_narrow_board_are_one_sweep() {
    // The centre has no move, so an argument answers for the tours.
    let sparse = request("2..49", "3,4", "7x7", "none", "open,only=cycles");
    assert_eq!(methods(&sparse), [Method::Argument, Method::Sweep]);
    assert_eq!(methods(&request("2..256", "0,1", "1x256", "symmetry", "open")), [Method::Sweep]);
}

#[test]
fn a_sweep_that_is_too_wide_to_probe_loses_to_doubling() {
    let request = request("12", "7,8", "60x60", "none", "shape=:1830:,open,only=cycles");
    assert_eq!(methods(&request), [Method::Doubling]);
}

#[test]
fn the_prices_of_a_runs_jobs_add_up_to_its_own() {
    for request in [request("22", "1,2", "", "symmetry", ""), request("64", "1,2", "8x8", "symmetry", "only=cycles")] {
        for run in runs(&request) {
            let (total, jobs) = (price(&run).total(), price(&run).of_jobs(&run.plan()));
            let seconds: f64 = jobs.iter().map(|job| job.seconds).sum();
            assert!((seconds / total.seconds - 1.0).abs() < 0.01, "{run}: {seconds} and {total:?}");
            assert_eq!(jobs.iter().map(|job| job.bytes).max(), Some(total.bytes), "{run}");
        }
    }
}

#[test]
fn no_slice_is_estimated_to_take_longer_than_its_run() {
    let run = runs(&request("600", "1,2", "6x100", "none", "only=cycles")).pop_first().unwrap();
    let cost = estimate(&run, Kernel::auto()).unwrap();
    assert!(cost.jobs == 1 && (0.99..=1.0).contains(&(cost.longest_slice_seconds / cost.core_seconds)), "{cost:?}");
}

#[test]
fn the_names_of_a_dense_graphs_nodes_hardly_change_its_sweep() {
    let kings_board = |factor: i32| {
        let moves = (0..64).flat_map(|from| (0..from).map(move |to| [from, to]));
        let moves = moves.filter(|[a, b]: &[i32; 2]| (a / 8 - b / 8).abs() <= 1 && (a % 8 - b % 8).abs() <= 1);
        let mut query = Query::default();
        query.graph = Some(EdgeList::new(moves.map(|edge| edge.map(|cell| (factor * cell % 67).to_string()))).unwrap());
        expected_seconds(&Run::new(query.problems().unwrap()[0], Some(Method::Sweep)).unwrap())
    };
    for factor in [7, 24, 41, 58] {
        assert!(kings_board(factor) < 3.0 * kings_board(1), "{factor}");
    }
}

#[test]
fn a_long_leaper_is_priced_by_a_fair_sample_of_its_starts() {
    let run = Run::new(request("12", "5,6", "", "symmetry", "").problems[0], Some(Method::Algorithm2)).unwrap();
    let share = price(&run).jobs() / run.plan().len() as f64;
    assert!(share != 1.0 && (0.7..1.4).contains(&share), "{share}");
}
