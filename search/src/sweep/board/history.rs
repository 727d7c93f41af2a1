//! Walks back through a sweep, from a state and a rank among its ways to the links of that way.
//!
//! A state's count is the sum over the arrows into it. So a rank below that count picks one arrow and one
//! earlier state, and leaves a rank below that state's count.

use super::lengths::Bounds;
use super::memory::{Budget, Outgrown};
use super::patterns::{Layer, NO_LINK};
use super::route::Route;
use super::states::{Merger, States};
use crate::stop::unwind_if_stopped;
use knightloop_shared::Count;

/// The states that are kept of one sweep. Those between two that are kept are made again when they are needed.
const KEPT_BYTES: usize = 256 << 20;

/// One of the ways to a state, as far as it has been followed back.
#[derive(Clone)]
pub struct Walker {
    pub pattern: u32,
    pub pairing: u32,
    pub cells: u16,
    pub rank: Count,
    /// Whose it is.
    pub number: usize,
}

/// The arrows of a sweep, and the states after some of its steps.
pub struct History {
    route: Route,
    layers: Vec<Layer>,
    /// In order, each with its number of steps. The first and the last are there.
    kept: Vec<(usize, States)>,
    budget: Budget,
}

impl History {
    /// `layers` must have recorded their links.
    pub fn new(
        route: Route,
        layers: Vec<Layer>,
        bounds: Bounds,
        merger: &mut Merger,
        budget: &Budget,
    ) -> Result<Self, Outgrown> {
        let first = States::new(bounds, budget)?;
        let mut history = Self { route, layers, kept: Vec::new(), budget: budget.clone() };
        let later = history.keep(&first, 0..history.layers.len(), KEPT_BYTES, merger)?;
        history.kept = std::iter::once((0, first)).chain(later).collect();
        Ok(history)
    }

    /// The states after the last step.
    pub fn last(&self) -> &States {
        &self.kept[self.kept.len() - 1].1
    }

    /// Takes `steps` from `first`, and keeps the last states and evenly spaced ones, in about `bytes`.
    fn keep(
        &self,
        first: &States,
        steps: std::ops::Range<usize>,
        bytes: usize,
        merger: &mut Merger,
    ) -> Result<Vec<(usize, States)>, Outgrown> {
        let mut kept: Vec<(usize, States)> = Vec::new();
        let mut stride = 1;
        for step in steps.clone() {
            let mut next = States::new(first.bounds, &self.budget)?;
            kept.last().map_or(first, |last| &last.1).follow(&self.layers[step], &mut next, merger)?;
            kept.retain(|own| (own.0 - steps.start).is_multiple_of(stride));
            kept.push((step + 1, next));
            // Two are always kept, so that each gap is shorter than the whole.
            if 4 * stride <= steps.len() && kept.iter().map(|own| own.1.bytes()).sum::<usize>() > bytes {
                stride *= 2;
            }
        }
        Ok(kept)
    }

    /// Adds the links of each walker's way to `links`, at the walker's number.
    pub fn walk_back(
        &self,
        mut walkers: Vec<Walker>,
        links: &mut [Vec<u32>],
        merger: &mut Merger,
    ) -> Result<(), Outgrown> {
        self.across(&self.kept[0], &self.kept[1..], KEPT_BYTES, &mut walkers, links, merger)
    }

    fn across(
        &self,
        first: &(usize, States),
        later: &[(usize, States)],
        bytes: usize,
        walkers: &mut [Walker],
        links: &mut [Vec<u32>],
        merger: &mut Merger,
    ) -> Result<(), Outgrown> {
        for at in (0..later.len()).rev() {
            let before = if at == 0 { first } else { &later[at - 1] };
            let last_step = later[at].0 - 1;
            let between = self.keep(&before.1, before.0..last_step, bytes, merger)?;
            self.step_back(last_step, &between.last().unwrap_or(before).1, walkers, links, merger)?;
            self.across(before, &between, bytes / 2, walkers, links, merger)?;
        }
        Ok(())
    }

    fn step_back(
        &self,
        step: usize,
        before: &States,
        walkers: &mut [Walker],
        links: &mut [Vec<u32>],
        merger: &mut Merger,
    ) -> Result<(), Outgrown> {
        let layer = &self.layers[step];
        walkers.sort_unstable_by_key(|walker| (walker.pattern, walker.pairing));
        let mut spliced = self.budget.table();
        for alike in walkers.chunk_by_mut(|a, b| a.pattern == b.pattern) {
            unwind_if_stopped();
            let wanted: Vec<u32> = alike.iter().map(|walker| walker.pairing).collect();
            let mut is_moved = vec![false; alike.len()];
            for (arrow, taken) in layer.arrows_into(alike[0].pattern as usize) {
                let view = before.of(arrow.source as usize);
                if view.pairings.is_empty() {
                    continue;
                }
                spliced.truncate(0);
                merger.pairings.splice_onto(arrow.splices(), view.ends, view.pairings, &mut spliced)?;
                for (row, pairing) in spliced.iter().enumerate() {
                    let first = wanted.partition_point(|own| own < pairing);
                    for at in (first..wanted.len()).take_while(|&at| wanted[at] == *pairing) {
                        let walker = &mut alike[at];
                        let Some(cells) = walker.cells.checked_sub(arrow.gain() as u16).filter(|_| !is_moved[at])
                        else {
                            continue;
                        };
                        let count = before.count(view, row, cells);
                        if walker.rank >= count {
                            walker.rank -= count;
                            continue;
                        }
                        is_moved[at] = true;
                        walker.pattern = arrow.source;
                        walker.pairing = view.pairings[row];
                        walker.cells = cells;
                        let taken = taken.into_iter().filter(|&link| link != NO_LINK);
                        links[walker.number]
                            .extend(taken.map(|link| self.route.visits[step].links[usize::from(link)] as u32));
                    }
                }
            }
            assert!(is_moved.iter().all(|&is_moved| is_moved), "a state's count is the sum over the arrows into it");
        }
        Ok(())
    }
}
