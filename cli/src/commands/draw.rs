//! `draw`: paths as an SVG picture.

use crate::draft::Draft;
use crate::failure::Failure;
use crate::paths::{Consumer, Paths};
use crate::picture;
use knightloop_shared::Cycle;
use std::io::Write;
use std::path::PathBuf;

/// Past these a browser takes minutes to show the sheet.
const MOST_PATHS: usize = 20_000;
const MOST_CELLS: usize = 400_000;

/// Draw one path on its board, or a captioned sheet of many, as SVG
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop draw \"e4 f2 d1 e3 c4 b6 c8 a7 b5 c3\" --output path.svg
  knightloop list 6 | knightloop draw > six.svg")]
pub struct Draw {
    #[command(flatten)]
    paths: Paths,
    /// Write to this file [default: stdout]
    #[arg(long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
}

#[derive(Default)]
struct Sheet {
    cycles: Vec<Cycle>,
    cells: usize,
}

impl Consumer for Sheet {
    fn take(&mut self, line: u64, cycle: Cycle) -> Result<(), Failure> {
        self.cells += cycle.cells().len();
        self.cycles.push(cycle);
        if self.cycles.len() > MOST_PATHS || self.cells > MOST_CELLS {
            return Err(Failure::BadInput(format!(
                "line {line}: the limit for a sheet is {MOST_PATHS} paths and {MOST_CELLS} cells; try `list --sample` or `--limit`"
            )));
        }
        Ok(())
    }
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        self.output.as_deref().map(Draft::of).transpose()?;
        let mut sheet = Sheet::default();
        let ending = self.paths.read(&mut sheet)?;
        if !sheet.cycles.is_empty() {
            let svg = picture::sheet(&sheet.cycles);
            match &self.output {
                Some(path) => Draft::of(path)?.publish(svg.as_bytes())?,
                None => std::io::stdout().write_all(svg.as_bytes())?,
            }
        }
        ending
    }
}
