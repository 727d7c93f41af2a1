//! The price of Simpath, from a probe of the sweep. No count depends on it.

use super::board::{is_long, probe_part};
use knightloop_shared::method::simpath::Fixing;
use knightloop_shared::method::sweep::board::Part;
use knightloop_shared::price::{Layers, Probed};
use knightloop_shared::{Equivalence, Job, Place, Run, Task};

/// How many times more memory Simpath takes.
const SIMPATH_BYTES: f64 = 3.0;

/// What a job of Simpath is expected to meet. It has about the states of a sweep from end to end, and pays more for each.
pub(crate) fn probe_simpath(run: &Run, job: &Job, steps: u32) -> Option<Probed> {
    let fixing = Fixing::of(&run.task(), job)?;
    let order = fixing.symmetries().count();
    if order > 2 {
        return Some(Probed::Sweep(Layers::default()));
    }
    let place = fixing.bounds.map_or(run.task().place, Place::Rectangle);
    let placed =
        Task { place, equivalence: Equivalence::None, by: None, symmetry: None, ..run.task().column(fixing.column) };
    let Some(part) = Part::all(&placed).pop() else { return Some(Probed::Sweep(Layers::default())) };
    // The formula knows the short leapers well, and their boxes are too many to probe.
    if is_long(&part) || (placed.leaper.reach() <= 2 && fixing.bounds.is_some()) {
        let (weight, bytes) = part.uncut_formula();
        return Some(Probed::Formula { weight, bytes: SIMPATH_BYTES * bytes });
    }
    let layers = probe_part(&placed, &part, steps)?;
    Some(Probed::Sweep(Layers { bytes: SIMPATH_BYTES * layers.bytes, ..layers }))
}
