//! `puzzle`: sets puzzles, as text or as a worksheet.

use super::draw::Paper;
use super::tour::no_tour;
use crate::failure::Failure;
use crate::logging;
use crate::options::{Touring, whole};
use crate::picture_file::PictureFile;
use knightloop::picture::{DrawError, Drawing, Figure};
use knightloop::{Path, PuzzleSetter, SetPuzzle, Stop};
use std::io::{self, Write};
use std::path::PathBuf;

/// Set a puzzle: a grid of move numbers with exactly one completion, from which no number can be dropped
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop puzzle --board 6x6 | knightloop solve
  knightloop puzzle --board 5x5 --open --clues 10 --number 6 --output sheet.pdf")]
pub struct Puzzle {
    #[command(flatten)]
    touring: Touring,
    /// Other seeds give other puzzles
    #[arg(long, value_name = "S", default_value = "0", allow_negative_numbers = true, value_parser = whole(0, u64::MAX))]
    seed: u64,
    /// Make it easier: add numbers until there are N
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole(0, u32::MAX.into()))]
    clues: Option<u64>,
    /// How many puzzles to set
    #[arg(long, value_name = "N", default_value = "1", allow_negative_numbers = true, value_parser = whole(1, 1000))]
    number: u64,
    /// Draw a worksheet in this file: .pdf, with the answers on a page of their own, or .svg or .png without them
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The worksheet's heading
    #[arg(long, value_name = "TEXT", requires = "output", allow_hyphen_values = true)]
    title: Option<String>,
    /// The size of the worksheet's pages
    #[arg(long, value_enum, ignore_case = true, default_value = "a4")]
    paper: Paper,
}

impl Puzzle {
    pub fn run(self) -> Result<(), Failure> {
        let picture = self.output.as_deref().map(PictureFile::of).transpose()?;
        let request = self.touring.request()?;
        let clues = self.clues.unwrap_or(0) as usize;
        if clues > request.shape.area() as usize {
            return Err(Failure::BadInput(format!(
                "--clues: the {} has only {} cells",
                request.shape,
                request.shape.area()
            )));
        }
        let mut setter = PuzzleSetter::new(request.shape.clone(), request.leaper, request.open, self.seed);
        let mut figures = Vec::new();
        for place in 1..=self.number {
            let set = setter.set(clues, &Stop::default()).map_err(|error| no_tour(&request, "", error))?;
            self.remark(place, &set);
            if picture.is_some() {
                figures.push(figure(&set).map_err(Failure::bad_input)?);
            } else {
                write!(io::stdout(), "{}{}", if place > 1 { "\n" } else { "" }, set.puzzle)?;
            }
        }
        let Some(picture) = picture else { return Ok(()) };
        let mut worksheet = Drawing::new(figures);
        worksheet.title = self.title;
        worksheet.style.paper = self.paper.into();
        picture.save(&worksheet)
    }

    fn remark(&self, place: u64, set: &SetPuzzle) {
        let numbers = set.puzzle.clues().len() as u64;
        match self.clues {
            Some(clues) if numbers <= clues => {}
            _ if set.in_doubt > 0 => logging::note(&format!(
                "puzzle {place} has one completion, but the search cannot tell whether {} of its {numbers} numbers are needed",
                set.in_doubt
            )),
            Some(clues) => {
                logging::note(&format!("puzzle {place} needs {numbers} numbers, which is more than {clues}"))
            }
            None => {}
        }
    }
}

fn figure(SetPuzzle { puzzle, answer, .. }: &SetPuzzle) -> Result<Figure, DrawError> {
    Figure::of_clues(puzzle)?.with_answer(&Path::new(answer.cells().collect(), puzzle.leaper())?)
}
