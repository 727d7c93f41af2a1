//! `tour`: one path through every cell of a board.

use crate::failure::Failure;
use crate::one_path::Layout;
use crate::options::{Outline, Via, whole};
use knightloop_search::{TourError, TourMethod, tour};
use knightloop_shared::{Board, Leaper, TourProblem, printable};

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
    board: Option<Board>,
    #[command(flatten)]
    outline: Outline,
    /// The last cell need not be a move from the first
    #[arg(long)]
    open: bool,
    #[command(flatten)]
    via: Via,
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
        let shape = self.outline.shape(self.board)?.ok_or(Failure::bad_input("give a --board, or a --shape"))?;
        let waypoints = self.via.waypoints(&shape, self.leaper)?;
        if !shape.holes().is_empty() || waypoints.to.is_some() || !waypoints.through.is_empty() {
            return Err(Failure::bad_input("a tour takes a whole board, and no more than its first cell"));
        }
        let board = shape.board();
        let mut problem = TourProblem::new(board);
        (problem.leaper, problem.open) = (self.leaper, self.open);
        problem.from = waypoints.from;
        let method = match self.method {
            Method::Auto => TourMethod::Auto,
            Method::Warnsdorff => TourMethod::Warnsdorff,
            Method::Divide => TourMethod::Divide,
        };
        let found = tour(&problem, method, self.seed).map_err(|error| self.explain(board, error))?;
        self.layout.print((board.rows(), board.columns()), found.cells())
    }

    fn explain(&self, board: Board, error: TourError) -> Failure {
        let from = self.via.from.as_deref().map(|text| format!(" from {}", printable(text))).unwrap_or_default();
        let kind = if self.open { "open" } else { "closed" };
        match error {
            TourError::None(reason) => {
                Failure::RunTime(format!("the {board} board has no {kind} tour{from}: {reason}"))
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
