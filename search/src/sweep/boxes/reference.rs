//! The sweep of one strip, as plainly as it can be written. It knows no brackets, mirrors or tables.

use super::strip::swap_sides;
use knightloop_shared::Cell;
use knightloop_shared::method::sweep::boxes::BoxSweep;
use std::collections::BTreeMap;

/// Two cells that moves to come must join. `None` is an end of the open path, wherever that will be.
type Arc = [Option<Cell>; 2];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Frontier {
    /// The moves from cells that are passed to cells that are not.
    pending: Vec<[Cell; 2]>,
    arcs: Vec<Arc>,
    moves_left: i32,
    touched_left: bool,
    touched_right: bool,
}

/// The task's paths, with those that are taller than wide counted twice.
pub fn count(task: &BoxSweep) -> u128 {
    let (last, steps) = (task.width as i32 - 1, task.leaper.moves());
    let blank = Frontier {
        pending: vec![],
        arcs: vec![],
        moves_left: task.moves.into(),
        touched_left: false,
        touched_right: false,
    };
    let (mut layer, mut total) = (BTreeMap::<Frontier, u128>::new(), 0);
    for cell in (0..task.rows() as i32).flat_map(|row| (0..=last).map(move |column| Cell::new(row, column))) {
        if cell.row == 0 {
            layer.insert(blank.clone(), 1);
        }
        for (from, count) in std::mem::take(&mut layer) {
            crate::stop::unwind_if_stopped();
            let is_free = |tip: &Cell| !from.pending.iter().any(|&drawn| swap_sides(drawn, [cell, *tip]));
            let tips =
                steps.iter().map(|&step| cell + step).filter(|tip| *tip > cell && (0..=last).contains(&tip.column));
            for (taken, arcs) in choices(&from, cell, &tips.filter(is_free).collect::<Vec<_>>(), task.open) {
                let next = from.after(cell, &taken, arcs, last);
                if !next.arcs.is_empty() {
                    if next.least_moves(last, task.leaper.reach()) <= next.moves_left {
                        *layer.entry(next).or_default() += count;
                    }
                } else if next.moves_left == 0 && next.touched_left && next.touched_right && cell.row >= last {
                    total += count * if cell.row > last { 2 } else { 1 };
                }
            }
        }
    }
    total
}

/// Each way to give `cell` moves to some of the `tips`: those that it takes, and the arcs that are then due.
fn choices(from: &Frontier, cell: Cell, tips: &[Cell], open: bool) -> Vec<(Vec<Cell>, Vec<Arc>)> {
    let pairs = || tips.iter().flat_map(|&x| tips.iter().map(move |&y| (x, y))).filter(|(x, y)| x != y);
    let mut choices = Vec::new();
    if from.arcs.is_empty() {
        // It is the first cell of the path.
        for (x, y) in pairs().filter(|(x, y)| x < y) {
            choices.push((
                vec![x, y],
                if open { vec![[None, Some(x)], [None, Some(y)]] } else { vec![[Some(x), Some(y)]] },
            ));
        }
        choices.extend(tips.iter().filter(|_| open).map(|&x| (vec![x], vec![[None, Some(x)]])));
        return choices;
    }
    let arrivals = from.pending.iter().filter(|drawn| drawn[1] == cell).count();
    if arrivals == 0 {
        choices.push((vec![], from.arcs.clone()));
    }
    for (index, &[a, b]) in from.arcs.iter().enumerate() {
        let mut replace = |taken: &[Cell], arcs: &[Arc]| {
            choices.push((taken.to_vec(), [&from.arcs[..index], arcs, &from.arcs[index + 1..]].concat()));
        };
        match (arrivals, a == Some(cell), b == Some(cell)) {
            // The arc passes through the cell, or the path ends there.
            (0, ..) if a != b => {
                pairs().for_each(|(x, y)| replace(&[x, y], &[[a, Some(x)], [Some(y), b]]));
                tips.iter().filter(|_| a.is_none()).for_each(|&x| replace(&[x], &[[Some(x), b]]));
            }
            // The arc starts at the cell and takes one move, or the path ends there.
            (1, true, _) | (1, _, true) => {
                let goal = if a == Some(cell) { b } else { a };
                tips.iter().for_each(|&x| replace(&[x], &[[goal, Some(x)]]));
                if goal.is_none() {
                    replace(&[], &[]);
                }
            }
            // The arc's two ends have met.
            (2, true, true) => replace(&[], &[]),
            _ => {}
        }
    }
    choices
}

impl Frontier {
    /// Once `cell` is passed, in a strip whose last column is `last`.
    fn after(&self, cell: Cell, taken: &[Cell], mut arcs: Vec<Arc>, last: i32) -> Self {
        let is_used = !taken.is_empty() || self.pending.iter().any(|drawn| drawn[1] == cell);
        let kept = self.pending.iter().copied().filter(|drawn| drawn[1] != cell);
        arcs.iter_mut().for_each(|arc| arc.sort());
        arcs.sort();
        Self {
            pending: kept.chain(taken.iter().map(|&tip| [cell, tip])).collect(),
            arcs,
            moves_left: self.moves_left - taken.len() as i32,
            touched_left: self.touched_left || (is_used && cell.column == 0),
            touched_right: self.touched_right || (is_used && cell.column == last),
        }
    }

    /// No move covers more than `reach` rows or columns, and the path must get down to the row `last`.
    fn least_moves(&self, last: i32, reach: i32) -> i32 {
        let moves = |cells: i32| (cells + reach - 1) / reach;
        let gaps = self.arcs.iter().filter_map(|&[a, b]| Some(a? - b?));
        let joining = gaps.map(|gap| moves(gap.row.abs().max(gap.column.abs()))).sum::<i32>();
        let lowest = self.pending.iter().map(|drawn| drawn[1].row).max().unwrap_or(0);
        joining.max(moves(last - lowest))
    }
}
