//! Distinct sets of visited cells.
//!
//! One set can occur under several endpoints, but only in one bounding box, so a job is a box.

use crate::sink::{Detail, Found, Sink};
use knightloop_shared::{
    Board, BoxSize, Cell, Equivalence, Job, Method, Place, Run, Stabiliser, Symmetry, Task, minimality,
};

/// Up to 14 cells, as row · 256 + column, padded with zeros.
pub(super) type Packed = [u16; 14];

/// Gives a sink the minimal cycles of a job.
type Cycles<'a> = &'a dyn Fn(&Run, &Job, &mut dyn Sink);

struct Collector {
    size: BoxSize,
    /// Each cycle's set, in the least of its images, and its minimal sequence.
    found: Vec<(Packed, Packed)>,
}

fn pack(cells: impl Iterator<Item = Cell>) -> Packed {
    let mut packed = Packed::default();
    for (slot, cell) in packed.iter_mut().zip(cells) {
        *slot = (cell.row * 256 + cell.column) as u16;
    }
    packed
}

impl Sink for Collector {
    fn detail(&self) -> Detail {
        Detail::Cycles
    }

    fn cycle(&mut self, found: &Found) {
        if found.size != self.size {
            return;
        }
        let around = Board::around(found.cells);
        let far_corner = Cell::new(around.rows() as i32 - 1, around.columns() as i32 - 1);
        // Comparing the images that lie on their long side is enough.
        let lying = Symmetry::ALL
            .into_iter()
            .map(|g| (g, g.apply(far_corner)))
            .filter(|(_, far)| far.row.abs() <= far.column.abs());
        let images = lying.map(|(g, far)| {
            let mut set =
                pack(found.cells.iter().map(|&cell| g.apply(cell) - Cell::new(far.row.min(0), far.column.min(0))));
            set.sort_unstable();
            set
        });
        self.found.extend(images.min().map(|set| (set, pack(found.cells.iter().copied()))));
    }
}

/// For each set of cells with this bounding box, the least minimal sequence that visits it.
pub(super) fn representatives(task: &Task, size: BoxSize, cycles: Cycles) -> Vec<Packed> {
    let place = Board::new(size.short(), size.long()).map_or(Place::Plane, Place::Rectangle);
    let inside = Task { place, equivalence: Equivalence::Symmetry, by: None, ..*task }.into();
    let run = Run::new(inside, Some(Method::Algorithm2)).expect("Algorithm 2 serves every board up to length 14");
    let mut collector = Collector { size, found: Vec::new() };
    for planned in run.plan() {
        cycles(&run, &planned.job, &mut collector);
    }
    collector.found.sort_unstable();
    collector.found.dedup_by_key(|entry| entry.0);
    collector.found.into_iter().map(|entry| entry.1).collect()
}

pub(super) fn visit(task: &Task, size: BoxSize, cycles: Cycles, sink: &mut dyn Sink) {
    for packed in representatives(task, size, cycles) {
        let unpack = |&cell: &u16| Cell::new((cell / 256).into(), (cell % 256).into());
        let cells: Vec<Cell> = packed[..task.length().get()].iter().map(unpack).collect();
        sink.cycle(&Found::measure(&cells, minimality::stabiliser_if_minimal(&cells).unwrap_or(Stabiliser::TRIVIAL)));
    }
}
