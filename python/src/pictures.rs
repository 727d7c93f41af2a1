//! Pictures.

use crate::errors::bad_input;
use crate::keywords::Keywords;
use crate::path::Path;
use crate::work;
use knightloop::Puzzle;
use knightloop::picture::{Drawing, Figure, Format, Labels, Paper};
use pyo3::prelude::*;

/// A path, or a puzzle's grid with its keywords and any answer.
#[derive(FromPyObject)]
pub enum Item<'py> {
    Path(Bound<'py, Path>),
    Puzzle(String, Keywords<'py>, Option<Bound<'py, Path>>),
}

impl Item<'_> {
    fn figure(&self) -> PyResult<Figure> {
        let (grid, keywords, answer) = match self {
            Self::Path(path) => return path.get().figure(),
            Self::Puzzle(grid, keywords, answer) => (grid, keywords, answer),
        };
        let puzzle = Puzzle::parse(grid, None, keywords.leaper()?, keywords.flag("open")?).map_err(bad_input)?;
        let figure = Figure::of_clues(&puzzle);
        let answer = answer.as_ref().map(|answer| answer.get().checked()).transpose()?;
        figure.and_then(|figure| answer.iter().try_fold(figure, Figure::with_answer)).map_err(bad_input)
    }
}

/// The bytes of a file with this extension. Without items, it shows the empty board of the keywords.
#[pyfunction]
pub fn draw(py: Python<'_>, items: Vec<Item<'_>>, keywords: Keywords<'_>, extension: &str) -> PyResult<Vec<u8>> {
    let format = Format::of_extension(extension)
        .ok_or_else(|| bad_input(format!("cannot write {extension:?}; choose svg, png or pdf")))?;
    let figures = match keywords.shape()? {
        Some(_) if !items.is_empty() => {
            return Err(bad_input("a path has its own board; give `board` or `shape` to read() or to Path()"));
        }
        Some(shape) => vec![Figure::of_shape(shape)],
        None => items.iter().map(|item| py.check_signals().and_then(|()| item.figure())).collect::<PyResult<_>>()?,
    };
    let mut drawing = Drawing::new(figures);
    drawing.title = keywords.text("title")?;
    let labels = [("moves", Labels::Moves), ("squares", Labels::Squares), ("none", Labels::None)];
    drawing.style.labels = keywords.choice("labels", &labels)?;
    drawing.style.crossings = keywords.get("crossings", "True, False or None")?;
    drawing.style.captions = keywords.flag("captions")?;
    let papers = [("a4", Paper::A4), ("letter", Paper::Letter), ("fit", Paper::Fit)];
    drawing.style.paper = keywords.choice("paper", &papers)?.unwrap_or_default();
    work::run(py, None, move |_| drawing.write(format).map_err(bad_input))
}
