//! The read-only HTTP routes: the dashboard, its data, the ledger and the metrics.

use super::metrics;
use crate::Coordinator;
use axum::extract::{RawQuery, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use std::sync::Arc;
use tokio::sync::Mutex;

pub(super) const PATHS: [&str; 7] =
    ["/", "/dashboard.css", "/dashboard.js", "/icon.svg", "/dashboard.json", "/ledger.jsonl", "/metrics"];

#[derive(Clone)]
struct Site {
    coordinator: Coordinator,
    has_token: bool,
    /// A ledger is large, so they are made one at a time.
    exporting: Arc<Mutex<()>>,
}

pub(super) fn routes(
    coordinator: Coordinator,
    has_token: bool,
    _closing: tokio_util::sync::CancellationToken,
) -> Router {
    let asset =
        |kind: &'static str, text: &'static str| get(move || async move { ([(header::CONTENT_TYPE, kind)], text) });
    let handlers = [
        asset("text/html; charset=utf-8", include_str!("../../dashboard/index.html")),
        asset("text/css; charset=utf-8", include_str!("../../dashboard/dashboard.css")),
        asset("text/javascript; charset=utf-8", include_str!("../../dashboard/dashboard.js")),
        asset("image/svg+xml", include_str!("../../dashboard/icon.svg")),
        get(data),
        get(ledger),
        get(prometheus),
    ];
    let routes =
        PATHS.into_iter().zip(handlers).fold(Router::new(), |routes, (path, handler)| routes.route(path, handler));
    routes.layer(axum::middleware::map_response(confine)).with_state(Site {
        coordinator,
        has_token,
        exporting: Arc::default(),
    })
}

/// The page may load and run nothing but its own files.
async fn confine(mut response: Response) -> Response {
    response.headers_mut().extend([
        (
            header::CONTENT_SECURITY_POLICY,
            HeaderValue::from_static("default-src 'self'; base-uri 'none'; frame-ancestors 'none'"),
        ),
        (header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")),
        (header::CACHE_CONTROL, HeaderValue::from_static("no-store")),
    ]);
    response
}

/// The status, and the detail of the run that `?run=` names, or else of the one being worked on.
async fn data(State(site): State<Site>, RawQuery(query): RawQuery) -> Response {
    let asked = query.and_then(|query| query.strip_prefix("run=")?.parse::<usize>().ok());
    let status = site.coordinator.status();
    let current = status.runs.iter().position(|run| !run.complete).unwrap_or(status.runs.len().saturating_sub(1));
    let shown = asked.filter(|&run| run < status.runs.len()).unwrap_or(current);
    let detail =
        status.runs.get(shown).and_then(|row| site.coordinator.detail(row.run.as_ref()?.fingerprint.parse().ok()?));
    Json(serde_json::json!({ "status": status, "shown": shown, "detail": detail, "has_token": site.has_token }))
        .into_response()
}

async fn ledger(State(site): State<Site>) -> Result<Response, StatusCode> {
    let turn = site.exporting.clone().lock_owned().await;
    let export = move || {
        let (_turn, mut cursor) = (turn, crate::LedgerCursor::default());
        std::iter::from_fn(|| site.coordinator.ledger_page(&mut cursor)).collect::<String>()
    };
    let bytes = tokio::task::spawn_blocking(export).await.ok().ok_or(StatusCode::INTERNAL_SERVER_ERROR)?;
    let headers = [
        (header::CONTENT_TYPE, "application/jsonl"),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"ledger.jsonl\""),
    ];
    Ok((headers, bytes).into_response())
}

async fn prometheus(State(site): State<Site>) -> Result<Response, StatusCode> {
    let text = metrics::render(&site.coordinator.status()).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], text).into_response())
}
