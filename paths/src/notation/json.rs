//! Paths in JSON: an array of cells, a grid, an object that holds one, or an array of any of those.
//!
//! Values stay unparsed until they are needed, so that memory follows the length of the text.

use super::check::Reading;
use super::line::Line;
use super::list::{self, Written};
use super::outcome::{Found, Outcome, PathError};
use super::settings::{Input, Settings};
use super::table::{EMPTY, Row, Table};
use super::tokens::{Value, integer, pair, square, whole};
use super::{grid, steps};
use crate::Path;
use crate::names::quoted;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// The keys that hold a path, the likeliest first.
const KEYS: &str = "cells path canonical paths moves tour grid tours squares steps route solution solutions board";
/// Each level parses its text again, so paths are sought no deeper.
const DEEPEST: usize = 8;
/// After this many wrong items in a row, a document is taken to hold something else.
const MOST_ERRORS: usize = 20;

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// Adds the paths of a document that starts on `line`.
pub(super) fn paths(json: &RawValue, line: u64, settings: &Settings, found: &mut Vec<Found>) {
    let mut errors = 0;
    let mut take = |placed: Outcome| {
        errors = if placed.is_ok() { 0 } else { errors + 1 };
        let skipped = || format!("the rest of the JSON is skipped, after {MOST_ERRORS} wrong items in a row");
        found.push(if errors <= MOST_ERRORS { Found { line, placed } } else { Found::error(line, skipped()) });
        errors <= MOST_ERRORS
    };
    search(json, 0, settings, &mut take);
}

/// A line of JSON that is only one step of a path, as in `{"step":1,"row":0,"col":0}`.
pub(super) fn step(json: &RawValue) -> Option<Line> {
    let fields = Some(json).filter(|json| !json.get().contains('[')).and_then(object)?;
    let cell = cell_of(&fields).filter(|cell| matches!(cell, Value::Pair(_)))?;
    Some(Line::of_one(cell, number(&fields, &["step", "move"])))
}

/// Passes each path to `take`, for as long as that returns true.
fn search(json: &RawValue, depth: usize, settings: &Settings, take: &mut dyn FnMut(Outcome) -> bool) -> bool {
    let not_a_path = || Err(PathError::new(format!("{} is not a path", quoted(json.get()))));
    if depth > DEEPEST {
        return take(not_a_path());
    }
    if let Some(fields) = object(json) {
        let width = number(&fields, &["width"]).and_then(|width| width.try_into().ok()).or(settings.width);
        let named =
            KEYS.split(' ').filter_map(|key| fields.get(key)).find(|inner| inner.get().starts_with(['[', '{', '"']));
        let mut nested = fields.values().filter(|inner| inner.get().starts_with(['[', '{']));
        return match named.or(nested.next().filter(|_| nested.next().is_none())) {
            Some(inner) => search(inner, depth + 1, &Settings { width, ..*settings }, take),
            None => take(Err(PathError::new("the object has no \"cells\", \"path\" or \"canonical\""))),
        };
    }
    if json.get().starts_with('"') {
        let text: String = serde_json::from_str(json.get()).unwrap_or_default();
        return take(list::of_lines(&[Line::scan(&text)], settings).outcome);
    }
    let Some(items) = array(json) else { return take(not_a_path()) };
    if items.first().is_none_or(|first| cell(first).is_some()) {
        return take(path(&items, settings));
    }
    let has_pairs = || items.get(1).is_some_and(|second| matches!(cell(second), Some(Value::Pair(_))));
    match table(&items, settings) {
        Some(reading) => take(reading.outcome),
        // Only the first of the pairs is spoilt.
        None if items[0].get().len() < 20 && has_pairs() => take(path(&items, settings)),
        None => items.iter().all(|item| search(item, depth + 1, settings, take)),
    }
}

fn path(items: &[&RawValue], settings: &Settings) -> Outcome {
    let mut written = Vec::with_capacity(items.len().min(Path::MAX_LENGTH + 2));
    for item in items.iter().take(Path::MAX_LENGTH + 2) {
        let text = item.get().trim_matches('"');
        let value = cell(item).ok_or_else(|| PathError::new(format!("{} is not a cell", quoted(text))))?;
        let is_spread = text.contains('\n') && matches!(value, Value::Pair(_));
        written.push(Written { value, text: if is_spread { "" } else { text }, line: 0 });
    }
    list::read(&written, settings).outcome
}

fn array(json: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(json.get()).ok()
}

fn object(json: &RawValue) -> Option<Object<'_>> {
    json.get().starts_with('{').then(|| serde_json::from_str(json.get()).ok()).flatten()
}

fn number(fields: &Object, keys: &[&str]) -> Option<i64> {
    whole(keys.iter().find_map(|&key| fields.get(key))?.get(), integer)
}

fn cell(json: &RawValue) -> Option<Value> {
    let text = json.get().trim_matches('"');
    let found = whole(text, integer).map(Value::Number).or_else(|| whole(text, square)).or_else(|| whole(text, pair));
    found.or_else(|| cell_of(&object(json)?))
}

fn cell_of(fields: &Object) -> Option<Value> {
    let pair = number(fields, &["row", "y", "r"]).zip(number(fields, &["column", "col", "x", "c"]));
    pair.map(|(row, column)| Value::pair(row, column))
        .or_else(|| whole(fields.get("square")?.get().trim_matches('"'), square))
}

/// Arrays of numbers as a grid or as a row for each step, unless they are rather a path each.
fn table(items: &[&RawValue], settings: &Settings) -> Option<Reading> {
    let mut table = Table::default();
    for item in Some(items).filter(|items| items.len() <= Path::MAX_LENGTH + 1)? {
        let was_sound = table.flaw.is_none();
        let entries = table.entries(array(item)?.iter().map(|field| field.get().trim_matches('"')), 0);
        if was_sound && table.flaw.is_some() && entries.iter().all(|&entry| entry == EMPTY) {
            return None;
        }
        table.rows.push(Row { line: 0, entries });
    }
    let readings = grid::of_table(&table, settings).into_iter().chain(steps::of_numbers(&table.rows, settings));
    let is_path = |item: &&RawValue| array(item).is_some_and(|cells| path(&cells, settings).is_ok());
    Reading::best(readings).filter(|reading| {
        reading.outcome.is_ok()
            || settings.input == Input::Grid
            || ((reading.is_near() || reading.is_plain) && !items.iter().all(is_path))
    })
}
