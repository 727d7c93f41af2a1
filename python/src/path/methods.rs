//! What Python sees of a `Path`. The comments here are its docstrings.

use super::{Path, Setting};
use crate::errors::bad_input;
use crate::keywords::{Keywords, refusal};
use knightloop::notation::PathReader;
use knightloop::{Board, Cell, Cycle, Leaper, PathFormat, PathWriter, picture};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PySlice, PyTuple};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

/// A longer path's `repr` leaves out its middle.
const LONGEST_REPR: usize = 100;
/// A notebook shows a longer path as text. Its picture would take megabytes.
const LONGEST_SHOWN: usize = 40_000;

fn pairs(cells: &[Cell]) -> impl ExactSizeIterator<Item = (i32, i32)> {
    cells.iter().map(|cell| (cell.row, cell.column))
}

#[pymethods]
impl Path {
    #[new]
    #[pyo3(signature = (cells, *, board=None, without=None, leaper=None, open=false))]
    fn new<'py>(
        cells: &Bound<'py, PyAny>,
        board: Option<Bound<'py, PyAny>>,
        without: Option<Bound<'py, PyAny>>,
        leaper: Option<Bound<'py, PyAny>>,
        open: bool,
    ) -> PyResult<Self> {
        let keywords = PyDict::from_sequence(
            &[("board", board), ("without", without), ("leaper", leaper)].into_pyobject(cells.py())?,
        )?;
        let mut setting = Setting { open, ..Setting::of(&Keywords(keywords))? };
        let path = if let Ok(text) = cells.extract::<String>() {
            let placed = PathReader::parse(&text, setting.for_reading()).map_err(|why| refusal("cells", why))?;
            Self::of_text(placed, &Arc::new(setting))
        } else {
            let wrong = |_| PyTypeError::new_err("cells must be a string, or a sequence of pairs (row, column)");
            let cells: Vec<[i32; 2]> = cells.extract().map_err(wrong)?;
            let cells = cells.into_iter().map(|[row, column]| Cell::new(row, column)).collect();
            let path = knightloop::Path::new(cells, setting.leaper).map_err(|why| refusal("cells", why))?;
            setting.shape.get_or_insert_with(|| Board::around(&[path.cells(), &[Cell::ORIGIN]].concat()).into());
            Self::found(path.cells().into(), Arc::new(setting))
        };
        let shape = path.shape();
        if let Some(cell) = path.cells.iter().find(|&&cell| !shape.contains(cell)) {
            return Err(refusal("cells", format!("({}, {}) is not on the board", cell.row, cell.column)));
        }
        if !open {
            Cycle::try_from(path.checked()?)
                .map_err(|why| refusal("cells", format!("{why}; for an open path, add open=True")))?;
        }
        Ok(path)
    }

    /// Its cells as pairs (row, column), from 0 at the top left.
    #[getter]
    fn cells<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, pairs(&self.cells))
    }

    /// Its cells as chess squares, with a1 at the bottom left.
    #[getter]
    fn squares<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.names(&self.cells))
    }

    /// The rows of its board from the top, with each cell's move number from 1, or 0 if it is not visited.
    #[getter]
    fn grid<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let columns = self.on().columns() as usize;
        let mut numbers = vec![0; self.grid_area()?];
        for (cell, number) in self.cells.iter().zip(1u32..) {
            numbers[cell.row as usize * columns + cell.column as usize] = number;
        }
        PyTuple::new(py, numbers.chunks(columns).map(|row| PyTuple::new(py, row)).collect::<PyResult<Vec<_>>>()?)
    }

    /// The rows and the columns of its board.
    #[getter]
    fn board(&self) -> (u32, u32) {
        (self.on().rows(), self.on().columns())
    }

    /// The holes of its board.
    #[getter]
    fn holes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, pairs(self.shape().holes()))
    }

    /// The piece that moves, as in (1, 2).
    #[getter]
    fn leaper(&self) -> (u32, u32) {
        let size = Board::around(&[Cell::ORIGIN, self.setting.leaper.moves()[0]]).size();
        (size.short() - 1, size.long() - 1)
    }

    /// Whether it is taken without a move from its last cell to its first.
    #[getter]
    fn open(&self) -> bool {
        self.setting.open
    }

    /// Whether its last cell is a move from its first. That can be so of an open path too.
    #[getter]
    fn closed(&self) -> bool {
        self.setting.leaper.is_move(self.cells[0] - self.cells[self.cells.len() - 1])
    }

    /// Its minimal sequence, in the paper's cell numbers. Equivalent paths have the same one.
    #[getter]
    fn canonical<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.class(py)?.canonical)
    }

    /// The name of its symmetry group.
    #[getter]
    fn symmetry(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.class(py)?.symmetry.to_string())
    }

    /// How many pairs of its moves cross.
    #[getter]
    fn crossings(&self, py: Python<'_>) -> PyResult<u32> {
        Ok(self.class(py)?.crossings)
    }

    /// The size of its bounding box, with the shorter side first.
    #[getter]
    fn r#box(&self) -> String {
        Board::around(&self.cells).size().to_string()
    }

    /// Whether it visits every cell of its board.
    #[getter]
    fn tour(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.class(py)?.tour)
    }

    /// The lines of a tour that all have one sum: "rows", "columns", "both" or None.
    #[getter]
    fn magic(&self, py: Python<'_>) -> PyResult<Option<String>> {
        Ok(self.class(py)?.magic.map(|magic| magic.to_string()))
    }

    /// The path as the command prints it: "grid", "cells", "algebraic", "coordinates" or "json".
    #[pyo3(signature = (format="grid", *, sums=false))]
    fn text(&self, format: &str, sums: bool) -> PyResult<String> {
        let mut writer = PathWriter::new(format.parse().map_err(|why| refusal("format", why))?);
        writer.sums = sums;
        if writer.format == PathFormat::Grid {
            self.grid_area()?;
        } else if sums {
            return Err(bad_input("`sums` needs `format grid`"));
        }
        let mut text = Vec::new();
        writer.write_on(&self.shape(), self.cells.iter().copied(), &mut text)?;
        Ok(String::from_utf8_lossy(&text).trim_end().into())
    }

    fn __len__(&self) -> usize {
        self.cells.len()
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.cells(py)?.try_iter()
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        if index.is_instance_of::<PySlice>() {
            return self.cells(index.py())?.as_any().get_item(index);
        }
        let place: isize = index.extract()?;
        let place = if place < 0 { self.cells.len().checked_add_signed(place) } else { place.try_into().ok() };
        let cell = place.and_then(|place| self.cells.get(place)).ok_or(PyIndexError::new_err("index out of range"))?;
        Ok((cell.row, cell.column).into_pyobject(index.py())?.into_any())
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.key() == other.key()
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.key().hash(&mut hasher);
        hasher.finish()
    }

    fn __getnewargs_ex__<'py>(&self, py: Python<'py>) -> PyResult<((Bound<'py, PyTuple>,), Bound<'py, PyDict>)> {
        let keywords = PyDict::new(py);
        keywords.set_item("board", self.board())?;
        keywords.set_item("without", self.holes(py)?)?;
        keywords.set_item("leaper", self.leaper())?;
        keywords.set_item("open", self.open())?;
        Ok(((self.cells(py)?,), keywords))
    }

    fn __str__(&self) -> String {
        self.names(&self.cells).collect::<Vec<_>>().join(" ")
    }

    fn __repr__(&self) -> String {
        let joined = |cells: &[Cell]| self.names(cells).collect::<Vec<_>>().join(" ");
        let shortened = |cells: &[Cell]| match cells.len() {
            ..=LONGEST_REPR => joined(cells),
            all => format!("{} ... {}", joined(&cells[..8]), joined(&cells[all - 2..])),
        };
        let shape = self.shape();
        let options = [
            (!shape.holes().is_empty()).then(|| format!(", without='{}'", shortened(shape.holes()))),
            (self.setting.leaper != Leaper::KNIGHT).then(|| format!(", leaper={:?}", self.leaper())),
            self.open().then(|| ", open=True".into()),
        ];
        let options: String = options.into_iter().flatten().collect();
        format!("Path('{}', board='{}'{options})", shortened(&self.cells), self.on())
    }

    fn _repr_svg_(&self, py: Python<'_>) -> Option<String> {
        let figure = (self.cells.len() <= LONGEST_SHOWN).then(|| self.figure())?.ok()?;
        let svg = py.detach(|| picture::draw(&[figure], picture::Style::default(), picture::Format::Svg));
        String::from_utf8(svg.ok()?).ok()
    }
}
