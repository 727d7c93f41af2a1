//! Between messages and `shared`'s types. Whatever comes off the wire is checked here.

use crate::{PROTOCOL, VERSION, limits, v1};
use knightloop_shared::{BadValue, Description, Fingerprint, Job, Method, Problem, Question, Run, Slice, Tally};

/// A message that breaks the protocol.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(String);

impl Malformed {
    /// Refuses more than `limit` of something.
    pub fn check_count(what: &str, count: usize, limit: usize) -> Result<(), Malformed> {
        if count <= limit { Ok(()) } else { Err(Self(format!("{count} {what} are too many: the limit is {limit}"))) }
    }
}

impl From<BadValue> for Malformed {
    fn from(error: BadValue) -> Self {
        Self(error.to_string())
    }
}

#[cfg(feature = "grpc")]
impl From<Malformed> for tonic::Status {
    fn from(error: Malformed) -> Self {
        Self::invalid_argument(error.0)
    }
}

impl From<&Run> for v1::Run {
    fn from(run: &Run) -> Self {
        let Description { length, leaper, board, equivalence, by, method, plan } = run.describe();
        let (fingerprint, options) = (run.fingerprint().to_string(), run.options());
        Self { fingerprint, length, leaper, board, equivalence, by, method, plan, options }
    }
}

impl TryFrom<v1::Run> for Run {
    type Error = Malformed;

    fn try_from(message: v1::Run) -> Result<Self, Malformed> {
        let v1::Run { fingerprint, length, leaper, board, equivalence, by, method, plan, options } = message;
        let run = Run::parse(&Description { length, leaper, board, equivalence, by, method, plan }, &options)?;
        if run.fingerprint() == fingerprint.parse()? {
            Ok(run)
        } else {
            Err(Malformed(format!("the fingerprint is not that of {run}")))
        }
    }
}

impl From<&Problem> for v1::Run {
    fn from(problem: &Problem) -> Self {
        let Description { length, leaper, board, equivalence, by, .. } = problem.describe();
        Self { length, leaper, board, equivalence, by, options: problem.options(), ..Self::default() }
    }
}

impl TryFrom<v1::Run> for Problem {
    type Error = Malformed;

    fn try_from(message: v1::Run) -> Result<Self, Malformed> {
        let v1::Run { length, leaper, board, equivalence, by, method, plan, options, .. } = message;
        Ok(Problem::parse(&Description { length, leaper, board, equivalence, by, method, plan }, &options)?)
    }
}

impl From<&Question> for v1::Question {
    fn from(question: &Question) -> Self {
        Self { problem: Some((&question.problem).into()), runs: question.runs.iter().map(Into::into).collect() }
    }
}

impl From<(Fingerprint, Job)> for v1::Job {
    fn from((run, Job { term, start, end, slice }): (Fingerprint, Job)) -> Self {
        Self { run: run.to_string(), term: term.to_string(), start, end, slice: slice.index(), slices: slice.count() }
    }
}

impl TryFrom<&v1::Job> for (Fingerprint, Job) {
    type Error = Malformed;

    fn try_from(message: &v1::Job) -> Result<Self, Malformed> {
        let slice = Slice::new(message.slice, message.slices)?;
        Ok((message.run.parse()?, Job { term: message.term.parse()?, start: message.start, end: message.end, slice }))
    }
}

impl v1::Worker {
    /// A worker that knows every plan of this version. `None` is no limit on its memory.
    pub fn of_this_version(name: &str, kernel: &str, threads: usize, memory: Option<u64>) -> Self {
        let plans =
            |&method: &Method| method.plans().map(move |version| v1::Plan { method: method.to_string(), version });
        Self {
            name: name.into(),
            protocol: PROTOCOL,
            version: VERSION.into(),
            kernel: kernel.into(),
            threads: threads.try_into().unwrap_or(u32::MAX),
            plans: Method::ALL.iter().flat_map(plans).collect(),
            memory: memory.map_or(0, |bytes| bytes.max(1)),
            ..Self::default()
        }
    }

    /// Checks its fields against the limits.
    pub fn check(&self) -> Result<(), Malformed> {
        for (what, text) in [("name", &self.name), ("version", &self.version), ("kernel", &self.kernel)] {
            if !(1..=limits::NAME).contains(&text.len()) {
                return Err(Malformed(format!(
                    "a worker's {what} has 1 to {} bytes, not {}",
                    limits::NAME,
                    text.len()
                )));
            }
        }
        Malformed::check_count("plans", self.plans.len(), limits::PLANS)?;
        let longest = self.plans.iter().map(|plan| plan.method.len()).max().unwrap_or(0);
        Malformed::check_count("bytes in a method's name", longest, limits::NAME)?;
        match self.threads {
            0 => Err(Malformed("a worker needs at least one thread".into())),
            threads => Malformed::check_count("threads", threads as usize, limits::THREADS),
        }
    }
}

/// A tally as messages.
pub fn tally_to_wire(tally: &Tally) -> Vec<v1::ClassCount> {
    tally.rows().map(|[class, cycles, uncrossed]| v1::ClassCount { class, cycles, uncrossed }).collect()
}

/// The tally in some messages.
pub fn tally_from_wire(classes: &[v1::ClassCount]) -> Result<Tally, Malformed> {
    Malformed::check_count("classes", classes.len(), limits::CLASSES)?;
    Ok(Tally::read(classes.iter().map(|row| [row.class.as_str(), &row.cycles, &row.uncrossed]))?)
}
