//! The crossing test as tables, made once for each leaper from the plain definition.

use knightloop_shared::{Cell, Leaper, crossing};
use std::sync::OnceLock;

/// Two cells of one half differ by at most 128 rows and columns.
const PITCH: i32 = 257;
const CENTRE: i32 = 128 * PITCH + 128;

pub(super) struct Conflicts {
    /// For an earlier move and an offset from its start, the moves from there that conflict with
    /// it: those that land on its start in the low byte, those that cross it in the high byte.
    by_offset: Vec<u16>,
    /// For each move, the downward moves that cross it, as their offset and rank.
    pub crossers: Vec<Vec<(Cell, usize)>>,
}

/// A number for a cell whose differences identify offsets.
pub(super) fn spot(cell: Cell) -> i32 {
    cell.row * PITCH + cell.column
}

impl Conflicts {
    pub fn of(leaper: Leaper) -> &'static Self {
        static TABLES: [OnceLock<Conflicts>; 81] = [const { OnceLock::new() }; 81];
        let longest = leaper.moves()[0];
        TABLES[(longest.row.abs() * 9 + longest.column.abs()) as usize].get_or_init(|| Self::new(leaper))
    }

    fn new(leaper: Leaper) -> Self {
        let (moves, near) = (leaper.moves(), 2 * leaper.reach());
        let mut conflicts =
            Self { by_offset: vec![0; (2 * CENTRE as usize + 1) * 8], crossers: vec![Vec::new(); moves.len()] };
        for from in (-near..=near).flat_map(|row| (-near..=near).map(move |column| Cell::new(row, column))) {
            for (earlier, &made) in moves.iter().enumerate() {
                for (rank, &step) in moves.iter().enumerate() {
                    let crosses = crossing::cross((Cell::ORIGIN, made), (from, from + step));
                    let lands = from + step == Cell::ORIGIN;
                    conflicts.by_offset[(CENTRE + spot(from)) as usize * 8 + earlier] |=
                        (u16::from(crosses) << 8 | u16::from(lands)) << rank;
                    if crosses && step > Cell::ORIGIN {
                        conflicts.crossers[earlier].push((from, rank));
                    }
                }
            }
        }
        conflicts
    }

    /// What a half remembers of the move of `rank` from `spot`.
    #[inline(always)]
    pub fn memo(spot: i32, rank: usize) -> i32 {
        (CENTRE - spot) * 8 + rank as i32
    }

    /// The moves from `spot` that revisit a cell, and those that cross, given the moves so far.
    #[inline(always)]
    pub fn at(&self, spot: i32, memos: &[i32]) -> (u8, u8) {
        let both = memos.iter().fold(0, |both, memo| both | self.by_offset[(spot * 8 + memo) as usize]);
        (both as u8, (both >> 8) as u8)
    }
}
