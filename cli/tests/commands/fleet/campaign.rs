//! A standing coordinator: submitting, pausing, cancelling and restarting.

use crate::sandbox::{Sandbox, eventually, json_lines};
use crate::{K8, SLOW};
use rustix::process::Signal;

fn states(sandbox: &Sandbox) -> Vec<String> {
    let rows = json_lines(&sandbox.output("status --address-file a --format json"));
    rows.iter().map(|row| format!("{} {}", row["length"], row["state"].as_str().unwrap())).collect()
}

#[test]
fn a_campaign_keeps_its_order_and_its_holds_across_restarts() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("--state s --stay --address-file a");
    let [long, short] = ["14", "8"].map(|k| sandbox.output(&format!("submit {url} {k}")).trim().to_string());
    assert_eq!(sandbox.output("submit --address-file a 8").trim(), short);
    sandbox.output(&format!("pause {url}"));
    sandbox.output(&format!("cancel --address-file a {long}"));
    sandbox.run(&format!("pause {url} 0123456789abcdef")).fails(2, "no run");
    coordinator.stop(Signal::KILL);

    let (coordinator, url) = sandbox.coordinator("--state s --address-file a");
    assert_eq!(states(&sandbox), ["14 cancelled", "8 paused"]);
    sandbox.output(&format!("resume {url}"));
    sandbox.output(&format!("worker {url} --name quick"));
    let ended = coordinator.wait();
    for event in ["was resumed", "has started", "quick has joined", "every job is done", "k=14 was cancelled"] {
        assert!(ended.stderr.contains(event), "{event}: {ended:?}");
    }
    assert_eq!(ended.output(), K8);
    assert!(json_lines(&sandbox.output("ledger export --state s")).iter().any(|line| line["date"].is_string()));
}

#[test]
fn a_worker_that_stays_serves_one_submission_after_another() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("--state s --stay --address-file a");
    let _worker = sandbox.start(&format!("worker {url} --stay {SLOW}"));
    sandbox.output(&format!("submit {url} 14"));
    let done = sandbox.progress(&url, 0);
    sandbox.output(&format!("cancel {url}"));
    sandbox.output(&format!("submit {url} 8"));
    eventually("the second run", || (states(&sandbox) == ["14 cancelled", "8 done"]).then_some(()));
    assert!(sandbox.status(&url)["done"].as_u64() >= Some(done));
    assert_eq!(coordinator.stop(Signal::TERM).output(), K8);
}

#[test]
fn status_says_what_memory_is_missing_and_count_refuses_at_once() {
    let sandbox = Sandbox::new();
    let (_coordinator, url) = sandbox.coordinator("8 --state s");
    let _small = sandbox.start(&format!("worker {url} --memory 1MB"));
    let status = sandbox.status_when(&url, "a worker", |status| status["workers"][0].is_object());
    assert!(status["needs"].as_str().unwrap().contains("MB of memory") && status["done"] == 0, "{status}");
    sandbox.run("count 8 --memory 1MB").fails(2, "memory");
}

#[test]
fn a_coordinator_with_nothing_to_do_says_so() {
    let sandbox = Sandbox::new();
    sandbox.run("coordinator --state s --listen 127.0.0.1:0").fails(2, "holds no run");
    sandbox.run("coordinator --state s --stay --double-check").fails(2, "<K>");
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn an_advertised_ipv6_host_is_written_in_brackets() {
    let sandbox = Sandbox::new();
    let _coordinator = sandbox.coordinator("8 --state s --address-file a --advertise ::1");
    assert!(sandbox.read("a").starts_with("http://[::1]:"));
}
