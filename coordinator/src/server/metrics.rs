//! The status as Prometheus metrics. Counts of cycles are left out: a float cannot hold them.

use knightloop_proto::v1;
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::registry::Registry;
use std::sync::atomic::AtomicU64;

type ByRun = Family<Vec<(&'static str, String)>, Gauge<f64, AtomicU64>>;
type Reading = fn(&v1::RunStatus) -> Option<f64>;

fn labels(run: &v1::Run) -> Vec<(&'static str, String)> {
    vec![("run", run.fingerprint.clone()), ("length", run.length.to_string()), ("method", run.method.clone())]
}

pub(super) fn render(status: &v1::Status) -> Result<String, std::fmt::Error> {
    let mut registry = Registry::with_prefix("knightloop");
    let by_run: [(&str, &str, Reading); 9] = [
        ("jobs", "Slices in the run's plan", |run| Some(run.jobs as f64)),
        ("jobs_done", "Slices with a confirmed result", |run| Some(run.done as f64)),
        ("work_done_ratio", "Share of the estimated work that is done", |run| Some(run.share)),
        ("time_left_seconds", "Estimated time until the run is complete", |run| run.seconds_left),
        ("complete", "1 while the verdict on the run's problem is established", |run| Some(run.complete.into())),
        ("paused", "1 while the run is paused", |run| Some((run.state == "paused").into())),
        ("cancelled", "1 while the run is cancelled", |run| Some((run.state == "cancelled").into())),
        ("conflicts", "Jobs that got different tallies", |run| Some(run.conflict_count as f64)),
        ("troubled_jobs", "Unfinished jobs that keep losing their workers, up to 100", |run| {
            Some(run.troubled.len() as f64)
        }),
    ];
    for (name, help, read) in by_run {
        let family = ByRun::default();
        for (run, value) in status.runs.iter().filter_map(|run| run.run.as_ref().zip(read(run))) {
            family.get_or_create(&labels(run)).set(value);
        }
        registry.register(name, help, family);
    }
    let verdicts = ByRun::default();
    for (run, verdict) in status.runs.iter().filter_map(|run| run.run.as_ref().zip(run.verdict.as_ref())) {
        verdicts.get_or_create(&[labels(run), vec![("verdict", verdict.state.clone())]].concat()).set(1.0);
    }
    registry.register("verdict", "1, with the verdict on the run's problem as a label", verdicts);
    let sum = |each: fn(&v1::WorkerStatus) -> u32| {
        status.workers.iter().fold(0.0, |sum, worker| sum + f64::from(each(worker)))
    };
    for (name, help, value) in [
        ("workers", "Worker processes that are present", sum(|_| 1)),
        ("worker_threads", "Their threads", sum(|worker| worker.threads)),
        ("leases", "The jobs that they hold", sum(|worker| worker.leases)),
        ("jobs_per_second", "Recent results a second", status.jobs_per_second),
        ("distrusted_workers", "Names that gave a wrong result", status.distrusted.len() as f64),
        (
            "waiting_for_worker",
            "1 while no present worker may take the jobs that are left",
            status.waiting_for_worker.into(),
        ),
    ] {
        registry.register(name, help, ConstGauge::new(value));
    }
    let mut text = String::new();
    encode(&mut text, &registry)?;
    Ok(text)
}
