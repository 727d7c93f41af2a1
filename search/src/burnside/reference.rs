//! The identity term, written plainly: pin the first cell at the origin, and try every two halves.

use super::crossing::is_uncrossed;
use super::midpoints::{slice_number, to_midpoint};
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Cell, Column, Counts, Leaper, Slice};

pub(super) fn count(leaper: Leaper, half: usize, end: Cell, slice: Slice, only: Option<Column>) -> Counts {
    let mut halves = vec![vec![Cell::ORIGIN]];
    for moves_left in (0..half as i32).rev() {
        let in_reach = |cell: Cell| {
            (end.row - cell.row).abs().max((end.column - cell.column).abs()) <= moves_left * leaper.reach()
        };
        unwind_if_stopped();
        let moves = leaper.moves();
        let longer = halves.iter().flat_map(|path| moves.iter().map(move |&step| (path, path[path.len() - 1] + step)));
        let valid = longer.filter(|&(path, next)| next > Cell::ORIGIN && in_reach(next) && !path.contains(&next));
        halves = valid.map(|(path, next)| [path.as_slice(), &[next]].concat()).collect();
    }
    let (mut counts, middle) = (Counts::default(), to_midpoint(half));
    for out in &halves {
        unwind_if_stopped();
        for back in halves
            .iter()
            .filter(|back| out[middle] < back[middle] && slice.holds(slice_number(out[middle], back[middle])))
        {
            if back[1..half].iter().all(|cell| !out.contains(cell)) {
                let closed: Vec<Cell> = out.iter().chain(back[..half].iter().rev()).copied().collect();
                counts.cycles += 1;
                counts.uncrossed += u128::from(Column::Uncrossed.is_in(only) && is_uncrossed(&closed));
            }
        }
    }
    counts
}
