//! Turns away requests that another site has a browser make.

use axum::extract::Request;
use axum::http::uri::Authority;
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use std::net::IpAddr;

pub(super) async fn check(request: Request, next: Next) -> Response {
    match objection(&request) {
        Some(why) => (StatusCode::FORBIDDEN, why).into_response(),
        None => next.run(request).await,
    }
}

fn objection(request: &Request) -> Option<&'static str> {
    let text = |name: &str| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    // Another site can point a name of its own at this machine. Any port will do, as a tunnel may change it.
    let host = request.uri().authority().cloned().or_else(|| text(header::HOST.as_str())?.parse().ok());
    let Some(host) = host.filter(is_loopback) else {
        return Some("knightloop explore answers only under the name localhost, or a loopback address\n");
    };
    let has_own_origin = text(header::ORIGIN.as_str()).is_none_or(|origin| origin == format!("http://{host}"));
    let is_own_fetch = matches!(text("sec-fetch-site"), None | Some("same-origin" | "none"));
    // A link on a course's page may lead here.
    let follows_a_link = request.method().is_safe() && text("sec-fetch-dest") == Some("document");
    let is_welcome = has_own_origin && (is_own_fetch || follows_a_link);
    (!is_welcome).then_some("knightloop explore answers only its own page, and not another site\n")
}

fn is_loopback(host: &Authority) -> bool {
    let name = host.host().trim_matches(['[', ']']);
    name.eq_ignore_ascii_case("localhost") || name.parse().is_ok_and(|ip: IpAddr| ip.to_canonical().is_loopback())
}
