//! Counts on this machine, through the schedule, the store and the verdict that a fleet has too.

mod counting;
mod error;
mod prepared;
mod progress;

pub use counting::Counting;
pub use error::CountError;
pub use prepared::Prepared;
pub use progress::Progress;

use knightloop_coordinator::Answer;
use knightloop_proto::limits;
use knightloop_search::{Kernel, Stop, available_memory, available_threads};
use knightloop_shared::{Request, Slice};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Answers requests on this machine. Each call blocks, and computes on threads of its own.
///
/// [`Runner::count`] gives all answers at the end. To have each as soon as it is established:
///
/// ```
/// use knightloop::{Length, Problem, Request, Runner};
///
/// let problems = vec![Problem::new(Length::new(6)?), Problem::new(Length::new(8)?)];
/// let runner = Runner::new();
/// let prepared = runner.prepare(Request::new(problems))?;
/// let mut counting = runner.start(prepared)?;
/// while let Some(answer) = counting.next_answer(|counting| eprintln!("{:?}", counting.progress()))? {
///     println!("{}: {}", answer.problem, answer.tally);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Runner {
    /// A directory to keep results in, and to resume from.
    pub state: Option<PathBuf>,
    /// A ledger to append each job's result to, and to resume from.
    pub ledger: Option<PathBuf>,
    /// The share of the jobs to do, if not all. A shard has no answers: its results are in its ledger.
    pub shard: Option<Slice>,
    /// The name of this machine in the ledger; at first, the host's.
    pub name: String,
    /// How many jobs it computes at once; at first, the cores that this process may use.
    pub threads: NonZeroUsize,
    /// The bytes that running jobs may take together; at first, [`available_memory`].
    pub memory: Option<u64>,
    /// What it computes them with.
    pub kernel: Kernel,
    /// Cancels its counts. The results that they have so far are stored.
    pub stop: Stop,
}

impl Default for Runner {
    fn default() -> Self {
        Self::new()
    }
}

impl Runner {
    /// A runner that uses the whole machine, and keeps nothing on disk.
    pub fn new() -> Self {
        Self::with_kernel(Kernel::auto())
    }

    /// The same, without the moment that it takes to choose a kernel.
    pub fn with_kernel(kernel: Kernel) -> Self {
        Self {
            state: None,
            ledger: None,
            shard: None,
            name: host_name(),
            threads: available_threads(),
            memory: available_memory(),
            kernel,
            stop: Stop::default(),
        }
    }

    /// The answer to each of the request's problems, in order. `report` is called five times a second.
    pub fn count(&self, request: Request, mut report: impl FnMut(&Progress)) -> Result<Vec<Answer>, CountError> {
        let mut counting = self.start(self.prepare(request)?)?;
        let mut watch = |counting: &mut Counting| counting.progress().iter().for_each(&mut report);
        std::iter::from_fn(|| counting.next_answer(&mut watch).transpose()).collect()
    }

    /// Chooses the runs that answer a request, in the light of what is stored. It computes nothing.
    pub fn prepare(&self, mut request: Request) -> Result<Prepared, CountError> {
        request.sharded |= self.shard.is_some();
        request.memory = self.memory;
        let prepare = || Prepared::new(request, self.state.as_deref(), self.ledger.as_deref());
        self.stop.watch(prepare).unwrap_or(Err(CountError::Stopped))
    }

    /// Starts the threads, unless a job is too large for the memory.
    pub fn start(&self, prepared: Prepared) -> Result<Counting, CountError> {
        Counting::start(self, prepared)
    }
}

/// What ledgers call this machine, unless it is given a name.
pub fn host_name() -> String {
    let name = gethostname::gethostname().to_string_lossy().into_owned();
    if (1..=limits::NAME).contains(&name.len()) { name } else { "localhost".into() }
}
