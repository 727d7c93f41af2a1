//! Answers as rows, and rows as text in four formats.

mod row;

pub use row::{Field, Row, in_words};

use knightloop_coordinator::{Answer, Doubt, Outcome, column_name};
use knightloop_shared::{Amounts, Boards, Column, Equivalence, Place, Problem, Run};
use row::{Fields, class_fields, kind_fields, length_field};
use std::collections::BTreeSet;

knightloop_shared::names::named! {
    /// How answers are written.
    TableFormat, "a format of results" {
        /// A sentence for each row.
        Text = "text",
        /// An object on each line.
        Json = "json",
        /// A header, and a line for each row.
        Csv = "csv",
        /// The OEIS's, with n = k/2, or for open paths the k-1 moves, or in a range of boards the side that grows.
        Bfile = "bfile",
    }
}

/// Why answers cannot be written as they were asked for.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The format cannot show these problems. An option is named in backquotes.
    #[error("{0}")]
    Unsupported(String),
    /// A b-file would lack the terms between these two.
    #[error("a b-file has no gaps, and there is no result between n={0} and n={1}")]
    Gap(usize, usize),
    /// The run whose jobs were asked for has no result.
    #[error(transparent)]
    Doubted(#[from] Doubt),
}

/// A row holds only text and digits, and is written to memory.
const INFALLIBLE: &str = "a row can be written to memory";

/// A table has those of these columns that some row uses.
const COLUMNS: [&str; 13] = [
    "length",
    "start",
    "end",
    "symmetry",
    "box",
    "crossings",
    "cycles",
    "paths",
    "uncrossed",
    "leaper",
    "board",
    "equivalence",
    "options",
];

/// Writes the answers to some problems, as the command prints them.
#[derive(Debug, Clone)]
pub struct Table {
    format: TableFormat,
    /// The column of a b-file.
    listed: Column,
    by_job: bool,
    /// The problems that it was made for. A coordinator may be given others later.
    expected: BTreeSet<Problem>,
    /// Whether the problems differ in more than length, so that each row must say which it answers.
    is_mixed: bool,
    /// The range of boards that the problems are about, if they are.
    boards: Option<Boards>,
    columns: BTreeSet<String>,
    has_header: bool,
    has_sources: bool,
}

fn is_same_kind(one: &Problem, other: &Problem) -> bool {
    let mut moved = *one;
    (moved.length, moved.only) = (other.length, other.only);
    moved == *other
}

impl Table {
    /// A b-file's n.
    fn index(&self, problem: &Problem) -> usize {
        let task = problem.task();
        match (self.boards.zip(task.board()), task.place) {
            (Some((boards, board)), _) => boards.growing_side(board) as usize,
            _ if task.is_open() => task.length().get() - 1,
            // A graph may have cycles of every length.
            (_, Place::Graph(_)) => task.length().get(),
            _ => task.length().half(),
        }
    }

    /// A table for these problems, unless the format cannot show them. With `uncrossed`, a b-file holds
    /// that column. With `by_job`, there is a row for each start and endpoint.
    pub fn new(problems: &[Problem], format: TableFormat, uncrossed: bool, by_job: bool) -> Result<Self, TableError> {
        let is_mixed = problems.iter().any(|problem| !is_same_kind(problem, &problems[0]));
        let lacks_cycles = !problems.is_empty() && problems.iter().all(|problem| !problem.has(Column::Cycles));
        let listed = if uncrossed || lacks_cycles { Column::Uncrossed } else { Column::Cycles };
        let is_bfile = format == TableFormat::Bfile;
        let mut sorted = problems.to_vec();
        sorted.sort_by_key(|problem| problem.task().board());
        let boards = Boards::spanning(&sorted);
        if is_bfile && boards.is_none() && problems.iter().any(|problem| problem.all_lengths) {
            return Err(TableError::Unsupported(
                "one total has no n for `format bfile`; give a range of boards".into(),
            ));
        }
        if is_bfile && (by_job || (is_mixed && boards.is_none()) || problems.iter().any(|problem| problem.by.is_some()))
        {
            let why = "`format bfile` holds one number for each length, so one kind of problem and no `by`";
            return Err(TableError::Unsupported(why.into()));
        }
        if let Some(problem) = problems.iter().find(|problem| !problem.has(listed)).filter(|_| uncrossed || is_bfile) {
            return Err(TableError::Unsupported(match problem.equivalence {
                Equivalence::Cells => {
                    "`equivalence cells` has no `uncrossed` count: a set of cells has no moves".into()
                }
                _ => format!("a b-file of '{}' cannot hold {problem}", column_name(problem, listed)),
            }));
        }
        let expected = problems.iter().copied().collect();
        let mut table = Self {
            format,
            listed,
            by_job,
            expected,
            is_mixed,
            boards,
            columns: BTreeSet::new(),
            has_header: false,
            has_sources: false,
        };
        problems.iter().for_each(|problem| table.make_room(problem));
        Ok(table)
    }

    /// Has each row of JSON name the runs and the search code that it rests on, as `ledger verify` does.
    #[must_use]
    pub fn with_sources(self) -> Self {
        Self { has_sources: true, ..self }
    }

    /// Refuses a b-file with a gap, which the OEIS does not take.
    pub fn check_gaps(&self) -> Result<(), TableError> {
        let indices: BTreeSet<usize> = self.expected.iter().map(|problem| self.index(problem)).collect();
        match indices.iter().zip(indices.iter().skip(1)).find(|(n, next)| **n + 1 < **next) {
            Some((&n, &next)) if self.format == TableFormat::Bfile => Err(TableError::Gap(n, next)),
            _ => Ok(()),
        }
    }

    /// Gives the table the columns of `problem`. If any is new, the table needs a new header.
    fn make_room(&mut self, problem: &Problem) {
        let mut used: Vec<String> = length_field(problem).into_iter().map(|field| field.0).collect();
        used.extend(["start", "end"].map(String::from).into_iter().filter(|_| self.by_job));
        used.extend(problem.by.map(|by| by.to_string()));
        used.extend(problem.columns().map(|column| column_name(problem, column)));
        used.extend(kind_fields(problem, self.is_mixed).into_iter().map(|field| field.0));
        used.extend(self.is_mixed.then(|| "board".into()));
        used.into_iter().for_each(|column| self.has_header &= !self.columns.insert(column));
    }

    /// The rows of an answer. `outcome` gives the jobs of one of its runs, which rows by job need.
    pub fn rows<'a>(
        &mut self,
        answer: &'a Answer,
        outcome: impl Fn(&Run) -> Result<Outcome, Doubt>,
    ) -> Result<Vec<Row<'a>>, TableError> {
        let problem = &answer.problem;
        let is_expected = self.expected.contains(problem);
        if !is_expected {
            self.is_mixed = true;
            self.make_room(problem);
        }
        let classes: Vec<(Fields, Amounts)> = if self.by_job && is_expected {
            let name = |(start, end)| vec![("start".into(), Field::number(start)), ("end".into(), Field::number(end))];
            let jobs = outcome(&run_with_jobs(answer)?)?.by_endpoints(problem.only);
            jobs.into_iter().map(|(job, amounts)| (name(job), amounts)).collect()
        } else if problem.by.is_some() {
            answer.tally.entries().map(|(class, amounts)| (class_fields(class), amounts.clone())).collect()
        } else {
            vec![(Vec::new(), answer.tally.sum())]
        };
        let row =
            |(class, amounts)| Row { answer, class, amounts, is_mixed: self.is_mixed, has_sources: self.has_sources };
        Ok(classes.into_iter().map(row).collect())
    }

    /// The same rows as lines of text, after a header if one is due.
    pub fn lines(
        &mut self,
        answer: &Answer,
        outcome: impl Fn(&Run) -> Result<Outcome, Doubt>,
    ) -> Result<String, TableError> {
        let rows = self.rows(answer, outcome)?;
        let is_header_due = self.format == TableFormat::Csv && !std::mem::replace(&mut self.has_header, true);
        let header = is_header_due.then(|| csv_line(self.header()));
        Ok(header.into_iter().chain(rows.iter().map(|row| self.line(row))).collect())
    }

    fn header(&self) -> impl Iterator<Item = &'static str> {
        COLUMNS.into_iter().filter(|&column| self.columns.contains(column))
    }

    fn line(&self, row: &Row) -> String {
        let problem = &row.answer.problem;
        match self.format {
            TableFormat::Bfile if self.expected.contains(problem) => {
                format!("{} {}\n", self.index(problem), row.count(self.listed))
            }
            // What was submitted later may be of any sequence, so it is a comment.
            TableFormat::Bfile => format!("# {row}\n"),
            TableFormat::Text => format!("{row}\n"),
            TableFormat::Json => serde_json::to_string(row).expect(INFALLIBLE) + "\n",
            TableFormat::Csv => {
                let fields = row.fields();
                let value = |column| fields.iter().find(|field| field.0 == column).map(|field| field.1.to_string());
                csv_line(self.header().map(|column| value(column).unwrap_or_default()))
            }
        }
    }
}

fn csv_line(values: impl Iterator<Item = impl AsRef<[u8]>>) -> String {
    let mut line = Vec::new();
    csv::Writer::from_writer(&mut line).write_record(values).expect(INFALLIBLE);
    String::from_utf8(line).expect(INFALLIBLE)
}

/// One of an answer's runs whose jobs have a start and an endpoint, or why there is none.
pub fn run_with_jobs(answer: &Answer) -> Result<Run, TableError> {
    let whole = answer.evidence.values().flatten().filter(|run| run.problem().implies(&answer.problem));
    let checked = whole.map(|run| run.check_by_job().map(|()| *run).map_err(|why| why.to_string())).reduce(Result::or);
    let none = || Err(format!("no one run counts {}, so it has no `by job`", answer.problem));
    checked.unwrap_or_else(none).map_err(TableError::Unsupported)
}
