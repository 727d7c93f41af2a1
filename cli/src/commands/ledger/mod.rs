//! `ledger`: export, import, merge, verify and repair, all offline.

mod files;
mod machine;
mod repair;
mod sources;
mod verify;

use super::asking::place;
use crate::failure::Failure;
use crate::logging;
use files::{read_what_checks, refuse};
use knightloop_coordinator::ledger::{Fault, Ledger};
use knightloop_coordinator::{Checkpoint, Snapshot, StorageError};
use std::io::BufWriter;
use std::path::PathBuf;

/// Export, import, merge, verify and repair ledgers: the checksummed record of every job
#[derive(clap::Subcommand)]
#[command(
    after_help = "Example:\n  knightloop ledger export --state run18 > k18.jsonl && knightloop ledger verify k18.jsonl"
)]
pub enum LedgerCommand {
    /// Print what a state directory holds as a ledger, even while it is in use
    #[command(after_help = "Example:\n  knightloop ledger export --state run18 > k18.jsonl")]
    Export {
        /// The state directory
        #[arg(long, value_name = "DIR", value_parser = place)]
        state: PathBuf,
    },
    /// Add ledgers to a state directory, so that a run continues from them
    #[command(after_help = "Example:\n  knightloop ledger import --state run22 partial.jsonl")]
    Import {
        /// The state directory, which is made if need be
        #[arg(long, value_name = "DIR", value_parser = place)]
        state: PathBuf,
        /// Take results that conflict too, so that the directory shows no result until that is settled
        #[arg(long)]
        keep_conflicts: bool,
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
    Verify(verify::Verify),
    Recompute(repair::Recompute),
    Discard(repair::Discard),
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
            Self::Import { state, keep_conflicts, files } => {
                let import = if keep_conflicts { Checkpoint::import_conflicts } else { Checkpoint::import };
                let added = import(&state, &read_what_checks(&files)?).map_err(|error| match &error {
                    StorageError::Contradiction(fault) if matches!(**fault, Fault::Conflict(..)) => Failure::RunTime(format!(
                        "{error}; with --keep-conflicts both are stored, for `knightloop ledger recompute` to settle"
                    )),
                    _ => error.into(),
                })?;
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
            Self::Recompute(recompute) => recompute.run(),
            Self::Discard(discard) => discard.run(),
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
