//! `selftest`: checks every kernel of this CPU against known counts.

use crate::failure::Failure;
use knightloop_search::{Kernel, count};
use knightloop_shared::{Column, Counts, Leaper, Length, Method, Problem, Run, Tally};
use std::io::Write;

/// The paper's Table 4 with its misprint at k=12 corrected, and OEIS A266549.
const EXPECTED: [(Leaper, u32, Counts); 7] = [
    (Leaper::KNIGHT, 4, Counts::new(3, 3)),
    (Leaper::KNIGHT, 6, Counts::new(25, 13)),
    (Leaper::KNIGHT, 8, Counts::new(480, 178)),
    (Leaper::KNIGHT, 10, Counts::new(12_000, 3_034)),
    (Leaper::KNIGHT, 12, Counts::new(350_286, 64_877)),
    (Leaper::KNIGHT, 14, Counts::new(10_780_549, 1_503_790)),
    (Leaper::WAZIR, 20, Counts::new(10_479, 10_479)),
];
/// The methods whose code differs by kernel, and the column that each serves if not both.
const METHODS: [(Method, Option<Column>); 3] =
    [(Method::Algorithm2, None), (Method::Burnside, None), (Method::Doubling, Some(Column::Cycles))];
/// The plain code takes seconds for more cycles than this.
const MOST_FOR_PLAIN_CODE: u128 = 12_000;

/// Check every kernel that this CPU has against known counts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop selftest")]
pub struct Selftest {}

impl Selftest {
    pub fn run(self) -> Result<(), Failure> {
        let (mut out, mut wrong) = (std::io::stdout(), 0);
        for kernel in Kernel::available() {
            let faults = faults(kernel, &EXPECTED)?;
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

fn faults(kernel: Kernel, expected: &[(Leaper, u32, Counts)]) -> Result<Vec<String>, Failure> {
    let mut faults = Vec::new();
    for &(leaper, length, expected) in
        expected.iter().filter(|case| kernel != Kernel::REFERENCE || case.2.cycles <= MOST_FOR_PLAIN_CODE)
    {
        let mut problem = Problem::new(Length::new(length).map_err(Failure::run_time)?);
        problem.leaper = leaper;
        for (method, only) in METHODS {
            let part = only.map_or(problem, |column| problem.column(column));
            let (run, expected) = (Run::new(part, Some(method))?, Tally::of_amounts(expected.into()).keeping(only));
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

    #[test]
    fn a_count_that_differs_from_the_expected_one_is_a_fault() {
        let found = faults(Kernel::PORTABLE, &[(Leaper::KNIGHT, 6, Counts::new(25, 12))]).unwrap();
        assert_eq!(
            found,
            ["k=6 (algorithm2) gives 25 cycles, 13 uncrossed", "k=6 (burnside) gives 25 cycles, 13 uncrossed"]
        );
    }
}
