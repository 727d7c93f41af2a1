//! The backtracking search for tours and for the completions of puzzles. `docs/methods/tours.md` derives it.
//!
//! It decides moves, and not the order of cells, so it can work wherever the board is tightest.

mod cover;
mod explain;
mod graph;
mod numbers;
mod partial;
mod pockets;
mod search;

pub(crate) use search::Ended;

use super::error::TourError;
use super::request::TourRequest;
use explain::Explainer;
use graph::Graph;
use knightloop_shared::{Cell, Reason};
use numbers::Numbers;
use partial::DeadEnd;
use rand::Rng;
use std::ops::ControlFlow;

/// The steps that a search may still take. Unlike a limit on time, this gives the same answer on every machine.
pub(crate) struct Work(pub u64);

impl Work {
    /// About a second's.
    pub const SECOND: u64 = 50_000_000;

    /// Lets `search` spend at most `most` of it.
    pub fn lend<T>(&mut self, most: u64, search: impl FnOnce(&mut Work) -> T) -> T {
        let mut lent = Work(most.min(self.0));
        self.0 -= lent.0;
        let found = search(&mut lent);
        self.0 += lent.0;
        found
    }
}

/// What to search for.
pub(crate) struct Backtrack<'a> {
    pub request: &'a TourRequest,
    /// Where an end that is not given may lie.
    pub may_end: &'a dyn Fn(Cell) -> bool,
    /// Cells with their move numbers. They only prune: the caller numbers the tours that it is shown.
    pub clues: &'a [(Cell, u32)],
    /// A cell with a number that it must not have. It needs clues.
    pub barred: Option<(Cell, u32)>,
    /// Whether to start afresh now and then, since one bad early choice can cost very long. A tour may then be
    /// shown more than once.
    pub restarts: bool,
}

impl<'a> Backtrack<'a> {
    pub fn new(request: &'a TourRequest) -> Self {
        Self { request, may_end: &|_| true, clues: &[], barred: None, restarts: true }
    }

    /// Only makes the forced moves, which may show that there is no tour.
    pub fn forced_moves(&self) -> Result<(), TourError> {
        let graph = Graph::new(self.request, self.may_end)?;
        Explainer { graph: &graph, shape: &self.request.shape }.forced_moves()?;
        Ok(())
    }

    /// One tour, in either direction, and if it is closed from any cell.
    pub fn first(&self, work: &mut Work, random: &mut impl Rng) -> Result<Vec<Cell>, TourError> {
        let mut found = Vec::new();
        let keep = |cells| {
            found = cells;
            ControlFlow::Break(())
        };
        match self.each(work, random, keep)? {
            Ended::Satisfied => Ok(found),
            Ended::Exhausted => Err(Reason::Exhausted.into()),
            Ended::GaveUp => Err(TourError::GaveUp),
        }
    }

    /// Shows tours to `visit`, unless there is a reason for none that needs no choice.
    pub fn each(
        &self,
        work: &mut Work,
        random: &mut impl Rng,
        mut visit: impl FnMut(Vec<Cell>) -> ControlFlow<()>,
    ) -> Result<Ended, TourError> {
        self.request.argument().map_or(Ok(()), Err)?;
        let graph = Graph::new(self.request, self.may_end)?;
        let explainer = Explainer { graph: &graph, shape: &self.request.shape };
        let mut search = explainer.start(random)?;
        let mut start = Ok(());
        if !self.clues.is_empty() {
            let at_node = |&(cell, number): &(Cell, u32)| (graph.node(cell), number);
            let clues: Vec<(usize, u32)> = self.clues.iter().map(at_node).collect();
            search.numbers = Some(Numbers::new(&graph, &clues, self.barred.as_ref().map(at_node)));
            start = search.settle();
        }
        let mut share = 200 * graph.edges() as u64;
        let mut attempts = 0;
        let mut ended = Ended::GaveUp;
        while start.is_ok() && ended == Ended::GaveUp && search.work <= work.0 {
            search.restart(attempts % 2 == 1, random);
            let limit = if self.restarts { work.0.min(search.work + share) } else { work.0 };
            ended = search.run(limit, self.restarts, &mut visit);
            attempts += 1;
            // A puzzle mostly needs the whole search, to show that there is no second completion.
            share = share.saturating_add(if self.clues.is_empty() { share / 4 } else { 30 * share }).min(work.0);
        }
        work.0 = work.0.saturating_sub(search.work);
        match start {
            Ok(()) => Ok(ended),
            Err(DeadEnd::NoNumber(node) | DeadEnd::Moves(node)) if !graph.is_hub(node) => {
                Err(Reason::NoWayThrough(explainer.name(node)).into())
            }
            Err(_) => Ok(Ended::Exhausted),
        }
    }
}
