//! State directories that are old, damaged or on a full disk.

use crate::sandbox::Sandbox;
use crate::{K8, K12};

const FORMAT_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-1");

/// The fixtures are never made again: every later version must open them as they are.
#[test]
fn format_1_opens_whole() {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("tar -xzf '{FORMAT_1}/state.tar.gz' && cp '{FORMAT_1}/ledger.jsonl' .")).wait().output();
    assert_eq!(sandbox.output("ledger verify ledger.jsonl"), K8.replace('\n', " (algorithm2 and burnside agree)\n"));
    let stored = sandbox.output("ledger export --state state");
    assert_eq!(stored.matches("\"fixture\"").count(), 62);
    let resumed = sandbox.run("count 8 --by symmetry --state state --name late");
    assert_eq!(resumed.stderr, "");
    assert_eq!(resumed.output(), sandbox.output("count 8 --by symmetry"));
    let all = sandbox.output("ledger export --state state");
    assert!(stored.lines().all(|line| all.contains(line)) && all.contains("\"late\""));
    assert_eq!((all.lines().count() - 1).to_string(), sandbox.status("--state state")["jobs"].to_string());
}

#[test]
fn a_damaged_store_says_what_was_lost_and_computes_it_again() {
    for damage in
        ["truncate -s 9000 s/db/db", "dd if=/dev/zero of=s/db/db bs=4096 count=100 conv=notrunc", "rm -r s/db"]
    {
        let sandbox = Sandbox::new();
        sandbox.output("count 12 --state s");
        sandbox.shell(damage).wait().output();
        let status = sandbox.run("status --state s");
        assert!(status.stderr.contains("damaged") && !status.stdout.contains("complete"), "{status:?}");
        let resumed = sandbox.run("count 12 --state s");
        assert!(resumed.stderr.contains("were lost"), "{resumed:?}");
        assert_eq!(resumed.output(), K12);
        assert_eq!(sandbox.path("s/damaged-1/db").exists(), !damage.starts_with("rm"));
        assert_eq!(sandbox.run("count 12 --state s").stderr, "");
    }
}

#[test]
fn a_full_disk_stops_the_run_and_it_resumes_afterwards() {
    for storage in ["--state s", "--ledger l"] {
        let sandbox = Sandbox::new();
        sandbox.shell(&format!("ulimit -f 40; exec $K count 12 {storage}")).wait().fails(1, ": File too large");
        assert_eq!(sandbox.output(&format!("count 12 {storage}")), K12);
    }
}

#[test]
fn a_shortage_of_threads_or_descriptors_is_not_taken_for_damage() {
    let sandbox = Sandbox::new();
    sandbox.output("count 6 --state s --ledger l");
    sandbox
        .shell("RUST_MIN_STACK=999999999999999 $K ledger import --state s l")
        .wait()
        .fails(1, "cannot start a thread");
    sandbox.shell("ulimit -n 5; exec $K ledger import --state s l").wait().fails(1, "Too many open files");
    assert!(!sandbox.path("s/damaged-1").exists() && sandbox.status("--state s")["cycles"] == 25);
}
