//! `estimate`: what a run would cost.

use super::TextOrJson;
use crate::failure::Failure;
use crate::options::{Questions, named};
use crate::progress::span;
use knightloop_search::{Kernel, estimate, price, questions, slowness};
use knightloop_shared::price::Search;
use knightloop_shared::{PlannedJob, Run};
use serde_json::{Value, json};
use std::io::Write;

/// Predict a run's core-hours, longest slice and memory, by timing a sample of its jobs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop estimate 24 --method burnside")]
pub struct Estimate {
    /// The kernel to time
    #[arg(long, default_value = "auto", value_parser = named::<Kernel>(Kernel::NAMES))]
    kernel: Kernel,
    /// How it is written; json is a line for each run
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
    /// Time no jobs, and print the forecast and the work behind it as JSON, for scripts/prices.py
    #[arg(long, hide = true)]
    work: bool,
    #[command(flatten)]
    questions: Questions,
}

impl Estimate {
    pub fn run(self) -> Result<(), Failure> {
        let mut runs = Vec::new();
        for run in questions(&self.questions.request()?)?.into_iter().flat_map(|question| question.runs) {
            runs.extend((!runs.contains(&run)).then_some(run));
        }
        for run in runs {
            if self.work {
                writeln!(std::io::stdout(), "{}", work(&run))?;
                continue;
            }
            let cost = estimate(&run, self.kernel)?;
            let text = match self.format {
                TextOrJson::Text => format!(
                    "{run}: about {:.*} core-hours ({} of one core) in {} jobs\n  longest slice: {}\n  memory: {} MB a thread\n  \
                     timed: {} jobs of k={} on the {} kernel",
                    (1.0 - (cost.core_seconds / 3600.0).log10().floor()).clamp(0.0, 9.0) as usize,
                    cost.core_seconds / 3600.0,
                    span(cost.core_seconds),
                    cost.jobs,
                    span(cost.longest_slice_seconds),
                    cost.bytes_per_thread.div_ceil(1_000_000),
                    cost.sampled_jobs,
                    cost.sampled_length,
                    self.kernel,
                ),
                TextOrJson::Json => json!({
                    "length": run.problem().length.get(),
                    "method": run.method().to_string(),
                    "options": run.options(),
                    "kernel": self.kernel.to_string(),
                    "jobs": cost.jobs,
                    "core_hours": cost.core_seconds / 3600.0,
                    "longest_slice_seconds": cost.longest_slice_seconds,
                    "memory_bytes": cost.bytes_per_thread,
                    "sampled_length": cost.sampled_length.get(),
                    "sampled_jobs": cost.sampled_jobs,
                })
                .to_string(),
            };
            writeln!(std::io::stdout(), "{text}")?;
        }
        Ok(())
    }
}

fn work(run: &Run) -> Value {
    let (price, plan) = (price(run), run.plan());
    let search = |(search, work): (Search, f64)| {
        let row = |PlannedJob { job, weight, .. }: &PlannedJob| {
            json!([job.term.to_string(), job.start, job.end, job.slice.to_string(), weight])
        };
        let jobs: Vec<Value> = plan.iter().filter(|planned| Search::of(run, &planned.job) == search).map(row).collect();
        json!({ "search": format!("{search:?}"), "work": work, "jobs": jobs })
    };
    json!({
        "method": run.method().to_string(),
        "options": run.options(),
        "slowness": slowness(),
        "forecast_seconds": slowness() * price.total().seconds,
        "memory_bytes": price.total().bytes,
        "searches": price.searches().into_iter().map(search).collect::<Vec<_>>(),
    })
}
