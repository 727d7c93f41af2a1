//! What a long list says on stderr: how long it will take, and how far it is.

use crate::logging;
use crate::progress::span;
use indicatif::{ProgressBar, ProgressStyle};
use knightloop_search::{Listing, slowness};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Less work than this starts without a word.
const LONG_SECONDS: f64 = 60.0;
/// A list with a limit may end at any moment, so it is given this long to do so quietly.
const GRACE: Duration = Duration::from_secs(2);
const REDRAW: Duration = Duration::from_millis(200);
const LOG_INTERVAL: Duration = Duration::from_secs(60);
/// Until this share is done, the forecast is a better guide to the time left than the pace so far.
const TELLING_SHARE: f64 = 0.05;

/// How far a list is.
#[derive(Default)]
pub struct Watch {
    pub listed: AtomicU64,
    /// The bits of the share of the work that is done.
    share: AtomicU64,
}

impl Watch {
    pub fn set_share(&self, share: f64) {
        self.share.store(share.to_bits(), Relaxed);
    }

    /// Reports until the sender of `ended` is dropped.
    pub fn report(&self, listing: &Listing, is_limited: bool, ended: &Receiver<()>) {
        let (began, goes_on) = (Instant::now(), |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout));
        if !goes_on(if is_limited { GRACE } else { REDRAW }) {
            return;
        }
        let seconds = slowness() * listing.expected_seconds();
        if seconds > LONG_SECONDS {
            logging::note(&forecast(listing, seconds, is_limited));
        }
        if (is_limited || seconds > LONG_SECONDS) && listing.searches_first() {
            logging::note("this order must wait for the whole search; --any-order prints each path as it is found");
        }
        // On one terminal with the list, a bar would land in the middle of its lines.
        let has_bar = logging::is_watched() && !std::io::stdout().is_terminal();
        let bar = if has_bar { ProgressBar::new(1000) } else { ProgressBar::hidden() };
        bar.set_style(ProgressStyle::with_template("{wide_bar} {msg}").expect("the template is valid"));
        let mut logged = Instant::now();
        while goes_on(REDRAW) {
            let share = f64::from_bits(self.share.load(Relaxed));
            let left = (1.0 - share)
                * if share < TELLING_SHARE {
                    seconds / listing.threads.get() as f64
                } else {
                    began.elapsed().as_secs_f64() / share
                };
            // Rounding down keeps 100% for the end.
            let (listed, thousandths) = (self.listed.load(Relaxed), (share * 1000.0).min(999.0) as u64);
            let summary =
                format!("{listed} listed, {:.1}% of the work, about {} left", thousandths as f64 / 10.0, span(left));
            if !has_bar && logged.elapsed() >= LOG_INTERVAL {
                logged = Instant::now();
                tracing::info!("{summary}");
            }
            bar.set_position(thousandths);
            bar.set_message(summary);
        }
        bar.finish_and_clear();
    }
}

fn forecast(listing: &Listing, seconds: f64, is_limited: bool) -> String {
    let what = match (listing.sample, is_limited) {
        (Some(_), _) => "a sample counts the whole list first, which",
        (None, true) => "without --limit, this list",
        (None, false) => "this list",
    };
    let mut others = [("--any-order", listing.clone()), ("--method sweep", listing.clone())];
    others[0].1.any_order = true;
    others[1].1.by_sweep = listing.sample.is_some() || is_limited;
    let priced = others.iter().filter(|other| other.1.check().is_ok());
    let quicker =
        priced.map(|(flag, other)| (flag, slowness() * other.expected_seconds())).find(|other| 2.0 * other.1 < seconds);
    let advice = quicker.map(|(flag, quicker)| format!("; with {flag}, about {}", span(quicker)));
    format!("{what} takes about {} of one core{}", span(seconds), advice.unwrap_or_default())
}
