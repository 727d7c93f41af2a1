//! The module `knightloop._native`. It turns Python's values into the library's, and back.
//!
//! It sets no allocator and no signal handler. The Python files beside it hold the public functions.
#![cfg(feature = "module")]

mod counting;
mod errors;
mod finding;
mod keywords;
mod listing;
mod log;
mod path;
mod pictures;
mod reading;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        counting::count,
        errors::{NoPath, NoResult},
        finding::{count_solutions, longest, puzzles, solve, tour},
        listing::Batches,
        log::take_warnings,
        path::Path,
        pictures::draw,
        reading::{decode, read},
    };
    use pyo3::prelude::*;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn start(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::log::start();
        Ok(())
    }
}
