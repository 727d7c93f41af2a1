//! The class `Path`.

mod methods;

use crate::errors::bad_input;
use crate::keywords::{Keywords, refusal};
use knightloop::notation::{Placed, Settings, Style, write_cell};
use knightloop::picture::Figure;
use knightloop::{Board, Cell, Classification, Leaper, Shape};
use pyo3::prelude::*;
use std::sync::{Arc, OnceLock};

/// What the paths of one list share.
pub struct Setting {
    /// Without one, each path lies on its own box.
    pub shape: Option<Shape>,
    pub leaper: Leaper,
    pub open: bool,
}

/// A path on its board. It cannot be changed, and it is a sequence of its cells.
///
/// `cells` is a text in any notation, or pairs (row, column) from 0 at the top left. Unless the path is
/// `open`, the move from its last cell to its first is part of it. Two paths are equal if they have the same
/// cells in the same order, the same leaper and the same `open`; they are equivalent if `canonical` is equal.
///
/// >>> path = Path("a1 b3 d4 c2")
/// >>> path.cells
/// ((3, 0), (1, 1), (0, 3), (2, 2))
/// >>> path.symmetry, path.crossings, path.box
/// ('D2-diagonal', 0, '4x4')
/// >>> print(path.text("grid"))
/// . . . 3
/// . 2 . .
/// . . 4 .
/// 1 . . .
#[pyclass(module = "knightloop", frozen, sequence)]
pub struct Path {
    cells: Vec<Cell>,
    setting: Arc<Setting>,
    classified: OnceLock<Box<Classification>>,
}

impl Setting {
    pub fn of(keywords: &Keywords) -> PyResult<Self> {
        Ok(Self { shape: keywords.shape()?, leaper: keywords.leaper()?, open: keywords.flag("open")? })
    }

    pub fn for_reading(&self) -> Settings {
        let mut settings = Settings::new(self.leaper);
        settings.board = self.shape.as_ref().map(Shape::board);
        settings.open = self.open;
        settings
    }
}

impl Path {
    /// `cells` must be a path of the setting: on its shape, or else touching the top row and the left column.
    pub fn found(cells: Vec<Cell>, setting: Arc<Setting>) -> Self {
        Self { cells, setting, classified: OnceLock::new() }
    }

    pub fn of_text(placed: Placed, setting: &Arc<Setting>) -> Self {
        let (board, path) = placed.on_board();
        let own = || Arc::new(Setting { shape: Some(board.into()), ..**setting });
        Self::found(path.cells().into(), if setting.shape.is_some() { setting.clone() } else { own() })
    }

    pub fn checked(&self) -> PyResult<knightloop::Path> {
        knightloop::Path::new(self.cells.clone(), self.setting.leaper).map_err(|why| refusal("cells", why))
    }

    fn on(&self) -> Board {
        self.setting.shape.as_ref().map_or_else(|| Board::around(&self.cells), Shape::board)
    }

    fn shape(&self) -> Shape {
        self.setting.shape.clone().unwrap_or_else(|| self.on().into())
    }

    pub fn figure(&self) -> PyResult<Figure> {
        Figure::of_path_on(self.shape(), self.checked()?, !self.setting.open).map_err(bad_input)
    }

    fn class(&self, py: Python<'_>) -> PyResult<&Classification> {
        if let Some(class) = self.classified.get() {
            return Ok(class);
        }
        let class =
            py.detach(|| Classification::on(&self.checked()?, self.setting.open, &self.shape()).map_err(bad_input))?;
        Ok(self.classified.get_or_init(|| class.into()))
    }

    fn names<'a>(&self, cells: &'a [Cell]) -> impl ExactSizeIterator<Item = String> + use<'a> {
        let style = Style::Algebraic(self.on().rows());
        cells.iter().map(move |&cell| write_cell(cell, style))
    }

    fn key(&self) -> (&[Cell], Leaper, bool) {
        (&self.cells, self.setting.leaper, self.setting.open)
    }

    /// A few cells may lie on a huge board, whose grid would exhaust the memory.
    fn grid_area(&self) -> PyResult<usize> {
        const MOST: u64 = 25_000_000;
        let area = u64::from(self.on().rows()) * u64::from(self.on().columns());
        let refusal =
            || bad_input(format!("the {} board is too large for a grid: the limit is {MOST} cells", self.on()));
        if area <= MOST { Ok(area as usize) } else { Err(refusal()) }
    }
}
