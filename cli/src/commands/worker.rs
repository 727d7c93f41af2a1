//! `worker`: computes a coordinator's jobs.

use crate::failure::Failure;
use crate::options::{Compute, Connection, Memory, seconds};
use crate::runtime;
use knightloop::host_name;
use knightloop_proto::limits;
use knightloop_worker::{Ending, Worker};
use std::time::Duration;

/// Compute a coordinator's jobs until its runs are complete
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true), after_help = "Examples:
  knightloop worker 127.0.0.1:50051
  knightloop worker --address-file run22/address --token-file run22/token --threads 8
  knightloop worker head.example.org:50051 --token-file token --stay --memory 16GB")]
pub struct Work {
    #[command(flatten)]
    connection: Connection,
    #[command(flatten)]
    compute: Compute,
    #[command(flatten)]
    memory: Memory,
    /// When the runs are complete, wait for the next
    #[arg(long)]
    stay: bool,
    /// The name in the ledger; replicas of a job go to different names [default: the host's]
    #[arg(long, value_name = "TEXT", value_parser = name)]
    name: Option<String>,
    /// Exit 1 after reaching no coordinator for this long; 0 for never [default: 600, or never with --stay]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds(0.0))]
    give_up: Option<Duration>,
}

const USUAL_PATIENCE: Duration = Duration::from_secs(600);

pub fn name(text: &str) -> Result<String, String> {
    match text.len() {
        1..=limits::NAME => Ok(text.into()),
        bytes => Err(format!("a name has 1 to {} bytes, not {bytes}", limits::NAME)),
    }
}

impl Work {
    pub fn run(self) -> Result<(), Failure> {
        let remote = self.connection.remote()?;
        let mut worker = Worker::new(self.name.unwrap_or_else(host_name), self.compute.threads(), self.compute.kernel);
        worker.give_up = self.give_up.or((!self.stay).then_some(USUAL_PATIENCE)).filter(|limit| !limit.is_zero());
        worker.stay = self.stay;
        worker.memory = self.memory.bytes();
        tracing::info!("working with the {} kernel on {} thread(s)", worker.kernel, worker.threads);
        if let Some(bytes) = worker.memory {
            tracing::info!("jobs may take {} of memory", crate::forecast::size(bytes));
        }
        match runtime::run(1, async |stop| Ok(worker.run(&remote, stop.cancelled()).await?))? {
            Ending::Complete => tracing::info!("the coordinator has no job left"),
            Ending::Stopped => {
                return Err(Failure::Interrupted("interrupted; the unfinished jobs go to other workers"));
            }
        }
        Ok(())
    }
}
