//! Coordinators and workers that come, go, freeze and die.

mod campaign;

use crate::sandbox::{Sandbox, json_lines};
use crate::{K8, K12, SLOW};
use rustix::process::Signal;
use serde_json::Value;

fn holds_jobs(status: &Value) -> bool {
    status["workers"][0]["leases"].as_u64() > Some(0)
}

#[test]
fn killing_both_sides_in_the_middle_of_a_run_loses_nothing() {
    let (sandbox, mut done) = (Sandbox::new(), 0);
    let mut survivor = sandbox.start(&format!("worker --address-file a {SLOW}"));
    survivor.says("waiting for the coordinator");
    for _ in 0..3 {
        let (coordinator, url) = sandbox.coordinator("12 --state s --address-file a --lease 1");
        let before = sandbox.status(&url)["done"].as_u64().unwrap();
        assert!(before >= done);
        let victim = sandbox.start(&format!("worker {url} {SLOW}"));
        done = sandbox.progress(&url, before);
        assert_eq!([victim.stop(Signal::KILL).status, coordinator.stop(Signal::KILL).status], [None, None]);
    }
    let (coordinator, _) = sandbox.coordinator("12 --state s --address-file a");
    assert_eq!([coordinator.wait().output(), survivor.wait().output()], [K12, ""]);
}

#[test]
fn the_jobs_of_a_frozen_worker_go_to_another_and_its_late_results_are_harmless() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("12 --state s --lease 1 --stay");
    let frozen = sandbox.start(&format!("worker {url} {SLOW} --name frozen"));
    sandbox.status_when(&url, "a lease", holds_jobs);
    frozen.signal(Signal::STOP);
    sandbox.output(&format!("worker {}", url.trim_start_matches("http://")));
    frozen.signal(Signal::CONT);
    frozen.wait().output();
    assert_eq!(sandbox.status(&url)["cycles"], 350286);
    assert_eq!(coordinator.stop(Signal::TERM).output(), K12);
}

#[test]
fn sigterm_hands_leases_back_at_once() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("14 --state s --lease 1000");
    let worker = sandbox.start(&format!("worker {url} {SLOW}"));
    sandbox.status_when(&url, "a lease", holds_jobs);
    worker.stop(Signal::TERM).fails(130, "interrupted");
    let status = sandbox.status(&url);
    assert!(status["workers"] == Value::Array(vec![]) && status["waiting_for_worker"] == true, "{status}");
    coordinator.stop(Signal::INT).fails(130, "resumes");
}

#[test]
fn a_worker_never_reports_into_a_run_that_took_over_the_address() {
    let sandbox = Sandbox::new();
    let (first, url) = sandbox.coordinator("12 --state one --address-file a");
    let worker = sandbox.start(&format!("worker --address-file a {SLOW}"));
    sandbox.progress(&url, 0);
    first.stop(Signal::KILL);
    // The same length and width give many jobs the same names.
    let (second, _) = sandbox.coordinator("12 --board 5x5 --equivalence none --state two --address-file a");
    assert_eq!(second.wait().output(), sandbox.output("count 12 --board 5x5 --equivalence none"));
    worker.wait().output();
}

#[test]
fn a_worker_gives_up_on_an_absent_or_frozen_coordinator() {
    let sandbox = Sandbox::new();
    sandbox.run("worker --address-file absent --give-up 0.3").fails(1, "gave up");
    let (coordinator, url) = sandbox.coordinator("8 --state s");
    coordinator.signal(Signal::STOP);
    sandbox.run(&format!("worker {url} --give-up 1")).fails(1, "gave up");
}

#[test]
fn replicas_wait_for_another_name() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("8 --state s --replicas 2");
    let twins = [0, 1].map(|_| sandbox.start(&format!("worker {url}")));
    let is_stalled = |status: &Value| status["waiting_for_worker"] == true && status["workers"][1].is_object();
    assert_eq!(sandbox.status_when(&url, "a stall", is_stalled)["done"], 0);
    assert!(sandbox.output(&format!("status {url}")).contains("waiting for another worker"));
    sandbox.write("early", sandbox.output("ledger export --state s"));
    sandbox.run("ledger verify early").fails(1, "unconfirmed");
    sandbox.output(&format!("worker {url} --name other"));
    assert_eq!(coordinator.wait().output(), K8);
    assert_eq!(twins.map(|twin| twin.wait().status), [Some(0); 2]);
}

#[test]
fn a_watch_ends_with_the_result_and_does_not_keep_the_coordinator() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("6..8 --state s --method burnside --format bfile");
    let mut watch = sandbox.shell(&format!("$K status {url} --watch --format json | tee >(cat >&2)"));
    watch.says("\"complete\":false");
    sandbox.output(&format!("worker {url}"));
    assert_eq!(coordinator.wait().output(), "3 25\n4 480\n");
    assert_eq!(json_lines(&watch.wait().output()).pop().unwrap()["uncrossed"], 178);
}

#[cfg(target_os = "linux")]
#[test]
fn a_worker_keeps_to_the_cores_that_it_is_allowed() {
    let script = "exec taskset -c \"$(taskset -cp $$ | grep -o '[0-9]*$')\" $K worker --address-file absent";
    assert_eq!(Sandbox::new().shell(script).says("kernel on "), "1 thread(s)");
}

#[test]
fn json_logs_are_json_on_every_line() {
    let sandbox = Sandbox::new();
    let mut coordinator =
        sandbox.shell("exec $K coordinator 8 --state s --listen 127.0.0.1:0 --address-file a --log-format json");
    coordinator.url();
    sandbox.output("worker --address-file a");
    let logs = json_lines(&coordinator.wait().stderr);
    assert!(
        logs.iter().any(|line| line["level"] == "INFO" && line["message"].as_str().unwrap().contains("has joined")),
        "{logs:?}"
    );
}
