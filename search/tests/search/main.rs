//! The searches, against reference values and against each other.

mod boxes;
mod brute_force;
mod doubling;
mod families;
mod independence;
mod kernels;
mod layouts;
mod listing;
mod longest;
mod open_joins;
mod open_paths;
mod orbits;
mod prices;
mod published;
mod solving;
mod sweep;
mod swept_lists;
mod tours;

use knightloop_search::{Kernel, count};
use knightloop_shared::{Counts, Method, Overflow, Problem, Run, Tally};

fn reference(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../reference/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn table(name: &str) -> Vec<Vec<String>> {
    let rows: Vec<Vec<String>> =
        reference(name).lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

/// The problem that a length and some options of the command line state.
fn problem(length: impl ToString, options: &str) -> Problem {
    let mut problem = Problem::new(length.to_string().parse().unwrap());
    for option in options.split_whitespace().collect::<Vec<_>>().chunks(2) {
        match option[0] {
            "--leaper" => problem.leaper = option[1].parse().unwrap(),
            "--board" => problem.board = Some(option[1].parse().unwrap()),
            "--equivalence" => problem.equivalence = option[1].parse().unwrap(),
            "--by" => problem.by = Some(option[1].parse().unwrap()),
            other => panic!("{other}"),
        }
    }
    problem
}

fn tally(problem: Problem, method: Option<Method>) -> Tally {
    count(&Run::new(problem, method).unwrap(), Kernel::auto()).unwrap()
}

fn counts(cycles: &str, uncrossed: &str) -> Counts {
    Counts::new(cycles.parse().unwrap(), if uncrossed.is_empty() { 0 } else { uncrossed.parse().unwrap() })
}

trait Summed {
    /// Both columns, over all classes.
    fn counts(&self) -> Result<Counts, Overflow>;
}

impl Summed for Tally {
    fn counts(&self) -> Result<Counts, Overflow> {
        (&self.sum()).try_into()
    }
}
