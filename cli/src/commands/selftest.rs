//! `selftest`: checks every search, on every kernel of this CPU, against known counts.

use crate::failure::Failure;
use knightloop_search::{Kernel, count};
use knightloop_shared::Method::{Algorithm1, Algorithm2, Burnside, Doubling, Orbits, Simpath, Sweep};
use knightloop_shared::{Column, Counts, Description, Method, Problem, Run, Tally};
use std::io::Write;

/// A problem as a ledger's header states it, its answer, and the searches that must give that.
struct Case {
    length: u32,
    leaper: &'static str,
    board: &'static str,
    equivalence: &'static str,
    options: &'static str,
    expected: Counts,
    /// Each method, and its column if it does not serve both.
    searches: &'static [(Method, Option<Column>)],
    /// Whether the plain code takes only a moment.
    is_small: bool,
}

const CYCLES: Option<Column> = Some(Column::Cycles);
const UNCROSSED: Option<Column> = Some(Column::Uncrossed);

const fn cycles(length: u32, cycles: u128, uncrossed: u128) -> Case {
    Case {
        length,
        leaper: "1,2",
        board: "",
        equivalence: "symmetry",
        options: "",
        expected: Counts::new(cycles, uncrossed),
        searches: &[(Algorithm2, None), (Burnside, None), (Doubling, CYCLES)],
        is_small: length <= 10,
    }
}

/// The paper's Table 4 with its misprint at k=12 corrected, OEIS A266549, and values from `reference/`.
const CASES: &[Case] = &[
    cycles(4, 3, 3),
    cycles(6, 25, 13),
    cycles(8, 480, 178),
    cycles(10, 12_000, 3_034),
    cycles(12, 350_286, 64_877),
    cycles(14, 10_780_549, 1_503_790),
    Case { leaper: "0,1", is_small: true, ..cycles(20, 10_479, 10_479) },
    Case { searches: &[(Algorithm1, None), (Sweep, UNCROSSED)], ..cycles(8, 480, 178) },
    Case { searches: &[(Sweep, UNCROSSED)], ..cycles(12, 350_286, 64_877) },
    Case { options: "symmetry=C2", searches: &[(Orbits, None)], ..cycles(10, 206, 121) },
    Case { options: "symmetry=C2", searches: &[(Orbits, None)], ..cycles(16, 36_425, 14_372) },
    Case {
        options: "open",
        searches: &[(Algorithm1, None), (Algorithm2, None), (Doubling, CYCLES), (Sweep, UNCROSSED)],
        ..cycles(4, 28, 27)
    },
    Case { options: "open", searches: &[(Algorithm1, None), (Doubling, CYCLES)], ..cycles(7, 8_005, 6_064) },
    // Open paths are joined with vectors only from 12 cells on.
    Case {
        options: "open",
        equivalence: "translation",
        searches: &[(Algorithm2, None)],
        ..cycles(12, 889_295_956, 409_536_604)
    },
    Case {
        board: "5x5",
        equivalence: "none",
        searches: &[(Algorithm1, None), (Sweep, CYCLES), (Simpath, None)],
        ..cycles(8, 892, 29)
    },
    Case {
        board: "4x7",
        equivalence: "none",
        options: "open,magic=columns",
        searches: &[(Algorithm1, None), (Algorithm2, None)],
        ..cycles(28, 18, 0)
    },
];

/// Check every search, on every kernel that this CPU has, against known counts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop selftest")]
pub struct Selftest {}

impl Selftest {
    pub fn run(self) -> Result<(), Failure> {
        let mut out = std::io::stdout();
        let mut wrong = 0;
        for kernel in Kernel::available() {
            let faults = faults(kernel, CASES)?;
            wrong += faults.len();
            writeln!(
                out,
                "{}: {}",
                kernel.description(),
                if faults.is_empty() { "ok".into() } else { format!("WRONG: {}", faults.join("; ")) }
            )?;
        }
        writeln!(out, "auto is {}", Kernel::auto())?;
        if wrong == 0 {
            Ok(())
        } else {
            Err(Failure::RunTime(format!("{wrong} count(s) are wrong; do not use this machine")))
        }
    }
}

impl Case {
    fn runs(&self) -> Result<Vec<Run>, Failure> {
        let description = Description {
            length: self.length,
            leaper: self.leaper.into(),
            board: self.board.into(),
            equivalence: self.equivalence.into(),
            by: String::new(),
            method: String::new(),
            plan: 0,
        };
        let problem = Problem::parse(&description, self.options).map_err(Failure::run_time)?;
        let run = |&(method, only): &(Method, Option<Column>)| {
            Ok(Run::new(only.map_or(problem, |column| problem.column(column)), Some(method))?)
        };
        self.searches.iter().map(run).collect()
    }
}

fn faults(kernel: Kernel, cases: &[Case]) -> Result<Vec<String>, Failure> {
    let mut faults = Vec::new();
    for case in cases.iter().filter(|case| kernel != Kernel::REFERENCE || case.is_small) {
        for run in case.runs()? {
            let expected = Tally::of_amounts(case.expected.into()).keeping(run.problem().only);
            match count(&run, kernel) {
                Ok(tally) if tally == expected => {}
                Ok(tally) => faults.push(format!("{run} gives {tally}")),
                Err(error) => faults.push(format!("{run}: {error}")),
            }
        }
    }
    Ok(faults)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn a_count_that_differs_from_the_expected_one_is_a_fault() {
        let wrong = Case { searches: &[(Algorithm2, None), (Doubling, CYCLES)], ..cycles(6, 25, 12) };
        assert_eq!(faults(Kernel::PORTABLE, &[wrong]).unwrap(), ["k=6 (algorithm2) gives 25 cycles, 13 uncrossed"]);
    }

    #[test]
    fn every_method_that_searches_has_a_case() {
        let tested: BTreeSet<Method> = CASES.iter().flat_map(|case| case.searches).map(|search| search.0).collect();
        assert_eq!(tested, Method::ALL.iter().copied().filter(|&method| method != Method::Argument).collect());
    }
}
