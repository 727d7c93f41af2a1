//! Covers each column of each problem with the cheapest runs.

use super::{Advice, LARGEST_MACHINE, Question, Request};
use crate::price::{Cost, size, span};
use crate::{Boards, Leaper, Length, Method, Problem, ProblemError, Run};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The paper's lengths use the paper's algorithm.
const PAPERS_LONGEST: usize = 16;
/// A saving of fewer seconds is not worth a word.
const WORTH_ADVICE: f64 = 60.0;
/// Of a range of lengths, only so many of the longest get advice.
const MOST_ADVISED: usize = 8;
/// More problems than these are never quicker one by one than in one sweep, and would take long to price.
const MOST_APART: usize = 32;
/// One sweep takes the boards of a range that are up to this many times as long as its first.
const GROWTH: u32 = 8;
/// Simpath has beaten the sweep only on boards up to this size.
const SMALL_BOARD_CELLS: u32 = 30;
/// About what it takes to price every method for a tour.
const TOUR_PROBE_SECONDS: f64 = 0.06;
/// Ten thousand years.
const HOPELESS_SECONDS: f64 = 1e4 * 365.25 * 86_400.0;

/// Questions, and all their runs.
type Choice = (Vec<Question>, BTreeSet<Run>);

#[derive(Clone)]
pub(super) struct Chooser<'a> {
    request: &'a Request,
    cost: &'a dyn Fn(&Run) -> Cost,
    costs: Rc<RefCell<BTreeMap<Run, Cost>>>,
    memory: u64,
    /// Whether it has only the runs of the release, and must choose exactly as that does.
    is_released: bool,
    /// Runs over all of the request's lengths. They are paid for once, so no question counts their price.
    ranges: Vec<Run>,
}

impl<'a> Chooser<'a> {
    pub fn new(request: &'a Request, cost: &'a dyn Fn(&Run) -> Cost, memory: u64) -> Self {
        Self { request, cost, costs: Rc::default(), memory, is_released: false, ranges: Vec::new() }
    }

    pub fn as_released(request: &'a Request, cost: &'a dyn Fn(&Run) -> Cost) -> Self {
        Self { is_released: true, ..Self::new(request, cost, u64::MAX) }
    }

    /// The questions, answered by runs over all their lengths or each by its own, whichever is cheaper.
    pub fn choose(&self) -> Result<Vec<Question>, ProblemError> {
        let ranged = Self { ranges: self.ranges(), ..self.clone() };
        let (together, runs) = ranged.ask(f64::INFINITY)?.unwrap_or_default();
        if self.request.method.is_some() || !ranged.ranges.iter().any(|range| runs.contains(range)) {
            return Ok(together);
        }
        if !self.is_released && together.len() > MOST_APART && self.seconds(&runs) <= HOPELESS_SECONDS {
            return Ok(together);
        }
        match (self.ask(self.seconds(&runs)), together.last()) {
            (Ok(Some((apart, _))), _) => Ok(apart),
            (_, Some(longest)) if self.new_seconds(&runs) > HOPELESS_SECONDS => {
                Err(self.refusal(&longest.problem, &runs))
            }
            _ => Ok(together),
        }
    }

    /// A question for each problem and all their runs, unless those take more than `budget`.
    fn ask(&self, budget: f64) -> Result<Option<Choice>, ProblemError> {
        let (mut questions, mut all) = (Vec::new(), BTreeSet::new());
        let (mut seconds, mut new_seconds) = (0.0, 0.0);
        // The longest comes first, as it is the likeliest to be refused.
        for problem in self.request.problems.iter().rev() {
            let runs = self.runs_for(problem)?;
            let added: Vec<Run> = runs.iter().copied().filter(|&run| all.insert(run)).collect();
            new_seconds += self.new_seconds(added.iter().filter(|run| !self.ranges.contains(run)));
            if new_seconds > HOPELESS_SECONDS {
                return Err(self.refusal(problem, &all));
            }
            seconds += self.seconds(added.iter().filter(|_| budget.is_finite()));
            if seconds > budget {
                return Ok(None);
            }
            questions.push(Question { problem: *problem, runs, advice: None });
        }
        questions.reverse();
        Ok(Some((questions, all)))
    }

    /// The runs that count all of the lengths, or many of the boards, at once, and fit in the memory.
    fn ranges(&self) -> Vec<Run> {
        let mut problems = &self.request.problems[..];
        let mut ranges = Vec::new();
        if Boards::spanning(problems).is_none() {
            ranges.extend(
                problems
                    .first()
                    .zip(problems.last())
                    .map(|(first, last)| Problem { shortest: Some(first.task().length()), ..*last }),
            );
            problems = &[];
        }
        // The small boards have sweeps of their own, so that their terms come early.
        while let [.., last] = problems {
            let area = |problem: &Problem| problem.task().cells().unwrap_or(0);
            let (earlier, own) =
                problems.split_at(problems.partition_point(|problem| area(problem) * GROWTH <= area(last)));
            ranges.push(Problem { smallest: own[0].task().board(), ..*last });
            problems = earlier;
        }
        ranges.iter().flat_map(|range| self.runs_of(range)).filter(|run| self.fits([run])).collect()
    }

    /// The runs that count `problem`, or one of its columns.
    fn runs_of(&self, problem: &Problem) -> Vec<Run> {
        let offered = |part| self.worth_pricing(part).into_iter().filter_map(|run| self.offered(run));
        let mut runs: Vec<Run> = offered(*problem).collect();
        let parts = problem.columns().filter(|_| problem.columns().count() > 1).map(|column| problem.column(column));
        let of_parts: Vec<Run> = parts.flat_map(offered).collect();
        // Algorithm 1 finds both columns in the time of the first, so alone it has no use for them apart.
        let is_alone = runs.iter().chain(&of_parts).all(|run| run.method() == Method::Algorithm1);
        if runs.is_empty() || !is_alone || !self.request.held.is_empty() {
            runs.extend(of_parts);
        }
        runs
    }

    /// Simpath takes more time and memory than the sweep, so beside that it serves only to confirm it. The exception
    /// is the knight's open paths on a small board, where the sweep's two halves repeat much work.
    fn worth_pricing(&self, problem: Problem) -> Vec<Run> {
        let mut runs: Vec<Run> = Run::all(problem).collect();
        let task = problem.task();
        let is_small = task.board().is_some_and(|board| board.area() <= SMALL_BOARD_CELLS);
        let may_win = is_small && task.leaper == Leaper::KNIGHT && task.is_open() && !task.is_tour();
        let is_wanted = may_win || self.request.double_check || self.request.method == Some(Method::Simpath);
        if !is_wanted && runs.iter().any(|run| run.method() == Method::Sweep) {
            runs.retain(|run| run.method() != Method::Simpath);
        }
        runs
    }

    fn offered(&self, run: Run) -> Option<Run> {
        if self.is_released { run.for_released_shards() } else { Some(run) }
    }

    /// What is left of a run.
    fn cost(&self, run: &Run) -> Cost {
        *self.costs.borrow_mut().entry(*run).or_insert_with(|| {
            let left = 1.0 - self.request.held.iter().find(|held| held.0 == *run).map_or(0.0, |held| held.1);
            let Cost { seconds, bytes } = (self.cost)(run);
            Cost { seconds: seconds.min(f64::MAX) * left, bytes: if left > 0.0 { bytes } else { 0 } }
        })
    }

    fn seconds<'r>(&self, runs: impl IntoIterator<Item = &'r Run>) -> f64 {
        runs.into_iter().map(|run| self.cost(run).seconds).sum()
    }

    fn fits<'r>(&self, runs: impl IntoIterator<Item = &'r Run>) -> bool {
        self.is_released || runs.into_iter().all(|run| self.cost(run).bytes <= self.memory)
    }

    /// The seconds of those runs that may be refused.
    fn new_seconds<'r>(&self, runs: impl IntoIterator<Item = &'r Run>) -> f64 {
        let Request { refuses_hopeless, method, double_check, sharded, held, .. } = self.request;
        let may_refuse = *refuses_hopeless && method.is_none() && !double_check && !sharded;
        self.seconds(runs.into_iter().filter(|run| may_refuse && held.iter().all(|held| held.0 != **run)))
    }

    /// Says what comes nearest to counting `problem`, for which `runs` take too long.
    fn refusal(&self, problem: &Problem, runs: &BTreeSet<Run>) -> ProblemError {
        let slowest = runs.iter().max_by(|a, b| self.seconds([*a]).total_cmp(&self.seconds([*b])));
        let method = slowest.map_or(Method::Algorithm1, Run::method);
        let slow = format!("{method} would take about {} of one core", span(self.seconds(runs)));
        let nearest = self.cheapest(problem, u64::MAX).filter(|runs| self.seconds(runs) <= HOPELESS_SECONDS);
        let largest = nearest.iter().flatten().max_by_key(|run| self.cost(run).bytes).filter(|run| !self.fits([*run]));
        let lack = largest.map(|run| {
            let Cost { seconds, bytes } = self.cost(run);
            let limit = self.request.memory.map(|memory| format!(", and there is {}", size(memory)));
            let (method, time, need) = (run.method(), span(seconds), size(bytes));
            format!(
                "{method} would take about {time} of one core, but needs {need} of memory{}; ",
                limit.unwrap_or_default()
            )
        });
        let kind = if lack.is_some() { ProblemError::BeyondMemory } else { ProblemError::Unsupported };
        let lack = lack.unwrap_or_default();
        kind(format!("{problem} is out of reach: {lack}{slow}. To insist, use `method {method}`"))
    }

    /// The quickest runs for `problem` alone, with this much memory.
    fn cheapest(&self, problem: &Problem, memory: u64) -> Option<Vec<Run>> {
        let alone = Self { ranges: Vec::new(), memory, ..self.clone() };
        alone.cover(problem, &[], &alone.candidates(problem))
    }

    /// Names a much quicker way, even one that needs a larger machine.
    pub fn advise(&self, questions: &mut [Question]) {
        for question in questions.iter_mut().rev().take(MOST_ADVISED) {
            let own = self.seconds(question.runs.iter().filter(|run| run.problem().each().count() == 1));
            let cheapest = (own > WORTH_ADVICE).then(|| self.cheapest(&question.problem, LARGEST_MACHINE)).flatten();
            let advice = cheapest.map(|runs| Advice { seconds: own - self.seconds(&runs), runs });
            question.advice = advice.filter(|advice| advice.seconds > WORTH_ADVICE);
        }
    }

    fn runs_for(&self, problem: &Problem) -> Result<Vec<Run>, ProblemError> {
        let request = self.request;
        // The first runs are those that the request names, or that the storage holds.
        let mut runs = Vec::new();
        match request.method.filter(|_| !problem.task().is_odd_cycle()) {
            Some(method) => {
                let held = self.held(problem).into_iter().filter(|run| run.method() == method);
                let range =
                    self.ranges.iter().copied().filter(|run| run.method() == method && run.problem().implies(problem));
                let own = || Run::new(*problem, Some(method)).map(|run| self.offered(run).unwrap_or(run));
                runs.push(held.chain(range).next().map_or_else(own, Ok)?);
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
        problem.checked().map_err(ProblemError::Unsupported)?;
        if let Some(runs) = self.cover(problem, &first, &self.held(problem)) {
            return Ok(runs);
        }
        let is_papers = problem.task().cells().is_none() && problem.task().length().get() <= PAPERS_LONGEST;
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
        let is_free = |run: &Run| self.ranges.contains(run) || run.method() == Method::Argument;
        // Beside these, the others need no price, which takes time to find.
        let free: Vec<Run> = all.iter().copied().filter(|run| !self.is_released && is_free(run)).collect();
        // On tours, the other methods take longer to probe than these may take to count.
        let is_soon_priced = |run: &Run| is_free(run) || matches!(run.method(), Method::Sweep | Method::Algorithm2);
        let is_tour = !self.is_released && problem.task().is_tour();
        let soon_priced: Vec<Run> = all.iter().copied().filter(|run| is_tour && is_soon_priced(run)).collect();
        let is_quick = |runs: &Vec<Run>| self.seconds(runs) < TOUR_PROBE_SECONDS && self.fits(runs);
        let cheapest = (self.cover(problem, &first, &known).filter(|runs| self.new_seconds(runs) <= HOPELESS_SECONDS))
            .or_else(|| self.cover(problem, &first, &free))
            .or_else(|| self.cover(problem, &first, &soon_priced).filter(is_quick))
            .or_else(|| self.cover(problem, &first, &all));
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
        held.sort_by(|a, b| self.seconds([a]).total_cmp(&self.seconds([b])));
        held
    }

    fn candidates(&self, problem: &Problem) -> Vec<Run> {
        let others = self.request.held.iter().map(|held| &held.0).chain(&self.ranges).copied();
        let mut runs = self.runs_of(problem);
        // A range is paid for already, so the same method need not be priced for one of its problems.
        let repeats = |run: &Run, range: &Run| range.method() == run.method() && range.problem().implies(run.problem());
        runs.retain(|run| self.is_released || !self.ranges.iter().any(|range| repeats(run, range)));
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
        let own_seconds = |runs: &[Run]| self.seconds(runs.iter().filter(|run| !self.ranges.contains(run)));
        let rank = |runs: &Vec<Run>| (!self.fits(runs), own_seconds(runs), runs.len());
        covers.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best })
    }
}
