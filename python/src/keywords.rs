//! Reads a call's keywords. An error names the keyword.

use crate::errors::{bad_input, with_keywords};
use knightloop::{Board, Boards, EdgeList, Leaper, Query, Shape, Sizes, available_memory, parse_memory};
use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

type Value<'py> = Bound<'py, PyAny>;

/// A keyword that is `None` counts as not given.
#[derive(FromPyObject)]
pub struct Keywords<'py>(pub Bound<'py, PyDict>);

pub fn refusal(keyword: &str, why: impl Display) -> PyErr {
    PyValueError::new_err(format!("{keyword}: {}", with_keywords(why)))
}

/// Text as it is, a number as its digits, and a pair of numbers with `sign` between them.
fn as_text(value: &Value, sign: char) -> Option<String> {
    let number = || value.extract::<i128>().ok().map(|number| number.to_string());
    let pair = || value.extract::<[i128; 2]>().ok().map(|[first, second]| format!("{first}{sign}{second}"));
    value.extract().ok().or_else(number).or_else(pair)
}

/// Cells in one text, from a text, a pair, or a collection of those.
fn as_cells(value: &Value) -> Option<String> {
    let each = || value.try_iter().ok()?.map(|cell| as_text(&cell.ok()?, ',')).collect::<Option<Vec<_>>>();
    as_text(value, ',').or_else(|| Some(each()?.join(" ; ")))
}

impl<'py> Keywords<'py> {
    /// `what` says what `read` takes.
    fn read<T>(&self, keyword: &str, what: &str, read: impl Fn(&Value<'py>) -> Option<T>) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(keyword)?.filter(|value| !value.is_none()) else { return Ok(None) };
        let wrong =
            || Ok(PyTypeError::new_err(format!("{keyword} must be {what}, not {:.60}", value.repr()?.to_string())));
        read(&value).map(Some).ok_or_else(|| wrong().unwrap_or_else(|error| error))
    }

    pub fn get<T: FromPyObjectOwned<'py>>(&self, keyword: &str, what: &str) -> PyResult<Option<T>> {
        self.read(keyword, what, |value| value.extract().ok())
    }

    pub fn flag(&self, keyword: &str) -> PyResult<bool> {
        Ok(self.get(keyword, "True or False")?.unwrap_or(false))
    }

    pub fn text(&self, keyword: &str) -> PyResult<Option<String>> {
        self.get(keyword, "a string")
    }

    pub fn whole(&self, keyword: &str, range: RangeInclusive<u64>) -> PyResult<Option<u64>> {
        let within = |number: i128| {
            let why = || format!("{number} is not a whole number from {} to {}", range.start(), range.end());
            number.try_into().ok().filter(|number| range.contains(number)).ok_or_else(|| refusal(keyword, why()))
        };
        self.get(keyword, "a whole number")?.map(within).transpose()
    }

    /// A value that is given by its name.
    pub fn named<T: FromStr<Err: Display>>(&self, keyword: &str) -> PyResult<Option<T>> {
        self.text(keyword)?.map(|text| text.parse().map_err(|why| refusal(keyword, why))).transpose()
    }

    /// The value of one of `choices`.
    pub fn choice<T: Copy>(&self, keyword: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        let choose = |text: String| {
            let names = choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ");
            let chosen = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&text));
            chosen.map(|choice| choice.1).ok_or_else(|| refusal(keyword, format!("{text:?} is not one of {names}")))
        };
        self.text(keyword)?.map(choose).transpose()
    }

    /// A value of two numbers, which are a pair, or a text with `sign` between them.
    fn paired<T, E: Display>(&self, keyword: &str, sign: char, parse: fn(&str) -> Result<T, E>) -> PyResult<Option<T>> {
        let text = self.read(keyword, "a string or a pair of whole numbers", |value| as_text(value, sign))?;
        text.map(|text| parse(&text).map_err(|why| refusal(keyword, why))).transpose()
    }

    pub fn leaper(&self) -> PyResult<Leaper> {
        Ok(self.paired("leaper", ',', Leaper::from_str)?.unwrap_or(Leaper::KNIGHT))
    }

    /// A board that a search can take.
    pub fn board(&self) -> PyResult<Option<Board>> {
        self.paired("board", 'x', Board::from_str)
    }

    pub fn cell(&self, keyword: &str) -> PyResult<Option<String>> {
        self.read(keyword, "a chess square or a pair (row, column)", |value| as_text(value, ','))
    }

    pub fn through(&self) -> PyResult<Vec<String>> {
        let each = |value: &Value| value.try_iter().ok()?.map(|path| as_cells(&path.ok()?)).collect();
        let paths = |value: &Value| value.extract().ok().map(|text| vec![text]).or_else(|| each(value));
        Ok(self.read("through", "a path as a string, or a list of paths", paths)?.unwrap_or_default())
    }

    /// The picture, or the board without its holes. The board may be of any size.
    pub fn shape(&self) -> PyResult<Option<Shape>> {
        let holes = self.read("without", "cells in a string, or a list of cells", as_cells)?;
        let sign = |keyword| self.get(keyword, "one character");
        let shape = match (self.text("shape")?, self.paired("board", 'x', Board::parse_large)?) {
            (Some(_), Some(_)) => return Err(bad_input("`shape` takes the place of `board`; give only one of them")),
            (_, None) if holes.is_some() => return Err(bad_input("`without` needs a `board`")),
            (Some(picture), None) => Shape::from_picture(&picture, sign("cell")?, sign("hole")?),
            (None, Some(board)) => Shape::without(board, &holes.unwrap_or_default()),
            (None, None) => return Ok(None),
        };
        shape.map(Some).map_err(bad_input)
    }

    /// What is said of a problem, but for its lengths and its breakdown.
    pub fn query(&self) -> PyResult<Query> {
        let mut query = Query::default();
        query.leaper = self.paired("leaper", ',', Leaper::from_str)?;
        let is_given = |keyword| self.read(keyword, "", |_| Some(()));
        match is_given("shape")?.or(is_given("without")?) {
            Some(()) => query.shape = self.shape()?,
            None => query.board = self.paired("board", 'x', Boards::from_str)?,
        }
        let parsed = |value: &Value| value.extract::<String>().ok().map(|text| EdgeList::parse(&text));
        let listed = |value: &Value| value.extract::<Vec<[String; 2]>>().ok().map(EdgeList::new);
        let graph = self.read("graph", "a list of edges", |value| parsed(value).or_else(|| listed(value)))?;
        query.graph = graph.transpose().map_err(bad_input)?;
        query.from = self.cell("start")?;
        query.to = self.cell("end")?;
        query.through = self.through()?;
        query.equivalence = self.named("equivalence")?;
        query.open = self.flag("open")?;
        query.magic = self.named("magic")?;
        query.symmetry = self.named("symmetry")?;
        Ok(query)
    }

    pub fn lengths(&self) -> PyResult<Option<Sizes>> {
        let text = self.read("k", "a whole number or 'all'", |value| as_text(value, ' '))?;
        text.map(|text| text.parse().map_err(|why| refusal("k", why))).transpose()
    }

    pub fn threads(&self) -> PyResult<std::num::NonZeroUsize> {
        let given = self.whole("threads", 1..=1024)?.and_then(|threads| (threads as usize).try_into().ok());
        Ok(given.unwrap_or_else(knightloop::available_threads))
    }

    /// `None` is no limit.
    pub fn memory(&self) -> PyResult<Option<u64>> {
        let text = self.read("memory", "a number of bytes, or a string such as '8GB'", |value| as_text(value, ' '))?;
        let given = text.map(|text| parse_memory(&text).map_err(|why| refusal("memory", why))).transpose()?;
        Ok(given.or_else(available_memory))
    }
}
