//! The open paths of a shape that are given an end, or both. Each is one pair of halves, from the cell at which
//! it is cut. **Frozen**, like the costs.

use super::cost::{self, Whole};
use crate::{Cell, Leaper, Region};
use std::collections::{BTreeMap, BTreeSet};

/// Paths of fewer cells have a half that is too short for two quarters.
pub(super) const SHORTEST: usize = 5;

/// The moves from the cut to the first given end, and those on the other side.
pub fn moves(region: &Region, cells: usize) -> [usize; 2] {
    // Halves to a free end are as many for each cut as those to a given end are for all, so they are kept shorter.
    let second = if region.given.ends.len() == 2 { cells / 2 } else { (cells - 4) / 2 };
    [cells - 1 - second, second]
}

/// Gives the images of a cell under the symmetries that keep the shape and each end in place.
pub(super) fn images(region: &Region) -> impl Fn(Cell) -> BTreeSet<Cell> {
    let mut motions = region.motions();
    motions.retain(|&(g, shift)| region.given.ends.iter().all(|&end| g.apply(end) + shift == end));
    move |cell| motions.iter().map(|&(g, shift)| g.apply(cell) + shift).collect()
}

/// Roughly how many halves of `moves` moves lead from each cell to `end`, or to anywhere. No entry, no half.
fn halves(region: &Region, leaper: Leaper, moves: usize, end: Option<Cell>) -> BTreeMap<Cell, f64> {
    let ends = region.shape.cells().filter(|&cell| end.is_none_or(|end| cell == end));
    let (mut walks, steps) = (BTreeMap::from_iter(ends.map(|cell| (cell, 1.0))), leaper.moves());
    for _ in 0..moves {
        let mut longer = BTreeMap::new();
        for (&cell, ways) in &walks {
            let onward = steps.iter().map(|&step| cell + step).filter(|&next| region.shape.contains(next));
            onward.for_each(|next| *longer.entry(next).or_default() += ways);
        }
        walks = longer;
    }
    let onward = 1.0 - 1.0 / steps.len() as f64;
    let share = (1..moves).fold(cost::avoiding(leaper, moves), |share, _| share * onward);
    walks.into_iter().map(|(cell, ways)| (cell, ways * share)).collect()
}

/// Each cut that a path of `cells` cells may have, and that is the first of its images.
pub(super) fn cuts(region: &Region, leaper: Leaper, cells: usize) -> Vec<Whole> {
    let (moves, ends, images) = (moves(region, cells), &region.given.ends, images(region));
    let [first, second] = [0, 1].map(|half| halves(region, leaper, moves[half], ends.get(half).copied()));
    let cuts = first.into_iter().filter(|(cut, _)| !ends.contains(cut) && images(*cut).first() == Some(cut));
    let whole = |(cut, first)| Some(cost::whole(leaper, moves[0].max(moves[1]), cut, first + second.get(&cut)?, 1.0));
    cuts.filter_map(whole).collect()
}
