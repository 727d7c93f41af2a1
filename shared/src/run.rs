use crate::names::quoted;
use crate::{BadValue, Length, Method, Problem, ProblemError};
use sha2::{Digest, Sha256};
use std::{fmt, str::FromStr};

/// The version of the job plan. It changes whenever a job's meaning or the list of jobs does.
const PLAN: u32 = 1;

/// A problem and a method that serves it. Every result belongs to exactly one run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    problem: Problem,
    method: Method,
}

/// A run as plain text and numbers, for the wire and the disk.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Description {
    /// k.
    pub length: u32,
    /// As `1,2`.
    pub leaper: String,
    /// As `6x6`, or empty.
    pub board: String,
    /// An [`Equivalence`](crate::Equivalence).
    pub equivalence: String,
    /// A [`Breakdown`](crate::Breakdown), or empty.
    pub by: String,
    /// A [`Method`].
    pub method: String,
    /// The version of the job plan.
    pub plan: u32,
}

impl Run {
    /// The run that solves `problem` by `method`, or by the usual method for it.
    pub fn new(problem: Problem, method: Option<Method>) -> Result<Self, ProblemError> {
        problem.check()?;
        let instead = problem.usual_method();
        let method = method.unwrap_or(instead);
        match problem.obstacle(method) {
            Some(what) => Err(ProblemError::WrongMethod { asked: method, what, instead }),
            None => Ok(Self { problem, method }),
        }
    }

    /// What it counts.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// How it counts.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The run as plain values.
    pub fn describe(&self) -> Description {
        let Problem { length, leaper, board, equivalence, by } = self.problem;
        Description {
            length: length.get() as u32,
            leaper: leaper.to_string(),
            board: board.map(|board| board.to_string()).unwrap_or_default(),
            equivalence: equivalence.to_string(),
            by: by.map(|by| by.to_string()).unwrap_or_default(),
            method: self.method.to_string(),
            plan: PLAN,
        }
    }

    /// What keeps its results apart from those of every other run.
    pub fn fingerprint(&self) -> Fingerprint {
        let Description { length, leaper, board, equivalence, by, method, plan } = self.describe();
        let digest = Sha256::digest(format!("knightloop;{length};{leaper};{board};{equivalence};{by};{method};{plan}"));
        Fingerprint(digest[..8].iter().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }
}

impl TryFrom<&Description> for Run {
    type Error = BadValue;

    fn try_from(text: &Description) -> Result<Self, BadValue> {
        fn optional<T: FromStr>(text: &str) -> Result<Option<T>, T::Err> {
            (!text.is_empty()).then(|| text.parse()).transpose()
        }
        if text.plan != PLAN {
            return Err(BadValue(format!(
                "the run has job plan {}, and this knightloop knows plan {PLAN}; upgrade it",
                text.plan
            )));
        }
        let problem = Problem {
            length: Length::new(text.length)?,
            leaper: text.leaper.parse()?,
            board: optional(&text.board)?,
            equivalence: text.equivalence.parse()?,
            by: optional(&text.by)?,
        };
        Self::new(problem, Some(text.method.parse()?)).map_err(|error| BadValue(error.to_string()))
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
