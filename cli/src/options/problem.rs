//! From the options that state a problem to the runs that solve it.

use super::{Lengths, named};
use crate::failure::Failure;
use knightloop_shared::{Board, Breakdown, Equivalence, Leaper, Length, Method, Problem, ProblemError, Run};

/// Which cycles are meant.
#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct Subject {
    /// The piece: A cells one way and B the other, coprime and up to 8
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    leaper: Leaper,
    /// Keep only the cycles that fit on this board
    #[arg(long, value_name = "RxC", allow_hyphen_values = true)]
    board: Option<Board>,
    /// When two cycles count as one
    #[arg(long, default_value = "symmetry", value_parser = named::<Equivalence>(Equivalence::NAMES))]
    equivalence: Equivalence,
}

impl Subject {
    pub fn problem(&self, length: Length) -> Problem {
        let mut problem = Problem::new(length);
        (problem.leaper, problem.board, problem.equivalence) = (self.leaper, self.board, self.equivalence);
        problem
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum MethodChoice {
    Auto,
    Algorithm2,
    Algorithm1,
    Burnside,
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
    /// The even length, from 4 to 32, or a range such as 4..16
    #[arg(value_name = "K", allow_negative_numbers = true)]
    lengths: Lengths,
    #[command(flatten)]
    subject: Subject,
    /// How to count; auto is algorithm2 wherever that serves
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodChoice,
    /// Count by Burnside's lemma as well, and print a result only if both agree
    #[arg(long)]
    double_check: bool,
    /// Print a line for each class instead of the total
    #[arg(long, value_enum)]
    by: Option<By>,
}

/// The runs of one problem. They must agree.
pub type Question = Vec<Run>;

impl Questions {
    pub fn by_job(&self) -> bool {
        self.by == Some(By::Job)
    }

    /// A question for each length.
    pub fn checked(&self) -> Result<Vec<Question>, Failure> {
        self.lengths.0.iter().map(|&length| self.question(length)).collect()
    }

    fn question(&self, length: Length) -> Result<Question, Failure> {
        let mut problem = self.subject.problem(length);
        problem.by = self.by.and_then(By::breakdown);
        let method = match self.method {
            MethodChoice::Auto if self.by_job() && length.get() <= Length::MAX_JOINED => Some(Method::Algorithm2),
            MethodChoice::Auto => None,
            MethodChoice::Burnside if self.double_check => None,
            MethodChoice::Algorithm2 => Some(Method::Algorithm2),
            MethodChoice::Algorithm1 => Some(Method::Algorithm1),
            MethodChoice::Burnside => Some(Method::Burnside),
        };
        let run = Run::new(problem, method)?;
        if self.by_job() {
            crate::answers::check_by_job(&run)?;
        }
        match self.double_check.then(|| Run::new(problem, Some(Method::Burnside))) {
            Some(Err(ProblemError::WrongMethod { what, .. })) => {
                Err(Failure::BadInput(format!("--double-check needs burnside, which cannot {what}")))
            }
            second => Ok([run].into_iter().chain(second.transpose()?).collect()),
        }
    }
}
