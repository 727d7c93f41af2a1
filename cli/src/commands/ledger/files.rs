//! Reads the ledgers that the user names, and tells of their faults.

use crate::failure::Failure;
use crate::logging;
use knightloop_coordinator::ledger::{Fault, Ledger};
use std::fs::{self, File};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

const MOST_FAULTS_SHOWN: usize = 50;

/// No command writes an empty ledger, so an empty file has lost something.
pub(super) fn read(files: &[PathBuf]) -> Result<Ledger, Failure> {
    let output = std::io::stdout().as_fd().try_clone_to_owned().and_then(|output| File::from(output).metadata());
    for path in files {
        match fs::metadata(path).ok().filter(|found| found.is_file() && found.len() == 0) {
            Some(input)
                if output.as_ref().is_ok_and(|output| (output.dev(), output.ino()) == (input.dev(), input.ino())) =>
            {
                return Err(Failure::BadInput(format!(
                    "{path:?} is empty: it is also the output, so the shell emptied it before it could be read; restore it, and write to another file"
                )));
            }
            Some(_) => tracing::warn!("{path:?} is empty"),
            None => {}
        }
    }
    Ok(Ledger::read(files)?)
}

pub(super) fn read_what_checks(files: &[PathBuf]) -> Result<Ledger, Failure> {
    let ledger = read(files)?;
    ledger.damage().iter().take(MOST_FAULTS_SHOWN).for_each(|fault| tracing::warn!("{fault}, and is left out"));
    Ok(ledger)
}

pub(super) fn refuse(faults: &[Fault], verdict: &str) -> Failure {
    faults.iter().take(MOST_FAULTS_SHOWN).for_each(|fault| logging::error(&fault.to_string()));
    let has_conflict = faults.iter().any(|fault| matches!(fault, Fault::Conflict(..)));
    let remedy = if has_conflict { "; `knightloop ledger recompute --ledger FILE` settles a conflict" } else { "" };
    Failure::RunTime(format!("{verdict}: {} fault(s){remedy}", faults.len()))
}
