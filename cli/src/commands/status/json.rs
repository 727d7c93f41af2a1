//! A status as JSON: a line for each run.

use super::rows::{ESTABLISHED, terms_of, verdict_of};
use crate::answers::Field;
use knightloop_coordinator::column_name;
use knightloop_proto::v1;
use knightloop_shared::{Column, Count, Problem, Run};
use std::collections::BTreeMap;
use std::io::{self, Write};

#[derive(serde::Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    run: v1::Run,
    jobs: u64,
    done: u64,
    complete: bool,
    #[serde(flatten)]
    counts: BTreeMap<String, Field>,
    verdict: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    reason: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    methods: &'a [String],
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    evidence: BTreeMap<&'a str, &'a [String]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    classes: Vec<BTreeMap<String, Field>>,
    state: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    needs: &'a str,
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

/// The columns that hold a count. Their texts came from the network.
fn counts(problem: Option<&Problem>, texts: [&String; 2]) -> BTreeMap<String, Field> {
    let name = |column: Column| problem.map_or_else(|| column.to_string(), |problem| column_name(problem, column));
    let count = |(column, text): (Column, &String)| Some((name(column), Field::number(text.parse::<Count>().ok()?)));
    Column::ALL.into_iter().zip(texts).filter_map(count).collect()
}

pub(super) fn write(status: &v1::Status, out: &mut impl Write) -> io::Result<()> {
    for row in &status.runs {
        let run = row.run.clone().unwrap_or_default();
        let problem = Run::try_from(run.clone()).ok().map(|run| *run.problem());
        // A run over a range has a line for each length or board that was asked for.
        let mut lines: Vec<_> = terms_of(status, &run).collect();
        if lines.is_empty() {
            lines.push((run, verdict_of(row)));
        }
        for (run, verdict) in lines {
            let class = |class: &v1::ClassCount| {
                let mut fields = counts(problem.as_ref(), [&class.cycles, &class.uncrossed]);
                fields.insert("class".into(), Field::Text(class.class.clone()));
                fields
            };
            let line = Line {
                run,
                jobs: row.jobs,
                done: row.done,
                complete: verdict.state == ESTABLISHED,
                counts: counts(problem.as_ref(), [&verdict.cycles, &verdict.uncrossed]),
                verdict: &verdict.state,
                reason: &verdict.reason,
                methods: &verdict.methods,
                evidence: verdict.evidence.iter().map(|each| (each.column.as_str(), each.methods.as_slice())).collect(),
                classes: verdict.classes.iter().map(class).collect(),
                state: &row.state,
                needs: &row.needs,
                share: row.share,
                seconds_left: row.seconds_left,
                jobs_per_second: status.jobs_per_second,
                replicas: status.replicas,
                waiting_for_worker: status.waiting_for_worker,
                error: &row.error,
                conflict_count: row.conflict_count,
                conflicts: &row.conflicts,
                troubled: &row.troubled,
                distrusted: &status.distrusted,
                workers: &status.workers,
            };
            serde_json::to_writer(&mut *out, &line)?;
            writeln!(out)?;
        }
    }
    Ok(())
}
