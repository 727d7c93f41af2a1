//! The reading as a grid: a board with the move number in each cell that the path visits.

use super::check::{self, Names, Reading, check};
use super::line::{Line, has_word};
use super::outcome::{Frame, PathError};
use super::settings::Settings;
use super::table::{EMPTY, Row, Table};
use crate::{Board, Cell};

/// The best reading of lines as a grid, below any that start with a word, as a prompt does.
pub(super) fn of_lines(lines: &[Line], settings: &Settings) -> Option<Reading> {
    let is_prompt = |line: &&Line| line.strays > 0 && line.text.split(char::is_numeric).next().is_some_and(has_word);
    let lines = &lines[lines.iter().take_while(is_prompt).count()..];
    type Layout = fn(&[Line]) -> Option<Table>;
    let layouts: [Layout; 3] = [|lines| Some(Table::by_words(lines)), Table::by_fields, Table::by_position];
    Reading::best(layouts.into_iter().filter_map(|layout| of_table(&layout(lines)?, settings)))
}

/// The best reading of a table, with and without what may be spacing or labels.
pub(super) fn of_table(table: &Table, settings: &Settings) -> Option<Reading> {
    let labelled_or_not = |table: &Table| {
        let bare = std::iter::once_with(|| read(&table.without_margins()?, settings));
        Reading::best([read(table, settings)].into_iter().chain(bare).flatten())
    };
    let closed_up = std::iter::once_with(|| labelled_or_not(&table.without_empty_rows()?));
    Reading::best([labelled_or_not(table)].into_iter().chain(closed_up).flatten())
}

/// A full grid whose rows are run together, at the width where that is a path or nearly one.
pub(super) fn of_run(numbers: &[i64], line: u64, settings: &Settings) -> Option<Reading> {
    let position = |number: i64| numbers.iter().position(|&other| other == number);
    let (one, two) = (position(1)?, position(2)?);
    if numbers.iter().any(|&number| number > numbers.len() as i64) {
        return None;
    }
    let cell = |at: usize, width: usize| Cell::new((at / width) as i32, (at % width) as i32);
    let widths = (2..numbers.len()).filter(|width| numbers.len().is_multiple_of(*width));
    let widths = widths.filter(|&width| settings.leaper.is_move(cell(two, width) - cell(one, width)));
    let at = |width| {
        let rows = numbers.chunks(width).map(|row| Row { line, entries: row.to_vec() }).collect();
        read(&Table { rows, flaw: None }, settings)
    };
    // A small leaper's first move fits many widths; a grid's own is among the first.
    Reading::best(widths.take(16).filter_map(at)).filter(|reading| reading.fit >= 0.8)
}

/// A move number, its cell and its line.
type Visit = (i64, Cell, u64);

fn read(table: &Table, settings: &Settings) -> Option<Reading> {
    let rows = Some(&table.rows).filter(|rows| rows.len() > 1)?;
    let visits = visits(rows, settings);
    let steps = || visits.windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
    let moves = steps().filter(|&(ahead, step)| ahead == 1 && settings.leaper.is_move(step)).count();
    let fit = check::fit(moves, steps().filter(|step| step.0 == 0).count(), visits.len());
    let last = visits.last()?.0;
    let has_room = last <= rows.iter().map(|row| row.entries.len() as i64).sum();
    // A spreadsheet pads a short list of cell numbers too, but only at its end.
    let has_holes = |row: &Row| {
        let end = row.entries.iter().rposition(|&entry| entry > 0).unwrap_or(0);
        3 * row.entries[..end].iter().filter(|&&entry| entry <= 0).count() > row.entries.len().min(5)
    };
    let misnumbered = misnumbered(&visits, has_room);
    let is_plain =
        misnumbered.is_none() || ((has_room || last <= 4 * visits.len() as i64) && rows.iter().any(has_holes));
    let outcome = match table.flaw.clone().or_else(|| ragged(rows)).or(misnumbered) {
        Some(flaw) => Err(PathError::new(flaw)),
        None => {
            let board =
                Board::around(&[Cell::ORIGIN, Cell::new(rows.len() as i32 - 1, rows[0].entries.len() as i32 - 1)]);
            let line = |i: usize| if rows[0].line == rows[rows.len() - 1].line { 0 } else { visits[i].2 };
            let names = Names { cell: &|i| (visits[i].0.to_string(), line(i)), width: None };
            check(visits.iter().map(|visit| visit.1).collect(), false, Frame::Grid(board), &names, settings)
        }
    };
    let outcome = outcome.map_err(|error| error.with_givens(visits.iter().map(|visit| (visit.0, visit.1.row))));
    Some(Reading { is_plain, ..Reading::new(outcome, fit) })
}

/// The numbered cells in order. An empty cell may hold −1, or 0 unless that is the first cell.
fn visits(rows: &[Row], settings: &Settings) -> Vec<Visit> {
    let places = || (0..).zip(rows).flat_map(|(i, row)| (0..row.entries.len()).map(move |j| (row, i, j)));
    let cells = || places().map(|(row, i, j)| (row.entries[j], Cell::new(i, j as i32), row.line));
    let mut visits: Vec<Visit> = cells().filter(|visit| visit.0 > 0).collect();
    visits.sort_unstable();
    if let [zero] = cells().filter(|visit| visit.0 == 0).take(2).collect::<Vec<_>>()[..] {
        let starts = visits.first().is_some_and(|one| one.0 == 1 && settings.leaper.is_move(one.1 - zero.1));
        // Where empty cells have another mark, a 0 is a move number even in the wrong place.
        let is_hole = |pair: &[i64]| matches!(pair[0], EMPTY | -1) && pair[1] >= 0;
        let has_hole = |row: &&Row| row.entries.get(1..).is_some_and(|rest| rest.windows(2).any(is_hole));
        if starts || rows.iter().filter(has_hole).count() > 1 {
            visits.insert(0, zero);
        }
    }
    visits
}

fn ragged(rows: &[Row]) -> Option<String> {
    let width = rows[0].entries.len();
    let odd = rows.iter().position(|row| row.entries.len() != width)?;
    let (length, line) = (rows[odd].entries.len(), check::on_lines(rows[odd].line, rows[odd].line));
    let cause = if odd + 1 == rows.len() && length < width { "the grid is cut off: " } else { "" };
    Some(format!("{cause}row {} of the grid has {length} cells, and the first has {width}{line}", odd + 1))
}

/// Why the numbers do not run from 0 or 1 without a gap, in a grid that may have room for them all.
fn misnumbered(visits: &[Visit], has_room: bool) -> Option<String> {
    let twice = visits.windows(2).find(|pair| pair[0].0 == pair[1].0);
    let before_first = visits.first()?.0.min(1) - 1;
    let befores = || std::iter::once(before_first).chain(visits.iter().map(|visit| visit.0));
    let mut gaps = befores().zip(visits).filter(|(before, visit)| visit.0 - before > 1).map(|gap| gap.0 + 1);
    match (twice, gaps.next(), gaps.count()) {
        (None, None, _) => None,
        (None, Some(missing), others) => {
            let guess = if has_room { ", as a puzzle does" } else { "; it may be cut off" };
            let others = if others > 0 { format!(" and other numbers{guess}") } else { String::new() };
            Some(format!("the grid lacks {missing}{others}"))
        }
        (Some(pair), missing, _) => {
            let lacks = missing.map(|missing| format!(", and {missing} is missing")).unwrap_or_default();
            let lines = check::on_lines(pair[0].2, pair[1].2);
            Some(format!("a number repeats: the grid holds {} twice{lines}{lacks}", pair[0].0))
        }
    }
}
