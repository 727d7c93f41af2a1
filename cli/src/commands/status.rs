//! `status`: the progress of a live coordinator, or of a state directory.

use super::TextOrJson;
use crate::answers::in_words;
use crate::failure::Failure;
use crate::options::Connection;
use crate::{logging, progress, runtime};
use knightloop_coordinator::Snapshot;
use knightloop_proto::v1;
use knightloop_shared::{Fingerprint, Job, Run, printable};
use knightloop_worker::Remote;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

const DEADLINE: Duration = Duration::from_secs(10);
/// The text format lists this many workers; JSON lists all.
const MOST_WORKERS_SHOWN: usize = 50;

/// Show how far a run is
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true), after_help = "Examples:
  knightloop status 127.0.0.1:50051 --watch
  knightloop status --state run18 --format json")]
pub struct Status {
    #[command(flatten)]
    connection: Connection,
    /// Read a state directory instead, whether or not it is in use
    #[arg(long, value_name = "DIR", group = "source")]
    state: Option<PathBuf>,
    /// Print the status every second, until the run is complete
    #[arg(long)]
    watch: bool,
    /// How it is written; json is a line for each run
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
}

impl Status {
    pub fn run(self) -> Result<(), Failure> {
        runtime::run(1, async |stop| {
            let shown = async {
                match &self.state {
                    Some(directory) => self.read(directory).await,
                    None => self.ask(&self.connection.remote()?).await,
                }
            };
            stop.run_until_cancelled(shown).await.unwrap_or(Err(Failure::Quiet(130)))
        })
    }

    async fn read(&self, directory: &Path) -> Result<(), Failure> {
        for round in 0.. {
            let mut snapshot = Snapshot::read(directory)?;
            if round == 0 && snapshot.is_in_use() {
                logging::note(
                    "the directory is in use: this is what is stored so far, and the coordinator's URL shows its workers",
                );
            }
            super::ledger::warn_of_loss(&snapshot);
            let status = snapshot.status();
            self.print(&status)?;
            if !self.watch || status.complete {
                break;
            }
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        Ok(())
    }

    async fn ask(&self, remote: &Remote) -> Result<(), Failure> {
        if !self.watch {
            return self.print(&answered(remote.status()).await?);
        }
        let mut stream = answered(remote.watch()).await?;
        while let Some(status) = answered(stream.message()).await? {
            self.print(&status)?;
            if status.complete {
                return Ok(());
            }
        }
        Err(Failure::run_time("the coordinator stopped before its run was complete"))
    }

    fn print(&self, status: &v1::Status) -> Result<(), Failure> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        match self.format {
            TextOrJson::Text => write_text(status, &mut out)?,
            TextOrJson::Json => write_json(status, &mut out)?,
        }
        Ok(out.flush()?)
    }
}

async fn answered<T>(call: impl Future<Output = tonic::Result<T>>) -> Result<T, Failure> {
    let answer = tokio::time::timeout(DEADLINE, call)
        .await
        .unwrap_or_else(|_| Err(tonic::Status::unavailable("it does not answer")));
    answer.map_err(|status| {
        Failure::RunTime(format!("cannot get the coordinator's status: {}", printable(status.message())))
    })
}

fn write_json(status: &v1::Status, out: &mut impl Write) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Line<'a> {
        #[serde(flatten)]
        run: &'a Option<v1::Run>,
        jobs: u64,
        done: u64,
        complete: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        cycles: Option<u128>,
        #[serde(skip_serializing_if = "Option::is_none")]
        uncrossed: Option<u128>,
        share: f64,
        seconds_left: Option<f64>,
        jobs_per_second: f64,
        replicas: u32,
        waiting_for_worker: bool,
        #[serde(skip_serializing_if = "str::is_empty")]
        error: &'a str,
        conflict_count: u64,
        conflicts: &'a [v1::Conflict],
        troubled: &'a [v1::TroubledJob],
        distrusted: &'a [String],
        workers: &'a [v1::WorkerStatus],
    }
    for run in &status.runs {
        let line = Line {
            run: &run.run,
            jobs: run.jobs,
            done: run.done,
            complete: run.complete,
            cycles: run.cycles.parse().ok().filter(|_| run.complete),
            uncrossed: run.uncrossed.parse().ok().filter(|_| run.complete),
            share: run.share,
            seconds_left: run.seconds_left,
            jobs_per_second: status.jobs_per_second,
            replicas: status.replicas,
            waiting_for_worker: status.waiting_for_worker,
            error: &run.error,
            conflict_count: run.conflict_count,
            conflicts: &run.conflicts,
            troubled: &run.troubled,
            distrusted: &status.distrusted,
            workers: &status.workers,
        };
        serde_json::to_writer(&mut *out, &line)?;
        writeln!(out)?;
    }
    Ok(())
}

fn write_text(status: &v1::Status, out: &mut impl Write) -> io::Result<()> {
    // Every text in a status came from the network.
    let mut line = |text: String| writeln!(out, "{}", printable(&text));
    let job_name = |job: &Option<v1::Job>| {
        let name = job.as_ref().and_then(|job| <(Fingerprint, Job)>::try_from(job).ok());
        name.map_or("?".into(), |name| name.1.to_string())
    };
    for progress in &status.runs {
        let run = progress.run.clone().and_then(|run| Run::try_from(run).ok());
        let result = match (run, progress.cycles.parse()) {
            (Some(run), Ok(cycles)) if progress.complete => {
                format!("; complete: {}", in_words(run.problem(), cycles, progress.uncrossed.parse().unwrap_or(0)))
            }
            _ if !progress.error.is_empty() => format!("; no result: {}", progress.error),
            _ => String::new(),
        };
        let name = run.map_or("a run of a later version".into(), |run| run.to_string());
        line(format!("{name}: {}{result}", progress::summary(progress)))?;
        for conflict in &progress.conflicts {
            let votes: Vec<String> = conflict
                .votes
                .iter()
                .map(|vote| format!("{} has {}/{}", vote.name, vote.cycles, vote.uncrossed))
                .collect();
            let state = if conflict.settled { "settled" } else { "open" };
            line(format!("  conflict, {state}, in job {}: {}", job_name(&conflict.job), votes.join(", ")))?;
        }
        for troubled in &progress.troubled {
            line(format!("  job {} has lost {} workers", job_name(&troubled.job), troubled.lost_workers))?;
        }
    }
    for name in &status.distrusted {
        line(format!("distrusted after a wrong result: {name}"))?;
    }
    if !status.workers.is_empty() {
        line(format!("{} worker(s), {:.1} jobs/s", status.workers.len(), status.jobs_per_second))?;
    }
    for v1::WorkerStatus { name, threads, kernel, leases, done, jobs_per_second, .. } in
        status.workers.iter().take(MOST_WORKERS_SHOWN)
    {
        line(format!(
            "  {name}: {threads} thread(s), {kernel}, {leases} held, {done} done, {jobs_per_second:.1} jobs/s"
        ))?;
    }
    if status.workers.len() > MOST_WORKERS_SHOWN {
        line(format!("  and {} more", status.workers.len() - MOST_WORKERS_SHOWN))?;
    }
    match (status.waiting_for_worker, status.workers.is_empty()) {
        (true, true) => line("waiting for a worker".into()),
        (true, false) => {
            line("waiting for another worker: the jobs that are left need one with a different name".into())
        }
        _ => Ok(()),
    }
}
