//! `tour`: one path through every cell of a board.

use crate::failure::Failure;
use crate::one_path::Layout;
use crate::options::whole;
use knightloop_search::{TourError, TourMethod, tour};
use knightloop_shared::notation::parse_square;
use knightloop_shared::{Board, Cell, Leaper, TourProblem, printable};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    Auto,
    Warnsdorff,
    Divide,
}

/// Print one tour of a board, or say why there is none
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop tour --board 8x8
  knightloop tour --board 5x5 --open --from c3 --method warnsdorff
  knightloop tour --board 10x10 --leaper 2,3 --format algebraic")]
pub struct Tour {
    /// Rows and columns; up to a billion cells
    #[arg(long, value_name = "RxC", allow_hyphen_values = true, value_parser = Board::parse_large)]
    board: Board,
    /// The last cell need not be a move from the first
    #[arg(long)]
    open: bool,
    /// The first cell: a chess square, with a1 at the bottom left, or ROW,COLUMN from 0 at the top left
    #[arg(long, value_name = "CELL", allow_hyphen_values = true)]
    from: Option<String>,
    /// The piece: A cells one way and B the other, coprime and up to 8
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    leaper: Leaper,
    /// Warnsdorff's rule, which may give up, or divide and conquer; auto is divide for the knight
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Other seeds give other tours
    #[arg(long, value_name = "S", default_value = "0", allow_negative_numbers = true, value_parser = whole(0, u64::MAX))]
    seed: u64,
    #[command(flatten)]
    layout: Layout,
}

impl Tour {
    pub fn run(self) -> Result<(), Failure> {
        self.layout.check()?;
        let mut problem = TourProblem::new(self.board);
        (problem.leaper, problem.open) = (self.leaper, self.open);
        problem.from = self.from.as_deref().map(|text| start(text, self.board)).transpose()?;
        let method = match self.method {
            Method::Auto => TourMethod::Auto,
            Method::Warnsdorff => TourMethod::Warnsdorff,
            Method::Divide => TourMethod::Divide,
        };
        let found = tour(&problem, method, self.seed).map_err(|error| self.explain(error))?;
        self.layout.print((self.board.rows(), self.board.columns()), found.cells())
    }

    fn explain(&self, error: TourError) -> Failure {
        let from = self.from.as_deref().map(|text| format!(" from {}", printable(text))).unwrap_or_default();
        let kind = if self.open { "open" } else { "closed" };
        match error {
            TourError::None(reason) => {
                Failure::RunTime(format!("the {} board has no {kind} tour{from}: {reason}", self.board))
            }
            TourError::GaveUp if self.leaper == Leaper::KNIGHT => {
                Failure::RunTime(format!("{error}; --method divide always can"))
            }
            TourError::GaveUp => Failure::RunTime(format!("{error}; another --seed may find one")),
            TourError::OnlyKnight => Failure::BadInput(format!("{error}; use --method warnsdorff")),
            _ => Failure::run_time(error),
        }
    }
}

fn start(text: &str, board: Board) -> Result<Cell, Failure> {
    let refuse = |why: String| Failure::BadInput(format!("--from: '{}' {why}", printable(text)));
    let (row, column) = row_and_column(text.trim(), board.rows())
        .ok_or_else(|| refuse("is not a cell; write a chess square, as in b1, or ROW,COLUMN, as in 0,2".into()))?;
    let cell = row.try_into().ok().zip(column.try_into().ok()).map(|(row, column)| Cell::new(row, column));
    cell.filter(|&cell| board.contains(cell)).ok_or_else(|| refuse(format!("is not on the {board} board")))
}

fn row_and_column(text: &str, rows: u32) -> Option<(i64, i64)> {
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    if let Some((row, column)) = bare.split_once(',') {
        return row.trim().parse().ok().zip(column.trim().parse().ok());
    }
    parse_square(text).map(|(file, rank)| (i64::from(rows) - i64::from(rank), file.into()))
}
