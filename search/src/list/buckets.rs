//! Sorts the classes that `orbits` finds into the order in which the paper's algorithms meet them.
//!
//! Each section of the list has a *bucket*. When they outgrow their memory the last ones are dropped, and
//! a later pass fills them again.

use super::expand;
use crate::algorithm2::listed;
use crate::minimal::{Search, prefix_number};
use crate::sink::{Found, Sink};
use knightloop_shared::{Board, Cell, Job, Method, Run, Slice, Symmetry, Task, minimality};
use std::collections::BTreeMap;

/// What the buckets may hold. Less memory would mean more passes.
pub(super) const BUCKET_BYTES: usize = 128 << 20;
/// How many first moves make a section of Algorithm 1's list. More would only make more buckets.
const SECTION_MOVES: usize = 6;

/// How the list of a run is cut into sections, and ordered within them.
pub(super) struct Order {
    pub run: Run,
    /// Algorithm 2's jobs, sorted, each of which is a section.
    pub jobs: Vec<Job>,
    /// Whether a job's cycles come in the order of Algorithm 2's joins, or else sorted.
    pub as_joined: bool,
    pub steps: Vec<Cell>,
}

impl Order {
    /// The board, if the run is a depth-first search of it.
    fn walked(&self) -> Option<Board> {
        self.run.task().board().filter(|_| self.run.method() == Method::Algorithm1)
    }

    /// The section of a minimal sequence, and the ranks of the moves of the image that the search meets.
    pub fn place(&self, minimal: &[Cell]) -> (u64, Vec<u8>) {
        let task = &self.run.task();
        let Some(board) = self.walked() else {
            let (half, width) = (task.length().half(), task.leaper.width(task.length().get()));
            let ends = [minimal[0], minimal[half]].map(|cell| cell.number(width) as u32);
            let first = self.jobs.partition_point(|job| [job.start, job.end] < ends);
            let number = prefix_number(&minimal[..=Slice::depth(half)], &self.steps);
            return (first as u64 + number % u64::from(self.jobs[first].slice.count()), self.ranks(minimal));
        };
        let images = Symmetry::ALL.into_iter().map(|g| minimality::image(minimal, g));
        let met = images.filter(|image| image.iter().all(|&cell| board.contains(cell))).min();
        let met = met.expect("a class fits its board one way round");
        let number = prefix_number(&met[..met.len().min(SECTION_MOVES + 1)], &self.steps);
        ((met[0].column as u64) << (3 * SECTION_MOVES) | number, self.ranks(&met))
    }

    fn ranks(&self, cycle: &[Cell]) -> Vec<u8> {
        let steps = cycle.iter().zip(cycle[1..].iter().chain(cycle)).map(|(&from, &to)| to - from);
        steps.map(|step| self.steps.partition_point(|&other| other < step) as u8).collect()
    }

    /// Gives `sink` the cycles of a section in order. `task` has the list's filters, which they all pass.
    pub fn visit(&self, task: &Task, section: u64, bucket: &[u8], sink: &mut dyn Sink) {
        let mut cycles: Vec<&[u8]> = bucket.chunks(task.length().get()).collect();
        cycles.sort_unstable();
        if self.walked().is_none() && self.as_joined && cycles.len() > 1 {
            let order = listed::order(&Search::new(&self.run, &self.jobs[section as usize]), &cycles);
            cycles = order.into_iter().map(|place| cycles[place]).collect();
        }
        for ranks in cycles {
            let step = |at: &mut Cell, &rank: &u8| Some(std::mem::replace(at, *at + self.steps[usize::from(rank)]));
            let walk: Vec<Cell> = ranks.iter().scan(Cell::ORIGIN, step).collect();
            let candidates = if self.walked().is_some() { &Symmetry::ALL[..] } else { &[Symmetry::IDENTITY] };
            let cells = candidates.iter().map(|&g| minimality::image(&walk, g)).min().unwrap_or_default();
            let stabiliser = minimality::stabiliser_if_minimal(&cells).expect("a bucket holds minimal sequences");
            let (size, uncrossed) = (Board::around(&cells).size(), expand::is_uncrossed_only(task));
            sink.cycle(&Found { cells: &cells, size, stabiliser, uncrossed });
        }
    }
}

/// The earliest sections of those that it is given, each as the ranks of its cycles, end to end.
pub(super) struct Buckets {
    pub by_section: BTreeMap<u64, Vec<u8>>,
    /// The first section that was dropped.
    pub dropped_from: Option<u64>,
    bytes: usize,
    most_bytes: usize,
}

impl Buckets {
    pub fn new(most_bytes: usize) -> Self {
        Self { by_section: BTreeMap::new(), dropped_from: None, bytes: 0, most_bytes }
    }

    pub fn add(&mut self, section: u64, ranks: &[u8]) {
        if self.dropped_from.is_some_and(|dropped| section >= dropped) {
            return;
        }
        self.by_section.entry(section).or_default().extend(ranks);
        self.bytes += ranks.len();
        // The first bucket stays, however large, so that every pass gets on.
        while self.bytes > self.most_bytes
            && self.by_section.len() > 1
            && let Some((section, bucket)) = self.by_section.pop_last()
        {
            (self.dropped_from, self.bytes) = (Some(section), self.bytes - bucket.len());
        }
    }
}
