//! Repeats a call until the coordinator answers or refuses for good.

use crate::WorkerError;
use backon::{BackoffBuilder, ExponentialBuilder};
use knightloop_shared::printable;
use std::time::{Duration, Instant};
use tonic::{Code, Status};

/// The delay grows slowly and stays under 2 s with its jitter, because a coordinator whose run is
/// complete waits only briefly for workers to come and hear it.
const BACKOFF: ExponentialBuilder = ExponentialBuilder::new()
    .with_min_delay(Duration::from_millis(50))
    .with_factor(1.03)
    .with_max_delay(Duration::from_secs(1))
    .with_jitter()
    .without_max_times();

/// Whether trying again cannot help. A timeout arrives as `Cancelled`, and is not final.
fn is_final(status: &Status) -> bool {
    use Code::*;
    matches!(
        status.code(),
        Unauthenticated
            | PermissionDenied
            | FailedPrecondition
            | InvalidArgument
            | ResourceExhausted
            | OutOfRange
            | Unimplemented
    )
}

/// Gives each attempt `deadline`. `failed` is told how long they have been failing, and may end it.
pub(crate) async fn until_answered<T, F: Future<Output = tonic::Result<T>>>(
    deadline: Duration,
    call: impl Fn() -> F,
    mut failed: impl FnMut(Duration, String) -> Result<(), WorkerError>,
) -> Result<T, WorkerError> {
    let (began, mut delays) = (Instant::now(), BACKOFF.build());
    loop {
        match tokio::time::timeout(deadline, call())
            .await
            .unwrap_or_else(|_| Err(Status::deadline_exceeded("it does not answer")))
        {
            Ok(answer) => return Ok(answer),
            Err(status) if is_final(&status) => return Err(WorkerError::Refused(printable(status.message()))),
            Err(status) => failed(began.elapsed(), printable(status.message()))?,
        }
        tokio::time::sleep(delays.next().unwrap_or_default()).await;
    }
}
