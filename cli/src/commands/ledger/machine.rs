//! This machine, as what an audit computes jobs on.

use crate::failure::Failure;
use crate::options::{Compute, Memory};
use crate::progress::{Meter, jobs_summary};
use knightloop_coordinator::{Opinion, Searcher};
use knightloop_search::{Kernel, compute};
use knightloop_shared::{PlannedJob, Run, Tally};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// The plain kernel shares the least with the others, and is thousands of times slower. It gives the
/// second opinion on jobs of up to this weight, and the portable kernel on larger ones.
const PLAIN_MICROS: u64 = 10_000;
/// A smaller share of the work says too little about the time left.
const TELLING: f64 = 0.02;

pub(super) struct Machine {
    kernel: Kernel,
    threads: usize,
    memory: Option<u64>,
    /// With when the present set of jobs was begun.
    meter: Mutex<(Meter, Instant)>,
}

impl Machine {
    pub fn new(compute: &Compute, memory: &Memory) -> Result<Self, Failure> {
        compute.kernel.check()?;
        let meter = Mutex::new((Meter::new(true), Instant::now()));
        Ok(Self { kernel: compute.kernel, threads: compute.threads().get(), memory: memory.bytes(), meter })
    }
}

impl Searcher for Machine {
    fn compute(&self, run: &Run, planned: &PlannedJob, opinion: Opinion) -> Result<(Tally, String), String> {
        let kernel = match opinion {
            Opinion::First => self.kernel,
            Opinion::Second if planned.weight <= PLAIN_MICROS => Kernel::REFERENCE,
            Opinion::Second => Kernel::PORTABLE,
        };
        let bytes = knightloop_search::price(run).bytes(planned);
        if self.memory.is_some_and(|memory| bytes > memory) {
            let needed = crate::forecast::size(bytes);
            return Err(format!("job {} of {run} needs {needed} of memory, which is more than --memory", planned.job));
        }
        Ok((compute(run, &planned.job, kernel).map_err(|error| error.to_string())?, kernel.to_string()))
    }

    fn threads(&self, bytes: u64) -> usize {
        let fitting = self.memory.map_or(u64::MAX, |memory| memory / bytes.max(1));
        self.threads.min(fitting.try_into().unwrap_or(usize::MAX))
    }

    fn progress(&self, done: usize, jobs: usize, share: f64) {
        let (meter, began) = &mut *self.meter.lock().unwrap_or_else(PoisonError::into_inner);
        if done == 0 {
            *began = Instant::now();
        }
        let left = (share > TELLING).then(|| began.elapsed().as_secs_f64() * (1.0 - share) / share);
        meter.show(|| Some(("recomputing".into(), share, jobs_summary(done as u64, jobs as u64, share, left))));
    }
}
