//! What a directory was asked, in order, and which of its runs are paused or cancelled.

use crate::ledger::line::Described;
use crate::ledger::seal::{FORMAT, LineError, check_format, seal, unseal};
use knightloop_proto::{Malformed, v1};
use knightloop_shared::{Fingerprint, Problem, Question, Run};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A problem, and the runs that must finish before it has a result.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Asked {
    pub problem: Problem,
    pub runs: Vec<Run>,
}

impl From<&Question> for Asked {
    fn from(question: &Question) -> Self {
        Self { problem: question.problem, runs: question.runs.clone() }
    }
}

#[cfg(feature = "server")]
impl TryFrom<v1::Question> for Asked {
    type Error = tonic::Status;

    fn try_from(message: v1::Question) -> tonic::Result<Self> {
        let problem = Problem::try_from(message.problem.unwrap_or_default())?;
        let runs = message.runs.into_iter().map(Run::try_from).collect::<Result<Vec<_>, Malformed>>()?;
        let counts = |run: &Run, column| run.problem().implies(&problem.column(column));
        let is_covered = problem.columns().all(|column| runs.iter().any(|run| counts(run, column)));
        if !is_covered || !runs.iter().all(|run| problem.columns().any(|column| counts(run, column))) {
            return Err(tonic::Status::invalid_argument(format!("the runs that came with {problem} do not answer it")));
        }
        Ok(Self { problem, runs })
    }
}

/// Why a run's jobs are not handed out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Hold {
    Paused,
    Cancelled,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Entry {
    pub asked: Asked,
    /// Whether it came over the network, so that every coordinator of the directory goes on with it.
    pub submitted: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Campaign {
    pub entries: Vec<Entry>,
    pub holds: BTreeMap<Fingerprint, Hold>,
}

impl Campaign {
    /// Adds a question, and takes up those of its runs that were cancelled. Asking again changes nothing.
    ///
    /// It replaces an earlier question about its problem, unless that was submitted and asks for more.
    pub fn ask(&mut self, asked: &Asked, submitted: bool) {
        let holds = &mut self.holds;
        let is_cancelled = |run: &Run| holds.get(&run.fingerprint()) == Some(&Hold::Cancelled);
        let is_rival = |entry: &Entry| entry.asked.problem == asked.problem;
        let includes = |wider: &Asked, other: &Asked| other.runs.iter().all(|run| wider.runs.contains(run));
        self.entries.retain(|entry| {
            let outlasts = entry.submitted || (!submitted && includes(asked, &entry.asked));
            !is_rival(entry) || (outlasts && !entry.asked.runs.iter().any(is_cancelled))
        });
        let mut rivals = self.entries.iter_mut().filter(|entry| is_rival(entry));
        match rivals.find(|entry| includes(asked, &entry.asked) || includes(&entry.asked, asked)) {
            Some(entry) if includes(asked, &entry.asked) => {
                *entry = Entry { asked: asked.clone(), submitted: submitted || entry.submitted };
            }
            Some(_) => {}
            None => self.entries.push(Entry { asked: asked.clone(), submitted }),
        }
        for run in asked.runs.iter().map(Run::fingerprint) {
            if holds.get(&run) == Some(&Hold::Cancelled) {
                holds.remove(&run);
            }
        }
    }

    /// Drops a run, and every question that needs it.
    pub fn forget(&mut self, run: &Run) {
        self.entries.retain(|entry| !entry.asked.runs.contains(run));
        self.holds.remove(&run.fingerprint());
    }

    pub fn encode(&self) -> String {
        let question = |entry: &Entry| QuestionFields {
            problem: Described { description: entry.asked.problem.describe(), options: entry.asked.problem.options() },
            runs: entry.asked.runs.iter().map(Described::from).collect(),
            submitted: entry.submitted,
        };
        let holds = self.holds.iter().map(|(run, &hold)| (run.to_string(), hold)).collect();
        seal(&Fields { format: FORMAT, questions: self.entries.iter().map(question).collect(), holds })
    }

    pub fn decode(line: &[u8]) -> Result<Self, LineError> {
        let Fields { format, questions, holds } = unseal(line)?;
        check_format(format.into())?;
        let mut campaign = Self::default();
        for QuestionFields { problem, runs, submitted } in questions {
            let runs = runs.iter().map(|run| Run::parse(&run.description, &run.options)).collect::<Result<_, _>>()?;
            let problem = Problem::parse(&problem.description, &problem.options)?;
            campaign.entries.push(Entry { asked: Asked { problem, runs }, submitted });
        }
        for (run, hold) in holds {
            campaign.holds.insert(run.parse()?, hold);
        }
        Ok(campaign)
    }
}

#[derive(Serialize, Deserialize)]
struct Fields {
    format: u32,
    questions: Vec<QuestionFields>,
    holds: BTreeMap<String, Hold>,
}

#[derive(Serialize, Deserialize)]
struct QuestionFields {
    problem: Described,
    runs: Vec<Described>,
    submitted: bool,
}
