//! The page's questions. Each is a POST of JSON, and `explore/types.d.ts` describes the answers.

use super::limits::{Allowance, Effort, Limits, Refusal};
use super::{paper, pictures, puzzles, tours};
use axum::body::Body;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, post};
use axum::{Json, Router};
use serde::de::DeserializeOwned;

const LONGEST_REQUEST: usize = 1 << 20;

pub(super) fn routes() -> Router<Limits> {
    Router::new()
        .route("/api/position", answered(Effort::Moment, tours::position))
        .route("/api/trace", answered(Effort::Moment, tours::trace))
        .route("/api/completion", answered(Effort::Search, tours::completion))
        .route("/api/count", answered(Effort::Search, tours::count))
        .route("/api/study", answered(Effort::Moment, paper::study))
        .route("/api/read", answered(Effort::Search, paper::read))
        .route("/api/cycles", answered(Effort::Search, paper::cycles))
        .route("/api/cycle-count", answered(Effort::Search, paper::cycle_count))
        .route("/api/puzzle", answered(Effort::Search, puzzles::puzzle))
        .route("/api/solution", answered(Effort::Search, puzzles::solution))
        .route("/api/picture", answered(Effort::Search, pictures::picture))
}

fn answered<Q: DeserializeOwned + Send + 'static, A: IntoResponse + Send + 'static>(
    effort: Effort,
    answer: fn(Q, &Allowance) -> Result<A, Refusal>,
) -> MethodRouter<Limits> {
    post(move |State(limits): State<Limits>, body: Body| async move {
        let answering = async {
            let too_long =
                |_| "the text is too long for the page, whose limit is 1 MB; knightloop classify reads it from a file";
            let question =
                serde_json::from_slice(&axum::body::to_bytes(body, LONGEST_REQUEST).await.map_err(too_long)?)?;
            limits.run(effort, move |allowance| answer(question, allowance)).await
        };
        answering.await.map_or_else(refused, IntoResponse::into_response)
    })
}

fn refused(refusal: Refusal) -> Response {
    (StatusCode::UNPROCESSABLE_ENTITY, Json(refusal)).into_response()
}
