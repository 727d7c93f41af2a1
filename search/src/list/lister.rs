//! Turns what a search finds in one section of the list into batches.

use super::expand;
use super::ordered::Outlet;
use crate::sink::{Detail, Found, Sink};
use knightloop_shared::{Cell, Counts, Cycle, Group, Path, Task};

/// A batch of listed paths, in whatever form the caller gives them.
pub trait Listed: Default + Send {
    /// Whether the batch is large enough to pass on.
    fn is_full(&self) -> bool;
}

impl Listed for Vec<Cycle> {
    fn is_full(&self) -> bool {
        self.len() >= 256
    }
}

impl Listed for Vec<Path> {
    fn is_full(&self) -> bool {
        self.len() >= 256
    }
}

impl Listed for Vec<u8> {
    fn is_full(&self) -> bool {
        self.len() >= 1 << 16
    }
}

pub(super) struct Lister<'a, B, P> {
    task: &'a Task,
    /// The places in the section that are still wanted, if not all are.
    places: Option<&'a [u64]>,
    passed: u64,
    batch: B,
    push: &'a P,
    outlet: Outlet<'a, B>,
}

impl<'a, B: Listed, P: Fn(&mut B, &[Cell])> Lister<'a, B, P> {
    pub fn new(task: &'a Task, places: Option<&'a [u64]>, push: &'a P, outlet: Outlet<'a, B>) -> Self {
        Self { task, places, passed: 0, batch: B::default(), push, outlet }
    }

    pub fn finish(self) {
        (self.outlet)(self.batch);
    }
}

impl<B: Listed, P: Fn(&mut B, &[Cell])> Sink for Lister<'_, B, P> {
    fn detail(&self) -> Detail {
        if self.task.symmetry.is_some_and(|group| group != Group::C1) {
            Detail::SymmetricCycles
        } else {
            Detail::Cycles
        }
    }

    fn cycle(&mut self, found: &Found) {
        if self.is_done() {
            return;
        }
        expand::members(self.task, found, &mut |cells| {
            let wanted = match &mut self.places {
                Some(places) => places.first() == Some(&self.passed) && places.split_off_first().is_some(),
                None => true,
            };
            self.passed += 1;
            if wanted {
                (self.push)(&mut self.batch, cells);
                // The first few go out at once, in case the rest are slow to come.
                if self.batch.is_full() || (self.passed <= 64 && self.passed.is_power_of_two()) {
                    (self.outlet)(std::mem::take(&mut self.batch));
                    crate::stop::unwind_if_stopped();
                }
            }
        });
    }

    fn skips(&mut self, counts: Counts) -> bool {
        let kept = expand::kept(self.task, counts);
        let (Some(places), Some(each)) = (self.places, expand::members_of_any_asymmetric(self.task)) else {
            return kept == 0 || self.is_done();
        };
        let skips = places.first().is_none_or(|&next| next >= self.passed + kept * each);
        self.passed += if skips { kept * each } else { 0 };
        skips
    }

    fn is_done(&self) -> bool {
        // Where a search cannot unwind, this is how a search ends early.
        self.places.is_some_and(<[u64]>::is_empty) || (cfg!(not(panic = "unwind")) && crate::stop::is_requested())
    }
}
