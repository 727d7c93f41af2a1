//! The state directory: ledger lines in sled, and enough outside sled to notice when any are gone.
//!
//! sled may open a damaged file as empty, drop rows from it, or panic. So every value carries its
//! own checksum, the number of values is kept beside the database, and what sled will not give back
//! is salvaged from its raw files.

mod database;
mod salvage;
mod snapshot;
#[cfg(test)]
mod tests;

pub use snapshot::Snapshot;

use crate::StorageError;
use crate::files::{lock, replace_file, sync_parent, unused_name};
use crate::ledger::Ledger;
use crate::ledger::line::{Line, LineError};
use database::Database;
use knightloop_shared::Run;
use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

/// Holds the lock, and a random number that says whose it is.
const LOCK: &str = "knightloop.lock";
/// The format, the replicas and the runs.
const MANIFEST: &str = "manifest.jsonl";
/// How many lines the database must have.
const ACKNOWLEDGED: &str = "acknowledged.jsonl";
const DATABASE: &str = "db";
const DAMAGED: &str = "damaged";

/// What a state directory says outside sled.
struct Manifest {
    replicas: u32,
    runs: BTreeSet<Run>,
    acknowledged: usize,
    /// The files that are missing or do not check.
    damaged: Vec<&'static str>,
}

impl Manifest {
    fn read(directory: &Path) -> Result<Self, StorageError> {
        let mut manifest = Self { replicas: 1, runs: BTreeSet::new(), acknowledged: 0, damaged: Vec::new() };
        for name in [MANIFEST, ACKNOWLEDGED] {
            let bytes = match fs::read(directory.join(name)) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
                read => read.map_err(StorageError::opening(&directory.join(name)))?,
            };
            let mut intact = true;
            for line in bytes.trim_ascii().split(|&byte| byte == b'\n') {
                match Line::decode(line) {
                    Ok(Line::State { replicas }) => manifest.replicas = replicas,
                    Ok(Line::Run(run)) => _ = manifest.runs.insert(run),
                    Ok(Line::Count(lines)) => manifest.acknowledged = lines as usize,
                    Ok(Line::Result(_)) | Err(LineError::Damaged) => intact = false,
                    Err(LineError::NotUnderstood(why)) => {
                        return Err(StorageError::NotUnderstood(directory.into(), why));
                    }
                }
            }
            manifest.damaged.extend((!intact).then_some(name));
        }
        Ok(manifest)
    }

    fn write(&self, directory: &Path) -> io::Result<()> {
        let lines =
            [Line::State { replicas: self.replicas }].into_iter().chain(self.runs.iter().copied().map(Line::Run));
        replace_file(&directory.join(MANIFEST), lines.map(|line| line.encode()).collect::<String>().as_bytes())
    }
}

/// Whether a directory is ours, however damaged.
fn is_ours(directory: &Path) -> bool {
    let first_line = |bytes: Vec<u8>| Line::decode(bytes.split(|&byte| byte == b'\n').next().unwrap_or_default());
    directory.join(LOCK).is_file()
        || fs::read(directory.join(MANIFEST)).is_ok_and(|bytes| first_line(bytes) != Err(LineError::Damaged))
}

pub(crate) struct Store {
    directory: PathBuf,
    manifest: Manifest,
    database: Database,
    counter: File,
    owner: String,
    /// Declared last, so that the lock outlives the database.
    _lock: File,
}

impl Store {
    /// Opens or creates the directory, mending any damage. Returns what it holds, too.
    pub fn open(directory: &Path) -> Result<(Self, Ledger), StorageError> {
        let (refused, failed) = (StorageError::opening(directory), StorageError::writing(directory));
        if directory.exists() && !is_ours(directory) {
            // The root of a fresh volume has this one entry.
            let mut entries = fs::read_dir(directory).map_err(&refused)?;
            if entries.any(|entry| entry.is_ok_and(|entry| entry.file_name() != "lost+found")) {
                return Err(StorageError::NotOurs(directory.into()));
            }
        }
        fs::create_dir_all(directory).map_err(&refused)?;
        let open = |name| OpenOptions::new().write(true).create(true).truncate(false).open(directory.join(name));
        let lock_file = open(LOCK).map_err(&refused)?;
        lock(&lock_file, directory)?;
        let mut manifest = Manifest::read(directory)?;
        let owner = format!("{:016x}\n", rand::random::<u64>());
        overwrite(&lock_file, &owner).and_then(|()| lock_file.sync_data()).map_err(&failed)?;

        let (database, mut found) = open_database(directory, &manifest).map_err(&failed)?;
        manifest.runs.extend(found.runs());
        let counter = open(ACKNOWLEDGED).map_err(&failed)?;
        manifest.acknowledged = found.len();
        let mut store = Self { directory: directory.into(), manifest, database, counter, owner, _lock: lock_file };
        let headers: Vec<Line> = store.manifest.runs.iter().copied().map(Line::Run).collect();
        store
            .commit(&headers)
            .and_then(|()| store.manifest.write(directory))
            .and_then(|()| sync_parent(directory))
            .map_err(&failed)?;
        headers.into_iter().for_each(|header| found.insert(header));
        Ok((store, found))
    }

    pub fn replicas(&self) -> u32 {
        self.manifest.replicas
    }

    pub fn set_replicas(&mut self, replicas: u32) -> Result<(), StorageError> {
        if replicas < self.manifest.replicas {
            tracing::warn!(
                "this directory last ran with --replicas {}, and now runs with {replicas}",
                self.manifest.replicas
            );
        }
        if std::mem::replace(&mut self.manifest.replicas, replicas) == replicas {
            return Ok(());
        }
        self.manifest.write(&self.directory).map_err(StorageError::writing(&self.directory))
    }

    /// Returns once the lines are on disk. Those that it has already are left as they are.
    pub fn append(&mut self, lines: &[Line]) -> Result<(), StorageError> {
        if lines.is_empty() {
            return Ok(());
        }
        let failed = StorageError::writing(&self.directory);
        // Some network file systems grant every lock. The later coordinator then wins.
        if fs::read(self.directory.join(LOCK)).map_err(&failed)? != self.owner.as_bytes() {
            return Err(StorageError::TakenOver(self.directory.clone()));
        }
        let known = self.manifest.runs.len();
        self.manifest
            .runs
            .extend(lines.iter().filter_map(|line| if let Line::Run(run) = line { Some(*run) } else { None }));
        if self.manifest.runs.len() > known {
            self.manifest.write(&self.directory).map_err(&failed)?;
        }
        self.commit(lines).map_err(&failed)
    }

    fn commit(&mut self, lines: &[Line]) -> io::Result<()> {
        self.manifest.acknowledged += self.database.insert(lines)?;
        // It follows the database's sync, so after any crash it is a lower bound and needs none.
        overwrite(&self.counter, &Line::Count(self.manifest.acknowledged as u64).encode())
    }
}

fn overwrite(file: &File, text: &str) -> io::Result<()> {
    file.write_all_at(text.as_bytes(), 0)?;
    file.set_len(text.len() as u64)
}

/// Opens the database if it is whole. Otherwise sets it aside, and fills a new one with what checks.
fn open_database(directory: &Path, manifest: &Manifest) -> io::Result<(Database, Ledger)> {
    let path = directory.join(DATABASE);
    // sled rewrites files as it opens them, so they are read first.
    let mut found = salvage::scan(&path)?;
    let is_new = found.len() == 0 && manifest.acknowledged == 0;
    let whole = if found.len() < manifest.acknowledged {
        Err(io::Error::other("records are missing from its files"))
    } else {
        Database::open(&path).and_then(|(database, held)| {
            match held.len() < manifest.acknowledged.max(if manifest.damaged.is_empty() { 0 } else { found.len() }) {
                true => Err(io::Error::other("sled has dropped records")),
                false => Ok((database, held)),
            }
        })
    };
    let kept = unused_name(&directory.join(DAMAGED));
    for name in manifest.damaged.iter().filter(|_| !is_new) {
        tracing::warn!("{:?} was damaged or missing, and is rebuilt from the database", directory.join(name));
        if directory.join(name).exists() {
            fs::create_dir_all(&kept)?;
            fs::copy(directory.join(name), kept.join(name))?;
        }
    }
    let cause = match whole {
        Err(error)
            if !matches!(
                error.kind(),
                io::ErrorKind::StorageFull
                    | io::ErrorKind::QuotaExceeded
                    | io::ErrorKind::FileTooLarge
                    | io::ErrorKind::PermissionDenied
            ) =>
        {
            error
        }
        whole => return whole,
    };
    if path.exists() {
        fs::create_dir_all(&kept)?;
        fs::rename(&path, kept.join(DATABASE))?;
    }
    // An earlier salvage may have been cut short.
    salvage::scan_set_aside(directory, &mut found)?;
    let (mut database, _) = Database::open(&path)?;
    for lines in found.lines().collect::<Vec<_>>().chunks(1000) {
        database.insert(lines)?;
    }
    let lost = manifest.acknowledged.saturating_sub(found.len());
    let place = if kept.exists() { format!("; the damaged files are kept in {kept:?}") } else { String::new() };
    tracing::warn!(
        "the store is damaged ({cause}): {} results were salvaged, and {lost} records were lost and are computed again{place}",
        found.records().count()
    );
    Ok((database, found))
}
