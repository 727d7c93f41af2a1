//! `ledger`: export, import, merge and verify, all offline.

use crate::answers::{Output, check_agreement, check_by_job};
use crate::failure::Failure;
use crate::logging;
use crate::options::{By, Compute, fraction, seconds};
use knightloop_coordinator::ledger::{Fault, Ledger};
use knightloop_coordinator::{Checkpoint, Outcome, Snapshot};
use knightloop_search::compute;
use knightloop_shared::{Job, Run, Tally};
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::collections::HashSet;
use std::io::BufWriter;
use std::path::PathBuf;
use std::time::Duration;

const MOST_FAULTS_SHOWN: usize = 50;

/// Export, import, merge and verify ledgers: the checksummed record of every job
#[derive(clap::Subcommand)]
#[command(
    after_help = "Example:\n  knightloop ledger export --state run18 > k18.jsonl && knightloop ledger verify k18.jsonl"
)]
pub enum LedgerCommand {
    /// Print what a state directory holds as a ledger, even while it is in use
    #[command(after_help = "Example:\n  knightloop ledger export --state run18 > k18.jsonl")]
    Export {
        /// The state directory
        #[arg(long, value_name = "DIR")]
        state: PathBuf,
    },
    /// Add ledgers to a state directory, so that a run continues from them
    #[command(after_help = "Example:\n  knightloop ledger import --state run22 partial.jsonl")]
    Import {
        /// The state directory, which is made if need be
        #[arg(long, value_name = "DIR")]
        state: PathBuf,
        /// The ledgers
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// Print several ledgers as one, with each repeated record once
    #[command(after_help = "Example:\n  knightloop ledger merge shard-*.jsonl > k18.jsonl")]
    Merge {
        /// The ledgers
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    Verify(Verify),
}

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
    /// Print a line for each job; any other breakdown is the run's own
    #[arg(long, value_enum)]
    by: Option<By>,
    #[command(flatten)]
    output: Output,
}

impl LedgerCommand {
    pub fn run(self) -> Result<(), Failure> {
        let print = |ledger: &Ledger| ledger.write(BufWriter::new(std::io::stdout().lock()));
        match self {
            Self::Export { state } => {
                let snapshot = Snapshot::read(&state)?;
                warn_of_loss(&snapshot);
                Ok(print(&snapshot.ledger())?)
            }
            Self::Import { state, files } => {
                let added = Checkpoint::import(&state, &read_what_checks(&files)?)?;
                logging::note(&format!("imported {added} new result(s)"));
                Ok(())
            }
            Self::Merge { files } => {
                let ledger = read_what_checks(&files)?;
                print(&ledger)?;
                let faults = ledger.contradictions();
                if faults.is_empty() { Ok(()) } else { Err(refuse(&faults, "the merged ledger will not verify")) }
            }
            Self::Verify(verify) => verify.run(),
        }
    }
}

pub fn warn_of_loss(snapshot: &Snapshot) {
    if snapshot.lost() > 0 {
        tracing::warn!(
            "the store is damaged: {} records are lost, and resuming the run computes them again",
            snapshot.lost()
        );
    }
}

fn read_what_checks(files: &[PathBuf]) -> Result<Ledger, Failure> {
    let ledger = Ledger::read(files)?;
    ledger.damage().iter().take(MOST_FAULTS_SHOWN).for_each(|fault| tracing::warn!("{fault}, and is left out"));
    Ok(ledger)
}

fn refuse(faults: &[Fault], verdict: &str) -> Failure {
    faults.iter().take(MOST_FAULTS_SHOWN).for_each(|fault| logging::error(&fault.to_string()));
    Failure::RunTime(format!("{verdict}: {} fault(s)", faults.len()))
}

impl Verify {
    fn run(self) -> Result<(), Failure> {
        let ledger = Ledger::read(&self.files)?;
        let (runs, by_job) = (ledger.runs().collect::<Vec<_>>(), self.by == Some(By::Job));
        if let Some(by) = self.by.and_then(By::breakdown)
            && let Some(run) = runs.iter().find(|run| run.problem().by != Some(by))
        {
            return Err(Failure::BadInput(format!("{run} was not counted --by {by}")));
        }
        runs.iter().filter(|_| by_job).try_for_each(check_by_job)?;
        let mut printer = self.output.printer(&runs, by_job)?;
        let outcomes = ledger.verify().map_err(|faults| refuse(&faults, "the ledger does not verify"))?;
        if self.recompute > 0.0 {
            self.recompute(&ledger, &outcomes)?;
        }
        let mut problems = outcomes.chunk_by(|one, other| one.run.problem() == other.run.problem());
        problems.clone().try_for_each(check_agreement)?;
        problems.try_for_each(|outcomes| printer.print(outcomes))
    }

    fn recompute(&self, ledger: &Ledger, outcomes: &[Outcome]) -> Result<(), Failure> {
        self.compute.kernel.check()?;
        let quick = ledger
            .records()
            .filter(|record| self.quicker_than.is_none_or(|most| Duration::from_micros(record.cpu_micros) <= most));
        let quick: HashSet<_> = quick.map(|record| (record.run, record.job)).collect();
        let mut drawn: Vec<(&Run, &Job, &Tally)> = Vec::new();
        for Outcome { run, jobs, .. } in outcomes {
            let fingerprint = run.fingerprint();
            let eligible: Vec<_> = jobs.iter().filter(|(job, _)| quick.contains(&(fingerprint, *job))).collect();
            let count = (eligible.len() as f64 * self.recompute).ceil() as usize;
            drawn.extend(eligible.choose_multiple(&mut rand::rng(), count).map(|(job, tally)| (run, job, tally)));
        }
        let check = |&(run, job, recorded): &(&Run, &Job, &Tally)| match compute(run, job, self.compute.kernel)? {
            tally if tally == *recorded => Ok(()),
            tally => Err(Failure::RunTime(format!(
                "{run}: job {job} is in conflict: the ledger has {recorded}; recomputed, it has {tally}"
            ))),
        };
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.compute.threads().get()).build();
        threads.map_err(Failure::run_time)?.install(|| drawn.par_iter().with_max_len(1).try_for_each(check))?;
        logging::note(&format!("recomputed {} job(s), and each agrees", drawn.len()));
        Ok(())
    }
}
