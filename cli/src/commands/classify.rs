//! `classify`: each path's minimal sequence, group, crossings and box.

use crate::failure::Failure;
use crate::paths::{Consumer, Paths};
use knightloop_shared::{Board, Cycle};
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::io::{self, BufWriter, StdoutLock, Write};

/// Remembering this many classes takes about 200 MB.
const MOST_CLASSES: usize = 3_500_000;
/// The longest side of a board that the text format shows.
const LARGEST_BOARD: u32 = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

/// Give each path's minimal sequence, symmetry group, crossings and bounding box
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop classify \"e4 f2 d1 e3 c4 b6 c8 a7 b5 c3\"
  knightloop list 8 | knightloop classify --format csv")]
pub struct Classify {
    #[command(flatten)]
    paths: Paths,
    /// How it is written; json and csv are a line for each path
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(serde::Serialize)]
struct Row {
    length: usize,
    canonical: Vec<u64>,
    symmetry: String,
    crossings: u32,
    #[serde(rename = "box")]
    size: String,
    line: u64,
    /// Equivalent paths have the same one, counted from 1.
    class: Option<u64>,
}

struct Classifier {
    format: Format,
    out: BufWriter<StdoutLock<'static>>,
    /// For the hash of each minimal sequence, its class and the line where it first stood.
    classes: HashMap<[u8; 16], (u64, u64)>,
    paths: u64,
}

impl Classify {
    pub fn run(self) -> Result<(), Failure> {
        let out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let mut classifier = Classifier { format: self.format, out, classes: HashMap::new(), paths: 0 };
        let ending = self.paths.read(&mut classifier)?;
        if self.format == Format::Text && classifier.paths > 1 {
            let classes = match classifier.classes.len() {
                1 => "1 class: all are equivalent".into(),
                MOST_CLASSES => format!("at least {MOST_CLASSES} classes"),
                count => format!("{count} classes"),
            };
            writeln!(classifier.out, "{} paths in {classes}", classifier.paths)?;
        }
        classifier.pause().and(ending)
    }
}

impl Classifier {
    fn class_of(&mut self, canonical: &[u64], line: u64) -> Option<(u64, u64)> {
        let digest = canonical.iter().fold(Sha256::new(), |hash, &cell| hash.chain_update((cell as u32).to_le_bytes()));
        let (key, count) = (*digest.finalize().first_chunk()?, self.classes.len());
        if count == MOST_CLASSES {
            return self.classes.get(&key).copied();
        }
        if count + 1 == MOST_CLASSES && !self.classes.contains_key(&key) {
            tracing::warn!(
                "{MOST_CLASSES} classes are numbered, and further ones are not; compare their minimal sequences"
            );
        }
        Some(*self.classes.entry(key).or_insert((count as u64 + 1, line)))
    }
}

impl Consumer for Classifier {
    fn take(&mut self, line: u64, cycle: Cycle) -> Result<(), Failure> {
        let (canonical, known) = (cycle.minimal().numbers(), self.classes.len() as u64);
        let class = self.class_of(&canonical, line);
        let row = Row {
            length: canonical.len(),
            canonical,
            symmetry: cycle.group().to_string(),
            crossings: cycle.crossings(),
            size: cycle.bounding_box().to_string(),
            line,
            class: class.map(|class| class.0),
        };
        let (out, Row { length, canonical, symmetry, crossings, size, .. }) = (&mut self.out, &row);
        match self.format {
            Format::Json => {
                serde_json::to_writer(&mut *out, &row).map_err(io::Error::from)?;
                writeln!(out)?;
            }
            Format::Csv => {
                if self.paths == 0 {
                    writeln!(out, "length,canonical,symmetry,crossings,box,line,class")?;
                }
                let class = row.class.map(|class| class.to_string()).unwrap_or_default();
                writeln!(out, "{length},{},{symmetry},{crossings},{size},{line},{class}", Spaced(canonical))?;
            }
            Format::Text => {
                match class {
                    Some((class, first)) if class <= known => {
                        writeln!(out, "line {line}: class {class}, equivalent to line {first}")?
                    }
                    Some((class, _)) => writeln!(out, "line {line}: class {class}")?,
                    None => writeln!(out, "line {line}:")?,
                }
                writeln!(out, "  minimal sequence: {}", Spaced(canonical))?;
                writeln!(out, "  length {length}, symmetry {symmetry}, crossings {crossings}, box {size}")?;
                write_board(&cycle, out)?;
                writeln!(out)?;
            }
        }
        self.paths += 1;
        Ok(())
    }

    fn pause(&mut self) -> Result<(), Failure> {
        Ok(self.out.flush()?)
    }
}

pub struct Spaced<'a>(pub &'a [u64]);

impl std::fmt::Display for Spaced<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(i, number)| if i == 0 { number.fmt(f) } else { write!(f, " {number}") })
    }
}

/// The path as it was given, as a grid of move numbers.
fn write_board(cycle: &Cycle, out: &mut impl Write) -> io::Result<()> {
    let (board, corner) = (Board::around(cycle.cells()), cycle.corner());
    if board.size().long() > LARGEST_BOARD {
        return Ok(());
    }
    let slot = cycle.cells().len().ilog10() as usize + 2;
    let pitch = slot * board.columns() as usize + 2;
    let mut text = format!(" {}\n", format!("{:>slot$}", '.').repeat(board.columns() as usize))
        .repeat(board.rows() as usize)
        .into_bytes();
    for (number, cell) in (1..).zip(cycle.cells().iter().map(|&cell| cell - corner)) {
        write!(&mut text[cell.row as usize * pitch + 1 + cell.column as usize * slot..], "{number:>slot$}")?;
    }
    out.write_all(&text)
}
