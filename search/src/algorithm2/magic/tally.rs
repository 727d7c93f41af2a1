//! Adds up the magic tours that the join finds.

use super::search;
use knightloop_shared::{Board, Breakdown, Cell, Class, Column, Counts, Job, Tally, Task};
use std::collections::BTreeMap;

/// The tally of a job. Algorithm 1 confirms it, so it shares none of that search's tests and sums.
pub fn tally(task: &Task, job: &Job) -> Tally {
    let mut classes = BTreeMap::<Class, Counts>::new();
    search(task, job, &mut |tour, stabiliser| {
        let is_needed = task.has(Column::Uncrossed) || task.by == Some(Breakdown::Crossings);
        let most = if task.by == Some(Breakdown::Crossings) { usize::MAX } else { usize::from(is_needed) };
        let crossings = crossings(tour).take(most).count() as u32;
        if task.symmetry.is_none_or(|group| group == stabiliser.group()) {
            let class = Class::of(task.by, stabiliser.group(), Board::around(tour).size(), || crossings);
            let sum = classes.entry(class).or_default();
            *sum = Counts::new(sum.cycles + 1, sum.uncrossed + u128::from(crossings == 0));
        }
        true
    });
    classes.into_iter().map(|(class, counts)| (class, counts.into())).collect::<Tally>().keeping(task.only)
}

/// An item for each pair of moves that cross: those whose four ends make a convex quadrilateral, taken in turn.
pub fn crossings(tour: &[Cell]) -> impl Iterator<Item = ()> {
    let turn = |a: Cell, b: Cell, c: Cell| ((b - a).row * (c - b).column - (b - a).column * (c - b).row).signum();
    let pairs =
        (2..tour.len()).flat_map(move |next| tour[next..].windows(2).map(move |late| (&tour[next - 2..], late)));
    pairs.filter_map(move |(early, late)| {
        let corners = [early[0], late[0], early[1], late[1]];
        let turns: i32 = (0..4).map(|at| turn(corners[at], corners[(at + 1) % 4], corners[(at + 2) % 4])).sum();
        (turns.abs() == 4).then_some(())
    })
}
