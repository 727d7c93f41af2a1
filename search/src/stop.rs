//! Stopping a search from another thread.
//!
//! A stopped search unwinds instead of returning, so it cannot hand back part of a tally.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Tells searches to stop. Clones share one signal.
///
/// In a program that is built with `panic = "abort"`, a search first ends the job that it is at.
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<Signal>);

#[derive(Debug, Default)]
struct Signal {
    is_set: AtomicBool,
    parent: Option<Stop>,
}

struct Stopped;

thread_local! {
    static WATCHED: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

impl Stop {
    /// Has the searches that were given this signal end, within about a second.
    pub fn stop(&self) {
        self.0.is_set.store(true, Ordering::Release);
    }

    /// Whether it was told to stop.
    pub fn is_stopped(&self) -> bool {
        self.0.is_set.load(Ordering::Acquire) || self.0.parent.as_ref().is_some_and(Self::is_stopped)
    }

    /// A signal that this one sets too, and that can be set without it.
    pub(crate) fn child(&self) -> Self {
        Self(Arc::new(Signal { is_set: AtomicBool::new(false), parent: Some(self.clone()) }))
    }

    /// What `search` gives, unless this signal is set before it starts or while it runs.
    #[doc(hidden)]
    pub fn watch<T>(&self, search: impl FnOnce() -> T) -> Option<T> {
        if self.is_stopped() {
            return None;
        }
        let outer = WATCHED.replace(Some(self.clone()));
        let ended = catch_unwind(AssertUnwindSafe(search));
        WATCHED.set(outer);
        ended.map_err(|panic| panic.downcast::<Stopped>().unwrap_or_else(|panic| resume_unwind(panic))).ok()
    }
}

/// Whether the search on this thread was told to stop.
#[inline]
pub(crate) fn is_requested() -> bool {
    WATCHED.with_borrow(|stop| stop.as_ref().is_some_and(Stop::is_stopped))
}

/// Ends the search if it was told to stop. Every search calls this several times a second.
#[inline]
pub(crate) fn unwind_if_stopped() {
    if cfg!(panic = "unwind") && is_requested() {
        resume_unwind(Box::new(Stopped));
    }
}
