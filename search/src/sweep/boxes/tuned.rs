//! The sweep of one strip, cell by cell.

use super::arcs::Arcs;
use super::bound::Distances;
use super::frontier::{BELOW, DIRECTIONS, Ends, Mirror, Moves, Pattern, REQUIRED, State};
use super::layer::Layers;
use super::leeway::Leeway;
use super::merge::Merger;
use super::next::Next;
use super::reach::Reach;
use super::step::Step;
use super::strip::Strip;
use super::usable::ArcMasks;
use knightloop_shared::method::sweep::boxes::BoxSweep;

/// The task's paths, with those that are taller than wide counted twice, unless its frontiers outgrow `bytes`.
pub fn count(task: &BoxSweep, bytes: u64) -> Option<u128> {
    let strip = Strip::new(task.leaper, task.width);
    if strip.window() <= Moves::<2>::CELLS { sweep::<2>(task, &strip, bytes) } else { sweep::<4>(task, &strip, bytes) }
}

fn sweep<const WORDS: usize>(task: &BoxSweep, strip: &Strip, bytes: u64) -> Option<u128> {
    let reaches = Reach::all(strip, task.rows() * strip.width, 2 * Moves::<WORDS>::CELLS);
    let columns = Vec::from_iter((0..strip.width).map(|column| strip.column::<WORDS>(column)));
    let mirror = Mirror::new((0..strip.window()).map(|index| strip.mirror(index)), &strip.mirrored_moves());
    let (mut layers, mut total) = (Layers::new(usize::try_from(bytes).unwrap_or(usize::MAX)), 0);
    let (mut arcs, mut merger, mut transitions) = (Arcs::NONE, Merger::new(), Vec::new());
    for (index, reach) in reaches.iter().enumerate() {
        let (column, distances) = (&columns[index % strip.width], &Distances::new(reach));
        let mut masks = ArcMasks::new(reach, distances, strip.offsets());
        let mut step = Step { exits: &column.exits, touched: [0; DIRECTIONS], distances, open: task.open };
        for (direction, tip) in strip.moves_from(index) {
            step.touched[direction] = strip.sides(index) | strip.sides(tip);
        }
        let mut next = Next { column, mirror: &mirror, open: task.open, finished: 0 };
        let layer = layers.advance();
        if index < strip.width {
            let blank = [State::first(task.moves)];
            let pattern = Pattern { ends: Ends::NONE, untouched: REQUIRED | BELOW };
            step.begin(pattern, Leeway::of(&blank), &mut transitions);
            next.add_all(&mut transitions, &blank, &mut layers)?;
        }
        layer.drain(&mut layers, |pattern, states, layers| {
            arcs.read(pattern.ends, distances);
            let useless = masks.useless(&arcs, pattern.untouched, column.moves);
            // An end that no move can reach any more needs one that leaves it.
            let must_leave = arcs.near & column.unreachable;
            let states = merger.merge(states.filter_map(|&state| {
                let state = state.blocking(useless.with(state.moves_left()));
                column.moves.without(state.blocked).leave_all(must_leave).then_some(state)
            }));
            step.follow(pattern, Leeway::of(states), &arcs, &mut transitions);
            next.add_all(&mut transitions, states, layers)
        })?;
        total += next.finished;
    }
    Some(total)
}
