//! A worker against a scripted coordinator.

use knightloop_proto::{Exchange, v1};
use knightloop_search::Kernel;
use knightloop_shared::{Length, Problem, Run};
use knightloop_worker::{Ending, Worker, WorkerError};
use std::num::NonZeroUsize;
use std::sync::Mutex;
use tonic::{Result, Status};

/// Gives out one answer, fails reports with `failures`, and is complete once one gets through.
struct Script {
    answer: Mutex<v1::ClaimResponse>,
    failures: Mutex<Vec<Status>>,
    reports: Mutex<Vec<Vec<v1::JobResult>>>,
}

#[tonic::async_trait]
impl Exchange for Script {
    async fn claim(&self, _: v1::ClaimRequest) -> Result<v1::ClaimResponse> {
        Ok(std::mem::take(&mut self.answer.lock().unwrap()))
    }

    async fn report(&self, request: v1::ReportRequest) -> Result<v1::ReportResponse> {
        self.reports.lock().unwrap().push(request.results);
        self.failures.lock().unwrap().pop().map_or(Ok(v1::ReportResponse { complete: true, foreign: vec![] }), Err)
    }

    async fn heartbeat(&self, _: v1::HeartbeatRequest) -> Result<v1::HeartbeatResponse> {
        Ok(v1::HeartbeatResponse::default())
    }

    async fn release(&self, _: v1::ReleaseRequest) -> Result<v1::ReleaseResponse> {
        Ok(v1::ReleaseResponse {})
    }
}

#[tokio::main]
async fn work(
    change: fn(&mut v1::ClaimResponse),
    failures: Vec<Status>,
) -> (Result<Ending, WorkerError>, Vec<Vec<v1::JobResult>>) {
    let run = Run::new(Problem::new(Length::new(8).unwrap()), None).unwrap();
    let jobs = vec![(run.fingerprint(), run.plan()[0].job).into()];
    let mut answer = v1::ClaimResponse { runs: vec![(&run).into()], jobs, ..Default::default() };
    change(&mut answer);
    let script = Script { answer: answer.into(), failures: failures.into(), reports: Mutex::default() };
    let ending =
        Worker::new("test".into(), NonZeroUsize::MIN, Kernel::auto()).run(&script, std::future::pending()).await;
    (ending, script.reports.into_inner().unwrap())
}

#[test]
fn a_result_is_kept_and_sent_again_until_it_is_acknowledged() {
    let (ending, reports) = work(|_| {}, vec![Status::cancelled("timeout"), Status::unavailable("restarting")]);
    assert_eq!(ending.unwrap(), Ending::Complete);
    assert!(reports.len() == 3 && reports.iter().all(|report| report.len() == 1 && *report == reports[0]));
}

#[test]
fn a_final_refusal_is_not_retried_and_stays_text() {
    let (ending, reports) = work(|_| {}, vec![Status::unauthenticated("no\x1b[2J")]);
    assert!(ending.unwrap_err().to_string().ends_with("no\\u{1b}[2J") && reports.len() == 1);
}

#[test]
fn nothing_malformed_is_computed() {
    let changes: [fn(&mut v1::ClaimResponse); 7] = [
        |answer| answer.jobs[0].start = 0,
        |answer| answer.jobs[0].end = u32::MAX,
        |answer| answer.jobs[0].slices = 0,
        |answer| answer.jobs = vec![answer.jobs[0].clone(); 257],
        |answer| answer.runs[0].length = 10,
        |answer| answer.runs[0].plan = 2,
        |answer| answer.runs.clear(),
    ];
    for change in changes {
        let (ending, reports) = work(change, vec![]);
        assert!(matches!(ending, Err(WorkerError::Invalid(_))) && reports.is_empty(), "{ending:?}");
    }
}
