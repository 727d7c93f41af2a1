//! The progress of work in this process: a bar on a terminal, and otherwise a log line a minute.

use crate::logging;
use indicatif::{ProgressBar, ProgressStyle};
use knightloop::Progress;
use knightloop_coordinator::Coordinator;
use knightloop_proto::v1;
pub use knightloop_shared::price::span;
use std::time::{Duration, Instant};

const REDRAW: Duration = Duration::from_millis(200);
const LOG_INTERVAL: Duration = Duration::from_secs(60);

/// Clears its bar when dropped.
pub struct Meter {
    bar: ProgressBar,
    logged: Instant,
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl Meter {
    /// A process whose log is busy has no bar, as the two would garble each other.
    pub fn new(has_bar: bool) -> Self {
        let bar = if has_bar && logging::is_watched() { ProgressBar::new(1000) } else { ProgressBar::hidden() };
        bar.set_style(ProgressStyle::with_template("{prefix} {wide_bar} {msg}").expect("the template is valid"));
        Self { bar, logged: Instant::now() }
    }

    /// Asks `look`, if it is time to, for what is being done, its share and a summary.
    pub fn show(&mut self, look: impl FnOnce() -> Option<(String, f64, String)>) {
        if self.bar.is_hidden() && self.logged.elapsed() < LOG_INTERVAL {
            return;
        }
        self.logged = Instant::now();
        let Some((what, share, summary)) = look() else { return };
        if self.bar.is_hidden() {
            return tracing::info!("{what}: {summary}");
        }
        self.bar.set_prefix(what);
        self.bar.set_position((share * 1000.0) as u64);
        self.bar.set_message(summary);
    }

    /// Shows the first run that is being worked on.
    pub fn show_count(&mut self, look: impl FnOnce() -> Option<Progress>) {
        self.show(|| {
            let Progress { run, done, jobs, run_share, run_seconds_left, seconds_left, runs_left, .. } = look()?;
            let overall = seconds_left.filter(|_| runs_left > 1).map(|left| format!(" ({} for all runs)", span(left)));
            let summary = jobs_summary(done, jobs, run_share, run_seconds_left) + &overall.unwrap_or_default();
            Some((run.to_string(), run_share, summary))
        });
    }
}

/// Logs a coordinator's progress, until it is dropped.
pub async fn log(coordinator: &Coordinator) -> std::convert::Infallible {
    let mut meter = Meter::new(false);
    loop {
        tokio::time::sleep(REDRAW).await;
        meter.show_count(|| Progress::of(&coordinator.status()));
    }
}

pub fn summary(run: &v1::RunStatus) -> String {
    jobs_summary(run.done, run.jobs, run.share, run.seconds_left)
}

pub fn jobs_summary(done: u64, jobs: u64, share: f64, seconds_left: Option<f64>) -> String {
    // Rounding down keeps 100% for the end.
    let percent = (share * 1000.0).floor() / 10.0;
    let left = seconds_left.map(|seconds| format!(", about {} left", span(seconds))).unwrap_or_default();
    format!("{done}/{jobs} jobs, {percent:.1}% of the work{left}")
}
