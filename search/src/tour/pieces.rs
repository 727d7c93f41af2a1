//! How divide and conquer cuts a rectangle in two, and where the path leaves one part for the other.

use knightloop_shared::{Cell, Leaper};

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

/// Ends that are this many lines apart are put into different parts.
const FAR: i32 = 16;

/// A way to cover a piece: cover its parts, and then toggle some moves.
pub(super) struct Plan {
    pub parts: Vec<Piece>,
    /// Each is removed if a part makes it, and added if none does.
    pub moves: Vec<[Cell; 2]>,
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

    pub fn shifted(self, by: Cell) -> Self {
        Self { corner: self.corner + by, first: self.first + by, last: self.last.map(|last| last + by), ..self }
    }

    /// The same piece at the top left of the board.
    pub fn slid(self) -> Self {
        self.shifted(-self.corner)
    }

    /// The ways to divide a piece that is [`slid`](Self::slid), with cuts `slack` lines further from its ends.
    pub fn divisions(self, slack: i32) -> Vec<Plan> {
        let axes = if self.size.row > self.size.column { [DOWN, RIGHT] } else { [RIGHT, DOWN] };
        let mut outwards = axes.into_iter().flat_map(|axis| [axis, -axis]);
        if let Some(plan) = outwards.find_map(|out| Some(self.cut_off(self.lines_to_cut(out, slack)?, out))) {
            return vec![plan];
        }
        let Some(last) = self.last else { return Vec::new() };
        match axes.into_iter().find(|&axis| dot(last - self.first, axis).abs() >= FAR) {
            Some(_) if self.size.row == 4 && !self.is_half => self.halves(last),
            Some(axis) if dot(last - self.first, axis) > 0 => self.cuts_between(self.first, last, axis),
            Some(axis) => self.cuts_between(last, self.first, axis),
            None => Vec::new(),
        }
    }

    /// Cuts midway between the ends. The path covers the part with `low`, crosses once, and covers the other.
    fn cuts_between(self, low: Cell, high: Cell, axis: Cell) -> Vec<Plan> {
        let along = DOWN + RIGHT - axis;
        // An even number of lines has as many cells of each colour, so the path leaves from the other colour.
        let lines = (dot(low + high, axis) + 2) / 4 * 2;
        let before = Piece { size: times(lines, axis) + times(dot(self.size, along), along), first: low, ..self };
        let after =
            Piece { corner: times(lines, axis), size: self.size - times(lines, axis), last: Some(high), ..self };
        let middle = times(lines, axis) + times(dot(low + high, along) / 2, along);
        let exits = around(middle).filter(|&exit| dot(exit - low, DOWN + RIGHT) % 2 != 0);
        exits.flat_map(|exit| joined(before, exit, after)).collect()
    }

    /// On four rows the path covers one half, moves once between the inner rows, and covers the other half.
    fn halves(self, last: Cell) -> Vec<Plan> {
        let half = Piece { is_half: true, ..self };
        let exits = around(self.first).chain(around(last));
        exits.flat_map(|exit| joined(half, exit, half)).collect()
    }

    /// Whether `cell` lies in the rectangle, and if the piece is a half, in that of `end`.
    fn holds(self, cell: Cell, end: Cell) -> bool {
        let within = cell - self.corner;
        let is_inside = (0..self.size.row).contains(&within.row) && (0..self.size.column).contains(&within.column);
        is_inside && (!self.is_half || same_half(cell, end))
    }

    /// How many lines to take from the side that faces `out`: half of them, if the rule allows.
    fn lines_to_cut(self, out: Cell, slack: i32) -> Option<i32> {
        let rule = match self.size.row {
            3 => THREE_ROWS,
            4 => FOUR_ROWS,
            _ => MORE_ROWS,
        };
        let length = dot(self.size, out).abs();
        let edge = dot(self.corner, out).max(dot(self.corner + self.size - DOWN - RIGHT, out));
        let room = edge - dot(self.first, out).max(dot(self.last.unwrap_or(self.first), out));
        let lines = (length / 2).max(rule.least_cut).min(room - rule.margin - slack).min(length - rule.least_kept);
        (lines >= rule.least_cut).then(|| lines - lines % rule.step)
    }

    /// The part that keeps the ends gives up a move at a corner, and goes by a *detour* through the rest instead.
    fn cut_off(self, lines: i32, out: Cell) -> Plan {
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
        let mut plan = Plan { parts: vec![kept], moves: Vec::new() };
        let corners = [(near_corner, along), (near_corner + times(breadth - 1, along), -along)];
        // On four rows each half of the rest needs a detour of its own.
        let needed = corners.into_iter().take(if breadth == 4 { 2 } else { 1 });
        for (corner, along) in needed.filter(|corner| !self.is_half || same_half(corner.0, self.first)) {
            let [first, last] = match breadth {
                3 => [corner + times(2, along) + out, corner + along + out],
                _ => [corner + along + times(2, out), corner + times(3, along) + out],
            };
            // A corner has just two moves, so any path that does not end there makes both.
            let neighbour = corner + times(2, along) - out;
            plan.parts.push(Piece { first, last: Some(last), ..rest });
            plan.moves.extend([[corner, neighbour], [corner, first], [neighbour, last]]);
        }
        plan
    }
}

/// The cells at most three lines from `middle`.
fn around(middle: Cell) -> impl Iterator<Item = Cell> {
    (-3..=3).flat_map(move |row| (-3..=3).map(move |column| middle + Cell::new(row, column)))
}

/// The plans in which the path through `before` ends at `exit`, and moves from there into `after`.
fn joined(before: Piece, exit: Cell, after: Piece) -> impl Iterator<Item = Plan> {
    let entries = Leaper::KNIGHT.moves().into_iter().map(move |step| exit + step);
    let can_leave = exit != before.first && before.holds(exit, before.first);
    let can_enter = move |&entry: &Cell| after.last.is_some_and(|last| entry != last && after.holds(entry, last));
    entries.filter(move |_| can_leave).filter(can_enter).map(move |entry| Plan {
        parts: vec![Piece { last: Some(exit), ..before }, Piece { first: entry, ..after }],
        moves: vec![[exit, entry]],
    })
}
