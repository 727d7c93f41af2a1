use super::cells::words;
use super::error::ShapeError;
use crate::{Cell, Leaper, Shape};

/// The ends of a path, and the moves that it must make.
///
/// ```
/// use knightloop_paths::{Board, Cell, Leaper, Shape, Waypoints};
///
/// let shape = Shape::from(Board::new(8, 8)?);
/// let waypoints = Waypoints::parse(&shape, Leaper::KNIGHT, Some("a8"), Some("7,0"), &["d4 e6 g7"])?;
/// assert_eq!((waypoints.from, waypoints.to), (Some(Cell::new(0, 0)), Some(Cell::new(7, 0))));
/// assert_eq!(waypoints.through.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Waypoints {
    /// One end of an open path, or a cell of a closed one.
    pub from: Option<Cell>,
    /// The other end. It needs `from`, and makes the path open.
    pub to: Option<Cell>,
    /// Moves to be made in either direction. Once checked, each has its lesser cell first, and they are sorted
    /// and distinct.
    pub through: Vec<[Cell; 2]>,
}

impl Waypoints {
    /// Reads cells as [`Shape::parse_cell`] does, and checks them. Each text of `through` lists the cells of a path.
    pub fn parse(
        shape: &Shape,
        leaper: Leaper,
        from: Option<&str>,
        to: Option<&str>,
        through: &[impl AsRef<str>],
    ) -> Result<Self, ShapeError> {
        let from = from.map(|text| shape.parse_cell("from", text)).transpose()?;
        let to = to.map(|text| shape.parse_cell("to", text)).transpose()?;
        let mut moves = Vec::new();
        for text in through.iter().map(AsRef::as_ref) {
            let cells: Vec<Cell> =
                words(text).map(|word| shape.parse_cell("through", word)).collect::<Result<_, _>>()?;
            if cells.len() < 2 {
                return Err(ShapeError::NoMove { text: text.into() });
            }
            moves.extend(cells.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        Self { from, to, through: moves }.checked(shape, leaper)
    }

    /// Checks that every cell is on the shape, that the ends differ, and that each given move is one of `leaper`.
    /// It does not ask whether one path can make them all.
    pub fn checked(mut self, shape: &Shape, leaper: Leaper) -> Result<Self, ShapeError> {
        let ends = [("from", self.from), ("to", self.to)].into_iter().filter_map(|(option, end)| Some((option, end?)));
        let mut cells = ends.chain(self.through.iter().flatten().map(|&cell| ("through", cell)));
        if let Some((option, cell)) = cells.find(|&(_, cell)| !shape.contains(cell)) {
            shape.parse_cell(option, &format!("({},{})", cell.row, cell.column))?;
        }
        if let Some(&[from, to]) = self.through.iter().find(|&&[from, to]| !leaper.is_move(to - from)) {
            return Err(ShapeError::NotAMove { from: shape.square(from), to: shape.square(to) });
        }
        match (self.from, self.to) {
            (None, Some(_)) => return Err(ShapeError::EndWithoutStart),
            (Some(from), Some(to)) if from == to => return Err(ShapeError::SameEnds),
            _ => {}
        }
        self.through.iter_mut().for_each(|cells| cells.sort_unstable());
        self.through.sort_unstable();
        self.through.dedup();
        Ok(self)
    }

    /// Whether it asks nothing of a path.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
