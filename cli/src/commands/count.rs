//! `count`: a coordinator and a worker in one process.

use super::asking::{RESUMABLE, next_news, open_and_ask, place, print};
use super::worker;
use crate::answers::{Output, Printer};
use crate::failure::Failure;
use crate::forecast::Machine;
use crate::options::{Compute, Memory, Questions};
use crate::{logging, runtime};
use knightloop_coordinator::{Coordinator, Policy};
use knightloop_search::expected_seconds;
use knightloop_shared::Slice;
use knightloop_worker::Worker;
use std::path::PathBuf;
use std::time::Duration;

/// Count the paths of one length, of a range, or a board's tours, on this machine
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop count 16
  knightloop count 4..14 --format bfile
  knightloop count 20 --double-check --state run20")]
pub struct Count {
    #[command(flatten)]
    compute: Compute,
    #[command(flatten)]
    memory: Memory,
    /// Keep results in this directory, and resume from it
    #[arg(long, value_name = "DIR", value_parser = place)]
    state: Option<PathBuf>,
    /// Do only share I of N, from 0, and print no total
    #[arg(long, value_name = "I/N", requires = "ledger", allow_hyphen_values = true)]
    shard: Option<Slice>,
    /// Append each job's result to this ledger, and resume from it
    #[arg(long, value_name = "FILE", value_parser = place)]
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
        let mut request = self.questions.request()?;
        request.sharded = self.shard.is_some();
        let printer = self.output.printer(&request.problems, request.by_job)?;
        let name = self.name.clone().unwrap_or_else(worker::host_name);
        let mut worker = Worker::new(name, self.compute.threads(), self.compute.kernel);
        self.memory.apply(&mut worker);
        if self.check {
            return open_and_ask((None, None), request, None).map(drop);
        }
        let machine = Machine { threads: worker.threads.get(), bytes: worker.memory.unwrap_or(u64::MAX) };
        let storage = (self.state.as_deref(), self.ledger.as_deref());
        runtime::run(1, async |stop| {
            let (checkpoint, questions) = open_and_ask(storage, request, Some(machine))?;
            let mut policy = Policy::default();
            policy.shard = self.shard;
            let coordinator = Coordinator::answering(&questions, policy, checkpoint)?;
            coordinator.expect_seconds(expected_seconds);
            let work = async {
                worker.run(&coordinator, stop.cancelled()).await?;
                match storage {
                    _ if !stop.is_cancelled() => std::future::pending().await,
                    (None, None) => Err(Failure::Interrupted("interrupted; with --state DIR, a run resumes")),
                    _ => Err(Failure::Interrupted(RESUMABLE)),
                }
            };
            let ended = tokio::select! {
                biased;
                answered = answer(&coordinator, printer) => answered,
                failed = work => failed,
                stalled = stall(&coordinator) => Err(stalled),
            };
            let flushed = coordinator.flush().await;
            ended.and(flushed.map_err(Failure::from))
        })?;
        if let Some(shard) = self.shard {
            logging::note(&format!(
                "shard {shard} is done; `knightloop ledger verify` on the ledgers of all shards prints the result"
            ));
        }
        Ok(())
    }
}

/// Prints each answer as soon as it is known, and stops at the first problem that has none.
async fn answer(coordinator: &Coordinator, mut printer: Printer) -> Result<(), Failure> {
    let mut answers = coordinator.answers();
    while let Some(news) = next_news(coordinator, &mut answers, true).await? {
        print(&news, coordinator, &mut printer)?.map_or(Ok(()), |why| Err(Failure::RunTime(why)))?;
    }
    Ok(())
}

/// Ends if the jobs that are left need another worker, which `count` will never have.
async fn stall(coordinator: &Coordinator) -> Failure {
    loop {
        tokio::time::sleep(Duration::from_millis(500)).await;
        let status = coordinator.status();
        let stuck = status.runs.iter().find(|run| !run.needs.is_empty());
        if let Some(run) = stuck.filter(|_| status.waiting_for_worker && !status.workers.is_empty()) {
            let verdict = run.verdict.clone().unwrap_or_default();
            let replicas =
                (status.replicas > 1).then(|| format!("; this directory is run with --replicas {}", status.replicas));
            return Failure::RunTime(format!(
                "no result, {}: {}{}. This needs {}; go on from another machine, or use `knightloop coordinator`",
                verdict.state,
                verdict.reason,
                replicas.unwrap_or_default(),
                run.needs
            ));
        }
    }
}
