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
            let rank = i64::from(height) - i64::from(cell.row);
            format!("{}{rank}", file_name(cell.column))
        }
    }
}

/// The letters of a column, as in a spreadsheet: `a` to `z`, `aa` to `zz`, `aaa` and so on.
pub fn file_name(column: i32) -> String {
    let mut name = if column >= 26 { file_name(column / 26 - 1) } else { String::new() };
    name.push(char::from(b'a' + column.rem_euclid(26) as u8));
    name
}
