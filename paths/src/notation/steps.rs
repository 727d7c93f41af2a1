//! The reading with a row for each step: a cell, and perhaps its move number before or after it.

use super::check::Reading;
use super::line::Line;
use super::list::{self, Written};
use super::outcome::PathError;
use super::settings::Settings;
use super::table::{EMPTY, Row};
use super::tokens::Value;

/// Reads lines that hold one cell each.
pub(super) fn of_cells<'a>(lines: &[&'a Line], settings: &Settings) -> Option<Reading> {
    let step = |&line: &&'a Line| match &line.entries[..] {
        [entry] => Some((line.step?, Written { value: entry.value, text: line.spelling(entry), line: line.number })),
        _ => None,
    };
    in_order(lines.iter().map(step).collect::<Option<_>>()?, settings)
}

/// Reads rows of two or three numbers: a row and a column, or a move number and either those or a cell number.
pub(super) fn of_numbers(rows: &[Row], settings: &Settings) -> Option<Reading> {
    // Contest programs print the number of cells first.
    let rows = if rows.first()?.entries.len() == 1 { &rows[1..] } else { rows };
    let width = rows.first()?.entries.len();
    let whole = rows.iter().take_while(|row| row.entries.len() == width).count();
    let is_cut_off = whole + 1 == rows.len() && rows[whole].entries.len() < width;
    if whole < 2 || rows.iter().any(|row| row.entries.contains(&EMPTY)) || (whole < rows.len() && !is_cut_off) {
        return None;
    }
    let read = |step: Option<usize>, value: &dyn Fn(&[i64]) -> Value| {
        let cell = |(i, row): (i64, &Row)| {
            (step.map_or(i, |at| row.entries[at]), Written { value: value(&row.entries), text: "", line: row.line })
        };
        in_order((0..).zip(&rows[..whole]).map(cell).collect(), settings)
    };
    let readings = match width {
        2 => [read(None, &|row| Value::pair(row[0], row[1])), read(Some(0), &|row| Value::Number(row[1]))],
        3 => [read(Some(0), &|row| Value::pair(row[1], row[2])), read(Some(2), &|row| Value::pair(row[0], row[1]))],
        _ => return None,
    };
    let mut best = Reading::best(readings.into_iter().flatten())?;
    if is_cut_off {
        best.outcome = Err(PathError::new(format!("the path is cut off: line {} is too short", rows[whole].line)));
    }
    Some(best)
}

/// Reads the cells by their move numbers, if those are a run of numbers in any order.
pub(super) fn in_order(mut steps: Vec<(i64, Written)>, settings: &Settings) -> Option<Reading> {
    let is_sorted = steps.is_sorted_by(|a, b| a.0 < b.0);
    steps.sort_by_key(|step| step.0);
    if !is_sorted && steps.windows(2).any(|pair| pair[0].0.checked_add(1) != Some(pair[1].0)) {
        return None;
    }
    let written: Vec<Written> = steps.iter().map(|step| step.1).collect();
    let mut reading = list::read(&written, settings);
    let (first, last) = (steps.first()?.0, steps.last()?.0);
    if first > 1 && last - first + 1 == steps.len() as i64 {
        reading.outcome = Err(PathError::new(format!("the path is cut off: it starts at move {first}")));
    }
    Some(reading)
}
