//! Ledgers and shards.

mod verdicts;

use crate::sandbox::{Sandbox, eventually};
use crate::{K8, K12, SLOW};
use rustix::process::Signal;
use sha2::{Digest, Sha256};

fn with_ledger() -> (Sandbox, Vec<String>) {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.output("count 8 --ledger l"), K8);
    let lines = sandbox.read("l").lines().map(|line| format!("{line}\n")).collect();
    (sandbox, lines)
}

/// Changes a line and gives it a checksum by the documented rule.
fn forged(line: &str, from: &str, to: &str) -> String {
    let body = line.trim_end().split_once(',').unwrap().1.replacen(from, to, 1);
    format!("{{\"sum\":\"{:.16x}\",{body}\n", Sha256::digest(&body))
}

#[test]
fn shards_print_no_total_and_verify_only_together() {
    let sandbox = Sandbox::new();
    for shard in 0..3 {
        assert_eq!(sandbox.output(&format!("count 12 --shard {shard}/3 --ledger {shard}")), "");
    }
    sandbox.run("ledger verify 0 2").fails(1, "missing");
    assert_eq!(sandbox.output("ledger verify 0 1 2 1 --recompute 0.2"), K12);
    sandbox.write("merged", sandbox.output("ledger merge 2 1 0 0"));
    assert_eq!(sandbox.read("merged"), sandbox.output("ledger merge 0 1 2"));
    assert_eq!(
        sandbox.output("ledger verify merged --by job --format csv"),
        sandbox.output("count 12 --by job --format csv")
    );
}

#[test]
fn a_killed_shard_resumes_from_its_ledger_even_with_a_torn_tail() {
    let sandbox = Sandbox::new();
    let shard = sandbox.start(&format!("count 12 --shard 0/1 --ledger l {SLOW}"));
    eventually("records", || (sandbox.read("l").lines().count() > 3).then_some(()));
    shard.stop(Signal::KILL);
    let before = sandbox.read("l");
    sandbox.write("l", &before[..before.len() - 30]);
    assert_eq!(sandbox.output("count 12 --shard 0/1 --ledger l"), "");
    assert_eq!(sandbox.read("l").matches("\"reference\"").count(), before.lines().count() - 2);
    assert_eq!(sandbox.output("ledger verify l"), K12);
}

#[test]
fn a_ledger_that_has_been_through_windows_verifies_and_resumes() {
    let (sandbox, lines) = with_ledger();
    let text = format!("\u{feff}{}", lines.concat().replace('\n', "\r\n\r\n"));
    for bytes in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        sandbox.write("l", bytes);
        for command in ["ledger verify l", "count 8 --ledger l", "ledger verify l"] {
            assert_eq!(sandbox.output(command), K8);
        }
    }
}

#[test]
fn verify_names_what_is_missing_damaged_or_in_conflict() {
    let (sandbox, lines) = with_ledger();
    let (whole, record) = (lines.concat(), lines.iter().find(|line| line.contains("cycles")).unwrap());
    for (text, fault) in [
        (whole.replace(record, ""), "1 of"),
        (lines[1..].concat(), "header"),
        (whole.replacen("\"cycles\":\"", "\"cycles\":\"1", 1), "damaged"),
        (whole[..whole.len() - 9].into(), "damaged"),
        (whole.replace(record, &"\0".repeat(record.len())), "damaged"),
        (whole.clone() + &forged(record, "\"cycles\":\"", "\"cycles\":\"1"), "conflict"),
        (whole.clone() + &forged(record, "\"end\":", "\"end\":99"), "does not fit"),
    ] {
        sandbox.write("bad", text);
        sandbox.run("ledger verify bad").fails(1, fault);
    }
    sandbox.write("later", forged(&lines[0], "\"format\":1", "\"format\":2"));
    sandbox.run("ledger verify later").fails(2, "format 2");
}

#[test]
fn a_run_continues_from_an_imported_partial_ledger() {
    let (sandbox, lines) = with_ledger();
    sandbox.write("part", lines[..20].concat());
    sandbox.output("ledger import --state s part part");
    assert_eq!(sandbox.status("--state s")["done"], 19);
    let record = lines[..20].iter().find(|line| line.contains("cycles")).unwrap();
    sandbox.write("bad", lines[0].clone() + &forged(record, "\"cycles\":\"", "\"cycles\":\"1"));
    sandbox.run("ledger import --state s bad").fails(1, "nothing was imported");
    assert_eq!(sandbox.output("count 8 --state s --name late"), K8);
    assert_eq!(sandbox.output("ledger export --state s").matches("\"late\"").count(), lines.len() - 20);
}

#[test]
fn rows_of_different_problems_say_which_they_answer() {
    let (sandbox, _) = with_ledger();
    sandbox.output("count 8 --leaper 2,3 --ledger l");
    let expected =
        "length,cycles,uncrossed,leaper,board,equivalence\n8,480,178,\"1,2\",,symmetry\n8,223,108,\"2,3\",,symmetry\n";
    assert_eq!(sandbox.output("ledger verify l --format csv"), expected);
    sandbox.run("ledger verify l --format bfile").fails(2, "one kind of problem");
}

#[test]
fn a_ledger_that_is_replaced_or_emptied_during_a_run_gets_every_result() {
    for meddling in ["head -n 2 l >t; mv t l", ": >l"] {
        let sandbox = Sandbox::new();
        let shard = sandbox.start(&format!("count 12 --shard 0/4 --ledger l {SLOW}"));
        eventually("records", || (sandbox.read("l").lines().count() > 3).then_some(()));
        shard.signal(Signal::STOP);
        sandbox.shell(meddling).wait().output();
        shard.signal(Signal::CONT);
        assert!(shard.wait().stderr.contains("written again"));
        sandbox.output("count 12 --shard 0/4 --ledger whole");
        assert_eq!(sandbox.output("ledger merge l").lines().count(), sandbox.read("whole").lines().count());
    }
}

#[test]
fn mending_a_ledger_keeps_its_link_and_its_mode() {
    let (sandbox, _) = with_ledger();
    let script = "chmod 600 l && echo junk >>l && ln -s l link && $K count 8 --ledger link && test -L link && ls -l l";
    assert!(sandbox.shell(script).wait().output().contains("\n-rw-------"));
    assert!(!sandbox.read("l").contains("junk"));
}

#[test]
fn slips_of_the_shell_are_noticed() {
    let (sandbox, _) = with_ledger();
    sandbox.shell("cp l m; $K ledger merge l m >l").wait().fails(2, "also the output");
    sandbox.shell("HOME=$PWD $K count 4 --state=~/s").wait().output();
    assert_eq!(sandbox.files(), ["l", "m", "s"]);
}
