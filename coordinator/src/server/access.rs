//! The token, checked before any request is read.

use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use base64::Engine;
use knightloop_proto::Token;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

/// The token's hash. Comparing hashes hides its length too.
#[derive(Clone, Copy)]
pub(super) struct Guard(Option<[u8; 32]>);

impl Guard {
    pub fn new(token: Option<&Token>) -> Self {
        Self(token.map(|token| Sha256::digest(token.reveal()).into()))
    }

    fn admits(self, headers: &HeaderMap) -> bool {
        self.0.is_none_or(|expected| {
            offered(headers).is_some_and(|offered| Sha256::digest(offered).as_slice().ct_eq(&expected).into())
        })
    }
}

/// A bearer token or, from a browser, the password of any user name.
fn offered(headers: &HeaderMap) -> Option<Vec<u8>> {
    let (scheme, value) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    if scheme.eq_ignore_ascii_case("basic") {
        let pair = base64::engine::general_purpose::STANDARD.decode(value).ok()?;
        return pair.splitn(2, |&byte| byte == b':').nth(1).map(Vec::from);
    }
    scheme.eq_ignore_ascii_case("bearer").then(|| value.into())
}

pub(super) async fn check(State(guard): State<Guard>, request: Request, next: Next) -> Response {
    let is_grpc = request
        .headers()
        .get(header::CONTENT_TYPE)
        .is_some_and(|kind| kind.as_bytes().starts_with(b"application/grpc"));
    let is_health = is_grpc && request.uri().path().starts_with("/grpc.health.v1.Health/");
    let refusal = "the token is missing or wrong";
    match (is_health || guard.admits(request.headers()), is_grpc) {
        (false, true) => tonic::Status::unauthenticated(refusal).into_http(),
        (false, false) => {
            let advice = format!("{refusal}: give it as the password, with any user name\n");
            (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Basic realm=\"knightloop\"")], advice)
                .into_response()
        }
        // A web page can post to a loopback port, but not with gRPC's content type.
        (true, false) if !request.method().is_safe() => StatusCode::METHOD_NOT_ALLOWED.into_response(),
        (true, false) if !super::web::PATHS.contains(&request.uri().path()) => StatusCode::NOT_FOUND.into_response(),
        (true, _) => next.run(request).await,
    }
}
