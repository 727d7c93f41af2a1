//! Opens a state directory's database, and rebuilds it if it is damaged.

use super::database::{Database, is_the_machines};
use super::manifest::{ACKNOWLEDGED, CAMPAIGN, MANIFEST, Manifest};
use super::salvage::{self, DAMAGED, DATABASE};
use crate::files::{if_present, sync_parent, unused_name};
use crate::ledger::Ledger;
use crate::ledger::line::in_batches;
use std::path::Path;
use std::{fs, io};

/// Where a database is rebuilt. The damaged one stays in its place until that has worked.
const REBUILT: &str = "db.new";

pub(super) fn open_database(directory: &Path, manifest: &Manifest) -> io::Result<(Database, Ledger)> {
    let path = directory.join(DATABASE);
    // sled rewrites files as it opens them, so they are read first.
    let mut found = salvage::scan(&path)?;
    let is_new = found.len() == 0 && manifest.acknowledged == 0;
    let is_count_sure = ![MANIFEST, ACKNOWLEDGED].iter().any(|name| manifest.damaged.contains(name));
    let whole = if found.len() < manifest.acknowledged {
        Err(io::Error::other("records are missing from its files"))
    } else {
        let least = if is_count_sure { manifest.acknowledged } else { found.len() };
        Database::open(&path).and_then(|opened| {
            if opened.1.len() < least { Err(io::Error::other("sled has dropped records")) } else { Ok(opened) }
        })
    };
    let kept = unused_name(&directory.join(DAMAGED));
    for &name in manifest.damaged.iter().filter(|_| !is_new) {
        let loss = if name == CAMPAIGN { "; what was submitted, paused and cancelled is forgotten" } else { "" };
        tracing::warn!("{:?} was damaged or missing, and is rebuilt from the database{loss}", directory.join(name));
        if directory.join(name).exists() {
            fs::create_dir_all(&kept)?;
            fs::copy(directory.join(name), kept.join(name))?;
        }
    }
    let cause = match whole {
        Err(error) if !is_the_machines(&error) => error,
        whole => return whole,
    };
    // An earlier salvage may have been cut short.
    salvage::scan_set_aside(directory, &mut found)?;
    let rebuilt = directory.join(REBUILT);
    if_present(fs::remove_dir_all(&rebuilt))?;
    let (mut database, _) = Database::open(&rebuilt)?;
    in_batches(found.lines(), |lines| database.insert(lines).map(drop))?;
    drop(database);
    if path.exists() {
        fs::create_dir_all(&kept)?;
        fs::rename(&path, kept.join(DATABASE))?;
    }
    fs::rename(&rebuilt, &path)?;
    sync_parent(&path)?;
    let lost = manifest.acknowledged.saturating_sub(found.len());
    let place = if kept.exists() { format!("; the damaged files are kept in {kept:?}") } else { String::new() };
    tracing::warn!(
        "the store is damaged ({cause}): {} results were salvaged, and {lost} records were lost and are computed again{place}",
        found.records().count()
    );
    drop(found);
    Database::open(&path)
}
