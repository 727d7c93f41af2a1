//! The geometry of a box's columns, as masks that are counted from the cell that the sweep is at.

use super::frontier::{BELOW, BOTTOM, DIRECTIONS, LEFT, Moves, RIGHT};
use crate::vector::bits;
use knightloop_shared::{Cell, Leaper};

/// Columns `0..width` of the board, from row 0 down. A cell's index is row · width + column.
pub struct Strip {
    pub width: usize,
    /// The moves to later cells, from the leftmost round to the rightmost.
    steps: Vec<Cell>,
}

/// A move from the current cell to a later one.
pub struct Exit {
    pub direction: usize,
    /// How many cells later it lands.
    pub offset: u8,
    /// The offsets at which an end lies to the left of it, provided that the two do not cross.
    pub left: u64,
}

/// What is the same for every cell of one column.
pub struct Column<const WORDS: usize> {
    /// The ways out of the cell, from left to right.
    pub exits: Vec<Exit>,
    /// The moves that are blocked by each set of exits. The lower four bits of an index are the directions that are
    /// drawn, and the upper four those of them whose tips then have two moves.
    pub blocks: Box<[Moves<WORDS>; 256]>,
    /// The moves that stay in the strip.
    pub moves: Moves<WORDS>,
    /// Those of the first 16 offsets that no move can reach any more, with 4 bits to each.
    pub unreachable: u64,
    /// The offset of the next row.
    pub cells_left: usize,
}

impl Strip {
    pub fn new(leaper: Leaper, width: usize) -> Self {
        let mut steps: Vec<Cell> = leaper.moves().into_iter().filter(|&step| step > Cell::ORIGIN).collect();
        steps.sort_by(|a, b| (a.column * b.row).cmp(&(b.column * a.row)));
        Self { width, steps }
    }

    /// How many cells, from the current one on, a move can have reached.
    pub fn window(&self) -> usize {
        self.steps.iter().map(|step| step.row * self.width as i32 + step.column).max().unwrap_or(0) as usize + 1
    }

    /// How many cells later the move in each direction lands.
    pub fn offsets(&self) -> [usize; DIRECTIONS] {
        let offset = |step: &Cell| (step.row * self.width as i32 + step.column).max(0) as usize;
        std::array::from_fn(|direction| self.steps.get(direction).map_or(0, offset))
    }

    pub fn cell(&self, index: usize) -> Cell {
        Cell::new((index / self.width) as i32, (index % self.width) as i32)
    }

    fn index(&self, cell: Cell) -> usize {
        cell.row as usize * self.width + cell.column as usize
    }

    /// The sides that the cell at `index` touches.
    pub fn sides(&self, index: usize) -> u8 {
        let (row, column, last) = (index / self.width, index % self.width, self.width - 1);
        let touches = [(column == 0, LEFT), (column == last, RIGHT), (row >= last, BOTTOM), (row > last, BELOW)];
        touches.into_iter().filter(|&(touched, _)| touched).map(|(_, side)| side).sum()
    }

    /// The moves from the cell at `index` to later cells: each one's direction, and the index of its tip.
    pub fn moves_from(&self, index: usize) -> impl Iterator<Item = (usize, usize)> {
        let from = self.cell(index);
        let tips = self.steps.iter().map(move |&step| from + step).enumerate();
        tips.filter(|(_, tip)| (tip.column as usize) < self.width).map(|(direction, tip)| (direction, self.index(tip)))
    }

    /// The moves ahead of a cell in `column` for which `keep(from, to)` holds.
    fn moves_where<const WORDS: usize>(&self, column: usize, keep: impl Fn(Cell, Cell) -> bool) -> Moves<WORDS> {
        let mut moves = Moves::NONE;
        for offset in 0..Moves::<WORDS>::CELLS {
            for (direction, tip) in self.moves_from(column + offset) {
                if keep(self.cell(column + offset), self.cell(tip)) {
                    moves.insert(offset * DIRECTIONS + direction);
                }
            }
        }
        moves
    }

    pub fn column<const WORDS: usize>(&self, column: usize) -> Column<WORDS> {
        let is_reached = |index: usize| (column..index).any(|from| self.moves_from(from).any(|(_, tip)| tip == index));
        let unreachable = (0..64 / DIRECTIONS).filter(|offset| !is_reached(column + offset));
        Column {
            exits: self.exits(column),
            blocks: self.blocks(column),
            moves: self.moves_where(column, |_, _| true),
            unreachable: unreachable.map(|offset| 1 << (offset * DIRECTIONS)).sum(),
            cells_left: self.width - column,
        }
    }

    fn exits(&self, column: usize) -> Vec<Exit> {
        let here = self.cell(column);
        let exit = |(direction, index): (usize, usize)| {
            let tip = self.cell(index);
            // The cases are in docs/methods/boxes.md. They hold for a reach of up to 2.
            let is_left = |end: Cell| end.row > 0 && end.column < here.column.max(tip.column);
            Exit {
                direction,
                offset: (index - column) as u8,
                left: (0..self.window()).filter(|at| is_left(self.cell(column + at))).map(|at| 1 << at).sum(),
            }
        };
        self.moves_from(column).map(exit).collect()
    }

    fn blocks<const WORDS: usize>(&self, column: usize) -> Box<[Moves<WORDS>; 256]> {
        let here = self.cell(column);
        let mut of_bit = [Moves::NONE; 2 * DIRECTIONS];
        for (direction, index) in self.moves_from(column) {
            let tip = self.cell(index);
            of_bit[direction] = self.moves_where(column, |from, to| swap_sides([here, tip], [from, to]));
            of_bit[DIRECTIONS + direction] = self.moves_where(column, |from, to| from == tip || to == tip);
        }
        Box::new(std::array::from_fn(|set| bits(set as u64).fold(Moves::NONE, |moves, bit| moves.with(of_bit[bit]))))
    }

    /// The index of the cell's mirror image.
    pub fn mirror(&self, index: usize) -> usize {
        index - index % self.width + (self.width - 1 - index % self.width)
    }

    /// For each bit of a set of moves at the start of a row, the bit of that move's mirror image.
    pub fn mirrored_moves(&self) -> Vec<usize> {
        // No move from a later row can be blocked yet.
        let cells = self.steps.iter().map(|step| step.row as usize).max().unwrap_or(0) * self.width;
        let mut images = vec![0; cells * DIRECTIONS];
        for from in 0..cells {
            for (direction, tip) in self.moves_from(from) {
                let (a, b) = (self.mirror(from), self.mirror(tip));
                let image = self.moves_from(a.min(b)).find(|&(_, tip)| tip == a.max(b));
                images[from * DIRECTIONS + direction] = a.min(b) * DIRECTIONS + image.expect("a strip is symmetric").0;
            }
        }
        images
    }
}

/// Whether two moves, each from its earlier cell, cross: within the rows that both span, one starts
/// to the left of the other and ends to its right. The other methods test it another way.
pub fn swap_sides(a: [Cell; 2], b: [Cell; 2]) -> bool {
    let (top, bottom) = (a[0].row.max(b[0].row), a[1].row.min(b[1].row));
    let (along_a, along_b) = (a[1] - a[0], b[1] - b[0]);
    // The columns at which they meet the row, multiplied by both heights to keep them whole.
    let gap = |row: i32| {
        (a[0].column * along_a.row + (row - a[0].row) * along_a.column) * along_b.row
            - (b[0].column * along_b.row + (row - b[0].row) * along_b.column) * along_a.row
    };
    top < bottom && gap(top) * gap(bottom) < 0
}
