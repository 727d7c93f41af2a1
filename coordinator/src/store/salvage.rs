//! Finds intact lines in sled's raw files, without sled and without changing them.
//!
//! Values are stored uncompressed and change only in their marks, so any copy that checks is a true one.

use crate::files::if_present;
use crate::ledger::Ledger;
use crate::ledger::line::Line;
use crate::ledger::seal::{LONGEST, OPENING};
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(super) const DATABASE: &str = "db";
/// How the name of each folder of damaged files starts.
pub(super) const DAMAGED: &str = "damaged";

/// The lines in a database's directory, which need not exist.
pub(super) fn scan(database: &Path) -> io::Result<Ledger> {
    let (mut found, mut seen) = (Ledger::default(), HashSet::new());
    for path in entries(&database.join("blobs"))?.into_iter().chain([database.join("db")]) {
        if let Some(file) = if_present(File::open(path))? {
            scan_file(file, &mut found, &mut seen)?;
        }
    }
    Ok(found)
}

/// Adds the lines of the databases that were set aside as damaged.
pub(super) fn scan_set_aside(directory: &Path, found: &mut Ledger) -> io::Result<()> {
    for path in entries(directory)? {
        if path.is_dir() && path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(DAMAGED)) {
            found.absorb(&scan(&path.join(DATABASE))?);
        }
    }
    Ok(())
}

fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    if_present(fs::read_dir(directory))?.into_iter().flatten().map(|entry| Ok(entry?.path())).collect()
}

fn scan_file(file: File, found: &mut Ledger, seen: &mut HashSet<Vec<u8>>) -> io::Result<()> {
    let mut window = Vec::new();
    while (&file).take(2 * LONGEST as u64).read_to_end(&mut window)? > 0 {
        for start in memchr::memmem::find_iter(&window, OPENING) {
            let rest = &window[start..window.len().min(start + LONGEST)];
            // sled holds many copies of each value, which their checksums identify.
            let sum = &rest[..rest.len().min(OPENING.len() + 16)];
            if !seen.contains(sum)
                && let Some(Ok(line)) = memchr::memchr(b'\n', rest).map(|end| Line::decode(&rest[..end]))
            {
                seen.insert(sum.to_vec());
                found.insert(line);
            }
        }
        // A line may straddle the window's end.
        window.drain(..window.len().saturating_sub(LONGEST));
    }
    Ok(())
}
