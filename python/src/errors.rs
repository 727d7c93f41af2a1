//! The library's errors as exceptions.

use knightloop::{CountError, ProblemError, SearchError, StorageError, TableError, TourError};
use pyo3::exceptions::{PyException, PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::{PyErr, create_exception};
use std::fmt::Display;

create_exception!(knightloop, NoPath, PyException, "There is no such path. The message gives the reason.");
create_exception!(
    knightloop,
    NoResult,
    PyRuntimeError,
    "There is no answer to trust: stored results contradict each other, or a search gave up."
);

/// The library names an option in backquotes, as in `method sweep`. Here it is the keyword of that name.
pub fn with_keywords(why: impl Display) -> String {
    let keyword = |option: &str| match option.split_once(' ') {
        Some((name, value)) => format!("{name}='{value}'"),
        None if option == "from" => "start".into(),
        None if option == "to" => "end".into(),
        None => option.replace('-', "_"),
    };
    let text = why.to_string().replace("<K>", "k");
    text.split('`').enumerate().map(|(place, part)| if place % 2 == 1 { keyword(part) } else { part.into() }).collect()
}

pub fn bad_input(why: impl Display) -> PyErr {
    PyValueError::new_err(with_keywords(why))
}

pub fn of_count(error: CountError) -> PyErr {
    let why = error.to_string();
    match error {
        CountError::Problem(error @ ProblemError::BeyondMemory(_)) => PyMemoryError::new_err(with_keywords(error)),
        CountError::Problem(error) => bad_input(error),
        CountError::Name(_) => PyValueError::new_err(why),
        CountError::Memory { .. } => PyMemoryError::new_err(why),
        CountError::Job(_, _, error) if matches!(*error, SearchError::Exhausted(_)) => PyMemoryError::new_err(why),
        CountError::Storage(StorageError::NotOurs(_) | StorageError::NotALedger(_)) => PyValueError::new_err(why),
        CountError::Storage(_) | CountError::Threads(_) => PyOSError::new_err(why),
        _ => NoResult::new_err(why),
    }
}

pub fn of_search(error: SearchError) -> PyErr {
    match error {
        SearchError::Memory { .. } | SearchError::Exhausted(_) => PyMemoryError::new_err(with_keywords(error)),
        _ => NoResult::new_err(error.to_string()),
    }
}

pub fn of_table(error: TableError) -> PyErr {
    match error {
        TableError::Doubted(doubt) => NoResult::new_err(doubt.to_string()),
        other => bad_input(other),
    }
}

pub fn of_tour(error: TourError) -> PyErr {
    match error {
        TourError::None(_) => NoPath::new_err(error.to_string()),
        TourError::Memory => PyMemoryError::new_err(error.to_string()),
        TourError::GaveUp | TourError::Check(_) | TourError::Stopped => NoResult::new_err(error.to_string()),
        other => bad_input(other),
    }
}
