//! `longest`: a longest uncrossed path of a board.

use crate::failure::Failure;
use crate::forecast::size;
use crate::logging;
use crate::one_path::Layout;
use crate::options::Memory;
use crate::progress::{Meter, span};
use knightloop_search::{Longest as Search, LongestCost, LongestError};
use knightloop_shared::{Board, Cell, Leaper, Path};
use std::io::Write;

/// A shorter search starts without a word.
const LONG_SECONDS: f64 = 5.0;
/// A shorter search has no bar.
const BAR_SECONDS: f64 = 1.0;
/// Past this, an estimate of memory says nothing more than that no machine has it.
const ABSURD_BYTES: f64 = 1e15;
/// Backtracking that is asked for is refused past a year.
const MOST_SECONDS: f64 = 365.25 * 86_400.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    Auto,
    Sweep,
    Backtrack,
}

/// Print a longest path of a board that never crosses itself, proved so by the search
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop longest --board 8x8
  knightloop longest --board 6x40 --open --format algebraic
  knightloop longest --board 8x8 --leaper 1,3 | knightloop draw --leaper 1,3 --output camel.svg")]
pub struct Longest {
    /// Rows and columns, up to 256 each; the shorter side decides the cost
    #[arg(long, value_name = "RxC", allow_hyphen_values = true)]
    board: Board,
    /// The path need not close
    #[arg(long)]
    open: bool,
    /// The piece: A cells one way and B the other, coprime and up to 8
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    leaper: Leaper,
    /// Sweep the board, or try every path; auto takes the quicker
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Only print the time and memory that the search is expected to take
    #[arg(long)]
    estimate: bool,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    layout: Layout,
}

impl Longest {
    pub fn run(self) -> Result<(), Failure> {
        self.layout.check()?;
        let bytes = self.memory.bytes().unwrap_or(u64::MAX);
        let search = match self.method {
            Method::Auto => Search::new(self.board, self.leaper, self.open, bytes),
            Method::Sweep => Search::sweeping(self.board, self.leaper, self.open, bytes),
            Method::Backtrack => Ok(Search::backtracking_within(self.board, self.leaper, self.open, MOST_SECONDS)
                .ok_or_else(|| Failure::bad_input("backtracking would take more than a year; try --method sweep"))?),
        };
        let cost = match &search {
            Ok(search) => search.cost(),
            Err(LongestError::TooLarge(cost)) if self.estimate => *cost,
            Err(error) => return Err(self.explain(*error, bytes)),
        };
        if self.estimate {
            return Ok(writeln!(std::io::stdout(), "{}", self.needs(cost))?);
        }
        if cost.seconds > LONG_SECONDS {
            logging::note(&self.needs(cost));
        }
        let found = search.and_then(|search| watched(&search)).map_err(|error| self.explain(error, bytes))?;
        let path = found.ok_or_else(|| Failure::RunTime(self.why_none()))?;
        self.layout.print(&self.board.into(), path.cells().iter().copied())
    }

    fn needs(&self, cost: LongestCost) -> String {
        let amount = match cost.bytes {
            ABSURD_BYTES.. => "more than a petabyte of memory".into(),
            0.0 => format!("about {} of one core", span(cost.seconds)),
            bytes => format!("about {} of one core and {} of memory", span(cost.seconds), size(bytes as u64)),
        };
        format!("the longest uncrossed {} of {} takes {amount}", if self.open { "path" } else { "cycle" }, self.board)
    }

    fn explain(&self, error: LongestError, bytes: u64) -> Failure {
        match error {
            LongestError::TooLarge(cost) => {
                Failure::BadInput(format!("{}, and --memory is {}", self.needs(cost), size(bytes)))
            }
            LongestError::Outgrown => Failure::RunTime(format!(
                "cannot tell: the search outgrew its {} of memory; raise --memory, or try --method backtrack",
                size(bytes)
            )),
            _ => Failure::run_time(error),
        }
    }

    fn why_none(&self) -> String {
        let (board, step) = (self.board, self.leaper.moves()[0]);
        if Board::around(&[Cell::ORIGIN, step]).size().fits(board.size()) {
            format!("the {board} board has no uncrossed cycle: an exhaustive search finds none; --open finds a path")
        } else {
            format!("the {board} board has no path: it is too small for one move of the leaper {}", self.leaper)
        }
    }
}

/// Searches, and shows the progress.
fn watched(search: &Search) -> Result<Option<Path>, LongestError> {
    let mut meter = Meter::new(search.cost().seconds > BAR_SECONDS);
    search.find(|share| {
        // The estimate may be too low, and 100% is for the end.
        let share = share.min(0.99);
        meter.show(|| Some(("longest".into(), share, format!("{:.0}% of the expected work", share * 100.0))));
    })
}
