//! `draw`: paths, puzzles or an empty board as a picture.

use crate::failure::{Failure, with_flags};
use crate::logging;
use crate::options::Outline;
use crate::paths::{Consumer, Paths};
use crate::picture_file::PictureFile;
use crate::source::LONGEST_PEEK;
use knightloop_picture::{Drawing, Figure, Style};
use knightloop_shared::notation::Placed;
use knightloop_shared::{Path, Puzzle, PuzzleError, Shape};
use std::path::PathBuf;

/// Past these a browser takes minutes to show the sheet.
const MOST_PATHS: usize = 20_000;
const MOST_CELLS: usize = Path::MAX_LENGTH;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Labels {
    Moves,
    Squares,
    None,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Paper {
    A4,
    Letter,
    Fit,
}

impl From<Paper> for knightloop_picture::Paper {
    fn from(paper: Paper) -> Self {
        match paper {
            Paper::A4 => Self::A4,
            Paper::Letter => Self::Letter,
            Paper::Fit => Self::Fit,
        }
    }
}

/// Draw one path on its board, a captioned sheet of many, puzzles or an empty board, as SVG, PNG or PDF
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop draw \"e4 f2 d1 e3 c4 b6 c8 a7 b5 c3\" --board 8x8 --output path.png
  knightloop list 8 | knightloop draw --paper letter --output eight.pdf
  knightloop draw --file tour.txt --paper fit --no-captions --output figure.pdf
  knightloop draw --empty --board 5x5 --without c3 --title \"Find a tour\" --output board.pdf")]
pub struct Draw {
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    outline: Outline,
    /// Draw the --board or the --shape with nothing on it [default: if no path is given or piped in]
    #[arg(long, conflicts_with_all = ["paths", "file"])]
    empty: bool,
    /// Draw the input as puzzles, with a blank line between two [default: if it is no path, but grids that lack numbers]
    #[arg(long, conflicts_with = "empty")]
    puzzle: bool,
    /// A heading above the picture
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// Leave out the words that describe the picture and each of its paths
    #[arg(long)]
    no_captions: bool,
    /// What is written in each cell [default: moves for one path, up to 24 cells a side; else none]
    #[arg(long, value_enum, ignore_case = true)]
    labels: Option<Labels>,
    /// Ring every crossing [default: if no path is a tour or has more than 12]
    #[arg(long, conflicts_with = "no_crossings")]
    crossings: bool,
    /// Ring no crossing
    #[arg(long)]
    no_crossings: bool,
    /// The size of a PDF's pages; fit crops any format to the picture
    #[arg(long, value_enum, ignore_case = true, default_value = "a4")]
    paper: Paper,
    /// Write to this file: .svg, .png or .pdf; - is SVG on stdout
    #[arg(long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

struct Sheet<'a> {
    open: bool,
    shape: Option<&'a Shape>,
    figures: Vec<Figure>,
    cells: usize,
}

impl Consumer for Sheet<'_> {
    fn take(&mut self, line: u64, placed: Placed) -> Result<(), Failure> {
        let is_closed = placed.returns || !self.open;
        let (board, path) = placed.on_board();
        let shape = self.shape.cloned().unwrap_or(board.into());
        self.cells += path.cells().len() + shape.holes().len();
        if self.figures.len() == MOST_PATHS || self.cells > MOST_CELLS {
            return Err(Failure::BadInput(format!(
                "line {line}: the limit for a sheet is {MOST_PATHS} paths and {MOST_CELLS} cells; try `list --sample` or `--limit`"
            )));
        }
        self.figures.push(Figure::of_path_on(shape, path, is_closed).map_err(Failure::bad_input)?);
        Ok(())
    }
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        let output = PictureFile::of(&self.output)?;
        let shape = self.outline.shape(self.paths.board)?;
        let (figures, ending) = match shape {
            Some(shape) if self.empty || !self.paths.are_given() => (vec![Figure::of_shape(shape)], Ok(())),
            None if self.empty => return Err(Failure::bad_input("--empty needs a --board or a --shape")),
            _ => self.read(shape.as_ref())?,
        };
        if !figures.is_empty() {
            let mut drawing = Drawing::new(figures);
            drawing.style = self.style();
            drawing.title.clone_from(&self.title);
            output.save(&drawing)?;
        }
        ending
    }

    /// The figures of the input, and how the command must end once it has drawn them.
    fn read(&self, shape: Option<&Shape>) -> Result<(Vec<Figure>, Result<(), Failure>), Failure> {
        let mut file = self.paths.open_file()?;
        if let Some(puzzles) = self.puzzles(self.paths.peek(file.as_mut())?, shape)? {
            return Ok((
                puzzles.iter().map(Figure::of_clues).collect::<Result<_, _>>().map_err(Failure::bad_input)?,
                Ok(()),
            ));
        }
        let mut sheet = Sheet { open: self.paths.open, shape, figures: Vec::new(), cells: 0 };
        let ending = self.paths.read_from(file, shape, &mut sheet)?;
        Ok((sheet.figures, ending))
    }

    /// The puzzles of a short `text`, if they were asked for or it can be nothing else.
    fn puzzles(&self, text: Option<String>, shape: Option<&Shape>) -> Result<Option<Vec<Puzzle>>, Failure> {
        let Some(text) = text.filter(|text| self.puzzle || !self.paths.finds_path(text, shape)) else {
            let too_long = Failure::BadInput(format!("--puzzle: the limit for the input is {} MB", LONGEST_PEEK >> 20));
            return if self.puzzle { Err(too_long) } else { Ok(None) };
        };
        let lines: Vec<&str> = text.lines().collect();
        let is_grid = |lines: &&[&str]| lines.iter().any(|line| line.contains(|c: char| c.is_ascii_digit()));
        let parse = |grid: &[&str]| Puzzle::parse(&grid.join("\n"), shape.cloned(), self.paths.leaper, self.paths.open);
        let puzzles: Result<Vec<Puzzle>, PuzzleError> =
            lines.split(|line| line.trim().is_empty()).filter(is_grid).map(parse).collect();
        match puzzles {
            Ok(puzzles) if self.puzzle && puzzles.is_empty() => Err(Failure::bad_input("the input holds no puzzle")),
            Ok(puzzles) if self.puzzle => Ok(Some(puzzles)),
            Err(error) if self.puzzle => Err(Failure::BadInput(with_flags(error))),
            Ok(puzzles) if !puzzles.iter().all(Puzzle::is_first_moves) => {
                logging::note("the numbers have gaps, so they are drawn as a puzzle");
                Ok(Some(puzzles))
            }
            _ => Ok(None),
        }
    }

    fn style(&self) -> Style {
        let mut style = Style::default();
        style.labels = self.labels.map(|labels| match labels {
            Labels::Moves => knightloop_picture::Labels::Moves,
            Labels::Squares => knightloop_picture::Labels::Squares,
            Labels::None => knightloop_picture::Labels::None,
        });
        style.crossings = (self.crossings || self.no_crossings).then_some(self.crossings);
        style.paper = self.paper.into();
        style.captions = !self.no_captions;
        style
    }
}
