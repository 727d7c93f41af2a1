//! From the options that state a problem to the request that solves it.

use super::values::{Lengths, named};
use crate::failure::Failure;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use knightloop_shared::{
    Board, Breakdown, Column, Equivalence, Group, Leaper, Length, Magic, Method, Problem, Request,
};

/// Which paths are meant.
#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct Subject {
    /// The piece: A cells one way and B the other, coprime and up to 8
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    leaper: Leaper,
    /// Keep only the paths that fit on this board; without K, its tours
    #[arg(long, value_name = "RxC", allow_hyphen_values = true)]
    board: Option<Board>,
    /// When two paths count as one
    #[arg(long, default_value = "symmetry", value_parser = named::<Equivalence>(Equivalence::NAMES))]
    equivalence: Equivalence,
    /// Take paths that need not close, without direction; K is then any number of cells from 2
    #[arg(long)]
    open: bool,
    /// Keep only the numbered tours in which these lines all have one sum
    #[arg(long, value_name = "LINES", value_parser = named::<Magic>(Magic::NAMES))]
    magic: Option<Magic>,
}

impl Subject {
    pub fn problem(&self, length: Length) -> Problem {
        let mut problem = Problem::new(length);
        (problem.leaper, problem.board, problem.equivalence) = (self.leaper, self.board, self.equivalence);
        (problem.open, problem.magic) = (self.open, self.magic);
        problem
    }

    /// A problem for each length, or without any, the board's tours.
    pub fn problems(&self, lengths: Option<Lengths>) -> Result<Vec<Problem>, Failure> {
        let lengths =
            match (lengths, self.board) {
                (Some(lengths), _) => lengths.checked(self.open)?,
                (None, Some(board)) => vec![Length::of_cells(board.area()).map_err(|_| {
                    Failure::BadInput(format!("a path has at least 2 cells, and a {board} board has one"))
                })?],
                (None, None) => return Err(Failure::bad_input("give a length <K>, or a --board for its tours")),
            };
        Ok(lengths.into_iter().map(|length| self.problem(length)).collect())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum By {
    Job,
    Symmetry,
    Box,
    Crossings,
}

impl By {
    /// Jobs are kept apart in every run, so they need no breakdown.
    pub fn breakdown(self) -> Option<Breakdown> {
        match self {
            Self::Job => None,
            Self::Symmetry => Some(Breakdown::Symmetry),
            Self::Box => Some(Breakdown::Box),
            Self::Crossings => Some(Breakdown::Crossings),
        }
    }
}

/// What to count, and how.
#[derive(clap::Args)]
pub struct Questions {
    /// The number of cells, or a range such as 4..16. A cycle's is even, from 4 to 32, or on a
    /// --board up to its number of cells
    #[arg(value_name = "K", allow_negative_numbers = true)]
    pub lengths: Option<Lengths>,
    #[command(flatten)]
    subject: Subject,
    /// Count one column only, and skip the other's work; with --open, cycles is called paths
    #[arg(long, value_name = "COLUMN", value_parser = column())]
    only: Option<Column>,
    /// Count only the classes with exactly this symmetry group
    #[arg(long, value_name = "GROUP", value_parser = named::<Group>(Group::NAMES))]
    symmetry: Option<Group>,
    /// How to count; auto is the cheapest that serves, or the run that is stored
    #[arg(long, default_value = "auto", value_parser = PossibleValuesParser::new([&["auto"], Method::NAMES].concat()))]
    method: String,
    /// Count each column by two independent methods, and print a result only if they agree
    #[arg(long)]
    double_check: bool,
    /// Print a line for each class instead of the total
    #[arg(long, value_enum)]
    by: Option<By>,
}

fn column() -> impl TypedValueParser<Value = Column> {
    let names = PossibleValuesParser::new(["cycles", "paths", "uncrossed"]);
    names.map(|name| if name == "uncrossed" { Column::Uncrossed } else { Column::Cycles })
}

impl Questions {
    pub fn by_job(&self) -> bool {
        self.by == Some(By::Job)
    }

    /// Whether nothing at all is said of a problem.
    pub fn is_blank(&self) -> bool {
        let is_usual = |length| self.subject.problem(length) == Problem::new(length);
        self.lengths.is_none()
            && Length::of_cells(2).is_ok_and(is_usual)
            && (self.only, self.symmetry, self.by, self.double_check) == (None, None, None, false)
            && self.method == "auto"
    }

    /// What is asked. The caller adds what it holds, and where it runs.
    pub fn request(&self) -> Result<Request, Failure> {
        let mut request = Request::new(self.subject.problems(self.lengths)?);
        for problem in &mut request.problems {
            (problem.by, problem.only, problem.symmetry) = (self.by.and_then(By::breakdown), self.only, self.symmetry);
        }
        (request.method, request.double_check) = (self.method.parse().ok(), self.double_check);
        request.by_job = self.by_job();
        Ok(request)
    }
}
