//! Repeats a call until the coordinator answers or refuses for good.

use crate::WorkerError;
use backon::{ExponentialBuilder, Retryable};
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

/// Whether trying again cannot help: the codes that the protocol calls final.
fn is_final(status: &Status) -> bool {
    use Code::*;
    matches!(
        status.code(),
        Unauthenticated | FailedPrecondition | InvalidArgument | NotFound | ResourceExhausted | OutOfRange
    )
}

/// Gives each attempt `deadline`. `goes_on` is told how long they have been failing, and why.
pub(crate) async fn until_answered<T, F: Future<Output = tonic::Result<T>>>(
    deadline: Duration,
    call: impl Fn() -> F,
    mut goes_on: impl FnMut(Duration, &str) -> bool,
) -> Result<T, WorkerError> {
    let began = Instant::now();
    let attempt = || {
        let answer = tokio::time::timeout(deadline, call());
        async { answer.await.unwrap_or_else(|_| Err(Status::deadline_exceeded("it does not answer"))) }
    };
    let is_worth_it = |status: &Status| !is_final(status) && goes_on(began.elapsed(), &printable(status.message()));
    attempt.retry(BACKOFF).sleep(tokio::time::sleep).when(is_worth_it).await.map_err(|status| {
        match (is_final(&status), printable(status.message())) {
            (true, why) => WorkerError::Refused(why),
            (false, why) => WorkerError::GaveUp(Duration::from_millis(began.elapsed().as_millis() as u64), why),
        }
    })
}
