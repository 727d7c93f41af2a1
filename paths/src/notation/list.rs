//! The reading as a list: the cells in the order of the path, on one line or wrapped.

use super::check::{self, Names, Reading, check};
use super::grid;
use super::line::{Entry, KNIGHT_FILES, Line};
use super::numbers::{self, FEWEST_UNUSUAL, LARGEST};
use super::outcome::{Frame, PathError};
use super::settings::Settings;
use super::tokens::Value;
use crate::names::quoted;
use crate::{Cell, CycleError, Path, printable};
use foldhash::HashSet;

/// One cell, with its text and its line for error messages.
#[derive(Debug, Clone, Copy)]
pub(super) struct Written<'a> {
    pub value: Value,
    /// Empty if a table spells it in several fields.
    pub text: &'a str,
    pub line: u64,
}

impl Written<'_> {
    fn name(&self) -> String {
        match self.value {
            Value::Pair(cell) if self.text.is_empty() => format!("({},{})", cell.row, cell.column),
            Value::Number(number) if self.text.is_empty() => number.to_string(),
            _ => printable(&self.text.chars().take(40).collect::<String>()),
        }
    }
}

/// Reads lines as one list. Those without cells count for their brackets.
pub(super) fn of_lines(lines: &[Line], settings: &Settings) -> Reading {
    let mut written: Vec<Written> = Vec::with_capacity(lines.iter().map(|line| line.entries.len()).sum());
    for line in lines {
        let cell = |entry: &Entry| Written { value: entry.value, text: line.spelling(entry), line: line.number };
        written.extend(line.entries.iter().map(cell));
    }
    drop_echoes(&mut written);
    let mut reading = read(&written, settings);
    if let Some(flaw) = flaw(lines).filter(|_| written.len() <= Path::MAX_LENGTH + 1) {
        reading.outcome = Err(PathError::new(flaw));
    }
    reading
}

/// What keeps lines from being one whole list, whatever their moves.
fn flaw(lines: &[Line]) -> Option<String> {
    let last = lines.iter().rposition(|line| !line.entries.is_empty()).unwrap_or(0);
    let first = lines.iter().position(|line| !line.entries.is_empty()).unwrap_or(0);
    let place = |line: &Line| if first < last { check::on_lines(line.number, line.number) } else { String::new() };
    let is_omission = |line: &Line| matches!(line.text.trim(), "..." | "…");
    for line in lines[first..].iter().filter(|line| !line.entries.is_empty() || line.blanks == 0 || is_omission(line)) {
        if let Some(stray) = line.stray.clone() {
            return Some(format!("{} is not a cell{}", quoted(&line.text[stray]), place(line)));
        }
    }
    let is_closed = lines[last..].iter().any(|line| line.closes);
    let depth: i64 = lines.iter().map(|line| line.depth).sum();
    // One line alone must balance; among others, it may be an item of a list of lists.
    let is_unclosed =
        depth > 0 && (!is_closed || (lines[last].depth > 0 && !lines[last].text.trim_end().ends_with(',')));
    if is_unclosed || (!is_closed && lines[last].dangles) {
        let cause = "the path is cut off: it ends in a separator or an unclosed bracket";
        return Some(format!("{cause}{}", place(&lines[last])));
    }
    (lines[first..last].iter().any(|line| line.closes) || lines.iter().any(|line| line.closes_early))
        .then(|| "cells follow the path's closing bracket; write one path a line, or valid JSON".into())
}

/// Keeps one of each cell that is written twice by design: in moves from and to, or at every line break.
fn drop_echoes(written: &mut Vec<Written>) {
    let echoes = |pair: &[Written]| pair[0].value == pair[1].value;
    // A slip spoils an echo or two, and must not turn the moves into paths of their own.
    let echoed = written.get(1..).unwrap_or_default().chunks_exact(2).filter(|pair| echoes(pair)).count();
    let as_moves = echoed > 0 && written.len().is_multiple_of(2) && 4 * echoed >= 3 * (written.len() / 2 - 1);
    let breaks = || written.windows(2).filter(|pair| pair[0].line != pair[1].line);
    if as_moves {
        written.dedup_by_key(|cell| cell.value);
    } else if breaks().nth(1).is_some() && breaks().all(echoes) {
        written.dedup_by(|cell, before| cell.line != before.line && cell.value == before.value);
    }
}

/// Reads cells in their order. The first may stand again at the end.
pub(super) fn read(all: &[Written], settings: &Settings) -> Reading {
    let returns = all.len() > 2 && all[0].value == all[all.len() - 1].value;
    let written = &all[..all.len() - usize::from(returns)];
    let (cells, frame, width) = match cells(written, returns, settings) {
        Ok(found) => found,
        Err(error) => return otherwise(all, settings, Reading::new(Err(error), 0.0)),
    };
    let is_move = |i: &usize| settings.leaper.is_move(cells[*i] - cells[i - 1]);
    let moves = (1..cells.len()).filter(is_move).count();
    let joins = (1..cells.len()).filter(|&i| written[i].line != written[i - 1].line).filter(is_move).count();
    let has_lines = all.first().map(|cell| cell.line) != all.last().map(|cell| cell.line);
    let names = Names { cell: &|i| (all[i].name(), if has_lines { all[i].line } else { 0 }), width };
    let outcome = check(cells, returns, frame, &names, settings);
    let repeats = || written.len() - written.iter().map(|cell| cell.value).collect::<HashSet<_>>().len();
    let fit = if outcome.is_ok() { 1.0 } else { check::fit(moves, repeats(), written.len()) };
    otherwise(all, settings, Reading { joins, ..Reading::new(outcome, fit) })
}

/// Numbers that are no cell numbers may be rows and columns in turn, or a grid without its line breaks.
fn otherwise(all: &[Written], settings: &Settings, reading: Reading) -> Reading {
    let may_be = all.len() >= FEWEST_UNUSUAL && !reading.is_near();
    let numbers = may_be.then(|| all.iter().map(|cell| cell.value.number()).collect::<Option<Vec<i64>>>());
    let Some(numbers) = numbers.flatten() else { return reading };
    let as_pairs = || {
        let pair =
            |(pair, at): (&[i64], &Written)| Written { value: Value::pair(pair[0], pair[1]), text: "", line: at.line };
        let pairs: Vec<Written> = numbers.chunks_exact(2).zip(all.iter().step_by(2)).map(pair).collect();
        Some(read(&pairs, settings)).filter(|list| numbers.len().is_multiple_of(2) && list.fit >= 0.8)
    };
    let on_one_line = all[0].line == all[all.len() - 1].line;
    let as_grid = || grid::of_run(&numbers, all[0].line, settings).filter(|grid| on_one_line || grid.outcome.is_ok());
    as_pairs().or_else(as_grid).unwrap_or(reading)
}

/// The cells, what they tell about the board, and the width at which numbers were read.
fn cells(all: &[Written], returns: bool, settings: &Settings) -> Result<(Vec<Cell>, Frame, Option<u32>), PathError> {
    let Some(first) = all.first() else { return Ok((Vec::new(), Frame::Unknown, None)) };
    if all.len() > Path::MAX_LENGTH {
        return Err(PathError::new(CycleError::TooLong));
    }
    if let Some(other) = all.iter().find(|cell| !cell.value.is_like(first.value)) {
        let (first, other) = (quoted(&first.name()), quoted(&other.name()));
        return Err(PathError::new(format!("{first} and {other} are in different notations")));
    }
    let (mut cells, mut numbers) = (Vec::with_capacity(all.len()), Vec::with_capacity(all.len()));
    for cell in all {
        match cell.value {
            Value::Square(cell) | Value::Pair(cell) => cells.push(cell),
            Value::Number(number @ 0..=LARGEST) => numbers.push(number),
            Value::Number(_) => {
                let cell = quoted(&cell.name());
                return Err(PathError::new(format!("{cell} is not a cell number: they run from 0 or 1 to {LARGEST}")));
            }
        }
    }
    match first.value {
        Value::Pair(_) => Ok((cells, Frame::Unknown, None)),
        Value::Square(_) => {
            if cells.iter().all(|cell| cell.column < 26 || KNIGHT_FILES.contains(&cell.column)) {
                cells.iter_mut().for_each(|cell| cell.column %= 26);
            }
            Ok((cells, Frame::Squares, None))
        }
        Value::Number(_) => {
            let numbering = numbers::numbering(&numbers, returns, settings)?;
            cells.extend(numbers.iter().map(|&number| numbering.cell(number)));
            Ok((cells, Frame::Unknown, numbering.width()))
        }
    }
}
