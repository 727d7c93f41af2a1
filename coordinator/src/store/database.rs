//! sled, with real durability and without its panics.

use crate::ledger::Ledger;
use crate::ledger::line::Line;
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How long sled may take to open before the user hears of it.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Database {
    /// `None` after a failed write. sled is then unusable, and even dropping it can block.
    tree: Option<sled::Db>,
    path: PathBuf,
    file: File,
    synced_blobs: HashSet<OsString>,
}

impl Database {
    /// Opens it and reads every line. Fails if any does not check.
    pub fn open(path: &Path) -> io::Result<(Self, Ledger)> {
        fs::create_dir_all(path)?;
        // sled cannot open beside a snapshot that a crash cut short.
        for entry in fs::read_dir(path)? {
            let entry = entry?.path();
            if entry.extension().is_some_and(|extension| extension == "generating") {
                fs::remove_file(entry)?;
            }
        }
        let config = sled::Config::new().path(path).cache_capacity(16 << 20).flush_every_ms(None);
        let (tree, lines) = on_a_thread(PATIENCE, move || load(&config))?;
        for entry in fs::read_dir(path)? {
            File::open(entry?.path())?.sync_all()?;
        }
        File::open(path)?.sync_all()?;
        Ok((
            Self {
                tree: Some(tree),
                path: path.into(),
                file: File::open(path.join("db"))?,
                synced_blobs: HashSet::new(),
            },
            lines,
        ))
    }

    /// Stores lines and their marks, all or none. Once they are on disk, it returns how many were new.
    pub fn insert(&mut self, lines: &[Line]) -> io::Result<usize> {
        let tree =
            std::mem::ManuallyDrop::new(self.tree.take().ok_or_else(|| io::Error::other("an earlier write failed"))?);
        let write = || {
            let (mut changed, mut added) = (HashMap::<String, Line>::new(), 0);
            for line in lines {
                let key = line.key();
                let stored = tree.get(&key)?.and_then(|value| Line::decode(&value).ok());
                let held = changed.get(&key).or(stored.as_ref());
                added += usize::from(held.is_none());
                let next = held.map_or_else(|| Some(line.clone()), |held| held.merged(line));
                changed.extend(next.map(|line| (key, line)));
            }
            let mut batch = sled::Batch::default();
            changed.iter().for_each(|(key, line)| batch.insert(key.as_str(), line.encode().as_str()));
            tree.apply_batch(batch)?;
            tree.flush().map(|_| added)
        };
        let added = catch_unwind(AssertUnwindSafe(write))
            .map_err(|_| io::Error::other("sled failed to write"))?
            .map_err(to_io)?;
        self.sync()?;
        self.tree = Some(std::mem::ManuallyDrop::into_inner(tree));
        Ok(added)
    }

    /// sled's flush does not reach the disk's own cache, and skips its files for large pages.
    fn sync(&mut self) -> io::Result<()> {
        let (blobs, mut added) = (self.path.join("blobs"), false);
        for entry in fs::read_dir(&blobs)? {
            let entry = entry?;
            if self.synced_blobs.insert(entry.file_name()) {
                added = true;
                match File::open(entry.path()) {
                    Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                    file => file?.sync_data()?,
                }
            }
        }
        if added {
            File::open(blobs)?.sync_all()?;
        }
        self.file.sync_data()
    }
}

/// Whether an error says that the machine is short of something or failing, which is no sign that
/// the files are damaged.
pub(super) fn is_the_machines(error: &io::Error) -> bool {
    use io::ErrorKind::{AlreadyExists, InvalidInput, IsADirectory, NotADirectory, NotFound, OutOfMemory, WouldBlock};
    match error.kind() {
        NotFound | NotADirectory | IsADirectory | AlreadyExists | InvalidInput => false,
        kind => error.raw_os_error().is_some() || matches!(kind, OutOfMemory | WouldBlock),
    }
}

fn to_io(error: sled::Error) -> io::Error {
    match error {
        // sled copies an error as the text of its `Debug` form, which still has the system's code.
        sled::Error::Io(error) => {
            let code = |text: String| text.split_once("Os { code: ")?.1.split(',').next()?.parse().ok();
            code(error.to_string()).map_or(error, io::Error::from_raw_os_error)
        }
        sled::Error::Corruption { .. } => io::Error::other("sled reports corruption"),
        other => io::Error::other(other),
    }
}

/// A panic is a sign of damage. Slowness is none: the store may be large, or the machine busy.
pub(super) fn on_a_thread<T: Send + 'static>(
    patience: Duration,
    open: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || sender.send(open()).is_ok())?;
    let opened = match receiver.recv_timeout(patience) {
        Err(RecvTimeoutError::Timeout) => {
            tracing::warn!(
                "the store is slow to open; if it never does, `knightloop ledger export` still reads its results, and `knightloop ledger import` puts them in a new directory"
            );
            receiver.recv().ok()
        }
        ended => ended.ok(),
    };
    opened.unwrap_or_else(|| Err(io::Error::other("sled could not read it")))
}

fn load(config: &sled::Config) -> io::Result<(sled::Db, Ledger)> {
    // sled waits for ever if it can start none of its own threads.
    let _ = std::thread::Builder::new().spawn(|| ())?.join();
    // Its own lock can outlive a dropped database for a moment.
    let mut opened = config.open();
    for _ in 0..50 {
        if opened.as_ref().is_err_and(|error| error.to_string().contains("could not acquire lock")) {
            std::thread::sleep(Duration::from_millis(20));
            opened = config.open();
        }
    }
    let (tree, mut lines) = (opened.map_err(to_io)?, Ledger::default());
    for value in tree.iter().values() {
        lines.insert(
            Line::decode(&value.map_err(to_io)?)
                .map_err(|error| io::Error::other(format!("a record is unreadable: {error}")))?,
        );
    }
    Ok((tree, lines))
}
