//! Runs the work of one request within a time and a memory, and stops it if its page leaves.

use knightloop::{Column, CountError, Query, Request, Runner, Stop};
use serde::Serialize;
use std::fmt::Display;
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use tokio::sync::Semaphore;

/// One drawing of a page asks for at most two searches, so two pages can be served at once. Others wait.
const MOST_SEARCHES: usize = 4;

/// How often the memory of a search is looked at.
const MEMORY_TICK: Duration = Duration::from_millis(20);
/// How long a refusal waits for its work to end.
const TIME_TO_STOP: Duration = Duration::from_secs(5);
const TOO_LARGE: &str = "this needs more memory than the page may use";

/// Why a request has no answer.
#[derive(Serialize)]
pub(super) struct Refusal {
    error: String,
    /// What would do the work in a terminal, if a limit was the cause.
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<String>,
}

/// The library puts the names of options in backquotes, and the page has no options.
impl<E: Display> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self { error: error.to_string().replace('`', ""), command: None }
    }
}

#[derive(Clone)]
pub(super) struct Limits {
    time: Duration,
    memory: Option<u64>,
    searches: Arc<Semaphore>,
}

/// How long some work may be expected to take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A moment, and the memory of a few boards, so it need not wait for the searches.
    Moment,
    Search,
}

/// What the work of one request is allowed.
#[derive(Clone)]
pub(super) struct Allowance {
    pub stop: Stop,
    memory: Option<u64>,
    command: Arc<OnceLock<String>>,
}

/// The server drops a request whose connection closes, and this with it.
struct StopWhenDropped(Stop);

impl Drop for StopWhenDropped {
    fn drop(&mut self) {
        self.0.stop();
    }
}

impl Limits {
    pub fn new(time: Duration, memory: Option<u64>) -> Self {
        Self { time, memory, searches: Arc::new(Semaphore::new(MOST_SEARCHES)) }
    }

    pub async fn run<T: Send + 'static>(
        &self,
        effort: Effort,
        work: impl FnOnce(&Allowance) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let turn = match effort {
            Effort::Moment => None,
            Effort::Search => Some(self.searches.clone().acquire_owned().await?),
        };
        let allowance = Allowance { stop: Stop::default(), memory: self.memory, command: Arc::default() };
        let _guard = StopWhenDropped(allowance.stop.clone());
        let own = allowance.clone();
        let most_bytes = self.memory.filter(|_| effort == Effort::Search).map(|bytes| resident().saturating_add(bytes));
        let (sender, mut receiver) = tokio::sync::oneshot::channel();
        // The turn lasts until the work has really ended.
        std::thread::Builder::new()
            .name("explore".into())
            .spawn(move || (sender.send(work(&own)).is_ok(), drop(turn)))?;
        let error = tokio::select! {
            ended = &mut receiver => return ended.map_err(|_| "the search has failed; please report this")?,
            () = tokio::time::sleep(self.time) => format!("this takes longer than the page's {} s", self.time.as_secs_f64()),
            () = outgrows(most_bytes) => TOO_LARGE.into(),
        };
        // On a busy machine the work may not have named its command yet. It has once it ends.
        allowance.stop.stop();
        drop(tokio::time::timeout(TIME_TO_STOP, receiver).await);
        Err(allowance.exceeded(error))
    }
}

/// The bytes that the whole server holds. Searches share one heap, so their own cannot be told apart.
fn resident() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

async fn outgrows(most_bytes: Option<u64>) {
    let Some(most_bytes) = most_bytes else { return std::future::pending().await };
    while resident() <= most_bytes {
        tokio::time::sleep(MEMORY_TICK).await;
    }
}

impl Allowance {
    /// Names the arguments of knightloop that do this work without the limits.
    pub fn is_done_by(&self, arguments: &[String]) {
        self.command.get_or_init(|| format!("knightloop {}", arguments.join(" ")));
    }

    fn exceeded(&self, error: String) -> Refusal {
        Refusal { error, command: self.command.get().cloned() }
    }

    /// The one column of the one problem that `query` states.
    pub fn count(&self, mut query: Query, column: Column) -> Result<String, Refusal> {
        query.only = Some(column);
        let mut runner = Runner::new();
        runner.stop = self.stop.clone();
        runner.memory = self.memory;
        match runner.count(Request::new(query.problems()?), |_| ()) {
            Ok(answers) => {
                let count = answers.first().and_then(|answer| answer.tally.sum().get(column).cloned());
                Ok(count.ok_or("the count has no result")?.to_string())
            }
            Err(CountError::Memory { .. }) => Err(self.exceeded(TOO_LARGE.into())),
            Err(error) => Err(error.into()),
        }
    }
}
