//! How much memory the job on this thread may take, if its search turns out to need more than its price.

use super::machine::available_memory;
use std::cell::Cell;

thread_local! {
    static BYTES: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Sets the limit for this thread's next job.
pub(super) fn set(bytes: Option<u64>) {
    BYTES.set(bytes);
}

/// The limit that an executor has set, or else what the machine has.
pub(crate) fn bytes() -> u64 {
    BYTES.get().or_else(available_memory).unwrap_or(u64::MAX)
}
