//! Prints the results of runs, in the four output formats.

use crate::failure::Failure;
use knightloop_coordinator::Outcome;
use knightloop_shared::{Class, Counts, Overflow, Problem, Run};
use serde_json::Value;
use std::collections::BTreeMap;
use std::io::Write;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    Bfile,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// How results are written; bfile is the OEIS's, with n = k/2
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Put the uncrossed cycles in the b-file
    #[arg(long)]
    uncrossed: bool,
}

/// A value of a row. Counts stay out of `serde_json::Value`, which holds only 64 bits.
enum Field {
    Number(u128),
    Text(String),
}

impl std::fmt::Display for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

type Fields = Vec<(&'static str, Field)>;

const COLUMNS: [&str; 11] =
    ["length", "start", "end", "symmetry", "box", "crossings", "cycles", "uncrossed", "leaper", "board", "equivalence"];

pub struct Printer {
    format: Format,
    uncrossed: bool,
    by_job: bool,
    /// Whether the problems differ in more than length, so that each row must say which it answers.
    mixed: bool,
    columns: Vec<&'static str>,
    has_header: bool,
}

/// Refuses a run whose result is not a sum over (start, endpoint) jobs.
pub fn check_by_job(run: &Run) -> Result<(), Failure> {
    Ok(run.check_by_job()?)
}

impl Output {
    /// A printer for these runs, unless the format cannot show them.
    pub fn printer(&self, runs: &[Run], by_job: bool) -> Result<Printer, Failure> {
        let problems = || runs.iter().map(Run::problem);
        let kind = |problem: &Problem| (problem.leaper, problem.board, problem.equivalence, problem.by);
        let mixed = problems().any(|problem| kind(problem) != kind(runs[0].problem()));
        if self.format == Format::Bfile && (by_job || mixed || problems().any(|problem| problem.by.is_some())) {
            return Err(Failure::bad_input(
                "--format bfile holds one number for each length, so one kind of problem and no --by",
            ));
        }
        if self.uncrossed && !problems().all(Problem::has_uncrossed) {
            return Err(Failure::bad_input(
                "--equivalence cells has no --uncrossed count: a set of cells has no moves",
            ));
        }
        let is_used = |column: &&str| match *column {
            "length" | "cycles" => true,
            "start" | "end" => by_job,
            "uncrossed" => problems().any(Problem::has_uncrossed),
            "leaper" | "board" | "equivalence" => mixed,
            class => problems().any(|problem| problem.by.is_some_and(|by| by.to_string() == class)),
        };
        let columns = COLUMNS.into_iter().filter(is_used).collect();
        Ok(Printer { format: self.format, uncrossed: self.uncrossed, by_job, mixed, columns, has_header: false })
    }
}

/// Refuses the outcomes of one problem if they differ.
pub fn check_agreement(outcomes: &[Outcome]) -> Result<(), Failure> {
    match outcomes.windows(2).find(|pair| pair[0].tally != pair[1].tally) {
        Some([one, other]) => Err(Failure::RunTime(format!(
            "{}: {} and {} disagree, so there is no result; `knightloop ledger verify --recompute 1` finds a wrong job",
            one.run.problem(),
            one.run.method(),
            other.run.method()
        ))),
        _ => Ok(()),
    }
}

impl Printer {
    /// Prints the result of one problem, if all its outcomes agree.
    pub fn print(&mut self, outcomes: &[Outcome]) -> Result<(), Failure> {
        check_agreement(outcomes)?;
        let Some(outcome) = outcomes.first() else { return Ok(()) };
        let methods: Vec<String> = outcomes.iter().map(|outcome| outcome.run.method().to_string()).collect();
        let mut text = Vec::new();
        if self.format == Format::Csv && !std::mem::replace(&mut self.has_header, true) {
            writeln!(text, "{}", self.columns.join(","))?;
        }
        for (class, counts) in self.classes(outcome).map_err(Failure::run_time)? {
            self.write_row(outcome.run.problem(), class, counts, &methods, &mut text)?;
        }
        let mut out = std::io::stdout().lock();
        Ok(out.write_all(&text).and_then(|()| out.flush())?)
    }

    fn classes(&self, outcome: &Outcome) -> Result<Vec<(Fields, Counts)>, Overflow> {
        if self.by_job {
            let mut jobs: BTreeMap<(u32, u32), Counts> = BTreeMap::new();
            for (job, tally) in outcome.jobs.iter().filter(|(_, tally)| tally.classes().next().is_some()) {
                let sum = jobs.entry((job.start, job.end)).or_default();
                *sum = sum.plus(tally.total()?)?;
            }
            let name = |(start, end): (u32, u32)| {
                vec![("start", Field::Number(start.into())), ("end", Field::Number(end.into()))]
            };
            return Ok(jobs.into_iter().map(|(job, counts)| (name(job), counts)).collect());
        }
        if outcome.run.problem().by.is_none() {
            return Ok(vec![(vec![], outcome.tally.total()?)]);
        }
        let name = |class| match class {
            Class::Crossings(count) => ("crossings", Field::Number(count.into())),
            Class::Box(size) => ("box", Field::Text(size.to_string())),
            group => ("symmetry", Field::Text(group.to_string())),
        };
        Ok(outcome.tally.classes().map(|(class, counts)| (vec![name(class)], counts)).collect())
    }

    fn write_row(
        &self,
        problem: &Problem,
        class: Fields,
        counts: Counts,
        methods: &[String],
        out: &mut Vec<u8>,
    ) -> Result<(), Failure> {
        match self.format {
            Format::Bfile => {
                writeln!(
                    out,
                    "{} {}",
                    problem.length.half(),
                    if self.uncrossed { counts.uncrossed } else { counts.cycles }
                )?;
            }
            Format::Text => {
                let mut whole = *problem;
                whole.by = None;
                let class: String = class.iter().map(|(name, value)| format!(", {name} {value}")).collect();
                let agreed =
                    if methods.len() > 1 { format!(" ({} agree)", methods.join(" and ")) } else { String::new() };
                writeln!(out, "{whole}{class}: {}{agreed}", in_words(problem, counts.cycles, counts.uncrossed))?;
            }
            Format::Json => {
                let member = |(name, value): (&str, Field)| match value {
                    Field::Number(number) => format!("\"{name}\":{number}"),
                    Field::Text(text) => format!("\"{name}\":{}", Value::from(text)),
                };
                let agreed = (methods.len() > 1).then(|| format!("\"methods\":{}", Value::from(methods)));
                let members: Vec<String> =
                    self.fields(problem, class, counts).into_iter().map(member).chain(agreed).collect();
                writeln!(out, "{{{}}}", members.join(","))?;
            }
            Format::Csv => {
                let fields = self.fields(problem, class, counts);
                let value =
                    |column: &&str| fields.iter().find(|field| field.0 == *column).map(|field| field.1.to_string());
                csv::Writer::from_writer(out)
                    .write_record(self.columns.iter().map(|column| value(column).unwrap_or_default()))?;
            }
        }
        Ok(())
    }

    fn fields(&self, problem: &Problem, class: Fields, counts: Counts) -> Fields {
        let mut fields = vec![("length", Field::Number(problem.length.get() as u128))];
        fields.extend(class);
        fields.push(("cycles", Field::Number(counts.cycles)));
        fields.extend(problem.has_uncrossed().then_some(("uncrossed", Field::Number(counts.uncrossed))));
        if self.mixed {
            fields.push(("leaper", Field::Text(problem.leaper.to_string())));
            fields.extend(problem.board.map(|board| ("board", Field::Text(board.to_string()))));
            fields.push(("equivalence", Field::Text(problem.equivalence.to_string())));
        }
        fields
    }
}

pub fn in_words(problem: &Problem, cycles: u128, uncrossed: u128) -> String {
    let plural = if cycles == 1 { "" } else { "s" };
    if problem.has_uncrossed() {
        format!("{cycles} cycle{plural}, {uncrossed} uncrossed")
    } else {
        format!("{cycles} set{plural} of cells")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use knightloop_shared::Length;

    #[test]
    fn every_format_holds_128_bits_exactly() {
        let run = Run::new(Problem::new(Length::new(8).unwrap()), None).unwrap();
        for format in [Format::Text, Format::Json, Format::Csv, Format::Bfile] {
            let (printer, mut out) = (Output { format, uncrossed: false }.printer(&[run], false).unwrap(), Vec::new());
            printer.write_row(run.problem(), vec![], Counts::new(u128::MAX, 1), &[], &mut out).unwrap();
            assert!(String::from_utf8(out).unwrap().contains(&u128::MAX.to_string()), "{format:?}");
        }
    }

    #[test]
    fn by_job_sums_the_slices_of_each_job() {
        let run = Run::new(Problem::new(Length::new(24).unwrap()), None).unwrap();
        let (plan, one) = (run.plan(), knightloop_shared::Tally::of_total(Counts::new(1, 0)));
        let outcome = Outcome::new(run, plan.iter().map(|planned| (planned.job, one.clone())).collect()).unwrap();
        let printer = Output { format: Format::Text, uncrossed: false }.printer(&[run], true).unwrap();
        let mut found: Vec<u128> = printer.classes(&outcome).unwrap().iter().map(|row| row.1.cycles).collect();
        let firsts = plan.iter().map(|planned| planned.job.slice).filter(|slice| slice.index() == 0);
        let mut expected: Vec<u128> = firsts.map(|slice| slice.count().into()).collect();
        found.sort_unstable();
        expected.sort_unstable();
        assert!(found == expected && expected.last() > Some(&1));
    }
}
