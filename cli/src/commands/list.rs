//! `list`: streams cycles, one a line.

use crate::failure::Failure;
use crate::logging;
use crate::options::{Compute, Subject, named, whole};
use knightloop_search::Listing;
use knightloop_shared::notation::{Style, write_cell};
use knightloop_shared::{Cell, Equivalence, Group, Length, Problem};
use std::io::Write;
use std::ops::ControlFlow;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Cells,
    Algebraic,
    Coordinates,
    Json,
}

/// Print every minimal sequence of one length, or a random sample
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop list 8 --uncrossed --symmetry C4
  knightloop list 16 --sample 5 --seed 1 --format algebraic")]
pub struct List {
    /// The even length, from 4 to 32
    #[arg(value_name = "K", allow_negative_numbers = true)]
    length: Length,
    /// Keep only the cycles that never cross themselves
    #[arg(long)]
    uncrossed: bool,
    /// Keep only the cycles with exactly this symmetry group
    #[arg(long, value_name = "GROUP", value_parser = named::<Group>(Group::NAMES))]
    symmetry: Option<Group>,
    /// Stop after this many
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole(0, u64::MAX))]
    limit: Option<u64>,
    /// Draw this many, uniformly and without repeats; all of them, if there are fewer
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole(0, 100_000_000))]
    sample: Option<u64>,
    /// The seed of the sample [default: a random one, named on stderr]
    #[arg(long, value_name = "S", requires = "sample", allow_negative_numbers = true, value_parser = whole(0, u64::MAX))]
    seed: Option<u64>,
    /// How cells are written: the paper's numbers, chess squares, (row,column), or numbers in JSON
    #[arg(long, value_enum, default_value = "cells")]
    format: Format,
    #[command(flatten)]
    compute: Compute,
    #[command(flatten)]
    subject: Subject,
}

impl List {
    pub fn run(self) -> Result<(), Failure> {
        let problem = self.subject.problem(self.length);
        let mut listing = Listing::new(problem)?;
        if !problem.has_uncrossed() && (self.uncrossed || self.symmetry.is_some()) {
            return Err(Failure::bad_input(
                "--equivalence cells lists sets of cells, which --uncrossed and --symmetry do not describe",
            ));
        }
        if problem.equivalence == Equivalence::Congruence && self.symmetry.is_some() {
            return Err(Failure::bad_input(
                "--equivalence congruence takes no --symmetry: the groups are those of the board",
            ));
        }
        let random_seed = || {
            let seed = rand::random::<u32>();
            logging::note(&format!("--seed {seed} draws this sample again"));
            seed.into()
        };
        listing.sample = self.sample.map(|count| (count as usize, self.seed.unwrap_or_else(random_seed)));
        (listing.uncrossed, listing.symmetry) = (self.uncrossed, self.symmetry);
        (listing.threads, listing.kernel) = (self.compute.threads(), self.compute.kernel);
        if self.limit == Some(0) {
            return Ok(());
        }
        let (speller, mut out, mut left) = (Speller::new(&problem, self.format), std::io::stdout().lock(), self.limit);
        if self.format == Format::Cells && speller.width != problem.width() as usize {
            logging::note(&format!(
                "these cells are numbered on the given board; read them with --width {}",
                speller.width
            ));
        }
        let write = |batch: Vec<u8>| {
            let mut end = batch.len();
            if let Some(left) = &mut left {
                let lines = batch.split_inclusive(|&byte| byte == b'\n').take(*left as usize);
                end = lines.inspect(|_| *left -= 1).map(<[u8]>::len).sum();
            }
            match out.write_all(&batch[..end]).and_then(|()| out.flush()) {
                Ok(()) if left != Some(0) => ControlFlow::Continue(()),
                // The other threads may be far from their next chance to stop.
                ended => std::process::exit(ended.map_or_else(|error| Failure::from(error).report(), |()| 0).into()),
            }
        };
        listing.stream(|batch: &mut Vec<u8>, cells| speller.spell(cells, batch), write);
        Ok(())
    }
}

/// The text of a cell with its separator, padded so that copying it is one instruction.
type Spelling = ([u8; 16], usize);

/// Writes cycles from a table of every cell's text.
struct Speller {
    opening: String,
    closing: &'static str,
    width: usize,
    /// Whether each cycle is slid down to rank 1, as chess squares are when there is no board.
    slides_down: bool,
    cells: Vec<Spelling>,
}

impl Speller {
    fn new(problem: &Problem, format: Format) -> Self {
        // Only placements can lie outside the paper's board.
        let board = problem.board.filter(|_| problem.equivalence == Equivalence::None);
        let width = board.map_or(0, |board| board.columns()).max(problem.width());
        let height = board.map_or(width, |board| board.rows());
        let (style, separator) = match format {
            Format::Cells => (Style::Number(width), ' '),
            Format::Json => (Style::Number(width), ','),
            Format::Algebraic => (Style::Algebraic(height), ' '),
            Format::Coordinates => (Style::Coordinates, ' '),
        };
        let spelling = |number| {
            let (text, mut padded) =
                (format!("{}{separator}", write_cell(Cell::from_number(number, width), style)), [0; 16]);
            padded[..text.len()].copy_from_slice(text.as_bytes());
            (padded, text.len())
        };
        let (opening, closing) = match format {
            Format::Json => (format!("{{\"length\":{},\"width\":{width},\"cells\":[", problem.length), "]}\n"),
            _ => (String::new(), "\n"),
        };
        let slides_down = format == Format::Algebraic && board.is_none();
        Self {
            opening,
            closing,
            width: width as usize,
            slides_down,
            cells: (1..=width * height).map(spelling).collect(),
        }
    }

    fn spell(&self, cells: &[Cell], out: &mut Vec<u8>) {
        let rows_below = if self.slides_down {
            self.width - 1 - cells.iter().map(|cell| cell.row as usize).max().unwrap_or(0)
        } else {
            0
        };
        if !self.opening.is_empty() {
            out.extend_from_slice(self.opening.as_bytes());
        }
        let mut end = out.len();
        out.resize(end + 16 * cells.len(), 0);
        for cell in cells {
            let (text, length) = &self.cells[(cell.row as usize + rows_below) * self.width + cell.column as usize];
            out[end..end + 16].copy_from_slice(text);
            end += length;
        }
        out.truncate(end - 1);
        self.closing.bytes().for_each(|byte| out.push(byte));
    }
}
