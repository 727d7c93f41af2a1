//! Work on a thread of its own, while Python's thread waits without the GIL and heeds interrupts.

use knightloop::Stop;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long an interrupt may go unnoticed.
const POLL: Duration = Duration::from_millis(100);
/// How long interrupted work is given to store its results and unlock its directory. After that it ends unseen.
const GRACE: Duration = Duration::from_millis(1500);

/// What the work and its caller share.
#[derive(Default)]
pub struct Watch {
    pub stop: Stop,
    /// The share that is done and the seconds that are left, as far as they are known.
    progress: Mutex<(Option<f64>, Option<f64>)>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    pub fn report(&self, share: f64, seconds_left: Option<f64>) {
        *lock(&self.progress) = (Some(share.clamp(0.0, 1.0)), seconds_left);
    }
}

/// Work that gives any number of results. Dropping it stops it.
pub struct Work<T> {
    watch: Arc<Watch>,
    results: Mutex<Receiver<PyResult<T>>>,
    process: u32,
}

impl<T: Send + 'static> Work<T> {
    /// `work` hands over each result, and is told whether anyone still wants them.
    pub fn start(work: impl FnOnce(&Watch, &dyn Fn(T) -> bool) -> PyResult<()> + Send + 'static) -> PyResult<Self> {
        let (sender, results) = sync_channel(1);
        let watch = Arc::<Watch>::default();
        let watched = watch.clone();
        let run = move || {
            let ended = catch_unwind(AssertUnwindSafe(|| work(&watched, &|result| sender.send(Ok(result)).is_ok())));
            if let Err(error) = ended.unwrap_or_else(|panic| Err(of_panic(&*panic))) {
                let _ = sender.send(Err(error));
            }
        };
        std::thread::Builder::new().name("knightloop".into()).spawn(run)?;
        Ok(Self { watch, results: Mutex::new(results), process: std::process::id() })
    }

    /// The next result, or `None` once the work has ended. Meanwhile it calls `progress`.
    pub fn next(&self, py: Python<'_>, progress: Option<&Bound<'_, PyAny>>) -> PyResult<Option<T>> {
        if self.process != std::process::id() {
            return Err(PyRuntimeError::new_err("this search runs in the process that began it, and not in a fork"));
        }
        loop {
            match py.detach(|| lock(&self.results).recv_timeout(POLL)) {
                Ok(result) => return result.map(Some),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let state = *lock(&self.watch.progress);
            let shown = py.check_signals().and_then(|()| progress.map(|progress| progress.call1(state)).transpose());
            if let Err(error) = shown {
                py.detach(|| self.end());
                return Err(error);
            }
        }
    }

    fn end(&self) {
        self.watch.stop.stop();
        let deadline = Instant::now() + GRACE;
        while lock(&self.results).recv_timeout(deadline.saturating_duration_since(Instant::now())).is_ok() {}
    }
}

impl<T> Drop for Work<T> {
    fn drop(&mut self) {
        self.watch.stop.stop();
    }
}

/// The one result of `work`.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Watch) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let work = Work::start(|watch, give| work(watch).map(|result| _ = give(result)))?;
    work.next(py, progress)?.ok_or_else(|| PyRuntimeError::new_err("the work ended without a result"))
}

fn of_panic(panic: &(dyn std::any::Any + Send)) -> PyErr {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    PyRuntimeError::new_err(format!("knightloop has a fault; please report it: {}", message.unwrap_or("a panic")))
}
