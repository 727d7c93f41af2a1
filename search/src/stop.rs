//! Stopping a search from another thread.
//!
//! A stopped search unwinds instead of returning, so it cannot hand back part of a tally.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Tells searches to stop. Clones share one signal. It needs `panic = "unwind"`, Rust's default.
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

struct Stopped;

thread_local! {
    static WATCHED: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

impl Stop {
    /// Has the searches that were given this signal end, within about a second.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it was told to stop.
    pub fn is_stopped(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// What `search` gives, unless a [`checkpoint`] in it finds this signal set.
    pub(crate) fn watch<T>(&self, search: impl FnOnce() -> T) -> Option<T> {
        let outer = WATCHED.replace(Some(self.clone()));
        let ended = catch_unwind(AssertUnwindSafe(|| {
            checkpoint();
            search()
        }));
        WATCHED.set(outer);
        ended.map_err(|panic| panic.downcast::<Stopped>().unwrap_or_else(|panic| resume_unwind(panic))).ok()
    }
}

/// Ends the search if it was told to stop. Every search calls this several times a second.
#[inline]
pub(crate) fn checkpoint() {
    if WATCHED.with_borrow(|stop| stop.as_ref().is_some_and(Stop::is_stopped)) {
        resume_unwind(Box::new(Stopped));
    }
}
