//! Bare numbers as cells: finds the numbering under which their steps are moves.

use super::outcome::{PathError, Remedy};
use super::settings::Settings;
use super::tokens::coordinate;
use crate::{Cell, Leaper};

/// A way to number the cells of a board.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Numbering {
    /// Row by row from `first`, which is 0 or 1.
    Rows { width: u32, first: i64 },
    /// Outwards from 1 in a square spiral, as in the OEIS.
    Spiral,
}

impl Numbering {
    /// The cell with a number that is not below the first.
    pub fn cell(self, number: i64) -> Cell {
        match self {
            Self::Rows { width, first } => {
                let (index, width) = ((number - first) as u64, u64::from(width.max(1)));
                Cell::new(coordinate((index / width) as i64), coordinate((index % width) as i64))
            }
            Self::Spiral => {
                // The ring r ends in (2r+1)², at its bottom right corner.
                let ring = ((number - 1).max(0).isqrt() + 1) / 2;
                let back = (4 * ring * ring - number) + 4 * ring + 1;
                let leg = |side: i64| (back - 2 * ring * side).clamp(0, 2 * ring);
                Cell::new(coordinate(ring - leg(1) + leg(3)), coordinate(ring - leg(0) + leg(2)))
            }
        }
    }

    pub fn width(self) -> Option<u32> {
        if let Self::Rows { width, .. } = self { Some(width) } else { None }
    }
}

/// The largest cell number: that of the last cell of the tallest and widest path.
pub(super) const LARGEST: i64 = 1 << 50;
/// Fewer numbers fit some width by chance, so only the expected widths are tried.
const FEWEST_TO_GUESS: usize = 4;
/// Fewer numbers may by chance fit a reading that is seldom meant, such as the spiral.
pub(super) const FEWEST_UNUSUAL: usize = 8;

/// The numbering that makes a path of `numbers`, or else the one that the writer most likely meant.
pub(super) fn numbering(numbers: &[i64], returns: bool, settings: &Settings) -> Result<Numbering, PathError> {
    let (leaper, must_close) = (settings.leaper, returns || !settings.open);
    let first = i64::from(!numbers.contains(&0));
    let rows = |width| Numbering::Rows { width, first };
    let steps = |numbering: Numbering| {
        let mut last = numbering.cell(numbers[0]);
        numbers[1..].iter().map(move |&number| {
            let cell = numbering.cell(number);
            leaper.is_move(cell - std::mem::replace(&mut last, cell))
        })
    };
    let fits = |numbering: &Numbering| {
        let ends = numbering.cell(numbers[0]) - numbering.cell(numbers[numbers.len() - 1]);
        steps(*numbering).all(|is_move| is_move) && (!must_close || leaper.is_move(ends))
    };
    let only = |candidates: &[Numbering]| {
        let mut widths: Vec<u32> = candidates.iter().copied().filter(fits).filter_map(Numbering::width).collect();
        widths.dedup();
        if widths.len() > 1 {
            let widths: Vec<String> = widths.iter().map(u32::to_string).collect();
            let message = format!("the numbers fit boards {} wide", widths.join(" and "));
            return Some(Err(PathError::new(message).with(Remedy::Width)));
        }
        candidates.iter().copied().find(fits).map(Ok)
    };

    let (closed, open) = (leaper.width(numbers.len()), leaper.open_width(numbers.len()));
    let usual = rows(settings.width.unwrap_or(if must_close { closed } else { open }));
    let on_board = settings.board.filter(|_| settings.width.is_none()).map(|board| (board, rows(board.columns())));
    if let Some((board, own)) = on_board.filter(|(_, own)| fits(own)) {
        let cells: Vec<Cell> = numbers.iter().map(|&number| usual.cell(number)).collect();
        let rival = if crate::Board::around(&cells).size().fits(board.size()) { usual } else { own };
        return only(&[own, rival]).unwrap_or(Ok(own));
    }
    if fits(&usual) {
        return Ok(usual);
    }
    // Each of these is tried only if none before it fits.
    let guessed = match settings.width {
        Some(width) => vec![width],
        None if numbers.len() < FEWEST_TO_GUESS => Vec::new(),
        None => plausible_widths(numbers, leaper),
    };
    let may_spiral = settings.width.is_none() && first == 1 && numbers.len() >= FEWEST_UNUSUAL;
    let tiers: [Vec<Numbering>; 4] = [
        settings.width.is_none().then_some(rows(closed)).filter(|_| numbers.len() >= 4).into_iter().collect(),
        guessed.iter().copied().map(rows).collect(),
        guessed.iter().map(|&width| Numbering::Rows { width, first: 0 }).collect(),
        may_spiral.then_some(Numbering::Spiral).into_iter().collect(),
    ];
    let moves = |numbering: &Numbering| steps(*numbering).filter(|&is_move| is_move).count();
    let likely =
        || tiers.iter().rev().flatten().copied().chain(on_board.map(|own| own.1)).chain([usual]).max_by_key(moves);
    tiers.iter().find_map(|tier| only(tier)).unwrap_or_else(|| Ok(likely().unwrap_or(usual)))
}

/// The widths at which one of the first steps between rows is a move.
fn plausible_widths(numbers: &[i64], leaper: Leaper) -> Vec<u32> {
    let steps = numbers.windows(2).map(|pair| (pair[0] - pair[1]).abs());
    let (moves, mut widths) = (leaper.moves(), Vec::new());
    for step in steps.filter(|&step| step != 1 || leaper != Leaper::WAZIR).take(3) {
        for down in moves.iter().filter(|step| step.row > 0) {
            let (across, rows) = (step - i64::from(down.column), i64::from(down.row));
            if across > 0 && across % rows == 0 {
                widths.extend(u32::try_from(across / rows));
            }
        }
    }
    widths.sort_unstable();
    widths.dedup();
    widths
}
