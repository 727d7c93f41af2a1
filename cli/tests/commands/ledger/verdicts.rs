//! What each command shows when a machine has miscounted, and the ways out.

use super::forged;
use crate::K8;
use crate::sandbox::{Sandbox, json_lines};
use rustix::process::Signal;

const K6: &str = "k=6: 25 cycles, 13 uncrossed\n";

/// Writes the ledger `badK`, of a machine that is wrong about one job.
fn miscount(sandbox: &Sandbox, k: u32) {
    sandbox.output(&format!("count {k} --name bad --ledger bad{k}"));
    let ledger = sandbox.read(&format!("bad{k}"));
    let record = ledger.lines().find(|line| line.contains("cycles")).unwrap();
    sandbox.write(
        &format!("bad{k}"),
        ledger.replace(&format!("{record}\n"), &forged(record, "\"cycles\":\"", "\"cycles\":\"1")),
    );
}

/// A directory `d` in which Algorithm 2 is wrong and Burnside is right.
fn disagreement() -> Sandbox {
    let sandbox = Sandbox::new();
    miscount(&sandbox, 8);
    sandbox.output("ledger import --state d bad8");
    sandbox.run("count 8 --state d --double-check").fails(1, "disagree");
    sandbox
}

#[test]
fn distrust_holds_for_every_length_and_survives_export_and_import() {
    let sandbox = Sandbox::new();
    [6, 8].into_iter().for_each(|k| miscount(&sandbox, k));
    sandbox
        .shell("$K count 6 --name g1 --ledger g1 && $K count 6 --name g2 --ledger g2 && cat g1 g2 >g")
        .wait()
        .output();
    sandbox.output("ledger import --state s bad6 bad8");
    assert_eq!(sandbox.output("count 6 --state s --ledger g --name g1"), K6);
    assert_eq!(sandbox.output("ledger verify g"), K6);
    sandbox.write("exported", sandbox.output("ledger export --state s"));
    sandbox.run("count 8 --state s --name bad").fails(1, "gave a wrong result");
    assert_eq!(sandbox.output("count 8 --state s --ledger g --name g1"), K8);
    assert_eq!(sandbox.output("ledger verify g"), [K6, K8].concat());
    sandbox.shell("$K ledger import --state t bad8 && $K ledger import --state t exported").wait().output();
    assert_eq!(sandbox.output("count 8 --state t --name g1"), K8);
}

#[test]
fn a_disagreement_is_shown_by_every_route_and_never_forgotten() {
    let sandbox = disagreement();
    sandbox.write("l", sandbox.output("ledger export --state d"));
    sandbox.output("ledger import --state e l");
    for command in
        ["count 8 --state d", "count 8 --state e --only uncrossed", "count 8 --state e --by box", "ledger verify l"]
    {
        sandbox.run(command).fails(1, "disagree");
    }
    let (mut coordinator, url) = sandbox.coordinator("8 --state d --stay");
    coordinator.says("has no result");
    for row in [url.as_str(), "--state d"]
        .iter()
        .flat_map(|source| json_lines(&sandbox.output(&format!("status {source} --format json"))))
    {
        assert!(
            row["verdict"] == "methods disagree" && row["complete"] == false && row.get("cycles").is_none(),
            "{row}"
        );
    }
    assert_eq!(sandbox.run(&format!("status {url} --watch")).status, Some(1));
    coordinator.stop(Signal::TERM).fails(1, "ledger recompute");
}

#[test]
fn recomputing_finds_the_wrong_job_even_on_the_machine_that_miscounted() {
    let sandbox = disagreement();
    assert!(sandbox.run("ledger recompute --state d --name bad").stderr.contains("bad was wrong"));
    assert_eq!(sandbox.output("count 8 --state d --name bad"), K8.replace('\n', " (algorithm2 and burnside agree)\n"));
    assert!(sandbox.output("ledger export --state d").contains("\"overruled\":true"));
}

#[test]
fn a_discarded_run_keeps_its_records_and_can_start_afresh() {
    let sandbox = disagreement();
    let (before, run) = (sandbox.output("ledger export --state d"), sandbox.status("--state d")["fingerprint"].clone());
    sandbox.output(&format!("ledger discard --state d {}", run.as_str().unwrap()));
    sandbox.output("ledger import --state d bad8");
    assert_eq!(sandbox.output("count 8 --state d"), K8);
    assert!(sandbox.output("count 8 --state d --double-check --name bad").ends_with("agree)\n"));
    sandbox.write("l", sandbox.output("ledger export --state d"));
    assert!(before.lines().all(|line| sandbox.read("l").contains(line)));
    assert!(sandbox.output("ledger verify l").contains("480 cycles"));
}

#[test]
fn an_unfinished_run_holds_back_only_the_question_that_asks_for_it() {
    let sandbox = Sandbox::new();
    sandbox.output("count 8 --ledger l");
    let beside = sandbox.run("count 8 --method burnside --shard 0/2 --ledger l").stderr;
    assert!(beside.contains("beside what is stored: k=8 (algorithm2), finished"), "{beside}");
    assert_eq!([sandbox.output("ledger verify l"), sandbox.output("count 8 --ledger l")], [K8, K8]);
}

#[test]
fn unconfirmed_records_need_another_name_wherever_they_go() {
    let sandbox = Sandbox::new();
    sandbox.output("count 6 --state s --name a");
    sandbox.coordinator("6 --state s --replicas 2").0.stop(Signal::TERM).fails(130, "resumes");
    sandbox.write("l", sandbox.output("ledger export --state s"));
    sandbox.run("count 6 --ledger l --state t --name a").fails(1, "unconfirmed");
    assert_eq!(sandbox.output("count 6 --ledger l --name b"), K6);
}

#[test]
fn runs_of_one_column_confirm_it_and_the_other_is_absent() {
    let sandbox = Sandbox::new();
    let cycles = "count 8 --only cycles --method burnside --ledger l --format json";
    assert_eq!(sandbox.output(cycles), "{\"length\":8,\"cycles\":480}\n");
    sandbox.output("count 8 --ledger l --method algorithm2");
    let expected = r#"{"length":8,"cycles":480,"uncrossed":178,"methods":["algorithm2"],"evidence":{"cycles":["algorithm2","burnside"],"uncrossed":["algorithm2"]}}"#;
    assert!(sandbox.output("ledger verify l --format json").starts_with(&expected[..expected.len() - 1]));
    assert_eq!(sandbox.output("count 8 --only uncrossed --format bfile"), "4 178\n");
    assert_eq!(sandbox.output("count 2..3 --open --format bfile"), "1 1\n2 6\n");
    assert_eq!(sandbox.output("count 2 --open --format csv"), "length,paths,uncrossed\n2,1,1\n");
}

#[test]
fn verify_passes_neither_an_empty_sample_nor_a_b_file_with_a_gap() {
    let sandbox = Sandbox::new();
    sandbox.output("count 4 --ledger l");
    sandbox.output("count 8 --ledger l");
    sandbox.run("ledger verify l --format bfile").fails(1, "between n=2 and n=4");
    let slow: String =
        sandbox.read("l").lines().map(|line| forged(line, "\"cpu_micros\":", "\"cpu_micros\":9")).collect();
    sandbox.write("l", slow);
    sandbox.run("ledger verify l --recompute 1 --quicker-than 0").fails(1, "nothing was checked");
}

#[test]
fn verify_prints_what_is_established_and_fails_for_the_rest() {
    let sandbox = Sandbox::new();
    for count in ["4", "6 --shard 0/2", "8"] {
        sandbox.output(&format!("count {count} --ledger l"));
    }
    let ended = sandbox.run("ledger verify l --recompute 0.1");
    assert_eq!((ended.status, ended.stdout), (Some(1), format!("k=4: 3 cycles, 3 uncrossed\n{K8}")));
    assert!(ended.stderr.contains("k=6 (") && ended.stderr.contains("missing"), "{}", ended.stderr);
    sandbox.run("ledger verify l --format bfile").fails(1, "between n=2 and n=4");
    // The damaged line might have contradicted any of them.
    sandbox.write("l", sandbox.read("l") + "{\"sum\":\"0\n");
    sandbox.run("ledger verify l").fails(1, "damaged");
}

#[test]
fn a_board_is_compared_with_its_transpose_and_recomputing_settles_that() {
    let sandbox = Sandbox::new();
    sandbox.output("count --board 5x6 --method algorithm1 --name bad --ledger l");
    let ledger = sandbox.read("l");
    let record = ledger.lines().find(|line| line.contains("\"cycles\"")).unwrap();
    sandbox.write("l", ledger.replace(&format!("{record}\n"), &forged(record, "\"cycles\":\"", "\"cycles\":\"1")));
    sandbox.run("count --board 6x5 --ledger l").fails(1, "disagree");
    sandbox.run("ledger verify l").fails(1, "disagree");
    sandbox.output("ledger recompute --ledger l");
    assert_eq!(sandbox.output("ledger verify l").matches(": 3 cycles").count(), 2);
}

#[test]
fn verify_says_of_each_column_whether_two_methods_that_share_no_code_have_it() {
    let sandbox = Sandbox::new();
    for method in ["algorithm1", "algorithm2", "burnside --only cycles"] {
        sandbox.output(&format!("count 8 --ledger l --method {method}"));
    }
    let sources = json_lines(&sandbox.output("ledger verify l --format json")).remove(0)["sources"].take();
    assert_eq!([&sources["cycles"]["independent"], &sources["uncrossed"]["independent"]], [true, false]);
    let runs = sources["uncrossed"]["runs"].as_array().unwrap();
    assert!(runs.len() == 2 && runs.iter().all(|run| run["code"].as_array().unwrap().contains(&"minimality".into())));
    let words = sandbox.run("ledger verify l").stderr;
    assert!(words.contains("confirmed independently; uncrossed by algorithm1 [") && words.contains("share code"));
}
