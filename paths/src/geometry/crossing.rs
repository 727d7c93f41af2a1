//! The crossing test, written as its definition, and a quick search for the crossings of a long path.

use crate::Cell;

/// Up to this many cells, trying every pair of moves is quicker than sorting them.
const SHORT: usize = 48;

/// A move, as its two ends.
pub type Segment = (Cell, Cell);

/// Which side of the line through `segment` the cell lies on: -1, 0 or 1.
fn side((from, to): Segment, cell: Cell) -> i64 {
    let (along, aside) = (to - from, cell - from);
    (i64::from(along.row) * i64::from(aside.column) - i64::from(along.column) * i64::from(aside.row)).signum()
}

/// Whether two moves cross: each has the other's ends strictly on opposite sides.
#[inline]
pub fn cross(a: Segment, b: Segment) -> bool {
    side(a, b.0) * side(a, b.1) < 0 && side(b, a.0) * side(b, a.1) < 0
}

/// Every pair of the cycle's moves that cross.
pub fn pairs(cycle: &[Cell]) -> impl Iterator<Item = (Segment, Segment)> {
    let segment = |i: usize| (cycle[i], *cycle.get(i + 1).unwrap_or(&cycle[0]));
    (0..cycle.len())
        .flat_map(move |i| (i + 2..cycle.len()).map(move |j| (segment(i), segment(j))))
        .filter(|&(a, b)| cross(a, b))
}

/// The number of pairs of the cycle's moves that cross.
pub fn count(cycle: &[Cell]) -> u32 {
    match cycle {
        [first, .., last] if cycle.len() > SHORT => {
            among(moves(cycle).chain([(*last, *first)]).collect()).count() as u32
        }
        _ => pairs(cycle).count() as u32,
    }
}

/// The number of pairs of an open path's moves that cross.
pub fn open_count(path: &[Cell]) -> u32 {
    if path.len() > SHORT { among(moves(path).collect()).count() as u32 } else { open_pairs(path).count() as u32 }
}

/// The moves of an open path, in order.
pub fn moves(path: &[Cell]) -> impl Iterator<Item = Segment> {
    path.windows(2).map(|pair| (pair[0], pair[1]))
}

/// Every pair of an open path's moves that cross.
pub fn open_pairs(path: &[Cell]) -> impl Iterator<Item = (Segment, Segment)> {
    (2..path.len())
        .flat_map(move |i| moves(&path[i..]).map(move |later| ((path[i - 2], path[i - 1]), later)))
        .filter(|&(a, b)| cross(a, b))
}

/// Every pair of `moves` that cross, in time nearly linear in their number.
///
/// Two moves can cross only if their boxes overlap. Once the moves are sorted by their boxes' top
/// left corners, those that can cross a given one stand in a short run for each row that it spans.
pub fn among(mut moves: Vec<Segment>) -> impl Iterator<Item = (Segment, Segment)> {
    let corner = |&(from, to): &Segment| Cell::new(from.row.min(to.row), from.column.min(to.column));
    let widest = moves.iter().map(|(from, to)| (to.column - from.column).abs()).max().unwrap_or(0);
    moves.sort_unstable_by_key(corner);
    let (mut next, mut found) = (0, Vec::new());
    std::iter::from_fn(move || {
        while found.is_empty() {
            let own @ (from, to) = *moves.get(next)?;
            next += 1;
            let (top_left, mut later) = (corner(&own), &moves[next..]);
            for row in top_left.row..=from.row.max(to.row) {
                let (first, last) =
                    (Cell::new(row, top_left.column - widest), Cell::new(row, from.column.max(to.column)));
                later = &later[later.partition_point(|other| corner(other) < first)..];
                let near = later.iter().take_while(|other| corner(other) <= last);
                found.extend(near.filter(|&&other| cross(own, other)).map(|&other| (own, other)));
            }
        }
        found.pop()
    })
}
