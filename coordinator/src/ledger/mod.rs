//! Ledgers: the runs and every job's result, as JSON Lines that anyone can check offline.

pub(crate) mod fault;
pub(crate) mod file;
pub(crate) mod line;
pub(crate) mod record;
pub(crate) mod seal;

pub use fault::Fault;
pub use record::Record;

use crate::error::StorageError;
use knightloop_shared::{Fingerprint, Run};
use line::Line;
use seal::{LONGEST, LineError, OPENING};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

/// Runs and records, with each repeated one held once.
#[derive(Debug, Clone, Default)]
pub struct Ledger {
    runs: BTreeSet<Run>,
    discards: BTreeSet<(Fingerprint, u32)>,
    /// By [`Line::key`]. Boxed, because a tree's nodes are half empty.
    records: BTreeMap<Box<str>, Box<Record>>,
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
        match (line.key(), line) {
            (_, Line::Run(run)) => _ = self.runs.insert(run),
            (_, Line::Discard(run, attempt)) => _ = self.discards.insert((run, attempt)),
            (key, Line::Result(record)) => match self.records.entry(key.into()) {
                Entry::Vacant(gap) => _ = gap.insert(record.into()),
                Entry::Occupied(mut held) => _ = held.get().merged(&record).map(|merged| held.insert(merged.into())),
            },
            (_, Line::State { .. } | Line::Count(_)) => {}
        }
    }

    /// Adds another ledger's runs and records.
    pub(crate) fn absorb(&mut self, other: &Ledger) {
        other.lines().for_each(|line| self.insert(line));
    }

    /// Whether inserting `line` would change nothing.
    pub(crate) fn holds(&self, line: &Line) -> bool {
        match *line {
            Line::Run(run) => self.runs.contains(&run),
            Line::Discard(run, attempt) => self.discards.contains(&(run, attempt)),
            Line::Result(ref copy) => self.records.get(&*line.key()).is_some_and(|held| held.merged(copy).is_none()),
            Line::State { .. } | Line::Count(_) => true,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.runs.len() + self.discards.len() + self.records.len()
    }

    /// The lines that are not records.
    pub(crate) fn headers(&self) -> impl Iterator<Item = Line> {
        self.runs().map(Line::Run).chain(self.discards.iter().map(|&(run, attempt)| Line::Discard(run, attempt)))
    }

    /// The headers, then the records.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        self.headers().chain(self.records.values().map(|record| Line::Result(Record::clone(record))))
    }

    /// The lines that it would have with `other` absorbed, without the memory for that.
    pub(crate) fn union<'a>(&'a self, other: &'a Ledger) -> impl Iterator<Item = Line> + 'a {
        let own = self.records.iter().map(|(key, record)| {
            other.records.get(key).and_then(|copy| record.merged(copy)).unwrap_or_else(|| Record::clone(record))
        });
        self.headers().chain(other.headers()).chain(own.chain(self.lacking(other).cloned()).map(Line::Result))
    }

    /// The records of `other` that it has no copy of.
    pub(crate) fn lacking<'a>(&'a self, other: &'a Ledger) -> impl Iterator<Item = &'a Record> {
        other.records.iter().filter(|entry| !self.records.contains_key(entry.0)).map(|entry| &**entry.1)
    }

    /// Its runs, the shortest first.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.runs.iter().copied()
    }

    /// The records that count: all but those that are marked as overruled, or were discarded.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        let counts = |record: &&Record| !record.overruled && !self.discards.contains(&(record.run, record.attempt));
        self.records.values().map(|record| &**record).filter(counts)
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

impl FromIterator<Line> for Ledger {
    fn from_iter<I: IntoIterator<Item = Line>>(lines: I) -> Self {
        let mut ledger = Self::default();
        lines.into_iter().for_each(|line| ledger.insert(line));
        ledger
    }
}
