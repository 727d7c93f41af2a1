//! The open paths of a board or a shape. A directed path is one pair of halves, from the cell at which it is cut.
//! **Frozen**, like the costs.

use super::cost::{self, Whole};
use crate::{Cell, Equivalence, Given, Leaper, Place, Region, Task};
use std::collections::{BTreeMap, BTreeSet};

/// Below this, a half to a given end may be too short for two quarters.
const SHORTEST: usize = 5;
/// Without a given end every cell is a cut, and on a larger board most cuts would repeat each other's work.
const MOST_CUTS: u32 = 1024;

/// What else it cannot do of a task with a board or a shape.
pub(super) fn obstacle(task: &Task) -> Option<String> {
    let Given { ends, moves } = &region(task)?.given;
    Some(match task.equivalence {
        _ if !task.is_open() => "count cycles on a `board` or a `shape`".into(),
        _ if !moves.is_empty() => "count with given moves".into(),
        _ if task.by.is_some() || task.symmetry.is_some() => "tell symmetry groups apart on a `board`".into(),
        _ if task.length().get() < SHORTEST => format!("count paths of under {SHORTEST} cells on a `board`"),
        _ if ends.is_empty() && task.cells()? > MOST_CUTS => format!("count on over {MOST_CUTS} cells without `from`"),
        Equivalence::None => return None,
        _ => "count on a `board` without `equivalence none`".into(),
    })
}

/// The cells and the given ends, unless the board is unbounded.
pub fn region(task: &Task) -> Option<&'static Region> {
    match task.place {
        Place::Shape(region) => Some(region),
        _ => task.board().map(|board| Region { shape: board.into(), given: Given::default() }.interned()),
    }
}

/// The moves of the half that goes to the first given end, if there is one, and those of the other.
pub fn moves(region: &Region, cells: usize) -> [usize; 2] {
    // Halves to a free end are as many for each cut as those to a given end are for all, so they are kept shorter.
    let second = if region.given.ends.len() == 1 { (cells - 4) / 2 } else { cells / 2 };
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
pub(super) fn all(region: &Region, leaper: Leaper, cells: usize) -> Vec<Whole> {
    let (moves, ends, images) = (moves(region, cells), &region.given.ends, images(region));
    let [first, second] = [0, 1].map(|half| halves(region, leaper, moves[half], ends.get(half).copied()));
    let cuts = first.into_iter().filter(|(cut, _)| !ends.contains(cut) && images(*cut).first() == Some(cut));
    let whole = |(cut, first)| Some(cost::whole(leaper, moves[0].max(moves[1]), cut, first + second.get(&cut)?, 1.0));
    cuts.filter_map(whole).collect()
}
