//! Sends each job to the search of the method that defines its term.

use crate::engine::{Engine, SearchError};
use crate::vector::Backend;
use crate::{algorithm1, algorithm2, burnside, doubling, orbits, simpath, sweep};
use knightloop_shared::method::PerMethod;
use knightloop_shared::{Job, Method, Run, Tally};

struct Engines;

macro_rules! engines {
    ($($method:ident: $engine:expr,)+) => {
        impl PerMethod<Engine> for Engines { $(fn $method() -> Engine { $engine })+ }
    };
}

engines! {
    algorithm2: algorithm2::ENGINE,
    algorithm1: algorithm1::ENGINE,
    burnside: burnside::ENGINE,
    doubling: doubling::ENGINE,
    orbits: orbits::ENGINE,
    sweep: sweep::ENGINE,
    argument: WITHOUT_JOBS,
    // Only its price comes from the sweep.
    simpath: Engine { compute: simpath::compute, visit: None, probe: Some(sweep::probe_simpath) },
}

const WITHOUT_JOBS: Engine =
    Engine { compute: |run, job, _| Err(SearchError::ForeignJob(*job, *run)), visit: None, probe: None };

pub(crate) fn engine(method: Method) -> Engine {
    method.entry::<Engine, Engines>()
}

pub(crate) fn compute(run: &Run, job: &Job, backend: Option<Backend>) -> Result<Tally, SearchError> {
    match run.method_of(job.term).filter(|_| run.admits(job)) {
        Some(method) => (engine(method).compute)(run, job, backend),
        None => Err(SearchError::ForeignJob(*job, *run)),
    }
}
