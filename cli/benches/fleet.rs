//! 1,000 connected workers that compute nothing, against one real coordinator with its store.
//!
//! `cargo bench -p knightloop --bench fleet`. It reads memory and processor time from Linux's /proc.

use knightloop_proto::{Exchange, PROTOCOL, VERSION, v1};
use knightloop_worker::{Address, Remote};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const WORKERS: u64 = 1000;

fn connect(url: &str) -> Remote {
    Remote::new(Address::Url(url.into()), None, None).unwrap()
}

/// Reports one cycle for each job, so that the total must be the number of jobs.
async fn pretend(url: String, process: u64, threads: u32) -> tonic::Result<()> {
    let (name, version, kernel) = (format!("worker-{process}"), VERSION.into(), "none".into());
    let (remote, worker) = (
        connect(&url),
        Some(v1::Worker { process, name, protocol: PROTOCOL, version, kernel, threads, ..Default::default() }),
    );
    let tally = vec![v1::ClassCount { class: "total".into(), cycles: "1".into(), uncrossed: "0".into() }];
    let mut beaten: Option<Instant> = None;
    loop {
        if beaten.is_none_or(|then| then.elapsed() >= Duration::from_secs(1)) {
            beaten = Some(Instant::now());
            remote.heartbeat(v1::HeartbeatRequest { worker: worker.clone(), held: vec![] }).await?;
        }
        let claimed = remote.claim(v1::ClaimRequest { worker: worker.clone(), idle_threads: threads }).await?;
        if claimed.complete {
            return Ok(());
        }
        let result = |job| v1::JobResult { job: Some(job), tally: tally.clone(), cpu_micros: 40_000_000 };
        remote
            .report(v1::ReportRequest {
                worker: worker.clone(),
                results: claimed.jobs.into_iter().map(result).collect(),
            })
            .await?;
    }
}

/// A process's time so far in its own code and in the kernel, which /proc gives in hundredths of a second.
fn processor_micros(process: u32) -> [u64; 2] {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
    let fields: Vec<&str> = stat.rsplit_once(')').unwrap().1.split_whitespace().collect();
    [11, 12].map(|place| 10_000 * fields[place].parse::<u64>().unwrap())
}

async fn measure(problem: &str, threads: u32) {
    let state = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_knightloop"));
    command
        .arg("coordinator")
        .args(problem.split(' '))
        .args(["--method", "algorithm2", "--listen", "127.0.0.1:0", "--stay", "--state"])
        .arg(state.path());
    let mut coordinator = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(coordinator.stderr.take().unwrap()).lines();
    let url = &lines.find_map(|line| line.unwrap().strip_prefix("listening on ").map(String::from)).unwrap();
    drop(lines);
    let processes = [coordinator.id(), std::process::id()];
    let (before, began) = (processes.map(processor_micros), Instant::now());
    let fleet: tokio::task::JoinSet<_> = (0..WORKERS).map(|process| pretend(url.into(), process, threads)).collect();
    let (observer, mut slowest, mut most_workers) = (connect(url), Duration::ZERO, 0);
    let run = loop {
        let asked = Instant::now();
        let mut status = observer.status().await.unwrap();
        (slowest, most_workers) = (slowest.max(asked.elapsed()), most_workers.max(status.workers.len()));
        if status.complete {
            break status.runs.remove(0);
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    };
    let (seconds, after) = (began.elapsed().as_secs_f64(), processes.map(processor_micros));
    let [own, others] = [0, 1].map(|side| [0, 1].map(|mode| (after[side][mode] - before[side][mode]) / run.jobs));
    fleet.join_all().await.into_iter().for_each(Result::unwrap);
    let memory = std::fs::read_to_string(format!("/proc/{}/status", coordinator.id())).unwrap();
    let kilobytes: f64 = memory.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    coordinator.kill().and_then(|()| coordinator.wait()).unwrap();
    assert_eq!((run.cycles, most_workers), (run.jobs.to_string(), WORKERS as usize));
    let (jobs, megabytes) = (run.jobs, kilobytes / 1024.0);
    println!(
        "| {jobs} | {threads} | {seconds:.1} s | {:.0} | {megabytes:.0} MB | {} ms | {} + {} µs | {} + {} µs |",
        jobs as f64 / seconds,
        slowest.as_millis(),
        own[0],
        own[1],
        others[0],
        others[1]
    );
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let maximum = getrlimit(Resource::Nofile).maximum;
    setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum }).unwrap();
    println!(
        "| jobs | results a report | time | results a second | peak memory | slowest status \
         | coordinator, user + kernel, a result | workers, the same |\n|---|---|---|---|---|---|---|---|"
    );
    for threads in [1, 8] {
        measure("26 --board 8x9", threads).await;
        measure("26", threads).await;
    }
}
