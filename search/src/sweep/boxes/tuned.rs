//! The sweep of one strip, cell by cell.

use super::bound::Distances;
use super::frontier::{BELOW, DIRECTIONS, Ends, Frontier, Moves, REQUIRED};
use super::layer::Layer;
use super::step::Step;
use super::strip::Strip;
use knightloop_shared::method::sweep::boxes::Task;

/// The task's paths, with those that are taller than wide counted twice.
pub fn count(task: &Task) -> u128 {
    let strip = Strip::new(task.leaper, task.width);
    if strip.window() <= Moves::<2>::CELLS { sweep::<2>(task, &strip) } else { sweep::<4>(task, &strip) }
}

fn sweep<const WORDS: usize>(task: &Task, strip: &Strip) -> u128 {
    let cells = task.rows() * strip.width;
    let distances = Distances::all(strip, cells);
    let exits: Vec<_> = (0..strip.width).map(|column| strip.exits::<WORDS>(column)).collect();
    let mirrored_cells: Vec<u8> = (0..strip.window()).map(|index| strip.mirror(index) as u8).collect();
    let mirrored_moves = strip.mirrored_moves();
    let blank =
        Frontier { ends: Ends::NONE, blocked: Moves::NONE, moves_left: task.moves, untouched: REQUIRED | BELOW };
    let (mut layer, mut total) = (Layer::new(0), 0);
    // The frontiers that follow from one bin. Storing them in a loop of their own lets its cache misses overlap.
    let (mut following, mut counts) = (Vec::new(), Vec::new());
    for (index, distances) in distances.iter().enumerate() {
        let column = index % strip.width;
        let mut step = Step { exits: &exits[column], touched: [0; DIRECTIONS], distances };
        for (direction, tip) in strip.moves_from(index) {
            step.touched[direction] = strip.sides(index) | strip.sides(tip);
        }
        let mut next = Layer::new(layer.len());
        let mut keep = |frontier: Frontier<WORDS>, count: u64| {
            if frontier.ends == Ends::NONE {
                if frontier.moves_left == 0 {
                    total += u128::from(count) * if frontier.untouched & BELOW == 0 { 2 } else { 1 };
                }
            } else if column + 1 == strip.width {
                // A frontier and its mirror image are finished in equally many ways.
                next.add(frontier.min(frontier.mirrored(&mirrored_cells, &mirrored_moves)), count);
            } else {
                next.add(frontier, count);
            }
        };
        if index < strip.width {
            step.begin(&blank, task.open, &mut following);
            following.drain(..).for_each(|frontier| keep(frontier, 1));
        }
        layer.drain(|bin| {
            crate::stop::checkpoint();
            for (from, count) in bin {
                step.follow(from, &mut following);
                counts.resize(following.len(), *count);
            }
            following.drain(..).zip(counts.drain(..)).for_each(|(frontier, count)| keep(frontier, count));
        });
        layer = next;
    }
    total
}
