//! The sweep of one strip, cell by cell.

use super::arcs::Arcs;
use super::bound::Distances;
use super::frontier::{BELOW, DIRECTIONS, Ends, Mirror, Moves, Pattern, REQUIRED, State};
use super::layer::{Layer, Pool};
use super::leeway::Leeway;
use super::step::{Step, Transition};
use super::strip::Strip;
use knightloop_shared::method::sweep::boxes::BoxSweep;

/// The task's paths, with those that are taller than wide counted twice, unless its frontiers outgrow `bytes`.
pub fn count(task: &BoxSweep, bytes: u64) -> Option<u128> {
    let strip = Strip::new(task.leaper, task.width);
    if strip.window() <= Moves::<2>::CELLS { sweep::<2>(task, &strip, bytes) } else { sweep::<4>(task, &strip, bytes) }
}

fn sweep<const WORDS: usize>(task: &BoxSweep, strip: &Strip, bytes: u64) -> Option<u128> {
    let distances = Distances::all(strip, task.rows() * strip.width);
    let exits: Vec<_> = (0..strip.width).map(|column| (strip.exits(column), strip.blocks::<WORDS>(column))).collect();
    let mirror = Mirror::new((0..strip.window()).map(|index| strip.mirror(index)), &strip.mirrored_moves());
    let pool = &mut Pool::new(usize::try_from(bytes).unwrap_or(usize::MAX));
    let (mut layer, mut total) = (Layer::after(None, pool)?, 0);
    let (mut arcs, mut transitions) = (Arcs::NONE, Vec::new());
    for (index, distances) in distances.iter().enumerate() {
        let column = index % strip.width;
        let (exits, blocks) = &exits[column];
        let mut step = Step { exits, touched: [0; DIRECTIONS], distances, open: task.open };
        for (direction, tip) in strip.moves_from(index) {
            step.touched[direction] = strip.sides(index) | strip.sides(tip);
        }
        let mirror = (column + 1 == strip.width).then_some(&mirror);
        let mut next = Next { layer: Layer::after(Some(&layer), pool)?, blocks, mirror, finished: 0 };
        if index < strip.width {
            let blank = [State::first(task.moves)];
            let pattern = Pattern { ends: Ends::NONE, untouched: REQUIRED | BELOW };
            step.begin(pattern, Leeway::of(&blank), &mut transitions);
            transitions.drain(..).try_for_each(|transition| next.add(transition, &blank, pool))?;
        }
        layer.drain(pool, |pattern, states, pool| {
            step.follow(pattern, Leeway::of(states), &mut arcs, &mut transitions);
            transitions.drain(..).try_for_each(|transition| next.add(transition, states, pool))
        })?;
        (layer, total) = (next.layer, total + next.finished);
    }
    Some(total)
}

/// What the frontiers at one cell lead to.
struct Next<'a, const WORDS: usize> {
    layer: Layer<WORDS>,
    /// The moves that each [`Transition::drawn`] blocks.
    blocks: &'a [Moves<WORDS>; 256],
    /// At the end of a row, a frontier and its mirror image are finished in equally many ways.
    mirror: Option<&'a Mirror<WORDS>>,
    finished: u128,
}

impl<const WORDS: usize> Next<'_, WORDS> {
    #[inline(always)]
    fn add(&mut self, transition: Transition, states: &[State<WORDS>], pool: &mut Pool<WORDS>) -> Option<()> {
        let Transition { to, drawn, moves, needed } = transition;
        let blocks = self.blocks[usize::from(drawn)];
        let allows = |state: &State<WORDS>| (state.blocked.here() & drawn == 0) & (state.moves_left() >= needed);
        let after = |state: &State<WORDS>| (state.after(moves, blocks), allows(state));
        if to.ends == Ends::NONE {
            let whole = states.iter().filter(|state| allows(state) && state.moves_left() == moves);
            let paths: u128 = whole.map(|state| u128::from(state.count())).sum();
            self.finished += paths * if to.untouched & BELOW == 0 { 2 } else { 1 };
            return Some(());
        }
        match self.mirror.map(|mirror| (mirror, mirror.pattern(to))).filter(|&(_, image)| image <= to) {
            // Most steps draw nothing, and this spares them the tests for that.
            None if moves == 0 => {
                self.layer.add(to, states, pool, |state| (state.after(0, Moves::NONE), state.moves_left() >= needed))
            }
            None => self.layer.add(to, states, pool, after),
            Some((mirror, image)) => self.layer.add(image, states, pool, |state| {
                let (mut state, is_kept) = after(state);
                let blocked = mirror.moves(state.blocked);
                state.blocked = if image == to { blocked.min(state.blocked) } else { blocked };
                (state, is_kept)
            }),
        }
    }
}
