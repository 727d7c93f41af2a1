//! `ledger recompute` and `ledger discard`: the ways out when stored results contradict each other.

use super::machine::Machine;
use crate::commands::asking::place;
use crate::commands::worker;
use crate::failure::Failure;
use crate::logging;
use crate::options::{Compute, Memory};
use knightloop_coordinator::{Checkpoint, RecomputeError};
use knightloop_shared::Fingerprint;
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
struct Stored {
    /// The state directory, which must not be in use
    #[arg(long, value_name = "DIR", value_parser = place)]
    state: Option<PathBuf>,
    /// The ledger, which is appended to
    #[arg(long, value_name = "FILE", value_parser = place)]
    ledger: Option<PathBuf>,
}

impl Stored {
    fn open(&self) -> Result<Checkpoint, Failure> {
        for path in self.state.iter().chain(&self.ledger) {
            path.metadata().map_err(Failure::path("open", path))?;
        }
        Ok(Checkpoint::open(self.state.as_deref(), self.ledger.as_deref())?)
    }
}

/// Compute the suspect jobs again here, to find and outvote a wrong result
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop ledger recompute --state run18")]
pub struct Recompute {
    #[command(flatten)]
    stored: Stored,
    /// The name of this machine in the ledger [default: the host's]
    #[arg(long, value_name = "TEXT", value_parser = worker::name)]
    name: Option<String>,
    #[command(flatten)]
    compute: Compute,
    #[command(flatten)]
    memory: Memory,
}

impl Recompute {
    pub fn run(self) -> Result<(), Failure> {
        let (mut checkpoint, name) = (self.stored.open()?, self.name.unwrap_or_else(knightloop::host_name));
        let recomputed = checkpoint.recompute(&name, &Machine::new(&self.compute, &self.memory)?);
        let count = recomputed.map_err(|error| match error {
            RecomputeError::Distrusted(_) => {
                Failure::RunTime(format!("{error}; use another machine, or another --name"))
            }
            other => Failure::run_time(other),
        })?;
        let faults = checkpoint.faults();
        if faults.is_empty() {
            logging::note(&format!("recomputed {count} job(s); nothing that is stored is in doubt"));
            return Ok(());
        }
        faults.iter().for_each(|fault| logging::error(&fault.to_string()));
        Err(Failure::RunTime(format!(
            "recomputed {count} job(s), and this machine can settle no more: try another, or discard a run"
        )))
    }
}

/// Set a run's results aside, as evidence that no longer counts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop ledger discard --state run18 66b4fd58a5f3827e")]
pub struct Discard {
    #[command(flatten)]
    stored: Stored,
    /// The run, as the verdict and `status` name it
    #[arg(value_name = "FINGERPRINT")]
    run: Fingerprint,
}

impl Discard {
    pub fn run(self) -> Result<(), Failure> {
        let discarded = self.stored.open()?.discard(self.run)?;
        let run = discarded.ok_or_else(|| Failure::BadInput(format!("no run {} is stored there", self.run)))?;
        logging::note(&format!("{run} is discarded: its records stay, and asking for it starts it afresh"));
        Ok(())
    }
}
