//! `solve`: completes a puzzle, or a tour's first moves.

use crate::failure::{Failure, with_flags};
use crate::logging;
use crate::one_path::Layout;
use crate::options::{Touring, read_text};
use knightloop::{Puzzle, Reason, Shape, Stop, TourError, count_completions, solve};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A note names at most this many holes.
const MOST_HOLES: usize = 40;

/// Complete a grid of given numbers, or a tour's first moves, or say why that cannot be done
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop solve --file puzzle.txt
  knightloop solve \"a1 b3 c5 e4\" --board 5x5 --open
  knightloop solve a1 --board 5x5 --open --count")]
pub struct Solve {
    /// A grid with . for an empty cell and x for a hole, or a tour's first cells [default: read stdin]
    #[arg(value_name = "PATH")]
    text: Vec<String>,
    /// Read the puzzle from this file; - is stdin
    #[arg(long, value_name = "F", conflicts_with = "text")]
    file: Option<PathBuf>,
    #[command(flatten)]
    touring: Touring,
    /// Print only the number of completions
    #[arg(long, conflicts_with_all = ["format", "sums"])]
    count: bool,
    #[command(flatten)]
    layout: Layout,
}

impl Solve {
    pub fn run(self) -> Result<(), Failure> {
        self.layout.check()?;
        let puzzle = self.puzzle()?;
        if self.count {
            let count = count_completions(&puzzle, &Stop::default()).map_err(|error| match error {
                TourError::GaveUp => Failure::run_time("the search cannot tell: counting reached its limit"),
                _ => explain(&puzzle, error),
            })?;
            return Ok(writeln!(io::stdout(), "{count}")?);
        }
        let solution = solve(&puzzle, &Stop::default()).map_err(|error| explain(&puzzle, error))?;
        self.layout.print(puzzle.shape(), solution.tour.cells())?;
        logging::note(match solution.is_only {
            Some(true) => "this is the only completion",
            Some(false) => "there are other completions too",
            None => "the search reached its limit, and cannot tell whether there are other completions",
        });
        Ok(())
    }

    fn puzzle(&self) -> Result<Puzzle, Failure> {
        let shape = self.touring.shape()?;
        let known_holes = shape.as_ref().map_or(0, |shape| shape.holes().len());
        let text = match &self.text[..] {
            [] => read_text(self.file.as_deref().unwrap_or(Path::new("-")))?,
            words => words.join(" "),
        };
        let puzzle = Puzzle::parse(&text, shape, self.touring.leaper, self.touring.open).map_err(|error| {
            if !self.text.is_empty() && Path::new(&text).is_file() {
                Failure::BadInput(format!("{text:?} is a file, not a puzzle; read it with --file"))
            } else {
                Failure::BadInput(with_flags(error))
            }
        })?;
        if puzzle.shape().holes().len() > known_holes {
            logging::note(&format!("the grid has holes at {}", holes(puzzle.shape())));
        }
        Ok(puzzle)
    }
}

fn holes(shape: &Shape) -> String {
    let squares: Vec<String> = shape.holes().iter().take(MOST_HOLES).map(|&hole| shape.square(hole)).collect();
    match shape.holes().len() - squares.len() {
        0 => squares.join(", "),
        more => format!("{} and {more} more", squares.join(", ")),
    }
}

fn explain(puzzle: &Puzzle, error: TourError) -> Failure {
    let advice = if puzzle.is_open() { "" } else { "; if the tour need not close, add --open" };
    match error {
        TourError::None(reason @ (Reason::Lost { .. } | Reason::NoStart(..))) => {
            Failure::RunTime(format!("{reason}{advice}"))
        }
        TourError::None(reason) => Failure::RunTime(format!("there is no completion: {reason}{advice}")),
        TourError::TooLarge(_) => Failure::bad_input(error),
        _ => Failure::run_time(error),
    }
}
