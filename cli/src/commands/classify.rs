//! `classify`: each path's minimal sequence, group, crossings and box, and whether it is a tour, and magic.

use crate::failure::Failure;
use crate::options::Outline;
use crate::paths::{Consumer, Paths};
use knightloop::notation::Placed;
use knightloop::{Board, Cell, Classes, Classification, Path, Shape};
use std::io::{self, BufWriter, StdoutLock, Write};

/// The longest side of a board that the text format shows.
const LARGEST_BOARD: u32 = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

/// Give each path's minimal sequence, symmetry group, crossings and box, and say if it is a tour
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop classify \"e4 f2 d1 e3 c4 b6 c8 a7 b5 c3\"
  knightloop classify --open --board 8x8 --file tour.txt
  knightloop list 8 | knightloop classify --format csv")]
pub struct Classify {
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    outline: Outline,
    /// How it is written; json and csv are a line for each path
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(serde::Serialize)]
struct Row<'a> {
    length: usize,
    canonical: &'a [u64],
    symmetry: String,
    crossings: u32,
    #[serde(rename = "box")]
    size: String,
    line: u64,
    /// Equivalent paths have the same one, counted from 1.
    class: Option<u64>,
    tour: bool,
    magic: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closed: Option<bool>,
}

impl<'a> Row<'a> {
    fn of(path: &'a Classification, line: u64, class: Option<u64>) -> Self {
        Self {
            length: path.canonical.len(),
            canonical: &path.canonical,
            symmetry: path.symmetry.to_string(),
            crossings: path.crossings,
            size: path.size.to_string(),
            line,
            class,
            tour: path.tour,
            magic: path.magic.map(|magic| magic.to_string()),
            closed: path.closed,
        }
    }
}

struct Classifier {
    format: Format,
    open: bool,
    shape: Option<Shape>,
    out: BufWriter<StdoutLock<'static>>,
    classes: Classes,
    paths: u64,
}

impl Classify {
    pub fn run(self) -> Result<(), Failure> {
        let out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let open = self.paths.open;
        let shape = self.outline.shape(self.paths.board)?;
        let mut classifier =
            Classifier { format: self.format, open, shape: shape.clone(), out, classes: Classes::default(), paths: 0 };
        let ending = self.paths.read_on(shape.as_ref(), &mut classifier)?;
        if self.format == Format::Text && classifier.paths > 1 {
            let classes = match classifier.classes.count() {
                1 => "1 class: all are equivalent".into(),
                most @ Classes::MOST => format!("at least {most} classes"),
                count => format!("{count} classes"),
            };
            writeln!(classifier.out, "{} paths in {classes}", classifier.paths)?;
        }
        classifier.pause().and(ending)
    }
}

impl Consumer for Classifier {
    fn take(&mut self, line: u64, Placed { path, .. }: Placed) -> Result<(), Failure> {
        let own = Shape::from(Board::around(path.cells()));
        let (shape, corner) = self.shape.as_ref().map_or_else(|| (&own, path.corner()), |shape| (shape, Cell::ORIGIN));
        let classified = Classification::on(&path, self.open, shape).map_err(Failure::bad_input)?;
        let known = self.classes.count() as u64;
        let class = self.classes.number(&classified, line);
        if self.classes.count() == Classes::MOST && known < Classes::MOST as u64 {
            let most = Classes::MOST;
            tracing::warn!("{most} classes are numbered, and further ones are not; compare their minimal sequences");
        }
        let row = Row::of(&classified, line, class.map(|class| class.0));
        let (out, Row { length, canonical, symmetry, crossings, size, tour, .. }) = (&mut self.out, &row);
        match self.format {
            Format::Json => {
                serde_json::to_writer(&mut *out, &row).map_err(io::Error::from)?;
                writeln!(out)?;
            }
            Format::Csv => {
                if self.paths == 0 {
                    let closed = if self.open { ",closed" } else { "" };
                    writeln!(out, "length,canonical,symmetry,crossings,box,line,class,tour,magic{closed}")?;
                }
                let class = row.class.map(|class| class.to_string()).unwrap_or_default();
                let (sequence, magic) = (Spaced(canonical), row.magic.as_deref().unwrap_or_default());
                write!(out, "{length},{sequence},{symmetry},{crossings},{size},{line},{class},{tour},{magic}")?;
                row.closed.map(|closed| write!(out, ",{closed}")).transpose()?;
                writeln!(out)?;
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
                let words = classified.in_words(shape.board());
                writeln!(out, "  length {length}, symmetry {symmetry}, crossings {crossings}, box {size}, {words}")?;
                write_board(&path, shape, corner, out)?;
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

struct Spaced<'a>(&'a [u64]);

impl std::fmt::Display for Spaced<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut numbers = self.0.iter();
        numbers.next().map_or(Ok(()), |first| first.fmt(f))?;
        numbers.try_for_each(|number| f.write_str(" ").and_then(|()| number.fmt(f)))
    }
}

/// The path as it was given, as a grid of move numbers, with x for a hole.
fn write_board(path: &Path, shape: &Shape, corner: Cell, out: &mut impl Write) -> io::Result<()> {
    let board = shape.board();
    if board.size().long() > LARGEST_BOARD {
        return Ok(());
    }
    let slot = path.cells().len().ilog10() as usize + 2;
    let pitch = slot * board.columns() as usize + 2;
    let mut text = format!(" {}\n", format!("{:>slot$}", '.').repeat(board.columns() as usize))
        .repeat(board.rows() as usize)
        .into_bytes();
    let place = |cell: Cell| cell.row as usize * pitch + 1 + cell.column as usize * slot;
    shape.holes().iter().for_each(|&hole| text[place(hole) + slot - 1] = b'x');
    for (number, cell) in (1..).zip(path.cells().iter().map(|&cell| cell - corner)) {
        write!(&mut text[place(cell)..], "{number:>slot$}")?;
    }
    out.write_all(&text)
}
