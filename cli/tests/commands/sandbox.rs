//! Runs knightloop in a temporary directory.

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_knightloop");

pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn reference(name: &str) -> String {
    fs::read_to_string(format!("{}/../reference/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub struct Sandbox {
    work: TempDir,
    logs: TempDir,
    started: AtomicU32,
}

/// Killed when dropped.
pub struct Process {
    child: Child,
    logs: [PathBuf; 2],
}

#[derive(Debug)]
pub struct Ended {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self { work: TempDir::new().unwrap(), logs: TempDir::new().unwrap(), started: AtomicU32::new(0) }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn files(&self) -> Vec<String> {
        let names =
            fs::read_dir(self.work.path()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    pub fn spawn(&self, command: &mut Command) -> Process {
        let number = self.started.fetch_add(1, Ordering::Relaxed);
        let logs = ["out", "err"].map(|stream| self.logs.path().join(format!("{number}.{stream}")));
        command
            .current_dir(&self.work)
            .env("TMPDIR", self.work.path())
            .env_remove("KNIGHTLOOP_TOKEN")
            .env_remove("RUST_LOG");
        command.stdin(Stdio::null()).stdout(File::create(&logs[0]).unwrap()).stderr(File::create(&logs[1]).unwrap());
        Process { child: command.spawn().unwrap(), logs }
    }

    pub fn start(&self, arguments: &str) -> Process {
        self.spawn(Command::new(BINARY).args(arguments.split(' ').filter(|word| !word.is_empty())))
    }

    /// Starts a shell script, in which `$K` is the binary.
    pub fn shell(&self, script: &str) -> Process {
        self.spawn(Command::new("bash").args(["-o", "pipefail", "-c", script]).env("K", BINARY))
    }

    pub fn run(&self, arguments: &str) -> Ended {
        self.start(arguments).wait()
    }

    pub fn output(&self, arguments: &str) -> String {
        self.run(arguments).output()
    }

    /// Starts a coordinator on a free port, and returns its URL too.
    pub fn coordinator(&self, arguments: &str) -> (Process, String) {
        let mut process = self.start(&format!("coordinator {arguments} --listen 127.0.0.1:0"));
        let url = process.url();
        (process, url)
    }

    pub fn status(&self, source: &str) -> Value {
        json_lines(&self.output(&format!("status {source} --format json"))).remove(0)
    }

    pub fn status_when(&self, source: &str, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        eventually(what, || {
            json_lines(&self.run(&format!("status {source} --format json")).stdout).pop().filter(&holds)
        })
    }

    /// Waits until more than `before` jobs are done, and returns their number.
    pub fn progress(&self, source: &str, before: u64) -> u64 {
        let status = self.status_when(source, "progress", |status| status["done"].as_u64() > Some(before));
        assert!(status["complete"] == false && status.get("cycles").is_none(), "{status}");
        status["done"].as_u64().unwrap()
    }
}

impl Process {
    pub fn stderr(&self) -> String {
        fs::read_to_string(&self.logs[1]).unwrap()
    }

    /// Waits for `text` on stderr, and returns the rest of its line.
    pub fn says(&mut self, text: &str) -> String {
        eventually(text, || {
            let (ended, stderr) = (self.child.try_wait().unwrap().is_some(), self.stderr());
            let found = stderr.split_once(text).and_then(|parts| parts.1.split_once('\n')).map(|parts| parts.0.into());
            assert!(found.is_some() || !ended, "it ended without saying {text}: {stderr}");
            found
        })
    }

    pub fn url(&mut self) -> String {
        self.says("listening on ")
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    pub fn stop(self, signal: Signal) -> Ended {
        self.signal(signal);
        self.wait()
    }

    pub fn wait(mut self) -> Ended {
        let status = eventually("an exit", || self.child.try_wait().unwrap()).code();
        let ended = Ended { status, stdout: fs::read_to_string(&self.logs[0]).unwrap(), stderr: self.stderr() };
        assert!(!ended.stderr.contains("panicked"), "{ended:?}");
        ended
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Ended {
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.stdout
    }

    /// Checks that it printed no result, and named the cause.
    #[track_caller]
    pub fn fails(self, status: i32, cause: &str) -> String {
        assert!(
            self.status == Some(status) && self.stdout.is_empty() && self.stderr.contains(cause),
            "{cause}: {self:?}"
        );
        self.stderr
    }
}
