//! A bound on the memory that requests and answers hold, however slowly they come or are read.

use super::access::refusal;
use super::connections::PATIENCE;
use axum::body::{Body, Bytes};
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::Response;
use http_body_util::BodyExt;
use knightloop_proto::limits;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use tokio::time::timeout;
use tonic::Status;

/// With this much in flight, observers are turned away, so that they cannot starve the workers.
const FOR_OBSERVERS: usize = 64 << 20;
/// With this much, everyone is.
const FOR_WORKERS: usize = 192 << 20;
/// Health checks need no token, so they have this much to themselves, and take none of the above.
const FOR_HEALTH_CHECKS: usize = 16 << 20;
/// The most bytes in a question to the health or reflection service, which is a name.
pub(super) const LONGEST_NAME: usize = 1024;
/// What a call that is under way takes beside its bytes, roughly.
const CALL: usize = 2 << 10;
/// gRPC puts a flag and a length before a message.
const PREFIX: usize = 5;

/// The bytes in flight for those who have passed the token's check, and for health checks.
#[derive(Clone, Default)]
pub(super) struct Budgets {
    admitted: Budget,
    health: Budget,
}

#[derive(Clone, Default)]
struct Budget(Arc<AtomicUsize>);

/// Counted against the budget until it is dropped.
struct Charge(Budget, usize);

/// A part of an answer, which stays charged until the socket has taken it.
struct Charged {
    bytes: Bytes,
    _charge: Charge,
}

impl Budget {
    fn charge(&self, bytes: usize) -> Charge {
        self.0.fetch_add(bytes, Ordering::Relaxed);
        Charge(self.clone(), bytes)
    }

    fn check(&self, limit: usize) -> Result<(), Status> {
        match self.0.load(Ordering::Relaxed) < limit {
            true => Ok(()),
            false => Err(Status::unavailable("the coordinator is busy with slow clients; try again")),
        }
    }

    /// Reads a whole message first. tonic would reserve all that its prefix claims, and wait for ever.
    async fn receive(&self, mut body: Body, limit: usize, longest: usize) -> Result<(Body, Vec<Charge>), Status> {
        let too_slow = |_| Status::deadline_exceeded("the request came too slowly");
        let (mut message, mut charges) = (Vec::new(), vec![self.charge(CALL)]);
        let reading = async {
            while let Some(frame) = timeout(PATIENCE, body.frame()).await.map_err(too_slow)? {
                self.check(limit)?;
                let frame = frame.map_err(|error| Status::cancelled(error.to_string()))?;
                let (part, before) = (frame.into_data().unwrap_or_default(), message.capacity());
                if message.len() + part.len() > longest + PREFIX {
                    return Err(Status::out_of_range(format!("a message has at most {longest} bytes")));
                }
                message.extend_from_slice(&part);
                charges.extend((message.capacity() > before).then(|| self.charge(message.capacity() - before)));
            }
            Ok(())
        };
        timeout(6 * PATIENCE, reading).await.map_err(too_slow)??;
        Ok((message.into(), charges))
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.0.fetch_sub(self.1, Ordering::Relaxed);
    }
}

impl AsRef<[u8]> for Charged {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

pub(super) async fn keep(State(budgets): State<Budgets>, request: Request, next: Next) -> Response {
    let (head, body) = request.into_parts();
    let path = head.uri.path();
    let is_health = path.starts_with("/grpc.health.");
    let is_call = is_health || path.starts_with("/knightloop.");
    let (budget, limit, longest) = if is_health {
        (budgets.health, FOR_HEALTH_CHECKS, LONGEST_NAME)
    } else if is_call && !path.ends_with("Status") {
        (budgets.admitted, FOR_WORKERS, limits::MESSAGE)
    } else {
        (budgets.admitted, FOR_OBSERVERS, limits::MESSAGE)
    };
    let received = match budget.check(limit) {
        Ok(()) if is_call => budget.receive(body, limit, longest).await,
        // Reflection is a conversation in small messages, and a page has no body to read.
        checked => checked.map(|()| (body, Vec::new())),
    };
    let (body, _charges) = match received {
        Ok(received) => received,
        Err(status) => return refusal(&head.headers, status.code(), StatusCode::SERVICE_UNAVAILABLE, status.message()),
    };
    let charged = move |bytes: Bytes| Bytes::from_owner(Charged { _charge: budget.charge(bytes.len()), bytes });
    let response = next.run(Request::from_parts(head, body)).await;
    response.map(|body| Body::new(body.map_frame(move |frame| frame.map_data(&charged))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use axum::Router;
    use axum::middleware::from_fn_with_state;
    use tower::ServiceExt;

    const ANSWER: usize = 16 << 20;

    /// The answer's body, if the request is served.
    async fn ask(budget: &Budgets, path: &str, body: Body) -> Option<Bytes> {
        let routes = Router::new().fallback(async || vec![0u8; ANSWER]).layer(from_fn_with_state(budget.clone(), keep));
        let response = routes.oneshot(Request::post(path).body(body).unwrap()).await.unwrap();
        response.status().is_success().then_some(response.into_body().frame().await?.unwrap().into_data().unwrap())
    }

    #[tokio::test]
    async fn unread_answers_turn_away_observers_and_then_workers_until_they_are_dropped() {
        let (budget, mut unread) = (Budgets::default(), Vec::new());
        let (status, claim) = ("/knightloop.v1.Coordinator/GetStatus", "/knightloop.v1.Coordinator/Claim");
        for (path, limit) in [("/ledger.jsonl", FOR_OBSERVERS), (status, FOR_OBSERVERS), (claim, FOR_WORKERS)] {
            while let Some(answer) = ask(&budget, path, Body::empty()).await {
                unread.push(answer);
                assert!(unread.len() * ANSWER <= limit, "{path}");
            }
            assert_eq!(unread.len() * ANSWER, limit, "{path}");
        }
        unread.clear();
        assert!(ask(&budget, status, Body::empty()).await.is_some());
        assert!(ask(&budget, claim, vec![0; limits::MESSAGE + PREFIX + 1].into()).await.is_none());
        assert_eq!(budget.admitted.0.load(Ordering::Relaxed), 0);
    }

    #[tokio::test]
    async fn health_checks_that_never_end_turn_away_only_other_health_checks() {
        let budget = Budgets::default();
        let health = "/grpc.health.v1.Health/Check";
        assert!(ask(&budget, health, vec![0; LONGEST_NAME + PREFIX + 1].into()).await.is_none());
        let _unread = ask(&budget, health, Body::empty()).await.unwrap();
        assert!(ask(&budget, health, Body::empty()).await.is_none());
        assert_eq!(budget.admitted.0.load(Ordering::Relaxed), 0);
        assert!(ask(&budget, "/knightloop.v1.Coordinator/GetStatus", Body::empty()).await.is_some());
    }
}
