//! `draw`: paths as a picture.

use crate::draft::Draft;
use crate::failure::Failure;
use crate::paths::{Consumer, Paths};
use knightloop_picture::{Figure, Format, Style};
use knightloop_shared::notation::Placed;
use knightloop_shared::{Cycle, Path, printable};
use std::io::Write;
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
enum Paper {
    A4,
    Letter,
}

/// Draw one path on its board, or a captioned sheet of many, as SVG, PNG or PDF
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop draw \"e4 f2 d1 e3 c4 b6 c8 a7 b5 c3\" --board 8x8 --output path.png
  knightloop list 8 | knightloop draw --paper letter --output eight.pdf")]
pub struct Draw {
    #[command(flatten)]
    paths: Paths,
    /// What is written in each cell [default: moves for one path, up to 24 cells a side; else none]
    #[arg(long, value_enum, ignore_case = true)]
    labels: Option<Labels>,
    /// Ring every crossing [default: if no path is a tour or has more than 12]
    #[arg(long, conflicts_with = "no_crossings")]
    crossings: bool,
    /// Ring no crossing
    #[arg(long)]
    no_crossings: bool,
    /// The size of a PDF's pages
    #[arg(long, value_enum, ignore_case = true, default_value = "a4")]
    paper: Paper,
    /// Write to this file: .svg, .png or .pdf [default: SVG on stdout]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

struct Sheet {
    open: bool,
    figures: Vec<Figure>,
    cells: usize,
}

impl Consumer for Sheet {
    fn take(&mut self, line: u64, placed: Placed) -> Result<(), Failure> {
        self.cells += placed.path.cells().len();
        if self.figures.len() == MOST_PATHS || self.cells > MOST_CELLS {
            return Err(Failure::BadInput(format!(
                "line {line}: the limit for a sheet is {MOST_PATHS} paths and {MOST_CELLS} cells; try `list --sample` or `--limit`"
            )));
        }
        let (is_cycle, (board, path)) = (placed.returns || !self.open, placed.on_board());
        let figure = if is_cycle {
            Figure::of_cycle(Cycle::try_from(path).map_err(Failure::bad_input)?, Some(board))
        } else {
            Figure::of_path(path, Some(board))
        };
        self.figures.push(figure.map_err(Failure::bad_input)?);
        Ok(())
    }
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        let format = self.format()?;
        self.output.as_deref().map(Draft::of).transpose()?;
        let mut sheet = Sheet { open: self.paths.open, figures: Vec::new(), cells: 0 };
        let ending = self.paths.read(&mut sheet)?;
        if !sheet.figures.is_empty() {
            let picture = knightloop_picture::draw(&sheet.figures, self.style(), format).map_err(Failure::bad_input)?;
            match &self.output {
                Some(path) => Draft::of(path)?.publish(&picture)?,
                None => std::io::stdout().write_all(&picture)?,
            }
        }
        ending
    }

    fn format(&self) -> Result<Format, Failure> {
        let Some(extension) = self.output.as_deref().and_then(std::path::Path::extension) else {
            return Ok(Format::Svg);
        };
        let extension = extension.to_string_lossy();
        Format::of_extension(&extension).ok_or_else(|| {
            Failure::BadInput(format!("--output: cannot write .{}; choose .svg, .png or .pdf", printable(&extension)))
        })
    }

    fn style(&self) -> Style {
        let mut style = Style::default();
        style.labels = self.labels.map(|labels| match labels {
            Labels::Moves => knightloop_picture::Labels::Moves,
            Labels::Squares => knightloop_picture::Labels::Squares,
            Labels::None => knightloop_picture::Labels::None,
        });
        style.crossings = (self.crossings || self.no_crossings).then_some(self.crossings);
        style.paper = match self.paper {
            Paper::A4 => knightloop_picture::Paper::A4,
            Paper::Letter => knightloop_picture::Paper::Letter,
        };
        style
    }
}
