//! Finds the cells in one line of text.

use super::PathError;
use super::written::{Value, Written, coordinate};
use crate::names::quoted;
use crate::{Cell, Cycle, CycleError};

/// What a line holds.
pub(super) struct Line<'a> {
    cells: Vec<Written<'a>>,
    /// The first text that is neither a cell nor a separator.
    stray: Option<&'a str>,
    /// The most cells in a row, with nothing stray between them.
    longest_run: usize,
    cut_off: bool,
    /// How many cells came before a bracket closed round a whole path.
    enclosed: Option<usize>,
}

impl<'a> Line<'a> {
    pub fn scan(text: &'a str) -> Self {
        let text = without_label(text);
        let mut line =
            Line { cells: Vec::new(), stray: None, longest_run: 0, cut_off: is_cut_off(text), enclosed: None };
        let (mut rest, mut run, mut after_cell) = (text, 0, false);
        let mut opened_at = 0;
        let bare_pairs = has_bare_pairs(text);
        while let Some(c) = rest.chars().next().filter(|_| line.cells.len() <= Cycle::MAX_LENGTH + 1) {
            let found = if bare_pairs { pair(rest, false) } else { cell(rest, after_cell) };
            let length = match found {
                Some((value, length)) => {
                    // "1. Ne4 2. Nf2" numbers its moves.
                    let numbers_a_move = matches!(value, Value::Number(_))
                        && rest[length..]
                            .strip_prefix(['.', ')'])
                            .is_some_and(|next| square(next.trim_start()).is_some());
                    if numbers_a_move {
                        rest = &rest[length + 1..];
                        continue;
                    }
                    line.cells.push(Written { value, text: &rest[..length] });
                    run += 1;
                    line.longest_run = line.longest_run.max(run);
                    length
                }
                None if is_separator(c) || (c == '.' && rest.len() == 1) => {
                    match c {
                        '(' | '[' | '{' => opened_at = line.cells.len(),
                        ')' | ']' | '}' if line.cells.len() >= opened_at + 4 => {
                            _ = line.enclosed.get_or_insert(line.cells.len())
                        }
                        _ => {}
                    }
                    c.len_utf8()
                }
                None => {
                    let length = rest.find(is_separator).unwrap_or(rest.len());
                    line.stray.get_or_insert(&rest[..length]);
                    run = 0;
                    length
                }
            };
            after_cell = found.is_some();
            rest = &rest[length..];
        }
        line
    }

    /// Whether it holds a run of cells. A title may mention a number or two, or a date.
    pub fn holds_a_path(&self) -> bool {
        match self.stray {
            Some(_) => {
                self.longest_run >= 4 || (self.longest_run == 3 && !matches!(self.cells[0].value, Value::Number(_)))
            }
            None => !self.cells.is_empty(),
        }
    }

    pub fn cells(&self) -> Result<&[Written<'a>], PathError> {
        if self.cells.len() > Cycle::MAX_LENGTH + 1 {
            return Err(PathError(CycleError::TooLong.to_string()));
        }
        match self.stray {
            Some(stray) => Err(PathError(format!("{} is not a cell", quoted(stray)))),
            None if self.cut_off => {
                Err(PathError("the path is cut off: it ends in a separator or an unclosed bracket".into()))
            }
            None if self.enclosed.is_some_and(|count| count < self.cells.len()) => {
                Err(PathError("cells follow the path's closing bracket; write one path a line, or valid JSON".into()))
            }
            None => Ok(&self.cells),
        }
    }
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '‐'..='―' | '−' | '>' | '→' | '⇒' | '⟶' | '➔' | '=')
}

fn is_separator(c: char) -> bool {
    c.is_whitespace()
        || is_dash(c)
        || matches!(c, ',' | ';' | '|' | '/' | '(' | ')' | '[' | ']' | '{' | '}' | '"' | '\'' | '“' | '”' | '‘' | '’')
}

/// A truncated line must not pass as a shorter path.
fn is_cut_off(text: &str) -> bool {
    let count = |marks: &[char]| text.matches(marks).count();
    // Spreadsheets pad short rows with several commas, and lists put one after a closed bracket.
    let dangling = text.strip_suffix(',').is_some_and(|rest| !rest.ends_with([',', ']', '"']));
    dangling || text.ends_with(is_dash) || count(&['(', '[', '{']) > count(&[')', ']', '}']) || count(&['"']) % 2 == 1
}

/// Drops a label, as in "Tour 1: a1 b3 …".
fn without_label(text: &str) -> &str {
    match text.split_once(':') {
        Some((label, path)) if label.len() <= 80 && Line::scan(label).longest_run <= 1 => path.trim_start(),
        _ => text,
    }
}

/// Whether the line is like "0,0 1,2 3,3 2,1".
fn has_bare_pairs(text: &str) -> bool {
    let mut items = text.split([' ', '\t', ';']).filter(|item| !item.is_empty());
    items.clone().nth(1).is_some() && items.all(|item| pair(item, false).is_some_and(|found| found.1 == item.len()))
}

/// The cell at the start of `text`, and its length in bytes.
fn cell(text: &str, after_cell: bool) -> Option<(Value, usize)> {
    if text.starts_with(['(', '[', '{']) {
        return pair(text, true);
    }
    // The dash of "2-13" separates; that of "2 -13" is a sign.
    if after_cell && text.starts_with(is_dash) {
        return None;
    }
    let found = integer(text).map(|(number, length)| (Value::Number(number), length)).or_else(|| square(text));
    found.filter(|&(_, length)| !text[length..].starts_with(char::is_alphanumeric))
}

fn integer(text: &str) -> Option<(i64, usize)> {
    let digits = text.strip_prefix(['-', '−']).unwrap_or(text);
    let count = digits.bytes().take_while(u8::is_ascii_digit).count();
    let size = digits
        .bytes()
        .take(count)
        .fold(0i64, |size, digit| size.saturating_mul(10).saturating_add((digit - b'0').into()));
    let sign = text.len() - digits.len();
    // Data frames write whole numbers as 13.0.
    let is_padded =
        digits[count..].strip_prefix(".0").is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
    (count > 0).then_some((if sign > 0 { -size } else { size }, sign + count + 2 * usize::from(is_padded)))
}

fn pair(text: &str, bracketed: bool) -> Option<(Value, usize)> {
    let rest = if bracketed { text[1..].trim_start() } else { text };
    let (row, length) = integer(rest)?;
    let rest = rest[length..].trim_start();
    let rest = rest.strip_prefix([',', ';']).or(bracketed.then_some(rest))?.trim_start();
    let (column, length) = integer(rest)?;
    let rest = if bracketed { rest[length..].trim_start().strip_prefix([')', ']', '}'])? } else { &rest[length..] };
    Some((Value::Pair(Cell::new(coordinate(row), coordinate(column))), text.len() - rest.len()))
}

pub(super) fn square(text: &str) -> Option<(Value, usize)> {
    let rest = text.strip_prefix(['♘', '♞']).unwrap_or(text);
    let letters = rest.bytes().take(4).take_while(u8::is_ascii_alphabetic).count();
    let place = |letter: &u8| i32::from(letter.to_ascii_lowercase() - b'a');
    // Boards end at file "iv", so an N or S (Springer) before a letter names the piece.
    let column = match &rest.as_bytes()[..letters] {
        [file] | [b'N' | b'n' | b'S', file] | [b'N' | b'S', b'x', file] => place(file),
        [round, file] if place(round) < 9 => 26 * (place(round) + 1) + place(file),
        _ => return None,
    };
    let (rank, length) =
        integer(&rest[letters..]).filter(|_| rest[letters..].starts_with(|c: char| c.is_ascii_digit()))?;
    Some((Value::Square(Cell::new(coordinate(-rank), column)), text.len() - rest.len() + letters + length))
}
