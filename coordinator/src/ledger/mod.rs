//! Ledgers: the runs and every job's result, as JSON Lines that anyone can check offline.

pub(crate) mod file;
pub(crate) mod line;
mod verify;

pub use line::Record;
pub use verify::Fault;

use crate::StorageError;
use knightloop_shared::Run;
use line::{LONGEST, Line, LineError, OPENING};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

/// Runs and records, with each repeated one held once.
#[derive(Debug, Clone, Default)]
pub struct Ledger {
    runs: BTreeSet<Run>,
    records: BTreeMap<String, Record>,
    damage: Vec<Fault>,
}

impl Ledger {
    /// Reads and merges ledger files. Damaged lines become [`Ledger::damage`].
    pub fn read(paths: &[impl AsRef<Path>]) -> Result<Self, StorageError> {
        let mut ledger = Self::default();
        for path in paths.iter().map(AsRef::as_ref) {
            let file = std::fs::File::open(path).map_err(StorageError::opening(path))?;
            ledger.read_from(file, path)?;
        }
        Ok(ledger)
    }

    pub(crate) fn read_from(&mut self, source: impl Read, path: &Path) -> Result<(), StorageError> {
        // Windows tools add a byte order mark, and some write UTF-16.
        let mut reader =
            BufReader::new(encoding_rs_io::DecodeReaderBytesBuilder::new().utf8_passthru(true).build(source));
        let (mut bytes, mut is_ledger, mut unrecognised) = (Vec::new(), false, 0);
        for number in 1.. {
            bytes.clear();
            if (&mut reader).take(LONGEST as u64).read_until(b'\n', &mut bytes).map_err(StorageError::opening(path))?
                == 0
            {
                break;
            }
            let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).trim_ascii();
            if text.is_empty() {
                continue;
            }
            is_ledger |= text.starts_with(OPENING.as_bytes()) || OPENING.as_bytes().starts_with(text) && text.len() > 2;
            match Line::decode(text) {
                Ok(line) => self.insert(line),
                Err(LineError::NotUnderstood(why)) => {
                    return Err(StorageError::NotUnderstood(path.into(), format!("line {number}: {why}")));
                }
                Err(LineError::Damaged) => {
                    self.damage.push(Fault::Damaged(path.into(), number));
                    unrecognised += bytes.len();
                }
            }
            if !is_ledger && unrecognised > LONGEST {
                break;
            }
        }
        if is_ledger || unrecognised == 0 { Ok(()) } else { Err(StorageError::NotALedger(path.into())) }
    }

    pub(crate) fn insert(&mut self, line: Line) {
        let key = line.key();
        match line {
            Line::Run(run) => _ = self.runs.insert(run),
            Line::Result(record) => {
                let (overruled, unconfirmed) = (record.overruled, record.unconfirmed);
                let held = self.records.entry(key).or_insert(record);
                held.overruled |= overruled;
                held.unconfirmed &= unconfirmed;
            }
            Line::State { .. } | Line::Count(_) => {}
        }
    }

    /// Adds another ledger's runs and records.
    pub(crate) fn absorb(&mut self, other: &Ledger) {
        other.lines().for_each(|line| self.insert(line));
    }

    pub(crate) fn holds(&self, line: &Line) -> bool {
        match line {
            Line::Run(run) => self.runs.contains(run),
            _ => self.records.contains_key(&line.key()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.runs.len() + self.records.len()
    }

    /// The headers, then the records.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        self.runs().map(Line::Run).chain(self.records.values().cloned().map(Line::Result))
    }

    /// Its runs, the shortest first.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.runs.iter().copied()
    }

    /// The records that count: all but the overruled.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.values().filter(|record| !record.overruled)
    }

    /// The lines that were left out because they do not check.
    pub fn damage(&self) -> &[Fault] {
        &self.damage
    }

    /// Writes it, in an order that depends only on its contents.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        self.lines().try_for_each(|line| out.write_all(line.encode().as_bytes()))?;
        out.flush()
    }
}
