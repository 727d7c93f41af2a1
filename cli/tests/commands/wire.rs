//! A live coordinator and workers that exist only here: liars, strangers and the greedy.

use crate::K8;
use crate::sandbox::Sandbox;
use knightloop_proto::{Exchange, PROTOCOL, VERSION, limits, v1};
use knightloop_search::Kernel;
use knightloop_worker::{Address, Remote, Worker, WorkerError};
use std::num::NonZeroUsize;
use tonic::Code;

fn connect(url: &str) -> Remote {
    Remote::new(Address::Url(url.into()), None, None).unwrap()
}

fn stranger() -> v1::Worker {
    v1::Worker {
        process: 1,
        name: "stranger".into(),
        protocol: PROTOCOL,
        version: "9.9.9".into(),
        kernel: "x".into(),
        threads: 1,
        ..Default::default()
    }
}

/// Stands between a real worker and its coordinator.
struct Meddler {
    remote: Remote,
    lies: bool,
}

#[tonic::async_trait]
impl Exchange for Meddler {
    async fn claim(&self, request: v1::ClaimRequest) -> tonic::Result<v1::ClaimResponse> {
        self.remote.claim(request).await
    }

    /// Adds a digit to each count, or else acts as if the first acknowledgement were lost.
    async fn report(&self, mut request: v1::ReportRequest) -> tonic::Result<v1::ReportResponse> {
        if self.lies {
            request.results.iter_mut().flat_map(|result| &mut result.tally).for_each(|class| class.cycles.push('0'));
        } else {
            self.remote.report(request.clone()).await?;
        }
        self.remote.report(request).await
    }

    async fn heartbeat(&self, request: v1::HeartbeatRequest) -> tonic::Result<v1::HeartbeatResponse> {
        self.remote.heartbeat(request).await
    }

    async fn release(&self, request: v1::ReleaseRequest) -> tonic::Result<v1::ReleaseResponse> {
        self.remote.release(request).await
    }
}

#[tokio::main]
async fn meddle(url: &str, name: &str, lies: bool) -> Result<knightloop_worker::Ending, WorkerError> {
    let mut worker = Worker::new(name.into(), NonZeroUsize::MIN, Kernel::auto());
    worker.give_up = Some(std::time::Duration::from_secs(5));
    worker.run(&Meddler { remote: connect(url), lies }, std::future::pending()).await
}

#[test]
fn a_liar_is_outvoted_named_as_text_and_dismissed() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("8 --state s --replicas 2 --stay");
    let for_liar = url.clone();
    let liar = std::thread::spawn(move || meddle(&for_liar, "liar\x1b[2J\nforged", true));
    sandbox.status_when(&url, "the lies", |status| {
        status["waiting_for_worker"] == true && status["workers"][0].is_object()
    });
    let first = sandbox.start(&format!("worker {url} --name a"));
    let status = sandbox.status_when(&url, "a conflict", |status| status["conflict_count"] != 0);
    assert!(status["conflicts"][0]["settled"] == false && status.get("cycles").is_none());
    sandbox.output(&format!("worker {url} --name b"));
    first.wait().output();
    assert!(liar.join().unwrap().unwrap_err().to_string().contains("wrong result"));

    let text = sandbox.output(&format!("status {url}"));
    assert!(text.contains("conflict, settled") && text.contains("wrong result: liar\\u{1b}[2J\\nforged"), "{text}");
    let ended = coordinator.stop(rustix::process::Signal::TERM);
    assert!(
        ended.stderr.contains("gave a wrong result")
            && !ended.stderr.contains(['\x1b'])
            && !ended.stderr.contains("\nforged")
    );
    assert_eq!(ended.output(), K8);
    sandbox.write("ledger", sandbox.output("ledger export --state s"));
    assert!(sandbox.read("ledger").contains("\"overruled\":true"));
    assert_eq!(sandbox.output("ledger verify ledger"), K8);
}

#[test]
fn count_gives_no_total_over_a_stored_conflict_until_a_third_name_settles_it() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("8 --state s --replicas 2");
    let (_worker, for_liar) = (sandbox.start(&format!("worker {url} --name a")), url.clone());
    std::thread::spawn(move || meddle(&for_liar, "liar", true));
    sandbox
        .status_when(&url, "a stall", |status| status["waiting_for_worker"] == true && status["conflict_count"] != 0);
    coordinator.stop(rustix::process::Signal::KILL);
    sandbox.run("count 8 --state s --name a").fails(1, "another name");
    assert_eq!(sandbox.run("count 8 --state s --name b").stdout, K8);
}

#[test]
fn a_directory_keeps_its_replicas_until_they_are_lowered_on_purpose() {
    let sandbox = Sandbox::new();
    let (coordinator, _) = sandbox.coordinator("8 --state s --replicas 2");
    coordinator.stop(rustix::process::Signal::KILL);
    sandbox.run("count 8 --state s --name a").fails(1, "--replicas 2");

    let (coordinator, url) = sandbox.coordinator("8 --state s");
    let status = sandbox.status(&url);
    assert!(status["replicas"] == 2 && status["done"] == 0, "{status}");
    coordinator.stop(rustix::process::Signal::KILL);

    let lowered = sandbox.run("coordinator 8 --state s --replicas 1 --listen 127.0.0.1:0");
    assert!(lowered.stderr.contains("last ran with --replicas 2"), "{lowered:?}");
    assert_eq!(lowered.output(), K8);
}

#[test]
fn a_repeated_report_counts_once() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("8 --state s");
    meddle(&url, "echo", false).unwrap();
    assert_eq!(coordinator.wait().output(), K8);
}

#[test]
fn a_wrong_result_fails_the_double_check_and_the_recomputation() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("8 --state s");
    meddle(&url, "liar", true).unwrap();
    coordinator.wait();
    sandbox.run("count 8 --state s --double-check --ledger l").fails(1, "disagree");
    sandbox.run("ledger verify l").fails(1, "disagree");
    sandbox.run("ledger verify l --recompute 1").fails(1, "recomputed, it has");
}

#[tokio::test]
async fn requests_past_a_limit_or_from_another_protocol_are_refused() {
    let sandbox = Sandbox::new();
    let (_coordinator, url) = sandbox.coordinator("8 --state s");
    let remote = connect(&url);
    let claim = async |worker| remote.claim(v1::ClaimRequest { worker: Some(worker), idle_threads: 1 }).await;
    let report = async |results| remote.report(v1::ReportRequest { worker: Some(stranger()), results }).await;

    let refusal = claim(v1::Worker { protocol: 2, ..stranger() }).await.unwrap_err();
    assert!(
        refusal.code() == Code::FailedPrecondition
            && refusal.message().contains("9.9.9")
            && refusal.message().contains(VERSION)
    );
    for worker in
        [v1::Worker { name: "n".repeat(limits::NAME + 1), ..stranger() }, v1::Worker { threads: 0, ..stranger() }]
    {
        assert_eq!(claim(worker).await.unwrap_err().code(), Code::InvalidArgument);
    }
    let job = claim(stranger()).await.unwrap().jobs.pop();
    let result = |class: &str, cycles: &str| {
        let tally = vec![v1::ClassCount { class: class.into(), cycles: cycles.into(), uncrossed: "0".into() }];
        v1::JobResult { job: job.clone(), tally, cpu_micros: 0 }
    };
    for results in [vec![result("total", "1"); limits::BATCH + 1], vec![result("total", "-1")], vec![result("C4", "1")]]
    {
        assert_eq!(report(results).await.unwrap_err().code(), Code::InvalidArgument);
    }
    assert_eq!(report(vec![result("total", &"1".repeat(limits::MESSAGE))]).await.unwrap_err().code(), Code::OutOfRange);
    assert_eq!(remote.status().await.unwrap().runs[0].done, 0);

    let mut streams = Vec::new();
    for _ in 0..64 {
        streams.push(connect(&url).watch().await.unwrap());
    }
    assert_eq!(remote.watch().await.unwrap_err().code(), Code::ResourceExhausted);
}
