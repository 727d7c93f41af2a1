//! The read-only HTTP routes: the dashboard, its data, the ledger and the metrics.

use super::{metrics, page, pulse};
use crate::{Coordinator, LedgerCursor};
use axum::body::Body;
use axum::extract::{RawQuery, State};
use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use axum::{Json, Router};
use futures_util::{StreamExt, stream};
use knightloop_proto::v1;
use knightloop_shared::{Run, Term};
use std::collections::BTreeMap;
use std::convert::Infallible;
use tokio_util::sync::CancellationToken;

const JSON_LINES: &str = "application/jsonl";
/// The terms whose starts and ends are cells, which the dashboard draws on boards.
const ON_BOARDS: [Term; 4] =
    [Term::Minimal, Term::Chiral, Term::Identity { lattice: false }, Term::Identity { lattice: true }];

#[derive(Clone)]
struct Site {
    coordinator: Coordinator,
    has_token: bool,
    directory: Option<String>,
    closing: CancellationToken,
}

fn pages() -> Vec<(&'static str, MethodRouter<Site>)> {
    let own = [
        ("/", include_str!("../../dashboard/index.html")),
        ("/dashboard.css", include_str!("../../dashboard/dashboard.css")),
        ("/dashboard.js", include_str!("../../dashboard/dashboard.js")),
        ("/campaign.js", include_str!("../../dashboard/campaign.js")),
        ("/commands.js", include_str!("../../dashboard/commands.js")),
        ("/fleet.js", include_str!("../../dashboard/fleet.js")),
        ("/jobs.js", include_str!("../../dashboard/jobs.js")),
    ];
    let data = [
        ("/dashboard.json", get(snapshot)),
        ("/dashboard.jsonl", get(feed)),
        ("/ledger.jsonl", get(ledger)),
        ("/metrics", get(prometheus)),
    ];
    page::files(&own).chain(data).collect()
}

pub(super) fn paths() -> impl Iterator<Item = &'static str> {
    pages().into_iter().map(|page| page.0)
}

pub(super) fn routes(
    coordinator: Coordinator,
    has_token: bool,
    directory: Option<String>,
    closing: CancellationToken,
) -> Router {
    let routes = pages().into_iter().fold(Router::new(), |routes, (path, handler)| routes.route(path, handler));
    routes.layer(axum::middleware::map_response(page::confine)).with_state(Site {
        coordinator,
        has_token,
        directory,
        closing,
    })
}

impl Site {
    /// The status, and the jobs of the run that `?run=` names by its fingerprint or its place, or
    /// else of the one being worked on.
    fn data(&self, query: Option<&str>) -> serde_json::Value {
        let (status, asked) = (self.coordinator.status(), query.and_then(|query| query.strip_prefix("run=")));
        let is_asked = |each: &v1::RunStatus| each.run.as_ref().is_some_and(|run| Some(&*run.fingerprint) == asked);
        let shown = (status.runs.iter().position(is_asked))
            .or_else(|| asked?.parse().ok().filter(|&place| place < status.runs.len()))
            .or_else(|| status.runs.iter().position(|each| each.state == "active"))
            .unwrap_or(status.runs.len().saturating_sub(1));
        let run = status.runs.get(shown).and_then(|each| Run::try_from(each.run.clone()?).ok());
        let widths: BTreeMap<String, u32> =
            run.iter().flat_map(|run| ON_BOARDS.map(|term| (term.to_string(), run.width_of(term)))).collect();
        let detail = run.and_then(|run| self.coordinator.detail(run.fingerprint()));
        serde_json::json!({
            "status": status, "shown": shown, "detail": detail, "widths": widths, "has_token": self.has_token,
            "directory": self.directory, "is_last": self.closing.is_cancelled()
        })
    }
}

async fn snapshot(State(site): State<Site>, RawQuery(query): RawQuery) -> Response {
    Json(site.data(query.as_deref())).into_response()
}

async fn feed(State(site): State<Site>, RawQuery(query): RawQuery) -> Response {
    let lines = pulse::follow(site.closing.clone(), move || (format!("{}\n", site.data(query.as_deref())), false));
    // nginx would otherwise hold the lines back.
    let headers = [(header::CONTENT_TYPE, JSON_LINES), (HeaderName::from_static("x-accel-buffering"), "no")];
    (headers, Body::from_stream(lines.map(Ok::<_, Infallible>))).into_response()
}

/// Each page is made when the socket has room for it, so a download holds little of a ledger.
/// `?runs=` names some runs by their fingerprints, with commas between them.
async fn ledger(State(site): State<Site>, RawQuery(query): RawQuery) -> Response {
    let asked = query.as_deref().and_then(|query| query.strip_prefix("runs="));
    let mut cursor = match asked.map(|runs| runs.split(',').map(str::parse).collect()).transpose() {
        Ok(runs) => LedgerCursor::of(runs),
        Err(error) => return (StatusCode::BAD_REQUEST, format!("{error}\n")).into_response(),
    };
    let pages = stream::iter(std::iter::from_fn(move || site.coordinator.ledger_page(&mut cursor)));
    let headers =
        [(header::CONTENT_TYPE, JSON_LINES), (header::CONTENT_DISPOSITION, "attachment; filename=\"ledger.jsonl\"")];
    (headers, Body::from_stream(pages.map(Ok::<_, Infallible>))).into_response()
}

async fn prometheus(State(site): State<Site>) -> Result<Response, StatusCode> {
    let text = metrics::render(&site.coordinator.status()).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], text).into_response())
}
