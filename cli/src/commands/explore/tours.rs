//! The questions of the view of tours.

use super::limits::{Allowance, Refusal};
use super::position::{Position, Stated};
use super::puzzles;
use axum::Json;
use knightloop::{Column, Cycle, Equivalence, MoveOrder, Query, Step};
use serde::Deserialize;
use serde_json::{Value, json};

/// At the page's highest speed, these take two minutes to watch.
const MOST_STEPS: usize = 50_000;

pub(super) fn position(stated: Stated, _: &Allowance) -> Result<Json<Value>, Refusal> {
    let position = stated.parse()?;
    let (legal, fault) = position.fault().unzip();
    let path = &position.path[..legal.unwrap_or(position.path.len())];
    let moves = position.request().next_moves(path);
    let moves: Vec<Value> =
        moves.iter().map(|&(cell, ways)| json!({"square": position.shape.square(cell), "ways": ways})).collect();
    let closes = Cycle::new(path.to_vec(), position.leaper).is_ok();
    let is_tour = position.request().steps(path, MoveOrder::Reading).next() == Some(Step::Tour);
    Ok(Json(json!({"legal": path.len(), "fault": fault, "moves": moves, "closes": closes, "is_tour": is_tour})))
}

#[derive(Deserialize)]
pub(super) struct Watching {
    #[serde(flatten)]
    stated: Stated,
    method: Method,
}

#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
enum Method {
    Warnsdorff,
    Backtrack,
}

pub(super) fn trace(Watching { stated, method }: Watching, _: &Allowance) -> Result<Json<Value>, Refusal> {
    let position = stated.parse()?.legal()?;
    let request = position.request();
    let corner = position.shape.cells().find(|&cell| Some(cell) != position.end).filter(|_| position.path.is_empty());
    let start: Vec<_> = position.path.iter().copied().chain(corner).collect();
    let order = if method == Method::Warnsdorff { MoveOrder::Warnsdorff } else { MoveOrder::Reading };
    let mut search = corner.map(Step::Forward).into_iter().chain(request.steps(&start, order));
    let mut steps = Vec::new();
    let ending = loop {
        match search.next() {
            Some(Step::Tour) => break "tour",
            Some(Step::Back) if method == Method::Warnsdorff => break "stuck",
            None => break "stuck",
            Some(_) if steps.len() == MOST_STEPS => break "cut",
            Some(Step::Forward(cell)) => steps.push(Some(position.shape.square(cell))),
            Some(Step::Back) => steps.push(None),
        }
    };
    Ok(Json(json!({"steps": steps, "ending": ending})))
}

pub(super) fn completion(stated: Stated, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let position = stated.parse()?.legal()?;
    let is_early = |end: &_| position.path.iter().take(position.shape.area() as usize - 1).any(|cell| cell == end);
    match position.end.filter(is_early).map(|end| position.shape.square(end)) {
        Some(end) => Ok(puzzles::unsolvable(format!("it must end on {end}, and has been there too early"))),
        None => puzzles::solved(&position, allowance),
    }
}

pub(super) fn count(stated: Stated, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let position = stated.parse()?.legal()?;
    let query = query(&position)?;
    let mut arguments = position.arguments("count");
    arguments.extend(query.from.iter().map(|square| format!("--from {square}")));
    arguments.extend(query.to.iter().map(|square| format!("--to {square}")));
    arguments.extend(query.through.iter().map(|squares| format!("--through '{squares}'")));
    arguments.push(format!("--equivalence none --only {}", if position.open { "paths" } else { "cycles" }));
    allowance.is_done_by(&arguments);
    Ok(Json(json!({"count": allowance.count(query, Column::Cycles)?})))
}

/// The tours that begin with the position's path, and have its end.
fn query(position: &Position) -> Result<Query, Refusal> {
    let start = position.path.first().copied().filter(|_| position.open);
    let mut ends = position.squares(start.into_iter().chain(position.end)).into_iter();
    let mut query = Query::default();
    // A whole board has quicker methods than a shape.
    match position.shape.holes() {
        [] => query.board = Some(position.shape.board().to_string().parse()?),
        _ => query.shape = Some(position.shape.clone()),
    }
    query.leaper = Some(position.leaper);
    query.open = position.open;
    query.from = ends.next();
    query.to = ends.next();
    query.through.extend((position.path.len() > 1).then(|| position.squares(position.path.clone()).join(" ")));
    query.equivalence = Some(Equivalence::None);
    Ok(query)
}
