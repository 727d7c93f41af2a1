//! `count`, and the small commands around it.

use crate::sandbox::{Sandbox, json_lines, reference};
use crate::{K8, K12, SLOW};
use rustix::process::Signal;

#[test]
fn length_16_is_counted_quietly_and_leaves_nothing_on_disk() {
    let sandbox = Sandbox::new();
    let ended = sandbox.run("count 16 --format json");
    assert_eq!(ended.stderr, "");
    assert_eq!(ended.output(), "{\"length\":16,\"cycles\":344680960,\"uncrossed\":36930111}\n");
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn each_format_prints_what_the_contract_says() {
    let sandbox = Sandbox::new();
    for (arguments, expected) in [
        ("8 --method algorithm1", K8),
        ("32 --check", ""),
        ("3..9 --format bfile", "2 3\n3 25\n4 480\n"),
        ("6..8 --format bfile --uncrossed", "3 13\n4 178\n"),
        ("4..6 --format csv", "length,cycles,uncrossed\n4,3,3\n6,25,13\n"),
        ("8 --equivalence cells --format json", "{\"length\":8,\"cycles\":478}\n"),
        ("4 --by crossings --format json", "{\"length\":4,\"crossings\":0,\"cycles\":3,\"uncrossed\":3}\n"),
        ("4 --by box --leaper 0,1 --format csv", "length,box,cycles,uncrossed\n4,2x2,1,1\n"),
        ("4 --by symmetry --leaper 1,0", "k=4, leaper 0,1, symmetry D4: 1 cycle, 1 uncrossed\n"),
        ("16 --board 4x4 --equivalence none --format bfile", "8 0\n"),
        (
            "10 --equivalence congruence --double-check",
            "k=10, equivalence congruence: 11997 cycles, 3031 uncrossed (algorithm2 and burnside agree)\n",
        ),
    ] {
        assert_eq!(sandbox.output(&format!("count {arguments}")), expected);
    }
}

#[test]
fn by_job_prints_each_job_that_has_a_cycle() {
    let expected = reference("jobs.tsv").replace('\t', ",");
    let rows = |length: &str| expected.lines().filter(|row| row.starts_with(length)).collect::<Vec<_>>();
    let found = Sandbox::new().output("count 12 --by job --format csv");
    assert_eq!(found.lines().skip(1).collect::<Vec<_>>(), rows("12,"));
}

#[test]
fn an_interrupted_count_resumes_without_redoing_stored_jobs() {
    let (sandbox, mut done) = (Sandbox::new(), 0);
    for (signal, status) in [(Signal::INT, Some(130)), (Signal::KILL, None), (Signal::TERM, Some(130))] {
        let counting = sandbox.start(&format!("count 12 --state s {SLOW} --name early"));
        done = sandbox.progress("--state s", done);
        let ended = counting.stop(signal);
        assert_eq!((ended.status, ended.stdout.as_str()), (status, ""));
    }
    let before = sandbox.output("ledger export --state s");
    assert_eq!(sandbox.output("count 12 --state s --name late"), K12);
    let (after, status) = (sandbox.output("ledger export --state s"), sandbox.status("--state s"));
    assert!(before.lines().count() as u64 > done && before.lines().all(|line| after.contains(line)));
    assert_eq!((after.lines().count() - 1).to_string(), status["jobs"].to_string());
    assert_eq!((&status["complete"], &status["cycles"]), (&true.into(), &350286.into()));
}

#[test]
fn one_directory_keeps_several_runs_apart() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        assert_eq!(sandbox.output("count 6..8 --double-check --state s --format bfile"), "3 25\n4 480\n");
        assert_eq!(sandbox.output("count 8 --leaper 2,3 --state s --format bfile"), "4 223\n");
    }
    assert_eq!(json_lines(&sandbox.output("status --state s --format json")).len(), 5);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let sandbox = Sandbox::new();
    for command in ["list 20", "count 4..14", "list 10 | $K classify", "list 8 | $K draw"] {
        let ended = sandbox.shell(&format!("$K {command} | head -n 1")).wait();
        // A long list may get as far as its forecast before the pipe closes.
        assert!(ended.stderr.lines().all(|line| line.starts_with("this list takes about")), "{ended:?}");
        assert_eq!(ended.output().lines().count(), 1);
    }
}

#[test]
fn the_selftest_covers_every_kernel() {
    let report = Sandbox::new().output("selftest");
    assert!(
        knightloop_search::Kernel::available()
            .iter()
            .all(|kernel| report.contains(&format!("{}: ok", kernel.description()))),
        "{report}"
    );
}

#[test]
fn an_estimate_has_time_slices_and_memory_for_each_method() {
    let script =
        "$K estimate 12 --double-check --format json && $K estimate 64 --board 8x8 --method algorithm1 --format json";
    let estimates = json_lines(&Sandbox::new().shell(script).wait().output());
    assert_eq!([0, 1, 2].map(|i| &estimates[i]["method"]), ["algorithm2", "burnside", "algorithm1"]);
    for estimate in estimates {
        let [hours, slice, bytes] =
            ["core_hours", "longest_slice_seconds", "memory_bytes"].map(|key| estimate[key].as_f64().unwrap());
        assert!(0.0 < slice && slice < hours * 3600.0 && bytes > 0.0, "{estimate}");
    }
}

#[test]
fn every_help_has_an_example_and_a_man_page_and_completions() {
    let sandbox = Sandbox::new();
    sandbox.output("man --output man");
    let (pages, completions) = (std::fs::read_dir(sandbox.path("man")).unwrap(), sandbox.output("completions bash"));
    let pages: Vec<String> = pages.map(|page| page.unwrap().file_name().into_string().unwrap()).collect();
    assert!(pages.contains(&"knightloop-ledger-verify.1".into()) && completions.contains("--double-check"));
    for page in pages {
        let command = page.trim_start_matches("knightloop").trim_end_matches(".1").replace('-', " ");
        let help = sandbox.output(&format!("{command} --help"));
        assert!(
            help.split_once("Example").is_some_and(|parts| parts.1.contains(&format!("knightloop{command}"))),
            "{help}"
        );
    }
}
