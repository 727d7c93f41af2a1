//! Chooses the runs that answer a user's problems.

use crate::{Equivalence, Length, Method, Problem, ProblemError, Run};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

/// The paper's lengths use the paper's algorithm.
const PAPERS_LONGEST: usize = 16;
/// A saving of fewer seconds is not worth a word.
const WORTH_ADVICE: f64 = 60.0;

/// Problems to solve, and how.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Request {
    /// Usually one problem at several lengths.
    pub problems: Vec<Problem>,
    /// The method to use, or else the cheapest.
    pub method: Option<Method>,
    /// Whether each column needs two independent methods.
    pub double_check: bool,
    /// Whether the answer is wanted for each (start, endpoint). Its first run then has such jobs.
    pub by_job: bool,
    /// Whether this is one shard of many, which may have been started by knightloop 0.1.0.
    pub sharded: bool,
    /// Whether workers of knightloop 0.1.0 may come to do it.
    pub for_released_workers: bool,
    /// The runs that are stored already, each with the share of its work that is done.
    pub held: Vec<(Run, f64)>,
}

/// A problem, and the runs that must finish for its answer. They may serve other questions too.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// What is asked.
    pub problem: Problem,
    /// Each implies one column of it, or both.
    pub runs: Vec<Run>,
    /// A way that is much cheaper, and was not taken.
    pub advice: Option<Advice>,
}

/// Cheaper runs for a question.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Advice {
    /// The runs.
    pub runs: Vec<Run>,
    /// The seconds of one core that they would save.
    pub seconds: f64,
}

impl Request {
    /// The cheapest way to each of `problems`.
    pub fn new(problems: Vec<Problem>) -> Self {
        Self { problems, ..Self::default() }
    }

    /// A question for each problem. `seconds` prices a run; [`Run::micros`] will do, and
    /// `knightloop_search::expected_seconds` knows more.
    pub fn questions(&self, seconds: impl Fn(&Run) -> f64) -> Result<Vec<Question>, ProblemError> {
        let (ranges, prices) = (self.ranges(), RefCell::default());
        let chooser = Chooser { request: self, seconds: &seconds, prices: &prices, ranges: &[] };
        // The longest comes first, as it is the likeliest to be refused.
        let ask = |ranges: &[Run], budget: f64| {
            let (mut questions, mut runs) = (Vec::new(), BTreeSet::new());
            for problem in self.problems.iter().rev() {
                let question = Chooser { ranges, ..chooser }.question(problem)?;
                runs.extend(&question.runs);
                questions.push(question);
                if budget.is_finite() && chooser.price(&runs) > budget {
                    return Ok(None);
                }
            }
            questions.reverse();
            Ok(Some((questions, runs)))
        };
        let (together, runs) = ask(&ranges, f64::INFINITY)?.unwrap_or_default();
        if self.method.is_some() || !ranges.iter().any(|range| runs.contains(range)) {
            return Ok(together);
        }
        Ok(ask(&[], chooser.price(&runs)).ok().flatten().map_or(together, |apart| apart.0))
    }

    /// The runs that count all of the lengths at once.
    fn ranges(&self) -> Vec<Run> {
        let (Some(first), Some(last)) = (self.problems.first(), self.problems.last()) else { return Vec::new() };
        runs_of(&Problem { shortest: Some(first.task().length()), ..*last }).collect()
    }
}

/// The runs that count `problem`, or one of its columns.
fn runs_of(problem: &Problem) -> impl Iterator<Item = Run> {
    let parts = problem.columns().filter(|_| problem.columns().count() > 1).map(|column| problem.column(column));
    std::iter::once(*problem).chain(parts).flat_map(Run::all)
}

impl Run {
    /// Refuses a run whose result is not a sum over (start, endpoint) jobs.
    pub fn check_by_job(&self) -> Result<(), ProblemError> {
        let (task, method) = (self.task(), self.method());
        Err(ProblemError::Unsupported(match task.equivalence {
            kind @ (Equivalence::Congruence | Equivalence::Cells) => format!("`equivalence {kind}` has no `by job`"),
            _ if task.by.is_some() => format!("{self} has another breakdown than `by job`"),
            _ if method.rules().has_endpoints(task) => return Ok(()),
            _ => format!("{method} cannot count this `by job`; use `method algorithm2`, for cycles up to length 32"),
        }))
    }
}

#[derive(Clone, Copy)]
struct Chooser<'a> {
    request: &'a Request,
    seconds: &'a dyn Fn(&Run) -> f64,
    prices: &'a RefCell<BTreeMap<Run, f64>>,
    /// Runs over all of the request's lengths. They are paid for once, so no question counts their price.
    ranges: &'a [Run],
}

impl Chooser<'_> {
    /// The seconds that are left of these runs.
    fn price<'r>(&self, runs: impl IntoIterator<Item = &'r Run>) -> f64 {
        let left = |run: &Run| {
            let done = self.request.held.iter().find(|held| held.0 == *run).map_or(0.0, |held| held.1);
            (self.seconds)(run).min(f64::MAX) * (1.0 - done)
        };
        runs.into_iter().map(|run| *self.prices.borrow_mut().entry(*run).or_insert_with(|| left(run))).sum()
    }

    fn own_price(&self, runs: &[Run]) -> f64 {
        self.price(runs.iter().filter(|run| !self.ranges.contains(run)))
    }

    fn question(&self, problem: &Problem) -> Result<Question, ProblemError> {
        let runs = self.choose(problem)?;
        let (cost, alone) = (self.own_price(&runs), Chooser { ranges: &[], ..*self });
        let cheapest = (cost > WORTH_ADVICE).then(|| alone.cover(problem, &[], &alone.candidates(problem)));
        let advice = cheapest.flatten().map(|runs| Advice { seconds: cost - self.price(&runs), runs });
        Ok(Question { problem: *problem, runs, advice: advice.filter(|advice| advice.seconds > WORTH_ADVICE) })
    }

    fn choose(&self, problem: &Problem) -> Result<Vec<Run>, ProblemError> {
        let request = self.request;
        // The first runs are those that the request names, or that the storage holds.
        let mut runs = Vec::new();
        match request.method.filter(|_| !problem.task().is_odd_cycle()) {
            Some(method) => {
                let held = self.held(problem).into_iter().filter(|run| run.method() == method);
                let range =
                    self.ranges.iter().copied().filter(|run| run.method() == method && run.problem().implies(problem));
                runs.push(held.chain(range).next().map_or_else(|| Run::new(*problem, Some(method)), Ok)?);
            }
            None => {
                runs.extend(self.held(problem).into_iter().find(|run| !request.by_job || run.check_by_job().is_ok()))
            }
        }
        if request.by_job && runs.is_empty() {
            let joins = problem.task().length().get() <= Length::MAX_JOINED;
            runs.push(Run::new(*problem, joins.then_some(Method::Algorithm2))?);
        }
        let runs = self.complete(problem, runs)?;
        runs.first().filter(|_| request.by_job).map_or(Ok(()), Run::check_by_job)?;
        Ok(runs)
    }

    /// Adds what `first` lacks: from the storage, as the release would, or else from all methods.
    fn complete(&self, problem: &Problem, first: Vec<Run>) -> Result<Vec<Run>, ProblemError> {
        let request = self.request;
        problem.task().check().map_err(ProblemError::Unsupported)?;
        if let Some(runs) = self.cover(problem, &first, &self.held(problem)) {
            return Ok(runs);
        }
        let is_papers = problem.task().board().is_none() && problem.task().length().get() <= PAPERS_LONGEST;
        if problem.task().is_released() && (request.sharded || request.by_job || is_papers) {
            let second = Run::new(*problem, Some(Method::Burnside)).ok().filter(|_| request.double_check);
            let as_released: Vec<Run> = std::iter::once(Run::new(*problem, None)?).chain(second).collect();
            if let Some(runs) = self.cover(problem, &first, &as_released) {
                return Ok(runs);
            }
        }
        let all = self.candidates(problem);
        let known: Vec<Run> =
            all.iter().copied().filter(|run| request.for_released_workers && run.is_released()).collect();
        let cheapest = self.cover(problem, &first, &known).or_else(|| self.cover(problem, &first, &all));
        cheapest.ok_or_else(|| match Run::new(*problem, None) {
            Err(error) => error,
            Ok(run) => ProblemError::Unsupported(format!(
                "`double-check` needs two independent methods, and nothing confirms {}",
                first.first().unwrap_or(&run)
            )),
        })
    }

    /// The stored runs of exactly this problem, the nearest to its end first.
    fn held(&self, problem: &Problem) -> Vec<Run> {
        let mut held: Vec<Run> =
            self.request.held.iter().map(|held| held.0).filter(|run| run.problem() == problem).collect();
        held.sort_by(|a, b| self.price([a]).total_cmp(&self.price([b])));
        held
    }

    fn candidates(&self, problem: &Problem) -> Vec<Run> {
        let others = self.request.held.iter().map(|held| &held.0).chain(self.ranges).copied();
        let mut runs: Vec<Run> = runs_of(problem).collect();
        for run in others.filter(|run| problem.columns().any(|column| run.problem().implies(&problem.column(column)))) {
            runs.extend((!runs.contains(&run)).then_some(run));
        }
        runs
    }

    /// The cheapest runs that start with `chosen` and give each column enough independent methods.
    fn cover(&self, problem: &Problem, chosen: &[Run], candidates: &[Run]) -> Option<Vec<Run>> {
        // No search is written for a length that no cycle has, so nothing can confirm the argument.
        let wanted = if self.request.double_check && !problem.task().is_odd_cycle() { 2 } else { 1 };
        let counts = |run: &Run, column| run.problem().implies(&problem.column(column));
        let is_covered = |&column: &_| {
            let runs = || chosen.iter().filter(move |run| counts(run, column));
            runs().any(|one| wanted == 1 || runs().any(|other| one.is_independent_of(other)))
        };
        let Some(column) = problem.columns().find(|column| !is_covered(column)) else {
            let mut runs = chosen.to_vec();
            // The order of the methods is that of the output, whichever was named.
            runs.sort_by_key(|run| (!self.request.by_job).then(|| (run.method(), *run)));
            return Some(runs);
        };
        let adds = |run: &&Run| {
            counts(run, column) && chosen.iter().all(|other| !counts(other, column) || run.is_independent_of(other))
        };
        let covers = candidates
            .iter()
            .filter(adds)
            .filter_map(|run| self.cover(problem, &[chosen, &[*run]].concat(), candidates));
        // Of equal prices, fewer runs win.
        let rank = |runs: &Vec<Run>| (self.own_price(runs), runs.len());
        covers.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best })
    }
}
