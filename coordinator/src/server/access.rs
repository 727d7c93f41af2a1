//! The token, checked before any request is read.

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use headers::authorization::{Basic, Bearer};
use headers::{Authorization, HeaderMapExt};
use knightloop_proto::Token;
use sha2::{Digest, Sha256};
use std::sync::Arc;
use subtle::ConstantTimeEq;
use tonic::Code;

/// The token's hash. Comparing hashes hides its length too.
#[derive(Clone)]
pub(super) struct Guard {
    token: Option<[u8; 32]>,
    /// The paths that a browser may ask for.
    pages: Arc<[&'static str]>,
}

impl Guard {
    pub fn new(token: Option<&Token>, pages: impl Iterator<Item = &'static str>) -> Self {
        Self { token: token.map(|token| Sha256::digest(token.reveal()).into()), pages: pages.collect() }
    }

    /// It takes a bearer token or, from a browser, the password of any user name.
    fn admits(&self, headers: &HeaderMap) -> bool {
        let Some(expected) = self.token else { return true };
        let is_right = |offered: &str| bool::from(Sha256::digest(offered).as_slice().ct_eq(&expected));
        headers.typed_get::<Authorization<Bearer>>().is_some_and(|offered| is_right(offered.token()))
            || headers.typed_get::<Authorization<Basic>>().is_some_and(|offered| is_right(offered.password()))
    }
}

fn is_grpc(headers: &HeaderMap) -> bool {
    headers.get(header::CONTENT_TYPE).is_some_and(|kind| kind.as_bytes().starts_with(b"application/grpc"))
}

/// Turns a request away, in the protocol that it speaks.
pub(super) fn refusal(request: &HeaderMap, for_grpc: Code, for_http: StatusCode, why: &str) -> Response {
    match is_grpc(request) {
        true => tonic::Status::new(for_grpc, why).into_http(),
        false => (for_http, format!("{why}\n")).into_response(),
    }
}

/// The only answer to plain text at a TLS port.
pub(super) async fn demand_tls(headers: HeaderMap) -> Response {
    let why = "it speaks only TLS; use https://, and trust its certificate";
    refusal(&headers, Code::FailedPrecondition, StatusCode::BAD_REQUEST, why)
}

pub(super) async fn check(State(guard): State<Guard>, request: Request, next: Next) -> Response {
    let is_grpc = is_grpc(request.headers());
    let is_health = is_grpc && request.uri().path().starts_with("/grpc.health.v1.Health/");
    let why = "the token is missing or wrong";
    match (is_health || guard.admits(request.headers()), is_grpc) {
        (false, true) => tonic::Status::unauthenticated(why).into_http(),
        (false, false) => {
            let challenge = [(header::WWW_AUTHENTICATE, HeaderValue::from_static("Basic realm=\"knightloop\""))];
            let advice = format!("{why}: give it as the password, with any user name\n");
            // A dashboard with an outdated token would hang on the browser's prompt, with nothing said.
            let is_prompted =
                !["x-requested-with", "authorization"].iter().all(|&name| request.headers().contains_key(name));
            (StatusCode::UNAUTHORIZED, is_prompted.then_some(challenge), advice).into_response()
        }
        // A web page can post to a loopback port, but not with gRPC's content type.
        (true, false) if !request.method().is_safe() => StatusCode::METHOD_NOT_ALLOWED.into_response(),
        (true, false) if !guard.pages.contains(&request.uri().path()) => StatusCode::NOT_FOUND.into_response(),
        (true, _) => next.run(request).await,
    }
}
