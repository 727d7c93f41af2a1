//! Runs a command's asynchronous part, and tells it of Ctrl-C and SIGTERM.

use crate::failure::Failure;
use tokio::runtime::Builder;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;

/// Runs `command` on `threads` threads. Its token is cancelled by the first signal.
pub fn run<T>(
    threads: usize,
    command: impl AsyncFnOnce(CancellationToken) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let failed = |error| Failure::RunTime(format!("cannot start: {error}"));
    let mut builder = if threads > 1 { Builder::new_multi_thread() } else { Builder::new_current_thread() };
    let runtime = builder.worker_threads(threads).enable_all().build().map_err(failed)?;
    let result = runtime.block_on(async {
        let stop = CancellationToken::new();
        for kind in [SignalKind::interrupt(), SignalKind::terminate()] {
            let (mut signals, stop) = (signal(kind).map_err(failed)?, stop.clone());
            tokio::spawn(async move { signals.recv().await.map(|()| stop.cancel()) });
        }
        // Handling this turns a limit on file size from a silent death into an error.
        let _file_too_large = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw())).map_err(failed)?;
        command(stop).await
    });
    // A name lookup that hangs must not keep the process.
    runtime.shutdown_background();
    result
}
