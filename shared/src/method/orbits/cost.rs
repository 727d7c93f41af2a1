//! What a term costs, in microseconds of one AVX2 core, fitted to timed jobs. **Frozen**, as plans are cut by it.

use super::{Fixed, slice_depth};
use crate::{Board, Breakdown, Cell, Column, Group, Leaper, Task};

fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base)
}

pub(super) fn micros(task: &Task, term: Fixed) -> f64 {
    let (leaper, length) = (term.leaper(task), task.length().get());
    let (order, share) = order_and_share(task, leaper, term.group);
    let (moves, growth) = (length / order, if leaper.moves().len() == 8 { 6.85 } else { 2.75 });
    // An open path may end anywhere, and a cycle's part only in a few places.
    let parts = share * power(growth, moves) * if task.is_open() { 2.5 } else { 1.0 / moves.max(1) as f64 };
    let (joining, walking) = match task.only {
        Some(Column::Cycles) => (1.0, 1.0),
        Some(Column::Uncrossed) => (1.2, 0.5),
        None => (1.5, 1.4),
    };
    let each = if task.by == Some(Breakdown::Crossings) { 0.004 * (length * length) as f64 } else { 0.07 * walking };
    // The half turn has a frame for each endpoint, and a longer leaper has more endpoints.
    let reach = f64::from(leaper.reach());
    let frames = if term.group == Group::C2 && !task.is_open() { (2.0 * reach * reach).min(48.0) } else { 0.5 };
    let pieces = share.min(0.2) * 5.0 * frames * power(growth.sqrt(), moves);
    100.0
        + match task.board() {
            _ if slice_depth(task) == 1 && order == 2 => joining * (pieces + 2e-4 * parts),
            None => each * parts,
            Some(board) => each * parts.min(5.0 * share.min(0.2) * nodes_on(board, leaper, length, order)),
        }
}

/// How many parts make a path, and about what share of the walks of a part's length the group fixes.
fn order_and_share(task: &Task, leaper: Leaper, group: Group) -> (usize, f64) {
    let (step, length) = (leaper.moves()[0], task.length().get());
    // A diagonal mirror keeps colours, and a mirror reverses only the moves of the wazir and the ferz.
    let is_rare = leaper.has_two_lattices()
        && if task.is_open() {
            length % 2 == 0
        } else {
            group == Group::D1Diagonal && (step.row + step.column) % 2 != 0 && length % 4 != 0
        };
    match group {
        Group::C1 | Group::C2 => (2, 0.2),
        Group::D1Axis | Group::D1Diagonal if is_rare => (2, 0.0),
        Group::D1Axis => (2, 0.06),
        Group::D1Diagonal => (2, 0.11),
        _ => (group.order() as usize, if task.is_open() { 0.0 } else { 1.0 }),
    }
}

/// The nodes of a search for half-turn symmetry on a board.
fn nodes_on(board: Board, leaper: Leaper, length: usize, order: usize) -> f64 {
    let (area, moves) = (f64::from(board.area()), length / order);
    let fitting = |step: &Cell| board.placements(step.row.unsigned_abs() + 1, step.column.unsigned_abs() + 1);
    let choices = (f64::from(leaper.moves().iter().map(fitting).sum::<u32>()) / area - 1.0).max(0.0);
    // Each orbit that is claimed takes a share of the choices away, and pruning a crowd is slow.
    let thinned = (0..moves).fold(1.0, |nodes, made| nodes * choices * (1.0 - (made * order) as f64 / area));
    let crowded = if 2.0 * length as f64 >= area { 2.5 } else { 1.0 };
    // On a long board an orbit takes choices away only nearby.
    (crowded * thinned).max(power(1.0 + 0.18 * choices, moves))
}
