//! Draws places in the list: count each of its sections, then choose among all the places at once.

use super::{expand, places};
use crate::sink::{Detail, Found, Sink, weighs_boxes};
use knightloop_shared::{BoxSize, Counts, Equivalence, Stabiliser, Task};
use std::collections::BTreeMap;
use std::ops::Range;

/// The places that are wanted. A *section* is a run of the list, and sections are numbered in its order.
pub(super) struct Sample {
    /// Each counts from the start of its section.
    places: Vec<u64>,
    sections: BTreeMap<u64, Range<usize>>,
}

impl Sample {
    /// `sizes` has the number of paths in each section.
    pub fn draw(sizes: &BTreeMap<u64, u64>, count: usize, seed: u64) -> Self {
        let mut places = places::draw(sizes.values().sum(), count as u64, seed);
        let (mut sections, mut before, mut from) = (BTreeMap::new(), 0, 0);
        for (&section, &size) in sizes {
            let own = from..from + places[from..].partition_point(|&place| place < before + size);
            places[own.clone()].iter_mut().for_each(|place| *place -= before);
            (before, from) = (before + size, own.end);
            sections.extend((!own.is_empty()).then_some((section, own)));
        }
        Self { places, sections }
    }

    /// The sorted places that are wanted in a section.
    pub fn places(&self, section: u64) -> &[u64] {
        self.sections.get(&section).map_or(&[], |own| &self.places[own.clone()])
    }

    /// How many sections have any.
    pub fn section_count(&self) -> usize {
        self.sections.len()
    }
}

/// Counts what a search would list.
pub(super) struct Counter<'a> {
    task: &'a Task,
    members: u64,
}

impl Counter<'_> {
    pub fn of(task: &Task, search: impl FnOnce(&mut dyn Sink)) -> u64 {
        let mut counter = Counter { task, members: 0 };
        search(&mut counter);
        counter.members
    }
}

impl Sink for Counter<'_> {
    fn detail(&self) -> Detail {
        match self.task.equivalence {
            Equivalence::Congruence => Detail::Cycles,
            _ if weighs_boxes(self.task) => Detail::Boxes,
            _ => Detail::Counts,
        }
    }

    fn cycle(&mut self, found: &Found) {
        expand::members(self.task, found, &mut |_| self.members += 1);
    }

    fn add(&mut self, size: BoxSize, stabiliser: Stabiliser, counts: Counts) {
        if self.task.symmetry.is_none_or(|group| group == stabiliser.group()) {
            self.members += expand::kept(self.task, counts) * u64::from(self.task.multiplicity(size, stabiliser));
        }
    }
}
