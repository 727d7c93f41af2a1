//! When those who follow a coordinator are told how it stands.

use futures_util::{Stream, stream};
use std::time::Duration;
use tokio_util::sync::CancellationToken;

const INTERVAL: Duration = Duration::from_secs(1);

/// What `look` gives now, then every second, and once more when the server closes, so that the
/// last word is the result. `look` also says whether that is all.
///
/// It looks only when the reader is ready, so nothing piles up behind a slow one.
pub(super) fn follow<T, F: FnMut() -> (T, bool)>(closing: CancellationToken, look: F) -> impl Stream<Item = T> {
    stream::unfold(Some((look, closing, Duration::ZERO)), |state| async move {
        let (mut look, closing, wait) = state?;
        let is_closing = tokio::time::timeout(wait, closing.cancelled()).await.is_ok();
        let (seen, is_all) = look();
        Some((seen, (!is_all && !is_closing).then_some((look, closing, INTERVAL))))
    })
}
