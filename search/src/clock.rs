//! CPU time.

use std::time::Duration;

/// The time for which this thread has had a core, where the system tells it.
pub(crate) fn thread_time() -> Duration {
    #[cfg(unix)]
    return rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().unwrap_or_default();
    #[cfg(not(unix))]
    Duration::ZERO
}
