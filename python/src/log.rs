//! Keeps the library's warnings until Python asks for them. No thread of ours calls into Python.

use pyo3::prelude::*;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Level, Metadata, Subscriber};

struct Keeper;

fn warnings() -> MutexGuard<'static, Vec<String>> {
    static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Both settings belong to this module's own copy of Rust's runtime, so no other module feels them.
pub fn start() {
    let _ = tracing::subscriber::set_global_default(Keeper);
    // A panic becomes an exception with the same message, so it need not be printed too.
    std::panic::set_hook(Box::new(|_| {}));
}

/// The warnings since the last call.
#[pyfunction]
pub fn take_warnings() -> Vec<String> {
    std::mem::take(&mut warnings())
}

impl Subscriber for Keeper {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.is_event() && *metadata.level() <= Level::WARN
    }

    fn event(&self, event: &Event<'_>) {
        event.record(&mut |_: &Field, message: &dyn std::fmt::Debug| warnings().push(format!("{message:?}")));
    }

    fn new_span(&self, _: &Attributes<'_>) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record<'_>) {}

    fn record_follows_from(&self, _: &Id, _: &Id) {}

    fn enter(&self, _: &Id) {}

    fn exit(&self, _: &Id) {}
}
