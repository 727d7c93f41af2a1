//! From cells as they were written to a checked cycle.

use super::PathError;
use crate::names::quoted;
use crate::{Cell, Cycle, CycleError, Leaper};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Number(i64),
    Square(Cell),
    Pair(Cell),
}

/// One cell, with its text for error messages.
#[derive(Debug, Clone, Copy)]
pub(super) struct Written<'a> {
    pub value: Value,
    pub text: &'a str,
}

/// A coordinate, kept out of range if it is, so that [`Cycle::new`] refuses it.
pub(super) fn coordinate(value: i64) -> i32 {
    value.clamp(-i64::from(i32::MAX), i32::MAX.into()) as i32
}

pub(super) fn to_cycle(mut written: &[Written], leaper: Leaper, width: Option<u32>) -> Result<Cycle, PathError> {
    if let [first, .., last] = written
        && first.value == last.value
    {
        written = &written[..written.len() - 1];
    }
    let kind = |cell: &Written| std::mem::discriminant(&cell.value);
    if let Some(other) = written.iter().find(|cell| kind(cell) != kind(&written[0])) {
        return Err(PathError(format!(
            "{} and {} are in different notations",
            quoted(written[0].text),
            quoted(other.text)
        )));
    }
    let (mut cells, mut numbers) = (Vec::new(), Vec::new());
    for cell in written {
        match cell.value {
            Value::Square(cell) | Value::Pair(cell) => cells.push(cell),
            Value::Number(number @ 1..=0x7fff_ffff) => numbers.push(number as u32),
            Value::Number(_) => {
                return Err(PathError(format!(
                    "{} is not a cell number: they run from 1 to {}",
                    quoted(cell.text),
                    i32::MAX
                )));
            }
        }
    }
    if numbers.is_empty() {
        return Cycle::new(cells, leaper).map_err(|error| explain(error, written, leaper, ""));
    }
    from_numbers(&numbers, written, leaper, width)
}

fn from_numbers(numbers: &[u32], written: &[Written], leaper: Leaper, width: Option<u32>) -> Result<Cycle, PathError> {
    let cells_at = |width: u32| numbers.iter().map(move |&number| Cell::from_number(number, width.max(1)));
    let read_at = |width: u32| Cycle::new(cells_at(width).collect(), leaper);
    let refuse = |error, width| explain(error, written, leaper, &format!(" on a board {width} wide"));
    let usual = width.unwrap_or(leaper.width(numbers.len()));
    let error = match read_at(usual) {
        Ok(cycle) => return Ok(cycle),
        Err(error) if width.is_some() || matches!(error, CycleError::TooShort | CycleError::TooLong) => {
            return Err(refuse(error, usual));
        }
        Err(error) => error,
    };
    let widths = plausible_widths(numbers, leaper);
    let mut fitting: Vec<(u32, Cycle)> =
        widths.iter().filter_map(|&width| Some((width, read_at(width).ok()?))).collect();
    if fitting.len() > 1 {
        let widths: Vec<String> = fitting.iter().map(|fit| fit.0.to_string()).collect();
        return Err(PathError(format!("the numbers fit boards {} wide; say which with --width", widths.join(" and "))));
    }
    if let Some((_, cycle)) = fitting.pop() {
        return Ok(cycle);
    }
    // The writer most likely meant the width at which the most steps are moves.
    let moves_at =
        |width: u32| cells_at(width).zip(cells_at(width).skip(1)).filter(|&(a, b)| leaper.is_move(b - a)).count();
    let likely = widths.into_iter().chain([usual]).max_by_key(|&width| moves_at(width)).unwrap_or(usual);
    Err(refuse(read_at(likely).err().unwrap_or(error), likely))
}

/// The widths at which one of the first steps between rows is a move.
fn plausible_widths(numbers: &[u32], leaper: Leaper) -> Vec<u32> {
    let steps = numbers.windows(2).map(|pair| i64::from(pair[0].abs_diff(pair[1])));
    let mut widths = Vec::new();
    for step in steps.filter(|&step| step != 1 || leaper != Leaper::WAZIR).take(3) {
        for down in leaper.moves().into_iter().filter(|step| step.row > 0) {
            let (across, rows) = (step - i64::from(down.column), i64::from(down.row));
            if across > 0 && across % rows == 0 {
                widths.push((across / rows) as u32);
            }
        }
    }
    widths.sort_unstable();
    widths.dedup();
    widths
}

fn explain(error: CycleError, written: &[Written], leaper: Leaper, board: &str) -> PathError {
    let name = |position: usize| crate::printable(written[position].text);
    let piece = if leaper == Leaper::KNIGHT { "knight's".into() } else { format!("({leaper})-leaper's") };
    PathError(match error {
        CycleError::NotAMove(i) => {
            format!("move {}, {} to {}, is not a {piece} move{board}", i + 1, name(i), name(i + 1))
        }
        CycleError::Repeats(first, again) => {
            format!("the cell {} repeats, at positions {} and {}", name(first), first + 1, again + 1)
        }
        CycleError::Open => {
            format!(
                "the path does not close: its last cell, {}, is not one move from its first, {}{board}",
                name(written.len() - 1),
                name(0)
            )
        }
        other => other.to_string(),
    })
}
