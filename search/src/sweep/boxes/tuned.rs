//! The sweep of one strip, cell by cell.

use super::bound::Distances;
use super::frontier::{BELOW, DIRECTIONS, Ends, Frontier, Moves, REQUIRED};
use super::layer::{Counted, Layer};
use super::step::Step;
use super::strip::Strip;
use knightloop_shared::method::sweep::boxes::BoxSweep;

/// The task's paths, with those that are taller than wide counted twice, unless its frontiers outgrow `bytes`.
pub fn count(task: &BoxSweep, bytes: u64) -> Option<u128> {
    let strip = Strip::new(task.leaper, task.width);
    if strip.window() <= Moves::<2>::CELLS { sweep::<2>(task, &strip, bytes) } else { sweep::<4>(task, &strip, bytes) }
}

fn sweep<const WORDS: usize>(task: &BoxSweep, strip: &Strip, bytes: u64) -> Option<u128> {
    let room = bytes as usize / size_of::<Counted<WORDS>>();
    let cells = task.rows() * strip.width;
    let distances = Distances::all(strip, cells);
    let exits: Vec<_> = (0..strip.width).map(|column| strip.exits::<WORDS>(column)).collect();
    let mirrored_cells: Vec<u8> = (0..strip.window()).map(|index| strip.mirror(index) as u8).collect();
    let mirrored_moves = strip.mirrored_moves();
    let blank =
        Frontier { ends: Ends::NONE, blocked: Moves::NONE, moves_left: task.moves, untouched: REQUIRED | BELOW };
    let (mut layer, mut total) = (Layer::new(0), 0);
    let (mut following, mut kept) = (Vec::new(), Vec::new());
    for (index, distances) in distances.iter().enumerate() {
        let column = index % strip.width;
        let mut step = Step { exits: &exits[column], touched: [0; DIRECTIONS], distances };
        for (direction, tip) in strip.moves_from(index) {
            step.touched[direction] = strip.sides(index) | strip.sides(tip);
        }
        let mut next = Layer::new(layer.len());
        let mut keep = |frontier: Frontier<WORDS>, count: u64, kept: &mut Vec<_>| {
            if frontier.ends == Ends::NONE {
                if frontier.moves_left == 0 {
                    total += u128::from(count) * if frontier.untouched & BELOW == 0 { 2 } else { 1 };
                }
            } else if column + 1 == strip.width {
                // A frontier and its mirror image are finished in equally many ways.
                kept.push((frontier.min(frontier.mirrored(&mirrored_cells, &mirrored_moves)), count));
            } else {
                kept.push((frontier, count));
            }
        };
        if index < strip.width {
            step.begin(&blank, task.open, &mut following);
            following.drain(..).for_each(|frontier| keep(frontier, 1, &mut kept));
        }
        layer.drain(|bin, waiting| {
            crate::stop::unwind_if_stopped();
            for (from, count) in bin {
                step.follow(from, &mut following);
                following.drain(..).for_each(|frontier| keep(frontier, *count, &mut kept));
            }
            next.add(&kept);
            kept.clear();
            (waiting + next.len() <= room).then_some(())
        })?;
        layer = next;
    }
    Some(total)
}
