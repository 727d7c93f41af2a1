//! Shortages of descriptors, threads, memory and disk, and output that nobody reads.

use crate::K8;
use crate::sandbox::{Sandbox, eventually};
use knightloop_search::Kernel;
use knightloop_worker::{Address, Remote, Worker};
use rustix::process::Signal;
use std::net::TcpStream;
use std::num::NonZeroUsize;
use std::time::Duration;

#[tokio::test]
async fn a_coordinator_keeps_descriptors_for_its_store_however_many_connect() {
    let sandbox = Sandbox::new();
    let mut coordinator = sandbox.shell("ulimit -n 64; exec $K coordinator 8 --state s --listen 127.0.0.1:0");
    let url = coordinator.url();
    let early = Remote::new(Address::Url(url.clone()), None, None).unwrap();
    early.status().await.unwrap();
    let _crowd: Vec<_> = (0..100).map(|_| TcpStream::connect(url.trim_start_matches("http://")).unwrap()).collect();
    assert!(coordinator.says("cannot accept a connection").contains("open files"));
    let mut worker = Worker::new("early".into(), NonZeroUsize::MIN, Kernel::auto());
    worker.give_up = Some(Duration::from_secs(30));
    worker.run(&early, std::future::pending()).await.unwrap();
    assert_eq!(coordinator.wait().output(), K8);
}

#[test]
fn a_limit_on_file_size_is_an_error_in_every_command() {
    let sandbox = Sandbox::new();
    sandbox.output("count 10 --ledger l");
    for command in ["ledger merge l >merged", "list 10 >paths", "ledger import --state s l", "count 10 --ledger new"] {
        let ended = sandbox.shell(&format!("ulimit -f 2; $K {command}")).wait();
        assert!(matches!(ended.status, Some(1 | 2)) && ended.stderr.contains("too large"), "{command}: {ended:?}");
    }
}

#[test]
fn a_coordinator_that_runs_out_of_memory_says_so_and_keeps_its_results() {
    let sandbox = Sandbox::new();
    sandbox.output("count 8 --state s");
    // These plans take far more than 300 MB.
    let starved = sandbox
        .shell("ulimit -v 300000; exec $K coordinator 26..32 --method algorithm2 --state s --listen 127.0.0.1:0");
    let ended = starved.wait();
    assert!(ended.status == Some(1) && ended.stderr.contains("knightloop: out of memory"), "{ended:?}");
    assert_eq!(sandbox.output("count 8 --state s"), K8);
}

#[test]
fn threads_take_little_of_a_limit_on_addresses() {
    let sandbox = Sandbox::new();
    let mut worker = sandbox.shell("echo $$ >pid; exec $K worker --address-file absent --threads 16");
    worker.says("waiting for the coordinator");
    let status = std::fs::read_to_string(format!("/proc/{}/maps", sandbox.read("pid").trim())).unwrap();
    let size = |line: &str| {
        let (from, to) = line.split_once(' ')?.0.split_once('-')?;
        Some(u64::from_str_radix(to, 16).ok()? - u64::from_str_radix(from, 16).ok()?)
    };
    // An arena of glibc's is 64 MiB, nearly all of it inaccessible.
    let reserved: u64 = status.lines().filter(|line| line.contains(" ---p ")).filter_map(size).sum();
    assert!(reserved < 64 << 20, "{reserved}");
}

#[test]
fn a_command_that_stores_nothing_does_not_say_that_it_is_kept() {
    let ended = Sandbox::new().shell("ulimit -v 300000; exec $K tour --board 20000x20000 --method warnsdorff").wait();
    assert!(ended.status == Some(1) && ended.stderr.contains("memory") && !ended.stderr.contains("kept"), "{ended:?}");
}

#[test]
fn a_signal_ends_a_command_whose_output_nobody_reads() {
    let sandbox = Sandbox::new();
    // The pipe is filled first, so that the first answer blocks.
    let fill = "mkfifo pipe; exec 3<>pipe; dd if=/dev/zero of=pipe bs=1 oflag=nonblock 2>/dev/null";
    let count = sandbox.shell(&format!("{fill}; exec $K count 4..6 --ledger l >pipe"));
    eventually("the results", || sandbox.read("l").contains("result").then_some(()));
    std::thread::sleep(Duration::from_millis(300));
    assert_eq!(count.stop(Signal::TERM).status, Some(130));
}

#[test]
fn a_plain_worker_at_a_tls_port_and_an_authoritys_certificate_are_told_so() {
    let sandbox = Sandbox::new();
    let (key, mut parameters) =
        (rcgen::KeyPair::generate().unwrap(), rcgen::CertificateParams::new(["127.0.0.1".into()]).unwrap());
    parameters.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
    sandbox.write("cert", parameters.self_signed(&key).unwrap().pem());
    sandbox.write("key", key.serialize_pem());
    let (_coordinator, url) = sandbox.coordinator("8 --state s --tls-cert cert --tls-key key");
    sandbox.run(&format!("worker {}", url.replace("https", "http"))).fails(1, "only TLS; use https://");
    sandbox.run(&format!("worker {url} --tls-ca cert")).fails(1, "CA:TRUE");
}

#[test]
fn a_workers_memory_follows_its_limits_unless_it_is_given() {
    let sandbox = Sandbox::new();
    let says = |script: &str| sandbox.shell(script).says("jobs may take ");
    assert_eq!(says("ulimit -v 1953125; exec $K worker --address-file absent"), "1.5 GB of memory");
    assert_eq!(says("exec $K worker --address-file absent --memory 300M"), "300.0 MB of memory");
    assert_eq!(says("exec $K worker --address-file absent --memory 8000000"), "8.0 MB of memory");
    for size in ["0", "-1GB", "lots", "8000", "999999"] {
        sandbox.run(&format!("worker --address-file absent --memory {size}")).fails(2, "--memory");
    }
}

#[test]
fn a_worker_that_stays_outlives_its_run_and_its_coordinator() {
    let sandbox = Sandbox::new();
    let worker = sandbox.start("worker --address-file address --stay");
    for (length, result) in [(6, "k=6: 25 cycles, 13 uncrossed\n"), (8, K8)] {
        let (coordinator, _) = sandbox.coordinator(&format!("{length} --state s{length} --address-file address"));
        assert_eq!(coordinator.wait().output(), result);
    }
    worker.stop(Signal::TERM).fails(130, "waiting for its next run");
}
