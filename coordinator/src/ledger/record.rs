//! One worker's result for one job.

use knightloop_shared::{Fingerprint, Job, Tally};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// One worker's result for one job.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The job's run.
    pub run: Fingerprint,
    /// The job.
    pub job: Job,
    /// What the worker found.
    pub tally: Tally,
    /// The worker's name.
    pub worker: String,
    /// Its kernel.
    pub kernel: String,
    /// Its version.
    pub version: String,
    /// The CPU time that the job took.
    pub cpu_micros: u64,
    /// When it was stored. knightloop 0.1.0 did not say.
    pub date: Option<SystemTime>,
    /// Whether the name was found wrong about some job. Such a record is evidence, and never counts.
    pub overruled: bool,
    /// Whether the job still lacked replicas when it was exported. Such a record alone proves no result.
    pub unconfirmed: bool,
    /// How many names an unconfirmed job needs, or 0 if that is not known.
    pub(crate) needs: u32,
    /// How often its run had been discarded before. Only the latest attempt counts.
    pub(crate) attempt: u32,
}

impl Record {
    /// This record with the marks of a copy too, if that changes it. Distrust is never undone, and
    /// one copy that is confirmed is enough.
    pub(crate) fn merged(&self, copy: &Record) -> Option<Record> {
        let (overruled, unconfirmed) = (self.overruled || copy.overruled, self.unconfirmed && copy.unconfirmed);
        let needs = if unconfirmed { self.needs.max(copy.needs) } else { 0 };
        ((overruled, unconfirmed, needs) != (self.overruled, self.unconfirmed, self.needs)).then(|| Self {
            overruled,
            unconfirmed,
            needs,
            ..self.clone()
        })
    }
}

/// In UTC and to the second, as in `2026-01-31T23:59:59Z`.
pub(crate) fn date_text(date: SystemTime) -> String {
    // A clock may be set to anything, and the format ends with the year 9999.
    let last = UNIX_EPOCH + Duration::from_secs(253_402_300_799);
    humantime::format_rfc3339_seconds(date.clamp(UNIX_EPOCH, last)).to_string()
}
