//! How many moves a path over the cells ahead needs to get from one cell to another, and touch some sides on its way.

use super::frontier::REQUIRED;
use super::strip::Strip;

/// More moves than any path has, and few enough that a byte holds a sum of three.
pub const NO_WAY: u8 = 40;
/// The sets of sides that a path may have to touch.
pub const SIDE_SETS: usize = REQUIRED as usize + 1;

/// Lower bounds on the moves of paths that keep to the current cell and later ones. Cells are given by their offsets.
pub struct Reach {
    /// The offsets that a path may start at. One more start stands for the far end of a tail, which may be anywhere.
    pub window: usize,
    /// The offsets that it may end at.
    span: usize,
    /// For each start and each set of sides, the moves to each end.
    rows: Vec<u8>,
}

/// Every subset of `sides`.
#[inline]
pub fn subsets(sides: u8) -> impl Iterator<Item = u8> {
    std::iter::successors(Some(sides), move |&part| (part != 0).then(|| (part - 1) & sides))
}

impl Reach {
    /// The tables for each of the strip's first `cells` cells, for paths that keep to those cells.
    pub fn all(strip: &Strip, cells: usize, span: usize) -> Vec<Self> {
        let (none, mut tables) = (Self::none(strip.window(), span), Vec::new());
        for index in (0..cells).rev() {
            tables.push(tables.last().unwrap_or(&none).one_cell_earlier(strip, index));
        }
        tables.reverse();
        tables
    }

    fn none(window: usize, span: usize) -> Self {
        Self { window, span, rows: vec![NO_WAY; (window + 1) * SIDE_SETS * span] }
    }

    #[inline]
    pub fn row(&self, start: usize, sides: u8) -> &[u8] {
        &self.rows[(start * SIDE_SETS + usize::from(sides)) * self.span..][..self.span]
    }

    fn row_mut(&mut self, start: usize, sides: u8) -> &mut [u8] {
        &mut self.rows[(start * SIDE_SETS + usize::from(sides)) * self.span..][..self.span]
    }

    /// The table of the cell at `index`, from this one of the cell after it.
    fn one_cell_earlier(&self, strip: &Strip, index: usize) -> Self {
        let (anywhere, own, mut table) = (self.window, strip.sides(index), Self::none(self.window, self.span));
        // The paths that avoid the new cell.
        for (start, sides) in (1..=anywhere).flat_map(|start| (0..=REQUIRED).map(move |sides| (start, sides))) {
            let later = self.row(if start == anywhere { start } else { start - 1 }, sides);
            table.row_mut(start, sides)[1..].copy_from_slice(&later[..self.span - 1]);
        }
        // Those that start there: to each cell, and to anywhere.
        let leaving: [(Vec<u8>, u8); SIDE_SETS] = std::array::from_fn(|sides| {
            let rest = sides as u8 & !own;
            let mut row = vec![NO_WAY; self.span];
            row[0] = if rest == 0 { 0 } else { NO_WAY };
            let mut to_anywhere = row[0];
            for (_, tip) in strip.moves_from(index) {
                lower(&mut row, 1, table.row(tip - index, rest));
                to_anywhere = to_anywhere.min(1 + table.row(anywhere, rest)[tip - index]);
            }
            (row, to_anywhere)
        });
        // A path through it is two of those, which share out the sides.
        for (start, sides) in (0..=anywhere).flat_map(|start| (0..=REQUIRED).map(move |sides| (start, sides))) {
            for part in subsets(sides) {
                let (row, to_anywhere) = &leaving[usize::from(part)];
                let arriving = if start == anywhere { *to_anywhere } else { row[start] };
                lower(table.row_mut(start, sides), arriving, &leaving[usize::from(sides ^ part)].0);
            }
        }
        table
    }
}

/// Lowers each of `moves` to `first` plus its one of `onward`, where that is less.
#[inline]
fn lower(moves: &mut [u8], first: u8, onward: &[u8]) {
    moves.iter_mut().zip(onward).for_each(|(moves, onward)| *moves = (*moves).min(first + onward));
}
