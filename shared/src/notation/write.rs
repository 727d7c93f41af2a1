use crate::Cell;

/// A way to write a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// The paper's number on a board of this width.
    Number(u32),
    /// A chess square on a board of this height. After file `z` comes `aa`.
    Algebraic(u32),
    /// `(row,column)`.
    Coordinates,
}

/// Writes a cell that lies on the style's board.
pub fn write_cell(cell: Cell, style: Style) -> String {
    match style {
        Style::Number(width) => cell.number(width).to_string(),
        Style::Coordinates => format!("({},{})", cell.row, cell.column),
        Style::Algebraic(height) => {
            let letter = |place: i32| char::from(b'a' + place.rem_euclid(26) as u8);
            let rank = i64::from(height) - i64::from(cell.row);
            match cell.column / 26 {
                0 => format!("{}{rank}", letter(cell.column)),
                round => format!("{}{}{rank}", letter(round - 1), letter(cell.column)),
            }
        }
    }
}
