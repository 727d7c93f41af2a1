//! The symmetric paths around a core.
//!
//! A symmetry of a path is one of its core. It swaps the two arms, unless the path is a straight line, and then
//! another symmetry swaps them too. So one arm determines a symmetric path.

use super::arms::{Arms, reversed};
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Cell, Stabiliser, Symmetry, minimality};

/// How many have each stabiliser.
pub(super) fn count(arms: &Arms, core: &[Cell]) -> Vec<(Stabiliser, u128)> {
    let (first, last) = (core[0], core[core.len() - 1]);
    let image =
        |g: Symmetry, cells: &[Cell]| cells.iter().map(|&cell| g.apply(cell - last) + first).collect::<Vec<_>>();
    let swaps: Vec<Symmetry> = Symmetry::ALL.into_iter().filter(|&g| image(g, core) == reversed(core)).collect();
    let mut counts: Vec<_> = swaps.iter().map(|&g| (Stabiliser::TRIVIAL.with(g), 0)).collect();
    let mut straight = 0;
    if !swaps.is_empty() {
        arms.grow(&mut core.to_vec(), arms.length, &mut |path| {
            unwind_if_stopped();
            let arm = &path[core.len() - 1..];
            if swaps.len() > 1 && image(swaps[0], arm) == image(swaps[1], arm) {
                straight += 1;
            } else {
                for (&g, (_, count)) in swaps.iter().zip(&mut counts) {
                    *count += u128::from(arms.fit(arm, &image(g, arm)));
                }
            }
        });
    }
    counts.push((minimality::open::stabiliser(core), straight));
    counts
}
