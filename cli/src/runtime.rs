//! Runs a command's asynchronous part, and tells a command of Ctrl-C and SIGTERM.

use crate::failure::Failure;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tokio::runtime::Builder;
use tokio_util::sync::CancellationToken;

/// A command that is told to stop, and whose thread then stands still for this long, is blocked,
/// as on a full pipe. Ending it there loses nothing: what was acknowledged is on disk.
const BLOCKED: Duration = Duration::from_secs(2);

fn cannot_start(error: std::io::Error) -> Failure {
    Failure::RunTime(format!("cannot start, for want of threads or descriptors: {error}"))
}

/// Turns the limits on memory and on file size from deaths by a signal into errors.
pub fn survive_limits() -> Result<(), Failure> {
    crate::memory::share_one_arena();
    crate::memory::catch_abort().map_err(cannot_start)?;
    signal_hook::flag::register(SIGXFSZ, Arc::default()).map(drop).map_err(cannot_start)
}

/// Runs `command` on `threads` threads. Its token is cancelled by the first signal.
pub fn run<T>(
    threads: usize,
    command: impl AsyncFnOnce(CancellationToken) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let (stop, has_moved) = (CancellationToken::new(), Arc::<AtomicBool>::default());
    let for_signals = stop.clone();
    watch_signals(move || for_signals.cancel(), has_moved.clone()).map_err(cannot_start)?;
    let mut builder = if threads > 1 { Builder::new_multi_thread() } else { Builder::new_current_thread() };
    let runtime = builder.worker_threads(threads).enable_all().build().map_err(cannot_start)?;
    let result = runtime.block_on(async {
        tokio::select! {
            result = command(stop.clone()) => result,
            never = show_life(&stop, &has_moved) => match never {},
        }
    });
    // A name lookup that hangs must not keep the process.
    runtime.shutdown_background();
    result
}

/// Has the first signal set `stop`, for a command that blocks. The command must then end promptly.
pub fn stop_on_signal(stop: knightloop::Stop) -> Result<(), Failure> {
    watch_signals(move || stop.stop(), Arc::default()).map_err(cannot_start)
}

/// Signals have a thread of their own, which no write can block.
fn watch_signals(stop: impl FnOnce() + Send + 'static, has_moved: Arc<AtomicBool>) -> std::io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM])?;
    let watch = move || {
        signals.forever().next();
        stop();
        loop {
            std::thread::sleep(BLOCKED);
            if !has_moved.swap(false, Ordering::Relaxed) {
                // It says nothing, since stderr may be the pipe that is full.
                signal_hook::low_level::exit(130);
            }
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(watch).map(drop)
}

async fn show_life(stop: &CancellationToken, has_moved: &AtomicBool) -> Infallible {
    stop.cancelled().await;
    loop {
        has_moved.store(true, Ordering::Relaxed);
        tokio::time::sleep(BLOCKED / 10).await;
    }
}
