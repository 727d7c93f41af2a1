//! How divide and conquer cuts a rectangle in two, and where the path leaves one part for the other.

use knightloop_shared::Cell;

/// A rectangle of the board, and the ends of the path that is to cover it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    pub corner: Cell,
    /// Its rows and columns.
    pub size: Cell,
    pub first: Cell,
    /// `None` lets the path end anywhere but in a corner that a cut has made.
    pub last: Option<Cell>,
    /// Whether the path covers only the half of a four-row board that `first` lies in.
    pub is_half: bool,
}

/// The lengths that may be cut off a board, so that both parts still have their paths.
struct Rule {
    /// What is cut off is a multiple of this,
    step: i32,
    /// and at least this long.
    least_cut: i32,
    least_kept: i32,
    /// The lines that stay between the cut and the path's ends, which must leave the corners there alone.
    margin: i32,
}

const THREE_ROWS: Rule = Rule { step: 4, least_cut: 4, least_kept: 13, margin: 3 };
const FOUR_ROWS: Rule = Rule { step: 3, least_cut: 3, least_kept: 6, margin: 1 };
const MORE_ROWS: Rule = Rule { step: 2, least_cut: 6, least_kept: 7, margin: 2 };

const DOWN: Cell = Cell::new(1, 0);
const RIGHT: Cell = Cell::new(0, 1);

/// A path through `piece` that takes the place of a move of the kept part.
pub(super) struct Detour {
    /// The move to give up. Its first cell is a move from the piece's first, and its second from the last.
    pub instead_of: [Cell; 2],
    pub piece: Piece,
}

fn dot(a: Cell, b: Cell) -> i32 {
    a.row * b.row + a.column * b.column
}

fn times(count: i32, step: Cell) -> Cell {
    Cell::new(count * step.row, count * step.column)
}

/// Whether two cells of a four-row board lie in the same half: the outer cells of one colour with the inner
/// cells of the other. Only a move between the two inner rows leaves a half.
pub(super) fn same_half(a: Cell, b: Cell) -> bool {
    let half = |cell: Cell| (cell.row + cell.column + i32::from(matches!(cell.row, 1 | 2))) % 2;
    half(a) == half(b)
}

impl Piece {
    pub fn is_corner(self, cell: Cell) -> bool {
        let within = cell - self.corner;
        within.row % (self.size.row - 1) == 0 && within.column % (self.size.column - 1) == 0
    }

    /// The same piece at the top left of the board.
    pub fn slid(self) -> Self {
        let (first, last) = (self.first - self.corner, self.last.map(|last| last - self.corner));
        Self { corner: Cell::ORIGIN, first, last, ..self }
    }

    /// The part that keeps the ends, and the detours that cover the rest. `None` if it is too small to cut.
    pub fn cut(self) -> Option<(Piece, Vec<Detour>)> {
        let axes = if self.size.row > self.size.column { [DOWN, RIGHT] } else { [RIGHT, DOWN] };
        let mut outwards = axes.into_iter().flat_map(|axis| [axis, -axis]);
        outwards.find_map(|out| Some(self.cut_off(self.lines_to_cut(out)?, out)))
    }

    /// How many lines to take from the side that faces `out`: half of them, if the rule allows.
    fn lines_to_cut(self, out: Cell) -> Option<i32> {
        let rule = match self.size.row {
            3 => THREE_ROWS,
            4 => FOUR_ROWS,
            _ => MORE_ROWS,
        };
        let length = dot(self.size, out).abs();
        let edge = dot(self.corner, out).max(dot(self.corner + self.size - DOWN - RIGHT, out));
        let room = edge - dot(self.first, out).max(dot(self.last.unwrap_or(self.first), out));
        let lines = (length / 2).max(rule.least_cut).min(room - rule.margin).min(length - rule.least_kept);
        (lines >= rule.least_cut).then(|| lines - lines % rule.step)
    }

    fn cut_off(self, lines: i32, out: Cell) -> (Piece, Vec<Detour>) {
        let (axis, along) = if out.row == 0 { (RIGHT, DOWN) } else { (DOWN, RIGHT) };
        let (length, breadth) = (dot(self.size, axis), dot(self.size, along));
        let mut kept = Piece { size: self.size - times(lines, axis), ..self };
        let mut rest = Piece { size: self.size - times(length - lines, axis), is_half: breadth == 4, ..self };
        let near_corner = if out == axis {
            rest.corner = self.corner + times(length - lines, axis);
            rest.corner - out
        } else {
            kept.corner = self.corner + times(lines, axis);
            kept.corner
        };
        // A corner has just two moves, so any path that does not end there makes both.
        let detour = |(corner, along): (Cell, Cell)| {
            let [first, last] = match breadth {
                3 => [times(2, along) + out, along + out],
                _ => [along + times(2, out), times(3, along) + out],
            };
            let piece = Piece { first: corner + first, last: Some(corner + last), ..rest };
            Detour { instead_of: [corner, corner + times(2, along) - out], piece }
        };
        let corners = [(near_corner, along), (near_corner + times(breadth - 1, along), -along)];
        // On four rows each half of the rest needs a detour of its own.
        let needed = corners.into_iter().take(if breadth == 4 { 2 } else { 1 });
        (kept, needed.filter(|corner| !self.is_half || same_half(corner.0, self.first)).map(detour).collect())
    }
}
