//! From a request and what is stored to the runs that will answer it.

use super::error::CountError;
use knightloop_coordinator::{Checkpoint, StorageError};
use knightloop_search::{price, questions};
use knightloop_shared::{Question, Request, Run};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// How many stored runs a note names.
const MOST_NAMED: usize = 3;

/// A request with its runs chosen. It holds the lock of storage that exists, and has made none.
pub struct Prepared {
    request: Request,
    questions: Vec<Question>,
    existing: Option<Checkpoint>,
    state: Option<PathBuf>,
    ledger: Option<PathBuf>,
}

impl Prepared {
    /// Reads the directory and the ledger, if they exist, and chooses the runs.
    pub fn new(mut request: Request, state: Option<&Path>, ledger: Option<&Path>) -> Result<Self, CountError> {
        let exists = [state, ledger].into_iter().flatten().any(Path::exists);
        let existing = exists.then(|| Checkpoint::open(state, ledger)).transpose()?;
        request.held = existing.as_ref().map(Checkpoint::runs).unwrap_or_default();
        let questions = questions(&request)?;
        let prepared =
            Self { request, questions, existing, state: state.map(Into::into), ledger: ledger.map(Into::into) };
        let asked = prepared.runs();
        for fault in prepared.existing.iter().flat_map(Checkpoint::faults) {
            if !fault.runs.iter().any(|run| asked.contains(run)) {
                tracing::warn!("{fault}");
            }
        }
        Ok(prepared)
    }

    /// The request, with the runs that are stored.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// Each problem with its runs.
    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    fn runs(&self) -> BTreeSet<Run> {
        self.questions.iter().flat_map(|question| question.runs.clone()).collect()
    }

    /// A sentence, if a new run is to start beside stored ones that were not asked for. A forgotten
    /// option must not start a long run afresh without a word.
    pub fn note(&self) -> Option<String> {
        let asked = self.runs();
        let held = &self.request.held;
        let new = asked.iter().rfind(|run| held.iter().all(|held| held.0 != **run))?;
        let mut others: Vec<&(Run, f64)> = held.iter().filter(|held| !asked.contains(&held.0)).collect();
        others.sort_by_key(|other| other.0.problem().length.get().abs_diff(new.problem().length.get()));
        let named = others.iter().take(MOST_NAMED).map(|(run, share)| match (share * 100.0).floor() {
            100.0 => format!("{run}, finished"),
            percent => format!("{run}, {percent}% done"),
        });
        let more = (others.len() > MOST_NAMED).then(|| format!("and {} more", others.len() - MOST_NAMED));
        let stored = named.chain(more).collect::<Vec<_>>().join("; ");
        (!others.is_empty()).then(|| format!("starting a new run, {new}, beside what is stored: {stored}"))
    }

    /// About how many jobs the unfinished runs have, unless one of them takes more than `memory`.
    pub(super) fn jobs_within(&self, memory: Option<u64>) -> Result<usize, CountError> {
        let allowed = memory.unwrap_or(u64::MAX);
        let mut jobs = 0;
        for run in self.runs().into_iter().filter(|&run| !self.request.held.contains(&(run, 1.0))) {
            let price = price(&run);
            let needed = price.total().bytes;
            if needed > allowed {
                return Err(CountError::Memory { run, needed, allowed });
            }
            jobs += price.jobs() as usize;
        }
        Ok(jobs)
    }

    /// The storage, which is made now if it is new, and the questions. A coordinator starts from these.
    #[doc(hidden)]
    pub fn open(self) -> Result<(Checkpoint, Vec<Question>), StorageError> {
        let open = || Checkpoint::open(self.state.as_deref(), self.ledger.as_deref());
        Ok((self.existing.map_or_else(open, Ok)?, self.questions))
    }
}
