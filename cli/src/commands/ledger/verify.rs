//! `ledger verify`: what ledgers prove.

use super::files::{read, refuse};
use super::machine::Machine;
use super::sources;
use crate::answers::{Output, run_with_jobs};
use crate::failure::Failure;
use crate::logging;
use crate::options::{By, Compute, Memory, fraction, seconds};
use knightloop_coordinator::ledger::Fault;
use knightloop_coordinator::{Answer, Audit, RecomputeError};
use knightloop_shared::Problem;
use std::path::PathBuf;
use std::time::Duration;

/// Check ledgers, and print the result that they prove
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop ledger verify shard-*.jsonl --recompute 0.01")]
pub struct Verify {
    /// The ledgers
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Compute this random share of each run's jobs again, from 0 to 1
    #[arg(long, value_name = "FRACTION", default_value = "0", allow_negative_numbers = true, value_parser = fraction)]
    recompute: f64,
    /// Draw that share only from the jobs that took at most this long
    #[arg(long, value_name = "SECONDS", requires = "recompute", allow_negative_numbers = true, value_parser = seconds(0.0))]
    quicker_than: Option<Duration>,
    #[command(flatten)]
    compute: Compute,
    #[command(flatten)]
    memory: Memory,
    /// Print a line for each job; any other breakdown is the run's own
    #[arg(long, value_enum)]
    by: Option<By>,
    #[command(flatten)]
    output: Output,
}

impl Verify {
    pub fn run(self) -> Result<(), Failure> {
        let audit = Audit::of(&read(&self.files)?);
        let (problems, by_job) = (audit.problems(), self.by == Some(By::Job));
        if let Some(by) = self.by.and_then(By::breakdown)
            && let Some(problem) = problems.iter().find(|problem| problem.by != Some(by))
        {
            return Err(Failure::BadInput(format!("{problem} was not counted --by {by}")));
        }
        self.output.printer(&problems, by_job)?;
        let (answers, faults) = match audit.answers() {
            Ok(answers) => (answers, Vec::new()),
            Err(faults) => (audit.established(), faults),
        };
        let printed = self.print(&audit, &answers, &faults);
        if faults.is_empty() {
            return printed;
        }
        // Whatever became of the output, the faults are named and the status is 1.
        _ = printed.map_err(Failure::report);
        Err(refuse(&faults, "the ledger does not verify"))
    }

    /// Prints the results that are established, once the jobs that are computed again have agreed.
    fn print(&self, audit: &Audit, answers: &[Answer], faults: &[Fault]) -> Result<(), Failure> {
        let by_job = self.by == Some(By::Job);
        let problems: Vec<Problem> = answers.iter().map(|answer| answer.problem).collect();
        // A row says which problem it answers whenever the ledger has several kinds.
        let mut printer = self.output.printer(&audit.problems(), by_job)?.with_sources();
        answers.iter().filter(|_| by_job).try_for_each(|answer| run_with_jobs(answer).map(drop))?;
        self.output.printer(&problems, by_job)?.check_gaps()?;
        if faults.is_empty() {
            audit.unfinished().iter().for_each(|fault| tracing::warn!("{fault}; that run is left out"));
        }
        // Where only the totals are at fault, the wrong job says more than they do.
        let is_of_totals = |fault: &Fault| matches!(fault, Fault::Disagreement(_) | Fault::Inconsistent(..));
        if !answers.is_empty() || faults.iter().all(is_of_totals) {
            self.recompute(audit)?;
        }
        for answer in answers {
            printer.print(answer, |run| audit.outcome(run))?;
        }
        answers.iter().for_each(|answer| logging::note(&sources::in_words(answer)));
        Ok(())
    }

    fn recompute(&self, audit: &Audit) -> Result<(), Failure> {
        if self.recompute > 0.0 {
            let recomputed =
                audit.recompute(self.recompute, self.quicker_than, &Machine::new(&self.compute, &self.memory)?);
            let count = recomputed.map_err(|error| match error {
                RecomputeError::NothingDrawn => Failure::RunTime(format!("{error}; raise --quicker-than")),
                other => Failure::run_time(other),
            })?;
            logging::note(&format!("recomputed {count} job(s), and each agrees"));
        }
        Ok(())
    }
}
