//! What a state directory says outside sled.

use crate::campaign::Campaign;
use crate::error::StorageError;
use crate::files::{Draft, if_present};
use crate::ledger::Ledger;
use crate::ledger::line::Line;
use crate::ledger::seal::LineError;
use std::path::Path;
use std::{fs, io};

/// Holds the lock, and a random number that says whose it is.
pub(super) const LOCK: &str = "knightloop.lock";
/// The format, the replicas, the runs and their discards.
pub(super) const MANIFEST: &str = "manifest.jsonl";
/// How many lines the database must have.
pub(super) const ACKNOWLEDGED: &str = "acknowledged.jsonl";
/// What was asked, paused and cancelled. knightloop 0.1.0 neither writes nor reads it.
pub(super) const CAMPAIGN: &str = "campaign.jsonl";

pub(super) struct Manifest {
    pub replicas: u32,
    /// A copy of the database's headers.
    pub headers: Ledger,
    pub acknowledged: usize,
    pub campaign: Campaign,
    /// The files that are missing or do not check.
    pub damaged: Vec<&'static str>,
}

impl Manifest {
    pub fn read(directory: &Path) -> Result<Self, StorageError> {
        let read =
            |name| if_present(fs::read(directory.join(name))).map_err(StorageError::opening(&directory.join(name)));
        let later = |why| StorageError::NotUnderstood(directory.into(), why);
        let (headers, campaign, damaged) = Default::default();
        let mut manifest = Self { replicas: 1, headers, acknowledged: 0, campaign, damaged };
        for name in [MANIFEST, ACKNOWLEDGED] {
            let mut intact = true;
            for line in read(name)?.unwrap_or_default().trim_ascii().split(|&byte| byte == b'\n') {
                match Line::decode(line) {
                    Ok(Line::State { replicas }) => manifest.replicas = replicas,
                    Ok(header @ (Line::Run(_) | Line::Discard(..))) => manifest.headers.insert(header),
                    Ok(Line::Count(lines)) => manifest.acknowledged = lines as usize,
                    Ok(Line::Result(_)) | Err(LineError::Damaged) => intact = false,
                    Err(LineError::NotUnderstood(why)) => return Err(later(why)),
                }
            }
            manifest.damaged.extend((!intact).then_some(name));
        }
        match read(CAMPAIGN)?.map(|bytes| Campaign::decode(&bytes)).transpose() {
            Ok(campaign) => manifest.campaign = campaign.unwrap_or_default(),
            Err(LineError::Damaged) => manifest.damaged.push(CAMPAIGN),
            Err(LineError::NotUnderstood(why)) => return Err(later(why)),
        }
        Ok(manifest)
    }

    pub fn write(&self, directory: &Path) -> io::Result<()> {
        let lines = [Line::State { replicas: self.replicas }].into_iter().chain(self.headers.lines());
        Draft::of(&directory.join(MANIFEST))?.publish(lines.map(|line| line.encode()).collect::<String>().as_bytes())
    }

    pub fn write_campaign(&self, directory: &Path) -> io::Result<()> {
        Draft::of(&directory.join(CAMPAIGN))?.publish(self.campaign.encode().as_bytes())
    }
}

/// Whether a directory is ours, however damaged.
pub(super) fn is_ours(directory: &Path) -> bool {
    let first_line = |bytes: Vec<u8>| Line::decode(bytes.split(|&byte| byte == b'\n').next().unwrap_or_default());
    directory.join(LOCK).is_file()
        || fs::read(directory.join(MANIFEST)).is_ok_and(|bytes| first_line(bytes) != Err(LineError::Damaged))
}
