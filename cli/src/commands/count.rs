//! `count`: a coordinator and a worker in one process.

use super::{RESUMABLE, answer_in_turn, worker};
use crate::answers::Output;
use crate::failure::Failure;
use crate::options::{Compute, Questions};
use crate::{logging, runtime};
use knightloop_coordinator::{Checkpoint, Coordinator, Policy};
use knightloop_shared::Slice;
use knightloop_worker::Worker;
use std::path::PathBuf;
use std::time::Duration;

/// Count the cycles of one length, or of a range, on this machine
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop count 16
  knightloop count 4..14 --format bfile
  knightloop count 20 --double-check --state run20")]
pub struct Count {
    #[command(flatten)]
    compute: Compute,
    /// Keep results in this directory, and resume from it
    #[arg(long, value_name = "DIR")]
    state: Option<PathBuf>,
    /// Do only share I of N, from 0, and print no total
    #[arg(long, value_name = "I/N", requires = "ledger", allow_hyphen_values = true)]
    shard: Option<Slice>,
    /// Append each job's result to this ledger, and resume from it
    #[arg(long, value_name = "FILE")]
    ledger: Option<PathBuf>,
    /// The name of this machine in the ledger [default: the host's]
    #[arg(long, value_name = "TEXT", value_parser = worker::name)]
    name: Option<String>,
    /// Only check the arguments, as a script might before it queues the run
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    output: Output,
}

impl Count {
    pub fn run(self) -> Result<(), Failure> {
        let questions = self.questions.checked()?;
        let runs = questions.concat();
        let printer = self.output.printer(&runs, self.questions.by_job())?;
        if self.check {
            return Ok(());
        }
        let worker =
            Worker::new(self.name.unwrap_or_else(worker::host_name), self.compute.threads(), self.compute.kernel);
        let is_kept = self.state.is_some() || self.ledger.is_some();
        runtime::run(1, async |stop| {
            let checkpoint = Checkpoint::open(self.state.as_deref(), self.ledger.as_deref())?;
            let mut policy = Policy::default();
            (policy.shard, policy.replicas) = (self.shard, checkpoint.replicas());
            let coordinator = Coordinator::start(&runs, policy, checkpoint)?;
            let work = async {
                worker.run(&coordinator, stop.cancelled()).await?;
                if stop.is_cancelled() {
                    return Err(Failure::Interrupted(if is_kept {
                        RESUMABLE
                    } else {
                        "interrupted; with --state DIR, a run resumes"
                    }));
                }
                std::future::pending().await
            };
            tokio::select! {
                biased;
                answered = answer_in_turn(&coordinator, &questions, printer) => answered,
                failed = work => failed,
                stalled = stall(&coordinator) => Err(stalled),
            }
        })?;
        if let Some(shard) = self.shard {
            logging::note(&format!(
                "shard {shard} is done; `knightloop ledger verify` on the ledgers of all shards prints the result"
            ));
        }
        Ok(())
    }
}

/// Ends if the jobs that are left need a worker of another name, which `count` will never have.
async fn stall(coordinator: &Coordinator) -> Failure {
    loop {
        tokio::time::sleep(Duration::from_secs(1)).await;
        let status = coordinator.status();
        if status.waiting_for_worker && !status.workers.is_empty() {
            let cause = match status.replicas {
                1 => "stored results are in conflict".into(),
                replicas => format!("this directory is run with --replicas {replicas}"),
            };
            return Failure::RunTime(format!(
                "{cause}, so the jobs that are left need a worker of another name; use `knightloop coordinator`"
            ));
        }
    }
}
