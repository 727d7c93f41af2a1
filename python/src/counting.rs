//! Counts.

use crate::errors::{bad_input, of_count, of_table};
use crate::keywords::{Keywords, refusal};
use crate::work::{self, Watch};
use knightloop::{
    Breakdown, Column, CountError, Counting, Kernel, Method, Question, Request, Runner, Sizes, Table, TableFormat,
    column_name, price,
};
use pyo3::prelude::*;
use std::path::PathBuf;

/// For each column of an answer, its name and the methods that agree on it.
type Evidence = Vec<(String, Vec<String>)>;

/// Each answer as lines of a table, with its evidence. `lengths` has values of K, or none for the tours.
#[pyfunction]
pub fn count(
    py: Python<'_>,
    lengths: Vec<String>,
    keywords: Keywords<'_>,
    format: &str,
    progress: Option<&Bound<'_, PyAny>>,
) -> PyResult<Vec<(String, Evidence)>> {
    let request = request(&lengths, &keywords)?;
    let format: TableFormat = format.parse().map_err(bad_input)?;
    let table = Table::new(&request.problems, format, keywords.flag("uncrossed")?, request.by_job).map_err(of_table)?;
    table.check_gaps().map_err(of_table)?;
    let runner = runner(&keywords)?;
    work::run(py, progress, move |watch| answer(runner, request, table, watch))
}

fn request(lengths: &[String], keywords: &Keywords) -> PyResult<Request> {
    let mut query = keywords.query()?;
    let splits = [("symmetry", Breakdown::Symmetry), ("box", Breakdown::Box), ("crossings", Breakdown::Crossings)];
    let splits: Vec<_> = splits.into_iter().map(|(name, by)| (name, Some(by))).chain([("job", None)]).collect();
    let by = keywords.choice("by", &splits)?;
    query.by = by.flatten();
    let columns = [("cycles", Column::Cycles), ("paths", Column::Cycles), ("uncrossed", Column::Uncrossed)];
    query.only = keywords.choice("only", &columns)?;
    let mut problems = if lengths.is_empty() { query.problems().map_err(bad_input)? } else { Vec::new() };
    for length in lengths {
        query.lengths = Some(length.parse::<Sizes>().map_err(|why| refusal("k", why))?);
        problems.extend(query.problems().map_err(bad_input)?);
    }
    if keywords.flag("is_single")? && problems.len() > 1 {
        return Err(bad_input("count() takes one length and one board; table() takes ranges"));
    }
    let mut request = Request::new(problems);
    if keywords.text("method")?.is_some_and(|name| name != "auto") {
        request.method = keywords.named::<Method>("method")?;
    }
    request.double_check = keywords.flag("double_check")?;
    request.by_job = by == Some(None);
    request.refuses_hopeless = true;
    Ok(request)
}

fn runner(keywords: &Keywords) -> PyResult<Runner> {
    let mut runner = Runner::with_kernel(keywords.named("kernel")?.unwrap_or_else(Kernel::auto));
    let place = |keyword| match keywords.get::<PathBuf>(keyword, "a path")? {
        Some(path) if path.as_os_str().is_empty() => Err(refusal(keyword, "the path is empty")),
        path => Ok(path),
    };
    runner.state = place("state")?;
    runner.ledger = place("ledger")?;
    runner.name = keywords.text("name")?.unwrap_or(runner.name);
    runner.threads = keywords.threads()?;
    runner.memory = keywords.memory()?;
    Ok(runner)
}

fn answer(mut runner: Runner, request: Request, mut table: Table, watch: &Watch) -> PyResult<Vec<(String, Evidence)>> {
    runner.stop = watch.stop.clone();
    Kernel::passed_over().iter().for_each(|fault| tracing::warn!("{fault}, so it is not used"));
    let prepared = runner.prepare(request).map_err(of_count)?;
    prepared.note().iter().for_each(|note| tracing::warn!("{note}"));
    for Question { problem, advice, .. } in prepared.questions() {
        let Some(advice) = advice else { continue };
        let methods = advice.runs.iter().map(|run| run.method().to_string()).collect::<Vec<_>>().join(" with ");
        let saving = price::span(advice.seconds);
        tracing::warn!("{problem}: {methods} would save about {saving} of one core, given enough memory");
    }
    // Whoever interrupted the planning expects no new directory.
    if watch.stop.is_stopped() {
        return Err(of_count(CountError::Stopped));
    }
    let mut counting = runner.start(prepared).map_err(of_count)?;
    let report = |counting: &mut Counting| {
        counting.progress().iter().for_each(|progress| watch.report(progress.share, progress.seconds_left));
    };
    let mut answers = Vec::new();
    while let Some(answer) = counting.next_answer(report).map_err(of_count)? {
        let methods = |column| answer.methods_of(column).iter().map(Method::to_string).collect();
        let evidence = answer.problem.columns().map(|column| (column_name(&answer.problem, column), methods(column)));
        answers.push((table.lines(&answer, |run| counting.outcome_of(run)).map_err(of_table)?, evidence.collect()));
    }
    Ok(answers)
}
