//! The endpoints of a length, and what each costs. **Frozen**: the plan's slices follow from it.

use crate::{Cell, Leaper};

/// The halves that reach one endpoint, or all those of an open path, or of one cut.
pub(super) struct Whole {
    /// In the octant 0 ≤ column ≤ row. For an open path, the origin. On a shape, the cut.
    pub end: Cell,
    /// Roughly how many there are.
    pub halves: f64,
    /// Growing their quarters, which each job does anew.
    pub setup_micros: f64,
    /// Counting the pairs that meet.
    pub meeting_micros: f64,
}

/// The walks of `moves` moves that never step straight back, by their end in the octant. No walk, no half.
fn walks(leaper: Leaper, moves: usize) -> impl Iterator<Item = (Cell, i64)> {
    let (steps, side) = (leaper.moves(), leaper.reach() * moves as i32 + 1);
    let octant = move || (0..side).flat_map(|row| (0..=row).map(move |column| Cell::new(row, column)));
    let at = |counts: &[i64], cell: Cell| {
        let (row, column) = (cell.row.abs().max(cell.column.abs()), cell.row.abs().min(cell.column.abs()));
        counts.get((row * (row + 1) / 2 + column) as usize).copied().unwrap_or(0)
    };
    let (mut shorter, mut counts) = (Vec::new(), vec![1]);
    for made in 0..moves {
        // A walk that is one move shorter goes out and straight back in so many ways.
        let returns = steps.len() as i64 - i64::from(made > 1);
        let longer =
            |cell| steps.iter().map(|&step| at(&counts, cell - step)).sum::<i64>() - returns * at(&shorter, cell);
        let longer = octant().map(longer).collect();
        shorter = std::mem::replace(&mut counts, longer);
    }
    octant().zip(counts).filter(|&(_, walks)| walks > 0)
}

/// The share of those walks that visit no cell twice.
pub(super) fn avoiding(leaper: Leaper, moves: usize) -> f64 {
    let each = if leaper.moves().len() == 8 { 0.967 } else { 0.9 };
    (3..moves).fold(1.0, |share, _| share * each)
}

/// `images` is the size of most orbits of cells. One cell of each is counted.
pub(super) fn whole(leaper: Leaper, moves: usize, end: Cell, halves: f64, images: f64) -> Whole {
    let side = f64::from(2 * leaper.reach() * moves as i32 + 1);
    let setup_micros = 0.025 * side * side * moves as f64 + 8.0 * halves.sqrt();
    // Longer sets, and those of more cells, take twice the memory and merge less.
    let width = if leaper == Leaper::KNIGHT { 1.0 } else { 2.0 };
    let per_half = (0.009 * halves.sqrt().sqrt()).max(0.25);
    Whole { end, halves, setup_micros, meeting_micros: width * (per_half * halves + 40.0 * halves.sqrt()) / images }
}

/// Each endpoint that the halves of a cycle of `cells` cells may have.
pub(super) fn closed(leaper: Leaper, cells: usize) -> Vec<Whole> {
    let moves = cells / 2;
    let of_end = |(end, walks): (Cell, i64)| {
        whole(leaper, moves, end, walks as f64 * avoiding(leaper, moves), if is_on_mirror(end) { 4.0 } else { 2.0 })
    };
    walks(leaper, moves).filter(|&(end, _)| end != Cell::ORIGIN).map(of_end).collect()
}

/// The halves of the open paths of `cells` cells.
pub(super) fn open(leaper: Leaper, cells: usize) -> Whole {
    let (steps, moves) = (leaper.moves().len() as f64, cells / 2);
    let longer = (1..moves).fold(steps, |walks, _| walks * (steps - 1.0)) * avoiding(leaper, moves);
    let shorter = if cells.is_multiple_of(2) { longer / (steps - 1.0) } else { 0.0 };
    let whole = whole(leaper, moves, Cell::ORIGIN, longer + shorter, 8.0);
    Whole { setup_micros: 5.0 * whole.setup_micros, ..whole }
}

/// Whether an endpoint of the octant has four images, not eight.
pub(super) fn is_on_mirror(end: Cell) -> bool {
    end.column == 0 || end.column == end.row
}
