//! The classes of one group, from the paths that `orbits` finds it to fix.

use super::expand;
use crate::orbits;
use crate::sink::Found;
use knightloop_shared::{Board, Group, Job, Symmetry, Task, minimality};

/// Shows `each` the minimal forms that a job of `orbits` has, of the classes with exactly the problem's group.
pub(super) fn visit(task: &Task, job: &Job, each: &mut dyn FnMut(&Found)) {
    // `orbits` takes one of the two lone mirrors of a kind, and a minimal form may have the other.
    let to_the_other = match task.symmetry {
        Some(Group::D1Axis) => Some(Symmetry::ALL[4]),
        Some(Group::D1Diagonal) => Some(Symmetry::ALL[1]),
        _ => None,
    };
    let if_minimal =
        if task.is_open() { minimality::open::stabiliser_if_minimal } else { minimality::stabiliser_if_minimal };
    orbits::paths(task, job, |path| {
        for cells in [Symmetry::IDENTITY].into_iter().chain(to_the_other).map(|g| expand::image(task, path, g)) {
            if let Some(stabiliser) = if_minimal(&cells).filter(|own| Some(own.group()) == task.symmetry) {
                let (size, uncrossed) = (Board::around(&cells).size(), expand::is_uncrossed_only(task));
                each(&Found { cells: &cells, size, stabiliser, uncrossed });
            }
        }
    });
}
