//! Everything that goes to stderr, as text or as JSON lines.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

static JSON: AtomicBool = AtomicBool::new(false);
/// The target of the lines that RUST_LOG cannot silence.
const ALWAYS: &str = "knightloop::console";

/// Standard error, unless [`leading`] holds it back.
struct Stderr;

fn held() -> MutexGuard<'static, Option<Vec<u8>>> {
    static HELD: Mutex<Option<Vec<u8>>> = Mutex::new(None);
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let kept = held().as_mut().map(|held| held.write(bytes));
        kept.unwrap_or_else(|| std::io::stderr().write(bytes))
    }

    fn flush(&mut self) -> std::io::Result<()> {
        std::io::stderr().flush()
    }
}

/// Runs `work`, and if it succeeds says `first` before all that it has logged.
pub fn leading<T, E>(first: &str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    *held() = Some(Vec::new());
    let result = work();
    let later = held().take().unwrap_or_default();
    if result.is_ok() {
        note(first);
    }
    let _ = Stderr.write_all(&later);
    result
}

pub fn start(format: Format) {
    JSON.store(format == Format::Json, Ordering::Relaxed);
    let wanted = std::env::var("RUST_LOG").ok().filter(|wanted| !wanted.is_empty());
    let targets = wanted.as_deref().map(str::parse::<Targets>).transpose();
    let usual = || Targets::new().with_target("knightloop", Level::INFO);
    let filter = targets.as_ref().ok().cloned().flatten().unwrap_or_else(usual).with_target(ALWAYS, Level::INFO);
    let registry = tracing_subscriber::registry().with(filter);
    let logs = tracing_subscriber::fmt::layer().with_writer(|| Stderr).log_internal_errors(false);
    match format {
        Format::Json => registry.with(logs.json().flatten_event(true)).init(),
        Format::Text => {
            registry.with(logs.with_ansi(std::io::stderr().is_terminal()).with_target(wanted.is_some())).init()
        }
    }
    if let Err(error) = targets {
        tracing::warn!("RUST_LOG is ignored: {error}");
    }
    // sled panics on some damaged files. The store catches that, and says what it means.
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.location() {
        Some(place) if place.file().contains("sled") => tracing::debug!("sled gave up at {place}"),
        _ => usual(panic),
    }));
}

/// Whether a person is watching stderr.
pub fn is_watched() -> bool {
    std::io::stderr().is_terminal() && !JSON.load(Ordering::Relaxed)
}

/// A line that is part of a command's answer, though not of its result.
pub fn note(text: &str) {
    if JSON.load(Ordering::Relaxed) { tracing::info!(target: ALWAYS, "{text}") } else { plain(text) }
}

pub fn error(text: &str) {
    if JSON.load(Ordering::Relaxed) {
        tracing::error!(target: ALWAYS, "{text}");
    } else {
        plain(&format!("knightloop: {text}"));
    }
}

fn plain(text: &str) {
    // With stderr closed there is nobody left to tell.
    let _ = Stderr.write_all(format!("{text}\n").as_bytes());
}
