//! One cell, as a number, a square or a pair.

use crate::{Cell, Cycle};
use std::hash::{Hash, Hasher};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Number(i64),
    /// The rank r is the row −r.
    Square(Cell),
    Pair(Cell),
}

/// As one word, which hashes more quickly than its fields would.
impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_i64(match *self {
            Self::Number(number) => number,
            Self::Square(cell) | Self::Pair(cell) => (i64::from(cell.row) << 32) ^ i64::from(cell.column),
        });
    }
}

impl Value {
    pub fn pair(row: i64, column: i64) -> Self {
        Self::Pair(Cell::new(coordinate(row), coordinate(column)))
    }

    pub fn number(self) -> Option<i64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }
}

/// A coordinate. One that is out of range stays so, but near enough for its steps to be taken.
pub(super) fn coordinate(value: i64) -> i32 {
    let limit = i64::from(Cycle::MAX_COORDINATE) + 1;
    value.clamp(-limit, limit) as i32
}

pub(super) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '‐'..='―' | '−' | '>' | '→' | '⇒' | '⟶' | '➔' | '=')
}

/// Whether `c` is drawn between or around the cells of a table.
pub(super) fn is_frame(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '|' | '&' | '─'..='╿' | '"' | '\'' | '“' | '”' | '‘' | '’')
}

pub(super) const OPENING: [char; 3] = ['(', '[', '{'];
pub(super) const CLOSING: [char; 3] = [')', ']', '}'];

pub(super) fn is_separator(c: char) -> bool {
    is_frame(c) || is_dash(c) || c == '/' || OPENING.contains(&c) || CLOSING.contains(&c)
}

/// Whether `word` stands for an empty cell of a grid.
pub(super) fn is_blank(word: &str) -> bool {
    word.chars().all(|c| matches!(c, '.' | '-' | '_' | '*' | '·' | '•' | '–' | '—' | '□'))
        || ["x", "xx", "null", "none", "nan", "na"].iter().any(|blank| word.eq_ignore_ascii_case(blank))
}

/// The whole number at the start of `text`, and its length in bytes.
pub(super) fn integer(text: &str) -> Option<(i64, usize)> {
    let digits_at = |start: usize| text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let sign = text.len() - text.strip_prefix(['-', '−']).unwrap_or(text).len();
    let mut end = sign + digits_at(sign);
    if end == sign {
        return None;
    }
    let add = |size: i64, digit: u8| size.saturating_mul(10).saturating_add((digit - b'0').into());
    let mut size = text[sign..end].bytes().fold(0, add);
    // Data frames write 13 as 13.0, and numpy as 1.300e+01.
    if text[end..].starts_with('.') && digits_at(end + 1) > 0 {
        end += 1 + digits_at(end + 1);
        if text[end..].starts_with("e+") {
            end += 2 + digits_at(end + 2);
        }
        size = text[sign..end].parse().ok().filter(|size: &f64| size.fract() == 0.0)? as i64;
    }
    Some((if sign > 0 { -size } else { size }, end))
}

/// What `read` finds, if it is all of `text`.
pub(super) fn whole<T>(text: &str, read: impl Fn(&str) -> Option<(T, usize)>) -> Option<T> {
    read(text).filter(|found| found.1 == text.len()).map(|found| found.0)
}

/// The pair at the start of `text`, in brackets or as `3,4`.
pub(super) fn pair(text: &str) -> Option<(Value, usize)> {
    let inside = text.strip_prefix(OPENING);
    let rest = inside.map_or(text, str::trim_start);
    let (row, length) = integer(rest)?;
    let rest = rest[length..].trim_start();
    let rest = rest.strip_prefix([',', ';']).or(inside.and(Some(rest)))?.trim_start();
    let (column, length) = integer(rest)?;
    let rest = if inside.is_some() { rest[length..].trim_start().strip_prefix(CLOSING)? } else { &rest[length..] };
    Some((Value::pair(row, column), text.len() - rest.len()))
}

/// The square at the start of `text`, after any sign of the piece.
pub(super) fn square(text: &str) -> Option<(Value, usize)> {
    let rest = text.strip_prefix(['♘', '♞']).unwrap_or(text);
    let letters = rest.bytes().take(6).take_while(u8::is_ascii_alphabetic).count();
    let file = match &rest.as_bytes()[..letters] {
        // S is for Springer.
        [b'N' | b'S', file @ ..] if file.len() == 1 => file,
        [b'N' | b'S', b'x', file @ ..] if file.len() == 1 => file,
        file @ ([_] | [_, _]) => file,
        // "Tour1" is a word.
        file @ [b'a'..=b'z', ..] => file,
        _ => return None,
    };
    let column =
        file.iter().fold(0, |place, letter| 26 * place + i64::from(letter.to_ascii_lowercase() - b'a') + 1) - 1;
    let digits = rest[letters..].bytes().take_while(u8::is_ascii_digit).count();
    let (rank, _) = integer(&rest[letters..letters + digits])?;
    Some((Value::Square(Cell::new(coordinate(-rank), coordinate(column))), text.len() - rest.len() + letters + digits))
}

/// The file, from 0, and the rank, from 1, of a chess square such as `e4`.
pub fn parse_square(text: &str) -> Option<(u32, u32)> {
    match whole(text.trim(), square)? {
        Value::Square(cell) if cell.row < 0 => Some((cell.column as u32, cell.row.unsigned_abs())),
        _ => None,
    }
}
