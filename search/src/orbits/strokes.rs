//! Crossings, by solving for the point where two lines meet. The other methods compare sides instead.

use knightloop_shared::Cell;

/// Whether the move `along` from the origin and the move `across` from `from` meet inside both.
pub(super) fn cross(along: Cell, from: Cell, across: Cell) -> bool {
    let area = |a: Cell, b: Cell| a.row * b.column - a.column * b.row;
    // By Cramer's rule, the lines meet these fractions of the way along the two moves.
    let (numerators, denominator) = ([area(from, across), area(from, along)], area(along, across));
    numerators.into_iter().all(|numerator| (1..denominator.abs()).contains(&(numerator * denominator.signum())))
}

/// The number of pairs of a path's moves that cross.
pub(super) fn crossings(path: &[Cell], open: bool) -> u32 {
    let step = |i: usize| *path.get(i + 1).unwrap_or(&path[0]) - path[i];
    let pairs = (0..path.len() - usize::from(open)).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    pairs.filter(|&(a, b)| cross(step(a), path[b] - path[a], step(b))).count() as u32
}
