//! The questions of the view of puzzles.

use super::limits::{Allowance, Refusal};
use super::position::{Position, Stated};
use axum::Json;
use knightloop::{PuzzleSetter, TourError, solve};
use serde::Deserialize;
use serde_json::{Value, json};
use std::fmt::Display;

#[derive(Deserialize)]
pub(super) struct Setting {
    #[serde(flatten)]
    stated: Stated,
    seed: u64,
    /// Numbers are dropped until this many are left, or until each is needed.
    fewest: usize,
}

pub(super) fn puzzle(Setting { stated, seed, fewest }: Setting, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let position = stated.parse()?;
    let mut arguments = position.arguments("puzzle");
    arguments.push(format!("--seed {seed}"));
    arguments.extend((fewest > 0).then(|| format!("--clues {fewest}")));
    allowance.is_done_by(&arguments);
    let mut setter = PuzzleSetter::new(position.shape.clone(), position.leaper, position.open, seed);
    let puzzle = setter.set(fewest, &allowance.stop)?.puzzle;
    let clues: Vec<_> = puzzle.clues().iter().map(|&(cell, number)| (position.shape.square(cell), number)).collect();
    Ok(Json(json!({"clues": clues})))
}

pub(super) fn solution(stated: Stated, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    solved(&stated.parse()?, allowance)
}

/// A tour that has the position's numbers, or why there is none.
pub(super) fn solved(position: &Position, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let puzzle = match position.puzzle() {
        Ok(puzzle) => puzzle,
        Err(error) => return Ok(unsolvable(error)),
    };
    allowance.is_done_by(&[position.arguments("solve"), vec![format!("'{}'", puzzle.to_string().trim_end())]].concat());
    match solve(&puzzle, &allowance.stop) {
        Ok(solution) => {
            let tour = position.squares(solution.tour.cells());
            Ok(Json(json!({"tour": tour, "reason": "", "is_unique": solution.is_only})))
        }
        Err(TourError::None(reason)) => Ok(unsolvable(reason)),
        Err(error) => Err(error.into()),
    }
}

pub(super) fn unsolvable(reason: impl Display) -> Json<Value> {
    Json(json!({"tour": null, "reason": reason.to_string(), "is_unique": false}))
}
