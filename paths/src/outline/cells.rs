//! Cells of a known board. Unlike a path, which may be slid or turned to fit, each is exactly where its text says.

use super::error::ShapeError;
use crate::notation::{Style, parse_square, write_cell};
use crate::{Board, Cell, Shape};

impl Shape {
    /// The board without the cells in `list`: chess squares or `(row,column)` pairs, with commas or spaces between.
    pub fn without(board: Board, list: &str) -> Result<Self, ShapeError> {
        let holes: Result<Vec<Cell>, _> = words(list).map(|word| on_board(board, "without", word)).collect();
        Some(Self::new(board, holes?)).filter(|shape| shape.area() > 0).ok_or(ShapeError::NoCells { option: "without" })
    }

    /// One of its cells: a chess square, with a1 at the bottom left, or `ROW,COLUMN` from 0 at the top left.
    /// An error names `option`.
    pub fn parse_cell(&self, option: &'static str, text: &str) -> Result<Cell, ShapeError> {
        let cell = on_board(self.board(), option, text)?;
        if self.contains(cell) { Ok(cell) } else { Err(ShapeError::InHole { option, text: text.into() }) }
    }

    /// The chess square of a cell of its board.
    pub fn square(&self, cell: Cell) -> String {
        write_cell(cell, Style::Algebraic(self.board().rows()))
    }
}

pub(super) fn on_board(board: Board, option: &'static str, text: &str) -> Result<Cell, ShapeError> {
    let (row, column) =
        row_and_column(text.trim(), board.rows()).ok_or_else(|| ShapeError::NotACell { option, text: text.into() })?;
    let cell = row.try_into().ok().zip(column.try_into().ok()).map(|(row, column)| Cell::new(row, column));
    cell.filter(|&cell| board.contains(cell)).ok_or_else(|| ShapeError::OffBoard { option, text: text.into(), board })
}

fn row_and_column(text: &str, rows: u32) -> Option<(i64, i64)> {
    let bare = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])).unwrap_or(text);
    if let Some((row, column)) = bare.split_once(',') {
        return row.trim().parse().ok().zip(column.trim().parse().ok());
    }
    parse_square(text).map(|(file, rank)| (i64::from(rows) - i64::from(rank), file.into()))
}

/// The text of each cell of a list.
pub(super) fn words(mut list: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c.is_whitespace() || ",;()[]'\"-–>→\u{feff}".contains(c);
    let is_in_number = |c: char| c.is_ascii_digit() || c == '-';
    std::iter::from_fn(move || {
        let start = list.find(|c| !is_separator(c))?;
        let is_numeric = list[start..].starts_with(is_in_number);
        let rest = &list[start - usize::from(is_numeric && list[..start].ends_with('-'))..];
        // A pair runs on over its commas, so that a bare list of numbers is refused whole, and not taken in twos.
        let ends = |&(at, c): &(usize, char)| {
            let is_in_pair = || is_in_number(c) || c == ',' || (c == ' ' && is_beside_comma(rest, at));
            is_separator(c) && !(is_numeric && is_in_pair())
        };
        let end = rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at);
        list = &rest[end..];
        Some(rest[..end].trim_end_matches([',', ' ']))
    })
}

/// Whether the space at `at` stands beside the first comma of `pair`.
fn is_beside_comma(pair: &str, at: usize) -> bool {
    let before = &pair[..at];
    match before.split_once(',') {
        Some((_, after)) => after.trim().is_empty(),
        None => pair[at..].trim_start().starts_with(','),
    }
}
