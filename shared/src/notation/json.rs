//! Paths in JSON: an array of cells, an object that holds one, or an array of either.

use super::PathError;
use super::grid::Grid;
use super::tokens::square;
use super::written::{Value, Written, coordinate, to_cycle};
use crate::names::quoted;
use crate::{Cell, Cycle, CycleError, Leaper};
use serde_json::Value as Json;

pub(super) fn paths(json: &Json, leaper: Leaper, width: Option<u32>, found: &mut dyn FnMut(Result<Cycle, PathError>)) {
    match json {
        Json::Object(fields) => {
            let width = fields.get("width").and_then(Json::as_u64).and_then(|width| width.try_into().ok()).or(width);
            match ["cells", "path", "canonical", "paths", "moves", "tour", "grid"]
                .iter()
                .find_map(|&key| fields.get(key))
            {
                Some(inner) => paths(inner, leaper, width, found),
                None => found(Err(PathError("the object has no \"cells\", \"path\" or \"canonical\"".into()))),
            }
        }
        Json::Array(items) if items.first().is_none_or(|first| cell(first).is_some()) => {
            found(path(items, leaper, width))
        }
        Json::Array(items) => match grid(items) {
            Some(grid) => found(grid.to_cycle(leaper)),
            None => items.iter().for_each(|item| paths(item, leaper, width, found)),
        },
        Json::String(text) => {
            found(super::tokens::Line::scan(text.trim()).cells().and_then(|cells| to_cycle(cells, leaper, width)))
        }
        other => found(Err(PathError(format!("{} is not a path", quoted(&other.to_string()))))),
    }
}

fn path(items: &[Json], leaper: Leaper, width: Option<u32>) -> Result<Cycle, PathError> {
    if items.len() > Cycle::MAX_LENGTH + 1 {
        return Err(PathError(CycleError::TooLong.to_string()));
    }
    let names: Vec<String> =
        items.iter().map(|item| item.as_str().map_or_else(|| item.to_string(), String::from)).collect();
    let written = items.iter().zip(&names).map(|(item, text)| match cell(item) {
        Some(value) => Ok(Written { value, text }),
        None => Err(PathError(format!("{} is not a cell", quoted(text)))),
    });
    to_cycle(&written.collect::<Result<Vec<_>, _>>()?, leaper, width)
}

fn cell(json: &Json) -> Option<Value> {
    let pair = |row: &Json, column: &Json| {
        Some(Value::Pair(Cell::new(coordinate(row.as_i64()?), coordinate(column.as_i64()?))))
    };
    match json {
        Json::Number(number) => number.as_i64().map(Value::Number),
        Json::String(text) => {
            let named = square(text).filter(|found| found.1 == text.len()).map(|found| found.0);
            named.or_else(|| text.parse().ok().map(Value::Number))
        }
        Json::Array(parts) if parts.len() == 2 => pair(&parts[0], &parts[1]),
        Json::Object(fields) => {
            let field = |keys: &[&str]| keys.iter().find_map(|&key| fields.get(key));
            pair(field(&["row", "y"])?, field(&["column", "col", "x"])?)
        }
        _ => None,
    }
}

fn grid(rows: &[Json]) -> Option<Grid> {
    let mut grid = Grid::default();
    for row in rows {
        let entry = |json: &Json| if json.is_null() { Some(0) } else { json.as_u64()?.try_into().ok() };
        grid.push(&row.as_array()?.iter().map(entry).collect::<Option<Vec<u32>>>()?);
    }
    (grid.is_complete() || grid.is_meant()).then_some(grid)
}
