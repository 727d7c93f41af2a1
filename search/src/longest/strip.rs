//! The board as the sweep sees it: its shorter side across, and its cells in one line.

use knightloop_shared::{BoxSize, Cell, Leaper};

/// The most moves that lead from a cell to later ones.
pub const DIRECTIONS: usize = 4;

/// A set of moves from one cell to later ones, a bit for each direction.
pub type Choice = u8;

/// The directions in a choice.
pub fn directions(choice: Choice) -> impl Iterator<Item = usize> {
    (0..DIRECTIONS).filter(move |direction| choice >> direction & 1 == 1)
}

/// A cell's index is row · width + column.
pub struct Strip {
    pub width: usize,
    pub rows: usize,
    pub open: bool,
    /// The moves to later cells, by direction. Those that are too wide for the strip are left out.
    pub steps: Vec<Cell>,
    /// The colour that the path keeps to, if the leaper cannot change it.
    pub colour: Option<i32>,
}

impl Strip {
    /// One strip, or one for each colour.
    pub fn all(size: BoxSize, leaper: Leaper, open: bool) -> Vec<Self> {
        let (width, rows) = (size.short() as usize, size.long() as usize);
        let steps: Vec<Cell> = leaper.moves().into_iter().filter(|&step| step > Cell::ORIGIN).collect();
        let keeps_colour = (steps[0].row + steps[0].column) % 2 == 0;
        // A board with an even side has a mirror that swaps its colours.
        let colours = if keeps_colour { &[Some(0), Some(1)][..=rows * width % 2] } else { &[None] };
        let strip = |&colour| Self { width, rows, open, steps: steps.clone(), colour }.with_width(width);
        colours.iter().map(strip).collect()
    }

    /// The same strip, no wider than it was.
    pub fn with_width(&self, width: usize) -> Self {
        let fits = |step: &Cell| step.column.abs() < width as i32 && step.row < self.rows as i32;
        Self { width, steps: self.steps.iter().copied().filter(fits).collect(), ..*self }
    }

    pub fn cells(&self) -> usize {
        self.rows * self.width
    }

    /// After this many cells, the strip repeats itself.
    pub fn period(&self) -> usize {
        self.width * if self.colour.is_some() { 2 } else { 1 }
    }

    pub fn cell(&self, index: usize) -> Cell {
        Cell::new((index / self.width) as i32, (index % self.width) as i32)
    }

    /// How many cells later a move lands.
    pub fn offset(&self, direction: usize) -> usize {
        self.steps.get(direction).map_or(0, |step| (step.row * self.width as i32 + step.column) as usize)
    }

    /// How many cells, from the current one on, a move can have reached.
    pub fn window(&self) -> usize {
        (0..DIRECTIONS).map(|direction| self.offset(direction)).max().unwrap_or(0) + 1
    }

    /// The moves from a cell that stay within the first `rows` rows.
    pub fn exits(&self, index: usize, rows: usize) -> Choice {
        let from = self.cell(index);
        let has_colour = self.colour.is_none_or(|colour| (from.row + from.column) % 2 == colour);
        let lands = |tip: Cell| has_colour && (tip.column as usize) < self.width && (tip.row as usize) < rows;
        self.steps.iter().enumerate().map(|(direction, &step)| u8::from(lands(from + step)) << direction).sum()
    }
}
