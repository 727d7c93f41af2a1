//! Prints answers, in the four output formats.

pub use knightloop::{Field, in_words, run_with_jobs};

use crate::failure::{Failure, with_flags};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use knightloop::{Answer, Doubt, Outcome, Problem, Run, Table, TableError, TableFormat};
use std::io::{self, Write};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// How results are written; bfile is the OEIS's, with n = k/2, or for open paths the k-1 moves
    #[arg(long, default_value = "text", value_parser = PossibleValuesParser::new(TableFormat::NAMES).try_map(|name| name.parse::<TableFormat>()))]
    format: TableFormat,
    /// Put the uncrossed cycles in the b-file
    #[arg(long)]
    uncrossed: bool,
}

/// A table on stdout.
pub struct Printer(Table);

impl Output {
    /// A printer for these problems, unless the format cannot show them.
    pub fn printer(&self, problems: &[Problem], by_job: bool) -> Result<Printer, Failure> {
        Ok(Printer(Table::new(problems, self.format, self.uncrossed, by_job)?))
    }
}

impl Printer {
    pub fn with_sources(self) -> Self {
        Self(self.0.with_sources())
    }

    pub fn check_gaps(&self) -> Result<(), Failure> {
        Ok(self.0.check_gaps()?)
    }

    /// Prints an answer. `outcome` gives the jobs of one of its runs, which `--by job` needs.
    pub fn print(&mut self, answer: &Answer, outcome: impl Fn(&Run) -> Result<Outcome, Doubt>) -> Result<(), Failure> {
        let text = self.0.lines(answer, outcome)?;
        let mut out = io::stdout().lock();
        Ok(out.write_all(text.as_bytes()).and_then(|()| out.flush())?)
    }
}

impl From<TableError> for Failure {
    fn from(error: TableError) -> Self {
        match error {
            TableError::Unsupported(why) => Self::BadInput(with_flags(why)),
            other => Self::run_time(other),
        }
    }
}
