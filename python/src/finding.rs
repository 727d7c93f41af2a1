//! Single paths: tours, longest uncrossed paths, and puzzles.

use crate::errors::{NoPath, NoResult, bad_input, of_tour};
use crate::keywords::Keywords;
use crate::path::{Path, Setting};
use crate::work::{self, Watch};
use knightloop::{
    Leaper, Longest, LongestError, Puzzle, PuzzleSetter, Shape, Tour, TourMethod, TourRequest, Waypoints,
    count_completions, price,
};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use std::sync::Arc;

/// Backtracking that is asked for is refused past a year.
const MOST_SECONDS: f64 = 365.25 * 86_400.0;

fn shape_to_tour(keywords: &Keywords) -> PyResult<Shape> {
    let most = knightloop::Path::MAX_LENGTH;
    match keywords.shape()? {
        Some(shape) if shape.area() as usize <= most => Ok(shape),
        Some(_) => Err(bad_input(format!("a Path has at most {most} cells; the command prints larger tours"))),
        None => Err(bad_input("give a `board`, or a `shape`")),
    }
}

fn path_of(tour: &Tour, shape: &Shape, leaper: Leaper, open: bool) -> Path {
    Path::found(tour.cells().collect(), Arc::new(Setting { shape: Some(shape.clone()), leaper, open }))
}

/// One tour.
#[pyfunction]
pub fn tour(py: Python<'_>, keywords: Keywords<'_>, progress: Option<&Bound<'_, PyAny>>) -> PyResult<Path> {
    let mut request = TourRequest::new(shape_to_tour(&keywords)?);
    request.leaper = keywords.leaper()?;
    request.open = keywords.flag("open")?;
    let [from, to] = [keywords.cell("start")?, keywords.cell("end")?];
    request.waypoints =
        Waypoints::parse(&request.shape, request.leaper, from.as_deref(), to.as_deref(), &keywords.through()?)
            .map_err(bad_input)?;
    let methods = [("auto", TourMethod::Auto), ("warnsdorff", TourMethod::Warnsdorff), ("divide", TourMethod::Divide)];
    let method = keywords.choice("method", &methods)?.unwrap_or(TourMethod::Auto);
    let seed = keywords.whole("seed", 0..=u64::MAX)?.unwrap_or(0);
    work::run(py, progress, move |watch| {
        let tour = request.find(method, seed, &watch.stop).map_err(of_tour)?;
        Ok(path_of(&tour, &request.shape, request.leaper, request.is_open()))
    })
}

#[derive(Clone, Copy)]
enum Way {
    Auto,
    Sweep,
    Backtrack,
}

/// A longest uncrossed path.
#[pyfunction]
pub fn longest(py: Python<'_>, keywords: Keywords<'_>, progress: Option<&Bound<'_, PyAny>>) -> PyResult<Path> {
    let board = keywords.board()?.ok_or_else(|| bad_input("give a `board`"))?;
    let leaper = keywords.leaper()?;
    let open = keywords.flag("open")?;
    let bytes = keywords.memory()?.unwrap_or(u64::MAX);
    let way =
        keywords.choice("method", &[("auto", Way::Auto), ("sweep", Way::Sweep), ("backtrack", Way::Backtrack)])?;
    let kind = if open { "path" } else { "cycle" };
    let explain = move |error| match error {
        LongestError::TooLarge(cost) => PyMemoryError::new_err(format!(
            "the longest uncrossed {kind} of {board} needs about {} of memory, and there is {}",
            price::size(cost.bytes as u64),
            price::size(bytes)
        )),
        LongestError::Outgrown => PyMemoryError::new_err(format!("{error}; raise memory, or try method='backtrack'")),
        _ => NoResult::new_err(error.to_string()),
    };
    work::run(py, progress, move |watch| {
        let search = match way.unwrap_or(Way::Auto) {
            Way::Auto => Longest::new(board, leaper, open, bytes).map_err(explain)?,
            Way::Sweep => Longest::sweeping(board, leaper, open, bytes).map_err(explain)?,
            Way::Backtrack => Longest::backtracking_within(board, leaper, open, MOST_SECONDS)
                .ok_or_else(|| bad_input("backtracking would take more than a year; try `method sweep`"))?,
        };
        // The estimate may be too low, and all of the bar is for the end.
        let found = search.find_until(&watch.stop, |share| watch.report(share.min(0.99), None)).map_err(explain)?;
        let none = || NoPath::new_err(format!("an exhaustive search finds no uncrossed {kind} on the {board} board"));
        let setting = Setting { shape: Some(board.into()), leaper, open };
        Ok(Path::found(found.ok_or_else(none)?.cells().into(), Arc::new(setting)))
    })
}

fn with_puzzle<T: Send + 'static>(
    text: &str,
    keywords: &Keywords,
    progress: Option<&Bound<'_, PyAny>>,
    search: fn(&Puzzle, &Watch) -> PyResult<T>,
) -> PyResult<T> {
    let Setting { shape, leaper, open } = Setting::of(keywords)?;
    let puzzle = Puzzle::parse(text, shape, leaper, open).map_err(bad_input)?;
    work::run(keywords.0.py(), progress, move |watch| search(&puzzle, watch))
}

/// A completion of a puzzle.
#[pyfunction]
pub fn solve(text: &str, keywords: Keywords<'_>, progress: Option<&Bound<'_, PyAny>>) -> PyResult<Path> {
    with_puzzle(text, &keywords, progress, |puzzle, watch| {
        let solution = knightloop::solve(puzzle, &watch.stop).map_err(of_tour)?;
        Ok(path_of(&solution.tour, puzzle.shape(), puzzle.leaper(), puzzle.is_open()))
    })
}

/// The number of a puzzle's completions.
#[pyfunction]
pub fn count_solutions(text: &str, keywords: Keywords<'_>, progress: Option<&Bound<'_, PyAny>>) -> PyResult<u64> {
    with_puzzle(text, &keywords, progress, |puzzle, watch| count_completions(puzzle, &watch.stop).map_err(of_tour))
}

/// New puzzles, each as its grid and its one completion.
#[pyfunction]
pub fn puzzles(
    py: Python<'_>,
    keywords: Keywords<'_>,
    progress: Option<&Bound<'_, PyAny>>,
) -> PyResult<Vec<(String, Path)>> {
    let shape = shape_to_tour(&keywords)?;
    let leaper = keywords.leaper()?;
    let open = keywords.flag("open")?;
    let seed = keywords.whole("seed", 0..=u64::MAX)?.unwrap_or(0);
    let clues = keywords.whole("clues", 0..=shape.area().into())?.unwrap_or(0) as usize;
    let number = keywords.whole("number", 0..=10_000)?.unwrap_or(1);
    work::run(py, progress, move |watch| {
        let mut setter = PuzzleSetter::new(shape.clone(), leaper, open, seed);
        let set = |done| {
            watch.report(done as f64 / number as f64, None);
            let set = setter.set(clues, &watch.stop).map_err(of_tour)?;
            Ok((set.puzzle.to_string(), path_of(&set.answer, &shape, leaper, open)))
        };
        (0..number).map(set).collect()
    })
}
