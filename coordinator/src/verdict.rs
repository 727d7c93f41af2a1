//! Whether a number may be shown. [`judge`] is the only way from stored results to an answer.

#[cfg(test)]
mod tests;

use knightloop_shared::{Column, CombineError, Job, Method, Problem, Run, Tally};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The dashboard puts the directory in the place of DIR.
const RECOMPUTE: &str =
    "stop any coordinator first, and run `knightloop ledger recompute --state DIR` (for a ledger, write --ledger FILE)";
const DISCARD: &str = "to set a run aside instead, add its fingerprint to `knightloop ledger discard --state DIR`";

/// What is known about a problem: its answer, or why it has none.
pub type Verdict = Result<Answer, Doubt>;

/// An established result.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// What was asked.
    pub problem: Problem,
    /// The result.
    pub tally: Tally,
    /// For each column, the finished runs that agree on it.
    pub evidence: BTreeMap<Column, Vec<Run>>,
}

impl Answer {
    /// The methods that agree on one column.
    pub fn methods_of(&self, column: Column) -> BTreeSet<Method> {
        self.evidence.get(&column).into_iter().flatten().map(Run::method).collect()
    }

    /// Whether two of the runs that agree on one column share no search code.
    pub fn is_double_checked(&self, column: Column) -> bool {
        let runs = || self.evidence.get(&column).into_iter().flatten();
        runs().any(|one| runs().any(|other| one.is_independent_of(other)))
    }

    /// The methods that agree on every column.
    pub fn methods(&self) -> BTreeSet<Method> {
        self.evidence.keys().map(|&column| self.methods_of(column)).reduce(|all, next| &all & &next).unwrap_or_default()
    }
}

/// Why a problem has no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct Doubt {
    /// Its kind.
    pub flaw: Flaw,
    /// The runs that are unfinished or suspect.
    pub runs: Vec<Run>,
    /// A sentence that says why, and what to do. It shows no total.
    pub reason: String,
}

/// The ways to have no result, the mildest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flaw {
    /// A job has no result from a trusted name.
    Partial,
    /// Every job has a result, and some lack replicas.
    Unconfirmed,
    /// Trusted names differ on a job, and no tally has won.
    Conflict,
    /// Finished runs give different numbers.
    Disagreement,
    /// A run's tallies fail its method's own checks.
    FailedCheck,
}

impl Flaw {
    /// Whether some stored result must be wrong.
    pub fn is_fault(self) -> bool {
        self >= Self::Conflict
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Partial => "partial",
            Self::Unconfirmed => "unconfirmed",
            Self::Conflict => "in conflict",
            Self::Disagreement => "methods disagree",
            Self::FailedCheck => "failed a check",
        })
    }
}

/// What the votes of trusted names say about one run.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Finding<'a> {
    Partial,
    /// With one of the jobs that are in conflict.
    Conflict(Job),
    Failed(&'a CombineError),
    /// Such a total can contradict another, and cannot confirm one.
    Unconfirmed(&'a Tally),
    Confirmed(&'a Tally),
}

impl<'a> Finding<'a> {
    fn total(self) -> Option<&'a Tally> {
        match self {
            Self::Unconfirmed(tally) | Self::Confirmed(tally) => Some(tally),
            Self::Partial | Self::Conflict(_) | Self::Failed(_) => None,
        }
    }
}

/// The verdict on `problem`, from the findings on every stored run. Each of `required` must be finished;
/// any other run can only confirm or contradict.
pub(crate) fn judge(problem: &Problem, required: &[Run], findings: &[(Run, Finding)]) -> Verdict {
    let counts = |run: &Run, column| run.problem().implies(&problem.column(column));
    let sources: Vec<_> =
        findings.iter().filter(|found| problem.columns().any(|column| counts(&found.0, column))).collect();
    let totals: Vec<_> = sources.iter().filter_map(|(run, finding)| Some((run, finding.total()?))).collect();
    // A source that is wrong about another column or length has a wrong job, so all that it says is in doubt.
    let concerns = |run: &Run| {
        let mut known = std::iter::once(problem).chain(totals.iter().map(|source| source.0.problem()));
        known.any(|known| known.task().shares_a_count_with(&run.task()))
    };
    for &(run, finding) in findings {
        let doubt = |flaw, reason| Err(Doubt { flaw, runs: vec![run], reason });
        match finding {
            Finding::Conflict(job) if concerns(&run) => {
                let remedy = format!("a worker of another name settles that; or {RECOMPUTE}");
                return doubt(Flaw::Conflict, format!("{run} has different results for job {job}; {remedy}"));
            }
            Finding::Failed(error) if concerns(&run) => {
                return doubt(Flaw::FailedCheck, with_remedy(format!("{}: {error}", named(&run))));
            }
            Finding::Unconfirmed(total) | Finding::Confirmed(total) => {
                totals.iter().try_for_each(|&source| compare((&run, total), source))?;
            }
            Finding::Partial | Finding::Conflict(_) | Finding::Failed(_) => {}
        }
    }
    let finding = |run: &Run| findings.iter().find(|found| found.0 == *run).map_or(Finding::Partial, |found| found.1);
    let unfinished = |runs: Vec<Run>| {
        let lacks_only_names = !runs.is_empty() && runs.iter().all(|run| finding(run).total().is_some());
        let names = runs.iter().map(Run::to_string).collect::<Vec<_>>().join(" and ");
        let (flaw, reason) = match runs.len() {
            0 => (Flaw::Partial, format!("no run counts {problem}")),
            _ if lacks_only_names => (Flaw::Unconfirmed, format!("workers of other names must still confirm {names}")),
            _ => (Flaw::Partial, format!("jobs are still to be done of {names}")),
        };
        Doubt { flaw, runs, reason }
    };
    let awaited: Vec<Run> =
        required.iter().copied().filter(|run| !matches!(finding(run), Finding::Confirmed(_))).collect();
    if !awaited.is_empty() {
        return Err(unfinished(awaited));
    }
    let confirmed = || sources.iter().filter(|source| matches!(source.1, Finding::Confirmed(_)));
    let mut evidence = BTreeMap::new();
    for column in problem.columns() {
        let runs: Vec<Run> = confirmed().map(|source| source.0).filter(|run| counts(run, column)).collect();
        if runs.is_empty() {
            return Err(unfinished(sources.iter().map(|source| source.0).filter(|run| counts(run, column)).collect()));
        }
        evidence.insert(column, runs);
    }
    let told = confirmed().filter_map(|(run, finding)| Some((run.problem(), finding.total()?)));
    let tally = problem.join_columns(told).ok_or_else(|| unfinished(Vec::new()))?;
    Ok(Answer { problem: *problem, tally, evidence })
}

/// Refuses two totals that cannot both be right.
fn compare(one: (&Run, &Tally), other: (&Run, &Tally)) -> Result<(), Doubt> {
    let contradiction = || one.0.task().contradiction(one.1, &other.0.task(), other.1);
    let Some(column) = (one.0 != other.0).then(contradiction).flatten() else { return Ok(()) };
    let runs = vec![*one.0.min(other.0), *one.0.max(other.0)];
    let (first, second, column) = (named(&runs[0]), named(&runs[1]), column_name(one.0.problem(), column));
    let reason = with_remedy(format!("{first} and {second} disagree on '{column}'"));
    Err(Doubt { flaw: Flaw::Disagreement, runs, reason })
}

fn with_remedy(fault: String) -> String {
    format!("{fault}; to find the wrong job, {RECOMPUTE}; {DISCARD}")
}

fn named(run: &Run) -> String {
    format!("{} ({}, run {})", run.problem(), run.method(), run.fingerprint())
}

/// What results call a column: open paths are not cycles.
pub fn column_name(problem: &Problem, column: Column) -> String {
    if problem.open && column == Column::Cycles { "paths".into() } else { column.to_string() }
}
