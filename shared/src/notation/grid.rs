//! A path drawn as a table of move numbers.

use super::PathError;
use super::written::{Value, Written, to_cycle};
use crate::{Cell, Cycle, CycleError, Leaper};
use std::collections::BTreeMap;

/// The rows read so far.
#[derive(Default)]
pub(super) struct Grid {
    cells: BTreeMap<u32, Cell>,
    rows: i32,
    columns: usize,
    /// Whether an empty cell was marked as no list of cell numbers would.
    marks_empty_cells: bool,
    fault: Option<String>,
}

/// Whether `text` only draws a line between rows, as `+--+--+` and a Markdown fence do.
pub(super) fn is_rule(text: &str) -> bool {
    if let Some(language) = text.strip_prefix("```") {
        return language.chars().all(char::is_alphabetic);
    }
    text.chars().all(|c| matches!(c, '-' | '+' | '=' | '|' | ':' | ' ' | '─'..='╿'))
        && (text.contains("--") || text.contains(['─', '=', '═']))
}

/// The numbers of one row, with 0 for an empty cell, if `text` can be a row.
pub(super) fn row(text: &str) -> Option<Vec<u32>> {
    let entry = |field: &str| match field.trim().trim_matches('"') {
        field if field.chars().all(|c| matches!(c, '.' | '-' | '_' | '*' | '·' | '–')) => Some(0),
        field => field.strip_suffix(".0").unwrap_or(field).parse().ok().filter(|_| !field.starts_with('+')),
    };
    let trimmed = text.trim_matches(' ');
    let fields: Option<Vec<u32>> = match [',', ';', '\t', '|', '│'].into_iter().find(|&mark| trimmed.contains(mark)) {
        Some(bar @ ('|' | '│')) => {
            let inner = trimmed.strip_prefix(bar).and_then(|rest| rest.strip_suffix(bar));
            inner.unwrap_or(trimmed).split(bar).map(entry).collect()
        }
        Some(mark) => trimmed.split(mark).map(entry).collect(),
        None => None,
    };
    fields.or_else(|| trimmed.split_whitespace().map(entry).collect()).filter(|row| row.len() > 1)
}

impl Grid {
    pub fn push(&mut self, row: &[u32]) {
        if self.rows > 0 && row.len() != self.columns {
            self.fail(format!(
                "row {} of the grid has {} cells, and the first has {}",
                self.rows + 1,
                row.len(),
                self.columns
            ));
        }
        if self.rows == 0 {
            self.columns = row.len();
        }
        if self.rows as usize > 8 * Cycle::MAX_LENGTH {
            return self.fail("the grid has too many rows".into());
        }
        // A spreadsheet pads a short list of cell numbers too, but only at its end.
        let unpadded = &row[..row.iter().rposition(|&number| number > 0).unwrap_or(0)];
        self.marks_empty_cells |= unpadded.iter().filter(|&&number| number == 0).count() * 3 > row.len();
        for (column, &number) in (0..).zip(row).filter(|entry| *entry.1 > 0) {
            if self.cells.len() == Cycle::MAX_LENGTH {
                return self.fail(CycleError::TooLong.to_string());
            }
            if self.cells.insert(number, Cell::new(self.rows, column)).is_some() {
                self.fail(format!("the grid holds {number} twice"));
            }
        }
        self.rows += 1;
    }

    pub fn fail(&mut self, fault: String) {
        self.fault.get_or_insert(fault);
    }

    /// Whether the rows so far can still become a grid.
    pub fn is_possible(&self) -> bool {
        self.fault.is_none()
    }

    /// Whether the writer plainly meant a grid, right or wrong.
    pub fn is_meant(&self) -> bool {
        self.rows > 1 && self.marks_empty_cells
    }

    /// Whether the rows are equally long and hold 1 to k once each.
    pub fn is_complete(&self) -> bool {
        self.is_possible() && self.rows > 1 && self.missing().is_none()
    }

    fn missing(&self) -> Option<u32> {
        (1..).zip(self.cells.keys()).find(|(expected, number)| expected != *number).map(|gap| gap.0)
    }

    pub fn to_cycle(&self, leaper: Leaper) -> Result<Cycle, PathError> {
        if let Some(fault) =
            self.fault.clone().or_else(|| self.missing().map(|number| format!("the grid lacks {number}")))
        {
            return Err(PathError(fault));
        }
        let names: Vec<String> = self.cells.keys().map(u32::to_string).collect();
        let written = self.cells.values().zip(&names).map(|(&cell, text)| Written { value: Value::Pair(cell), text });
        to_cycle(&written.collect::<Vec<_>>(), leaper, None)
    }
}
