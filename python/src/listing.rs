//! Lists and samples.

use crate::errors::{bad_input, of_search};
use crate::keywords::Keywords;
use crate::path::{Path, Setting};
use crate::work::{self, Work};
use knightloop::{Cell, EdgeList, Listed, Listing, listed_problem, shape_of_list, why_none};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

/// The cells of some paths in one piece, and where each path ends.
#[derive(Default)]
struct Batch {
    cells: Vec<Cell>,
    ends: Vec<usize>,
}

impl Listed for Batch {
    fn is_full(&self) -> bool {
        self.cells.len() >= 1 << 13
    }
}

/// A list, some paths at a time. The search starts when the first are asked for.
#[pyclass(module = "knightloop._native", frozen)]
pub struct Batches {
    /// There is none if nothing is to be listed.
    listing: Option<Listing>,
    limit: u64,
    setting: Arc<Setting>,
    graph: Option<EdgeList>,
    work: OnceLock<Work<Batch>>,
}

#[pymethods]
impl Batches {
    #[new]
    fn new(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Self> {
        let mut query = keywords.query()?;
        query.lengths = keywords.lengths()?;
        let uncrossed = keywords.flag("uncrossed")?;
        let problem = listed_problem(&query, uncrossed).map_err(bad_input)?;
        let any_order = keywords.flag("any_order")?;
        let by_sweep = keywords.choice("method", &[("auto", false), ("sweep", true)])?.unwrap_or(false);
        let size = keywords.whole("n", 0..=100_000_000)?;
        let sample = size.map(|size| size as usize).zip(keywords.whole("seed", 0..=u64::MAX)?);
        let start = query.start();
        let threads = keywords.threads()?;
        let kernel = keywords.named("kernel")?;
        let listing = work::run(py, None, move |_| {
            let mut listing = Listing::new(problem).map_err(bad_input)?;
            listing.uncrossed = uncrossed;
            listing.any_order = any_order;
            listing.by_sweep = by_sweep;
            listing.start = start;
            listing.sample = sample;
            listing.threads = threads;
            listing.kernel = kernel.unwrap_or(listing.kernel);
            let has_any = why_none(&problem).is_none();
            has_any.then(|| listing.check().map(|()| listing)).transpose().map_err(bad_input)
        })?;
        let limit = keywords.whole("limit", 0..=u64::MAX)?.or(size).unwrap_or(u64::MAX);
        let setting = Setting { shape: shape_of_list(&problem), leaper: problem.leaper, open: problem.open };
        let listing = listing.filter(|_| limit > 0);
        Ok(Self { listing, limit, setting: Arc::new(setting), graph: query.graph, work: OnceLock::new() })
    }

    /// The next paths, or `None` after the last. A path of a graph is a list of names.
    fn next<'py>(&self, py: Python<'py>, progress: Option<&Bound<'py, PyAny>>) -> PyResult<Option<Bound<'py, PyList>>> {
        let Some(listing) = &self.listing else { return Ok(None) };
        let work = match self.work.get() {
            Some(work) => work,
            None => search(listing.clone(), self.limit).map(|work| self.work.get_or_init(|| work))?,
        };
        let Some(Batch { cells, ends }) = work.next(py, progress)? else { return Ok(None) };
        let paths = (0..ends.len()).map(|path| &cells[if path == 0 { 0 } else { ends[path - 1] }..ends[path]]);
        let Some(graph) = &self.graph else {
            return PyList::new(py, paths.map(|cells| Path::found(cells.into(), self.setting.clone()))).map(Some);
        };
        let names = |nodes: &[Cell]| nodes.iter().map(|node| &graph.names()[node.column as usize]).collect::<Vec<_>>();
        PyList::new(py, paths.map(names)).map(Some)
    }
}

fn search(mut listing: Listing, mut limit: u64) -> PyResult<Work<Batch>> {
    Work::start(move |watch, give| {
        listing.stop = watch.stop.clone();
        let push = |batch: &mut Batch, cells: &[Cell]| {
            batch.cells.extend(cells);
            batch.ends.push(batch.cells.len());
        };
        let take = |mut batch: Batch| {
            batch.ends.truncate(limit.try_into().unwrap_or(usize::MAX));
            limit -= batch.ends.len() as u64;
            let is_wanted = batch.ends.is_empty() || give(batch);
            if is_wanted && limit > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        listing.try_stream(push, take, |share| watch.report(share, None)).map_err(of_search)
    })
}
