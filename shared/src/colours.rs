//! What the colours of a shape's cells say of its tours.

use crate::{Cell, Leaper, Reason, Shape};

fn colour(cell: Cell) -> bool {
    (cell.row + cell.column) % 2 != 0
}

/// Every move changes this. It is the colour, or for a piece that keeps its colour, whether the row is odd.
pub fn sides(leaper: Leaper) -> fn(Cell) -> bool {
    if colour(leaper.moves()[0]) { colour } else { |cell| cell.row % 2 != 0 }
}

/// [`sides`], in words.
pub fn alternation(leaper: Leaper) -> &'static str {
    if colour(leaper.moves()[0]) {
        "each move changes the colour"
    } else {
        "with the rows coloured light and dark in turn, each move changes the colour"
    }
}

/// Why the colours allow no tour with these ends, which a closed tour does not have.
pub fn why_no_tour(shape: &Shape, leaper: Leaper, open: bool, ends: &[Cell]) -> Option<Reason> {
    let board = shape.board();
    let holes = |is_odd: fn(Cell) -> bool| shape.holes().iter().filter(|&&hole| is_odd(hole)).count() as u32;
    let mut odd = board.area() / 2 - holes(colour);
    let side = sides(leaper);
    if !colour(leaper.moves()[0]) {
        if 0 < odd && odd < shape.area() {
            return Some(Reason::OneColour);
        }
        odd = board.rows() / 2 * board.columns() - holes(side);
    }
    let even = shape.area() - odd;
    let rule = alternation(leaper);
    if odd.abs_diff(even) > u32::from(open) {
        return Some(Reason::Colours { rule, open, more: odd.max(even), fewer: odd.min(even) });
    }
    let name = |cell| shape.square(cell);
    match *ends {
        [from, to] if odd == even && side(from) == side(to) => Some(Reason::SameColour(rule, name(from), name(to))),
        _ if odd == even => None,
        _ => ends.iter().find(|&&end| side(end) != (odd > even)).map(|&end| Reason::RareColour(rule, name(end))),
    }
}
