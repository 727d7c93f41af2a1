//! A path as the move numbers of its board.

use knightloop_shared::Cell;
use std::io::{self, Write};

const HOLE: u32 = u32::MAX;

/// The move number of each cell in reading order, with 0 for a cell that is not visited.
pub(super) struct Grid {
    numbers: Vec<u32>,
    columns: usize,
    length: usize,
}

impl Grid {
    pub fn new((rows, columns): (u32, u32), cells: impl ExactSizeIterator<Item = Cell>) -> Self {
        let (columns, length) = (columns as usize, cells.len());
        let mut numbers = vec![0; rows as usize * columns];
        for (cell, number) in cells.zip(1..) {
            numbers[cell.row as usize * columns + cell.column as usize] = number;
        }
        Self { numbers, columns, length }
    }

    pub fn without(mut self, holes: &[Cell]) -> Self {
        holes.iter().for_each(|hole| self.numbers[hole.row as usize * self.columns + hole.column as usize] = HOLE);
        self
    }

    fn column_sums(&self) -> impl Iterator<Item = u64> {
        (0..self.columns).map(|column| sum(self.numbers[column..].iter().step_by(self.columns)))
    }

    /// The sums are comments, so that the grid reads back as the same path.
    pub fn write(&self, sums: bool, out: &mut impl Write) -> io::Result<()> {
        let largest = if sums { self.column_sums().max().unwrap_or(0) } else { self.length as u64 };
        let width = largest.checked_ilog10().unwrap_or(0) as usize + 1;
        for row in self.numbers.chunks(self.columns) {
            for (column, &number) in row.iter().enumerate() {
                let gap = if column > 0 { 1 } else { 2 * usize::from(sums) };
                write_entry(number, gap + width, out)?;
            }
            if sums {
                write!(out, "  # {}", sum(row.iter()))?;
            }
            out.write_all(b"\n")?;
        }
        if sums {
            out.write_all(b"#")?;
            self.column_sums().try_for_each(|sum| write!(out, " {sum:width$}"))?;
            out.write_all(b"\n")?;
        }
        Ok(())
    }
}

fn sum<'a>(numbers: impl Iterator<Item = &'a u32>) -> u64 {
    numbers.filter(|&&number| number != HOLE).map(|&number| u64::from(number)).sum()
}

/// Writes a move number at the right of its field, a dot for 0, or x for a hole.
fn write_entry(number: u32, width: usize, out: &mut impl Write) -> io::Result<()> {
    let mut field = [b' '; 24];
    let (sign, mut number) = if number == HOLE { (b'x', 0) } else { (b'.', number) };
    field[width - 1] = sign;
    for place in field[..width].iter_mut().rev() {
        if number == 0 {
            break;
        }
        *place = b'0' + (number % 10) as u8;
        number /= 10;
    }
    out.write_all(&field[..width])
}
