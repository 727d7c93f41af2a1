use crate::method::Whole;
use crate::names::quoted;
use crate::{
    BadValue, CombineError, Counts, Description, Job, Leaper, Method, Overflow, PlannedJob, Problem, Tally, Task, Term,
};
use sha2::{Digest, Sha256};
use std::{fmt, str::FromStr};

/// A problem, a method that serves it, and a version of that method's plan. Every result belongs to
/// exactly one run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    problem: Problem,
    method: Method,
    version: u32,
}

/// Why a problem cannot be solved as asked. A field of [`Problem`] is named in backquotes.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// No method serves it.
    #[error("{0}")]
    Unsupported(String),
    /// The only method that would end in time needs more memory than there is.
    #[error("{0}")]
    BeyondMemory(String),
    /// Another method serves it.
    #[error("{asked} cannot {what}; use `method {instead}`")]
    WrongMethod {
        /// The method that was named.
        asked: Method,
        /// What it cannot do.
        what: String,
        /// A method that can.
        instead: Method,
    },
}

fn obstacle(task: &Task, method: Method) -> Option<String> {
    if task.is_odd_cycle() && method != Method::Argument {
        return Some("count cycles of an odd length".into());
    }
    method.rules().obstacle(task)
}

/// One of the paper's algorithms where they serve, and otherwise the cheapest method.
fn usual_method(task: &Task) -> Result<Method, ProblemError> {
    let cheapest = || Run::all((*task).into()).map(|run| (run.micros(), run.method)).min_by(|a, b| a.0.total_cmp(&b.0));
    task.released_method().or_else(|| Some(cheapest()?.1)).ok_or_else(|| {
        let searches = Method::ALL.iter().filter(|&&method| method != Method::Argument);
        let reasons = searches.filter_map(|&method| Some(format!("{method} cannot {}", obstacle(task, method)?)));
        ProblemError::Unsupported(format!("no method serves {task}: {}", reasons.collect::<Vec<_>>().join("; ")))
    })
}

impl Run {
    /// The run that solves `problem` by `method`. Without one it takes an algorithm of the paper,
    /// where that serves; a [`Request`](crate::Request) finds the cheapest.
    pub fn new(problem: Problem, method: Option<Method>) -> Result<Self, ProblemError> {
        let task = problem.checked().map_err(ProblemError::Unsupported)?;
        let method = method.map_or_else(|| usual_method(&task), Ok)?;
        let Some(what) = obstacle(&task, method) else { return Ok(Self::newest(task, method)) };
        Err(match usual_method(&task) {
            Ok(instead) => ProblemError::WrongMethod { asked: method, what, instead },
            Err(_) => ProblemError::Unsupported(format!("{method} cannot {what}, and no other method serves {task}")),
        })
    }

    fn newest(task: Task, method: Method) -> Self {
        Self { problem: task.into(), method, version: method.rules().version(&task) }
    }

    /// A run for each method that serves `problem`.
    pub(crate) fn all(problem: Problem) -> impl Iterator<Item = Run> {
        let task = problem.task();
        let serves = move |method: &&Method| problem.checked().is_ok() && obstacle(&task, **method).is_none();
        Method::ALL.iter().filter(serves).map(move |&method| Self::newest(task, method))
    }

    /// Its problem, parsed and checked.
    #[doc(hidden)]
    pub fn task(&self) -> Task {
        self.problem.task()
    }

    /// What it counts.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// How it counts.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The version of its method's plan.
    pub fn plan_version(&self) -> u32 {
        self.version
    }

    /// The names of the search code that its result rests on.
    pub fn search_code(&self) -> Vec<&'static str> {
        self.method.rules().relies_on(&self.task())
    }

    /// Whether the two share no search code, so that each confirms the other.
    pub fn is_independent_of(&self, other: &Run) -> bool {
        let theirs = other.search_code();
        !self.search_code().iter().any(|code| theirs.contains(code))
    }

    /// The run's jobs, the largest first. Only jobs that are provably empty are left out.
    pub fn plan(&self) -> Vec<PlannedJob> {
        let mut jobs = self.method.rules().plan(&self.task(), self.version);
        jobs.sort_by_key(|planned| (std::cmp::Reverse(planned.weight), planned.job));
        jobs
    }

    /// The run's jobs before they are sliced.
    pub(crate) fn wholes(&self) -> Vec<Whole> {
        self.method.rules().wholes(&self.task(), self.version)
    }

    /// Those of them that its price goes by, each with the number that it stands for.
    pub(crate) fn sample(&self) -> Vec<(Whole, usize)> {
        self.method.rules().sample(&self.task(), self.version)
    }

    /// The method whose search computes its jobs of `term`: its own, or one that it borrows from.
    pub fn method_of(&self, term: Term) -> Option<Method> {
        std::iter::once(&self.method).chain(Method::ALL).copied().find(|method| method.rules().computes(term))
    }

    /// The leaper whose cycles `term` counts.
    pub fn leaper_of(&self, term: Term) -> Leaper {
        term.leaper(&self.task())
    }

    /// The width of the board that numbers the start and end of a job of `term`.
    pub fn width_of(&self, term: Term) -> u32 {
        term.width(&self.task())
    }

    /// Whether `job` is well formed for this run, so that computing it is safe.
    pub fn admits(&self, job: &Job) -> bool {
        self.method.rules().admits(&self.task(), self.version, job)
    }

    /// Whether `tally` has the classes of this run's result.
    pub fn accepts(&self, tally: &Tally) -> bool {
        tally.entries().all(|(class, _)| self.task().has_class(class))
    }

    /// Whether `tally` has the classes, the columns and the size that `job` can give.
    pub fn accepts_for(&self, job: &Job, tally: &Tally) -> bool {
        self.method.rules().accepts(&self.task(), job.term, tally)
    }

    /// The result, from exactly one tally for each job of [`Run::plan`].
    pub fn combine<'a>(&self, results: impl IntoIterator<Item = (Job, &'a Tally)>) -> Result<Tally, CombineError> {
        let (rules, mut results) = (self.method.rules(), results.into_iter().collect::<Vec<_>>());
        let mut jobs: Vec<Job> = rules.plan(&self.task(), self.version).iter().map(|planned| planned.job).collect();
        jobs.sort_unstable();
        results.sort_unstable_by_key(|result| result.0);
        if !results.iter().map(|result| result.0).eq(jobs) {
            return Err(CombineError::Partial);
        }
        if let Some((job, _)) = results.iter().find(|(job, tally)| !self.accepts_for(job, tally)) {
            return Err(CombineError::Impossible(format!("the tally of {job} does not fit its run")));
        }
        let result = rules.combine(&self.task(), &results)?.as_result(self.task().only);
        if !result.entries().all(|(_, amounts)| amounts.is_possible()) {
            return Err(CombineError::Impossible("there are more uncrossed paths than paths".into()));
        }
        // No search that visits its paths in bulk can reach such a sum.
        if self.is_released() && Counts::try_from(&result.sum()).is_err() {
            return Err(Overflow.into());
        }
        Ok(result)
    }

    /// The run as plain values, apart from its [`Run::options`].
    pub fn describe(&self) -> Description {
        Description { method: self.method.to_string(), plan: self.version, ..self.problem.describe() }
    }

    /// The fields of its problem that a [`Description`] lacks, as in `open,only=cycles`. Empty if
    /// none is set.
    pub fn options(&self) -> String {
        self.problem.options()
    }

    /// The run that has this description and these options.
    pub fn parse(text: &Description, options: &str) -> Result<Self, BadValue> {
        let method: Method = text.method.parse()?;
        let newest = method.rules().newest_plan();
        if !(1..=newest).contains(&text.plan) {
            return Err(BadValue(format!(
                "the run has job plan {}, and this knightloop knows plan {newest}; upgrade it",
                text.plan
            )));
        }
        let problem = Problem::parse(text, options)?;
        let run = Self::new(problem, Some(method)).map_err(|error| BadValue(error.to_string()))?;
        let wrong = || BadValue(format!("{run} has job plan {}, not {}", run.version, text.plan));
        (run.version == text.plan).then_some(run).ok_or_else(wrong)
    }

    /// What keeps its results apart from those of every other run.
    pub fn fingerprint(&self) -> Fingerprint {
        let Description { length, leaper, board, equivalence, by, method, plan } = self.describe();
        let mut text = format!("knightloop;{length};{leaper};{board};{equivalence};{by};{method};{plan}");
        text.extend(Some(self.options()).filter(|options| !options.is_empty()).map(|options| format!(";{options}")));
        Fingerprint(Sha256::digest(text)[..8].iter().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }
}

impl TryFrom<&Description> for Run {
    type Error = BadValue;

    fn try_from(text: &Description) -> Result<Self, BadValue> {
        Self::parse(text, "")
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.problem, self.method)
    }
}

/// A hash of a run's problem, method and plan version, written as 16 hexadecimal digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(u64);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for Fingerprint {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        let value = u64::from_str_radix(text, 16).ok().filter(|_| text.len() == 16);
        value.map(Self).ok_or_else(|| BadValue(format!("{} is not a run's fingerprint", quoted(text))))
    }
}
