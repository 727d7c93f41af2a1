//! From the options that state a problem to the request that solves it.

use super::shape::{Outline, Via, read_text};
use super::values::named;
use crate::failure::{Failure, with_flags};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use knightloop_shared::{
    Boards, Breakdown, Column, EdgeList, Equivalence, Group, Leaper, Magic, Method, Query, Request, Sizes,
};
use std::path::PathBuf;

/// Which paths are meant.
#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct Subject {
    /// The piece: A cells one way and B the other, coprime and up to 8 [default: 1,2]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    leaper: Option<Leaper>,
    /// Keep only the paths that fit on this board; without K, its tours. One side may be a range, as in 3x1..20
    #[arg(long, value_name = "RxC", allow_hyphen_values = true)]
    board: Option<Boards>,
    #[command(flatten)]
    outline: Outline,
    /// A list of edges in place of --board: two names on each line
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
    #[command(flatten)]
    via: Via,
    /// When two paths count as one [default: symmetry, or none with holes, ends, given moves or a graph]
    #[arg(long, value_parser = named::<Equivalence>(Equivalence::NAMES))]
    equivalence: Option<Equivalence>,
    /// Take paths that need not close, without direction; K is then any number of cells from 2
    #[arg(long)]
    open: bool,
    /// Keep only the numbered tours in which these lines all have one sum
    #[arg(long, value_name = "LINES", value_parser = named::<Magic>(Magic::NAMES))]
    magic: Option<Magic>,
}

impl Subject {
    /// It reads the shape or the graph.
    pub fn query(&self, lengths: Option<Sizes>) -> Result<Query, Failure> {
        let mut query = Query::default();
        query.lengths = lengths;
        query.leaper = self.leaper;
        query.board = self.board;
        if self.outline.is_given() {
            let one = |boards: Boards| boards.one().ok_or(Failure::bad_input("a range of boards takes no holes"));
            query.shape = self.outline.shape(query.board.take().map(one).transpose()?)?;
        }
        if let Some(path) = &self.graph {
            query.graph =
                Some(EdgeList::parse(&read_text(path)?).map_err(|error| Failure::BadInput(with_flags(error)))?);
        }
        query.from = self.via.from.clone();
        query.to = self.via.to.clone();
        query.through = self.via.through.clone();
        query.equivalence = self.equivalence;
        query.open = self.open;
        query.magic = self.magic;
        Ok(query)
    }

    fn is_blank(&self) -> bool {
        let Self { leaper, board, outline, graph, via, equivalence, open, magic } = self;
        leaper.is_none_or(|leaper| leaper == Leaper::KNIGHT)
            && equivalence.is_none_or(|equivalence| equivalence == Equivalence::Symmetry)
            && (board, graph, magic, open) == (&None, &None, &None, &false)
            && !outline.is_given()
            && via.from.is_none()
            && via.to.is_none()
            && via.through.is_empty()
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
    /// The number of cells, a range such as 4..16, or all for one total. A cycle's is even, from 4 to 32, or on a
    /// --board up to its number of cells
    #[arg(value_name = "K", allow_negative_numbers = true)]
    pub lengths: Option<Sizes>,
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
        self.lengths.is_none()
            && self.subject.is_blank()
            && (self.only, self.symmetry, self.by, self.double_check) == (None, None, None, false)
            && self.method == "auto"
    }

    /// What is asked. The caller adds what it holds, and where it runs.
    pub fn request(&self) -> Result<Request, Failure> {
        let mut query = self.subject.query(self.lengths)?;
        query.by = self.by.and_then(By::breakdown);
        query.only = self.only;
        query.symmetry = self.symmetry;
        let mut request = Request::new(query.problems()?);
        (request.method, request.double_check) = (self.method.parse().ok(), self.double_check);
        request.by_job = self.by_job();
        Ok(request)
    }
}
