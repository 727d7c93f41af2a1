//! One job, or one run, on this thread.

use crate::{Kernel, SearchError, Stop, quickest};
use knightloop_shared::{Job, Run, Tally};

/// The tally of one job.
pub fn compute(run: &Run, job: &Job, kernel: Kernel) -> Result<Tally, SearchError> {
    quickest::compute(run, job, &kernel.choices())
}

/// [`compute`], which ends with [`SearchError::Stopped`] soon after `stop` is told to.
pub fn compute_until(run: &Run, job: &Job, kernel: Kernel, stop: &Stop) -> Result<Tally, SearchError> {
    stop.watch(|| compute(run, job, kernel)).unwrap_or(Err(SearchError::Stopped))
}

/// The result of a whole run, computed on this thread. A [`Solver`](crate::Solver) uses several.
pub fn count(run: &Run, kernel: Kernel) -> Result<Tally, SearchError> {
    let plan = run.plan();
    let tallies = plan.iter().map(|planned| compute(run, &planned.job, kernel)).collect::<Result<Vec<_>, _>>()?;
    Ok(run.combine(plan.iter().map(|planned| planned.job).zip(&tallies))?)
}
