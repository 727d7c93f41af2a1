//! The progress of a run in this process: a bar on a terminal, and otherwise a log line a minute.

use crate::logging;
use indicatif::{ProgressBar, ProgressStyle};
use knightloop_coordinator::Coordinator;
use knightloop_proto::v1;
use knightloop_shared::Run;
use std::time::{Duration, Instant};

const REDRAW: Duration = Duration::from_millis(200);
const LOG_INTERVAL: Duration = Duration::from_secs(60);

/// Clears its bar when dropped.
struct Bar(ProgressBar);

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

/// Shows the run at `place` until it is dropped.
pub async fn show(coordinator: &Coordinator, place: usize, run: &Run) -> std::convert::Infallible {
    let bar = Bar(if logging::is_watched() { ProgressBar::new(1000) } else { ProgressBar::hidden() });
    bar.0.set_style(ProgressStyle::with_template("{prefix} {wide_bar} {msg}").expect("the template is valid"));
    let mut logged = Instant::now();
    loop {
        tokio::time::sleep(REDRAW).await;
        if !bar.0.is_hidden() {
            let status = &coordinator.status().runs[place];
            bar.0.set_prefix(run.to_string());
            bar.0.set_position((status.share * 1000.0) as u64);
            bar.0.set_message(summary(status));
        } else if logged.elapsed() >= LOG_INTERVAL {
            logged = Instant::now();
            tracing::info!("{run}: {}", summary(&coordinator.status().runs[place]));
        }
    }
}

pub fn summary(run: &v1::RunStatus) -> String {
    // Rounding down keeps 100% for the end.
    let percent = (run.share * 1000.0).floor() / 10.0;
    let left = run.seconds_left.map(|seconds| format!(", about {} left", span(seconds))).unwrap_or_default();
    format!("{}/{} jobs, {percent:.1}% of the work{left}", run.done, run.jobs)
}

/// A length of time, in the unit that suits it.
pub fn span(seconds: f64) -> String {
    let units = [(2.0 * 365.25 * 86400.0, 365.25 * 86400.0, "years"), (3.0 * 86400.0, 86400.0, "days")];
    let units = units.into_iter().chain([(7200.0, 3600.0, "h"), (120.0, 60.0, "min"), (1.0, 1.0, "s")]);
    let (_, size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((0.0, 1e-3, "ms"));
    format!("{:.*} {unit}", usize::from(seconds / size < 10.0), seconds / size)
}
