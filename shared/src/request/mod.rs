//! Chooses the runs that answer a user's problems.

mod chooser;

use crate::price::Cost;
use crate::{Equivalence, Method, Problem, ProblemError, Run};
use chooser::Chooser;

/// Where the machine is not known, a job that needs more memory than this is the last resort.
const LARGEST_MACHINE: u64 = 1 << 40;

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
    /// Whether this is one shard of many, which may have been started by an earlier release.
    pub sharded: bool,
    /// Whether workers of knightloop 0.1.0 may come to do it.
    pub for_released_workers: bool,
    /// The runs that are stored already, each with the share of its work that is done.
    pub held: Vec<(Run, f64)>,
    /// The bytes that a job may take, if they are known. A method that fits in them comes before a quicker one,
    /// except for shards, which must choose alike.
    pub memory: Option<u64>,
    /// Whether to refuse more than 10,000 years of one core. That never stops a method that is named, a
    /// double check, a shard or a stored run.
    pub refuses_hopeless: bool,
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
    /// `knightloop_search::questions` knows more.
    pub fn questions(&self, seconds: impl Fn(&Run) -> f64) -> Result<Vec<Question>, ProblemError> {
        self.questions_at(&|run| Cost { seconds: seconds(run), ..run.rough_cost() }, &seconds)
    }

    /// A question for each problem, by `cost`. Shards go by `released_seconds` where an earlier release could
    /// have started them.
    #[doc(hidden)]
    pub fn questions_at(
        &self,
        cost: &dyn Fn(&Run) -> Cost,
        released_seconds: &dyn Fn(&Run) -> f64,
    ) -> Result<Vec<Question>, ProblemError> {
        let memory = self.memory.filter(|_| !self.sharded).unwrap_or(LARGEST_MACHINE);
        let released_cost = |run: &Run| Cost { seconds: released_seconds(run), bytes: 0 };
        let as_released = self.sharded.then(|| Chooser::as_released(self, &released_cost).choose().ok()).flatten();
        let chooser = Chooser::new(self, cost, memory);
        let mut questions = as_released.map_or_else(|| chooser.choose(), Ok)?;
        chooser.advise(&mut questions);
        Ok(questions)
    }
}

impl Run {
    /// Refuses a run whose result is not a sum over (start, endpoint) jobs.
    pub fn check_by_job(&self) -> Result<(), ProblemError> {
        let (task, method) = (&self.task(), self.method());
        Err(ProblemError::Unsupported(match task.equivalence {
            kind @ (Equivalence::Congruence | Equivalence::Cells) => format!("`equivalence {kind}` has no `by job`"),
            _ if task.by.is_some() => format!("{self} has another breakdown than `by job`"),
            _ if method.rules().has_endpoints(task) => return Ok(()),
            _ => format!("{method} cannot count this `by job`; use `method algorithm2`, for cycles up to length 32"),
        }))
    }
}
