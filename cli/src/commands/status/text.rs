//! A status in words.

use super::rows::{ESTABLISHED, run_name, terms_of, verdict_of};
use crate::answers::in_words;
use crate::{forecast, progress};
use knightloop_proto::v1;
use knightloop_shared::{Column, Fingerprint, Job, Problem, Run, printable};
use std::io::{self, Write};

/// JSON lists every worker.
const MOST_WORKERS_SHOWN: usize = 50;

pub(super) fn write(status: &v1::Status, out: &mut impl Write) -> io::Result<()> {
    let mut lines: Vec<String> = status.runs.iter().flat_map(|row| run_lines(status, row)).collect();
    if status.runs.is_empty() {
        lines.push("no run yet; `knightloop submit` adds one".into());
    }
    let is_one_of_many = status.runs.iter().filter(|row| row.state == "active").count() > 1;
    let overall = status.seconds_left.filter(|_| is_one_of_many);
    lines.extend(overall.map(|seconds| format!("all runs: about {} left", progress::span(seconds))));
    lines.extend(status.distrusted.iter().map(|name| format!("distrusted after a wrong result: {name}")));
    if !status.workers.is_empty() {
        lines.push(format!("{} worker(s), {:.1} jobs/s", status.workers.len(), status.jobs_per_second));
    }
    for worker in status.workers.iter().take(MOST_WORKERS_SHOWN) {
        let v1::WorkerStatus { name, threads, kernel, leases, done, jobs_per_second, memory, .. } = worker;
        let memory = if *memory == 0 { String::new() } else { format!(", {}", forecast::size(*memory)) };
        lines.push(format!(
            "  {name}: {threads} thread(s), {kernel}{memory}, {leases} held, {done} done, {jobs_per_second:.1} jobs/s"
        ));
    }
    if status.workers.len() > MOST_WORKERS_SHOWN {
        lines.push(format!("  and {} more", status.workers.len() - MOST_WORKERS_SHOWN));
    }
    match (status.waiting_for_worker, status.workers.is_empty()) {
        (true, true) => lines.push("waiting for a worker".into()),
        (true, false) => lines.push("waiting for another worker: none of these can take the jobs that are left".into()),
        (false, _) => {}
    }
    // Every text in a status came from the network.
    lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))
}

fn result(run: &v1::Run, verdict: &v1::Verdict) -> String {
    let count = |column| if column == Column::Cycles { verdict.cycles.clone() } else { verdict.uncrossed.clone() };
    let problem = Problem::try_from(run.clone()).ok().filter(|_| verdict.cycles.len() + verdict.uncrossed.len() > 0);
    let agreed =
        if verdict.methods.len() > 1 { format!(" ({} agree)", verdict.methods.join(" and ")) } else { String::new() };
    match verdict.state.as_str() {
        ESTABLISHED => {
            problem.map_or("complete".into(), |problem| format!("complete: {}{agreed}", in_words(&problem, count)))
        }
        state => format!("no result, {state}: {}", verdict.reason),
    }
}

fn run_lines(status: &v1::Status, row: &v1::RunStatus) -> Vec<String> {
    let (run, verdict) = (row.run.clone().unwrap_or_default(), verdict_of(row));
    let mut first = format!("{}: {}", run_name(&run), progress::summary(row));
    if row.done < row.jobs {
        let hold = Some(&row.state).filter(|state| ["paused", "cancelled"].contains(&state.as_str()));
        first += &format!("; run {}{}", run.fingerprint, hold.map(|hold| format!(", {hold}")).unwrap_or_default());
    }
    // That an unfinished run is partial goes without saying.
    if row.done == row.jobs || verdict.state != "partial" {
        first += &format!("; {}", result(&run, &verdict));
    }
    let job_name = |job: &Option<v1::Job>| {
        let name = job.as_ref().and_then(|job| <(Fingerprint, Job)>::try_from(job).ok());
        name.map_or("?".into(), |name| name.1.to_string())
    };
    let mut lines = vec![first];
    let has_boards = Run::try_from(run.clone()).is_ok_and(|run| run.problem().smallest.is_some());
    for (term, verdict) in terms_of(status, &run).filter(|term| term.1.state == ESTABLISHED) {
        let name = if has_boards { term.board } else { format!("k={}", term.length) };
        lines.push(format!("  {name}: {}", result(&run, &verdict)));
    }
    lines.extend((!row.needs.is_empty()).then(|| format!("  needs {}", row.needs)));
    for conflict in &row.conflicts {
        let said = |vote: &v1::Vote| format!("{} has {}/{}", vote.name, vote.cycles, vote.uncrossed);
        let votes: Vec<String> = conflict.votes.iter().map(said).collect();
        let state = if conflict.settled { "settled" } else { "open" };
        lines.push(format!("  conflict, {state}, in job {}: {}", job_name(&conflict.job), votes.join(", ")));
    }
    lines.extend(
        row.troubled.iter().map(|job| format!("  job {} has lost {} workers", job_name(&job.job), job.lost_workers)),
    );
    lines
}
