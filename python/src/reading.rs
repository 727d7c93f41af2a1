//! Paths as people write them.

use crate::keywords::Keywords;
use crate::path::{Path, Setting};
use crate::work;
use knightloop::Cycle;
use knightloop::notation::{Found, PathError, PathReader, Placed, Remedy};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::sync::Arc;

/// A file's text: UTF-8, or what its byte order mark says.
#[pyfunction]
pub fn decode(bytes: &[u8]) -> String {
    encoding_rs::UTF_8.decode(bytes).0.into()
}

/// Every path of a text, unless one is invalid.
#[pyfunction]
pub fn read(py: Python<'_>, text: String, keywords: Keywords<'_>) -> PyResult<Vec<Path>> {
    let setting = Arc::new(Setting::of(&keywords)?);
    let mut settings = setting.for_reading();
    settings.input = keywords.named("input")?.unwrap_or(settings.input);
    settings.width = keywords.whole("width", 1..=Cycle::MAX_COORDINATE.into())?.map(|width| width as u32);
    work::run(py, None, move |watch| {
        let lines = || text.lines().flat_map(|line| line.split('\r'));
        settings.titles = lines().filter(|line| !line.trim().is_empty()).nth(1).is_some();
        let mut reader = PathReader::new(settings);
        let mut found = Vec::new();
        lines().take_while(|_| !watch.stop.is_stopped()).for_each(|line| reader.read_line(line, &mut found));
        reader.finish(&mut found);
        if found.is_empty() {
            return Err(PyValueError::new_err("the text holds no path; write one as in 'a1 b3 d4 c2'"));
        }
        let path = |Found { line, placed, .. }| {
            let placed = placed.and_then(|placed| setting.shape.iter().try_fold(placed, Placed::clear_of_holes));
            let refuse = |error| PyValueError::new_err(format!("line {line}: {error}{}", advice(&error)));
            Ok(Path::of_text(placed.map_err(refuse)?, &setting))
        };
        found.into_iter().map(path).collect()
    })
}

fn advice(error: &PathError) -> String {
    match error.remedy() {
        Some(Remedy::Open) => "; for an open path, add open=True".into(),
        Some(Remedy::Width) => "; say which with width".into(),
        Some(Remedy::Input(first, second)) => format!("; say which with input='{first}' or input='{second}'"),
        _ => String::new(),
    }
}
