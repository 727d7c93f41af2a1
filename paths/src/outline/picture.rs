//! A picture of a shape, as an editor or a spreadsheet saves it.

use super::error::{MAX_PICTURE, ShapeError};
use crate::{Board, Cell, Shape};

const BLANK: &str = " ";

/// The signs of one line. A blank keeps its place among them.
struct Row<'a> {
    line: usize,
    signs: Vec<&'a str>,
    /// The spaces before the first sign.
    indent: usize,
    /// The spaces between two signs, if there are two and no delimiter.
    gap: Option<usize>,
}

impl Shape {
    /// Reads a line for each row, with `.` for a cell and `x` or `-` for a hole, unless other signs are named.
    ///
    /// Spaces, tabs, commas or semicolons may stand between the signs. A short line ends in holes.
    pub fn from_picture(text: &str, cell: Option<char>, hole: Option<char>) -> Result<Self, ShapeError> {
        if cell.is_some() && cell == hole {
            return Err(ShapeError::SameSigns);
        }
        let is_named = |c: char| Some(c) == cell || Some(c) == hole;
        let rows = rows(text.trim_start_matches('\u{feff}'), is_named)?;
        let columns = rows.iter().map(|row| row.signs.len()).max().unwrap_or(0);
        if rows.len().saturating_mul(columns) > MAX_PICTURE {
            return Err(ShapeError::TooLarge);
        }
        let is_cell = |c: char| cell.map_or(c == '.' && !is_named(c), |cell| c == cell);
        let is_hole = |c: char| hole.map_or(matches!(c, 'x' | '-'), |hole| c == hole);
        let mut holes = Vec::new();
        for (place, row) in rows.iter().enumerate() {
            for column in 0..columns {
                match row.signs.get(column).copied() {
                    Some(sign) if sign.parse().is_ok_and(is_cell) => {}
                    Some(BLANK) if !is_hole(' ') => return Err(ShapeError::Blank { line: row.line }),
                    Some(sign) if !sign.parse().is_ok_and(is_hole) => {
                        return Err(ShapeError::UnknownSign { line: row.line, sign: sign.into() });
                    }
                    _ => holes.push(Cell::new(place as i32, column as i32)),
                }
            }
        }
        check_alignment(&rows)?;
        let shape = Board::large(rows.len() as u32, columns as u32).ok().map(|board| Self::new(board, holes));
        shape.filter(|shape| shape.area() > 0).ok_or(ShapeError::NoCells { option: "shape" })
    }
}

/// The lines from the first sign to the last.
fn rows(text: &str, is_named: impl Fn(char) -> bool) -> Result<Vec<Row<'_>>, ShapeError> {
    let is_delimiter = |c: char| matches!(c, '\t' | ',' | ';') && !is_named(c);
    let is_padding = |c: char| is_delimiter(c) || c.is_whitespace();
    let lines = text.trim_end_matches(is_padding).lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    let lines = (1..).zip(lines.map(|line| line.trim_end_matches(is_padding)));
    let mut rows = Vec::new();
    let mut size = 0;
    for (line, text) in lines.skip_while(|(_, text)| text.is_empty()) {
        let row = if text.is_empty() || text.contains(is_delimiter) {
            let fields = text.split(is_delimiter).map(|field| field.trim().trim_matches('"'));
            let signs = fields.map(|field| if field.is_empty() { BLANK } else { field });
            Row { line, signs: signs.take(MAX_PICTURE + 1).collect(), indent: 0, gap: None }
        } else {
            spaced(line, text, is_named(' '))
        };
        size += row.signs.len();
        if size > MAX_PICTURE {
            return Err(ShapeError::TooLarge);
        }
        rows.push(row);
    }
    Ok(rows)
}

/// A line without delimiters. Its first gap is taken as spacing, and any other gap as a blank.
fn spaced(line: usize, text: &str, spaces_are_signs: bool) -> Row<'_> {
    let mut row = Row { line, signs: Vec::new(), indent: 0, gap: None };
    let mut spaces = 0;
    for sign in text.split_inclusive(|_| true) {
        if sign.trim().is_empty() && !spaces_are_signs {
            spaces += 1;
            continue;
        }
        if row.signs.is_empty() {
            row.indent = spaces;
        } else if *row.gap.get_or_insert(spaces) != spaces {
            row.signs.push(BLANK);
        }
        row.signs.push(sign);
        if row.signs.len() > MAX_PICTURE {
            break;
        }
        spaces = 0;
    }
    row
}

/// Spaces that shift a row's signs may have been meant as holes, and dropping them would give another shape.
fn check_alignment(rows: &[Row]) -> Result<(), ShapeError> {
    let Some(widest) = rows.iter().max_by_key(|row| row.signs.len()) else { return Ok(()) };
    let is_spread = |row: &Row| row.signs.len() < widest.signs.len() && row.gap > widest.gap.or(row.gap);
    let shifted = rows.iter().find(|row| row.indent != widest.indent || is_spread(row));
    shifted.map_or(Ok(()), |row| Err(ShapeError::Blank { line: row.line }))
}
