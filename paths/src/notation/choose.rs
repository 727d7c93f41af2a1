//! Chooses among the readings of a block: one path as a grid, as steps or as a list, or several.

use super::check::Reading;
use super::line::Line;
use super::outcome::{Found, Frame, PathError, Placed, Remedy};
use super::settings::{Input, Settings};
use super::table::{Row, is_ruler};
use super::{grid, list, steps};
use crate::Path;
use std::slice::from_ref;

/// The gap that words between two lines make. Blank lines make a narrower one.
pub(super) const PROSE: u8 = 3;
/// About one line break in ten is a move by chance. This many in a row are not, even in a long listing.
const SURE_JOINS: usize = 6;

/// Reads a block. `beside` is the gap to a neighbour that only its repeated cells set apart.
pub(super) fn read(lines: &[Line], beside: Option<u8>, settings: &Settings, found: &mut Vec<Found>) {
    let with_cells = || lines.iter().filter(|line| !line.entries.is_empty());
    let Some(first) = with_cells().next() else {
        let spoilt = lines.iter().filter(|line| line.stray.is_some() && line.blanks == 0);
        return found.extend(spoilt.filter_map(|line| alone(from_ref(line), settings)));
    };
    if with_cells().nth(1).is_none() {
        return found.extend(alone(lines, settings));
    }
    let gaps = || lines[1..].iter().map(|line| line.gap);
    let (narrowest, widest) = (gaps().min().unwrap_or(0), gaps().max().unwrap_or(0));
    let block = Choice::new(lines, beside.is_some_and(|gap| gap <= narrowest), settings);
    let whole = block.as_one();
    if whole.as_ref().is_none_or(|whole| whole.outcome.is_err()) && (widest > narrowest || widest == PROSE) {
        let mut parts = Vec::new();
        lines.chunk_by(|_, next| next.gap < widest).for_each(|part| read(part, None, settings, &mut parts));
        let paths = || parts.iter().filter_map(|part| part.placed.as_ref().ok());
        let is_complete =
            |placed: &Placed| matches!(placed.frame, Frame::Grid(_)) || placed.path.toured_board().is_some();
        let is_sound = |part: &Found| part.placed.is_ok() || part.givens().is_some();
        let are_sound = parts.iter().all(is_sound) && parts.last().is_none_or(|last| last.placed.is_ok());
        let are_apart = (widest == PROSE && !block.is_marked) || are_sound || paths().any(is_complete);
        if are_apart || !whole.as_ref().is_some_and(Reading::is_near) {
            return found.append(&mut parts);
        }
    }
    // A grid may start with empty rows.
    let line = if first.holds_numbers() { lines[0].number } else { first.number };
    match (whole, block.each) {
        (Some(whole), _) => found.push(Found { line, placed: whole.outcome }),
        (None, Some(each)) => found.extend(each),
        (None, None) => found.extend(with_cells().filter_map(|line| alone(from_ref(line), settings))),
    }
}

/// Reads the one line with cells among `lines`, unless it is only a remark or a row of labels.
fn alone(lines: &[Line], settings: &Settings) -> Option<Found> {
    let line = lines.iter().find(|line| !line.entries.is_empty()).unwrap_or(&lines[0]);
    if line.is_remark() {
        return None;
    }
    let mut reading = list::of_lines(lines, settings);
    if line.holds_numbers() && (reading.outcome.is_err() || settings.input == Input::Grid) {
        let numbers = line.entries.iter().filter_map(|entry| entry.value.number());
        if line.gap > 0 && line.entries.len() > 2 && is_ruler(numbers) && line.number > 2 {
            return None;
        }
        let has_rows = lines.len() > 1 || line.closes_early || line.text.contains([';', '/']);
        let grid = has_rows.then(|| grid::of_lines(lines, settings)).flatten();
        let is_better =
            |grid: &Reading| (grid.is_plain && lines.len() > 1) || (grid.is_near() && grid.fit >= reading.fit);
        reading = grid.filter(|grid| grid.outcome.is_ok() || is_better(grid)).unwrap_or(reading);
        // A lone number may be that of the next figure, or its length.
        if line.entries.len() == 1 && line.stray.is_none() {
            reading.outcome = reading.outcome.map_err(|error| error.with_givens([]));
        }
    }
    Some(Found { line: line.number, placed: reading.outcome })
}

/// A block with cells on several lines.
struct Choice<'a> {
    lines: &'a [Line],
    with_cells: Vec<&'a Line>,
    settings: &'a Settings,
    /// The lines as paths of their own, if every one is.
    each: Option<Vec<Found>>,
    /// Whether separators at the ends of its lines, or brackets round them, say that it is one list.
    is_marked: bool,
    /// Whether it is cut from a longer run of lines, where some are bound to join by chance.
    is_crowded: bool,
}

impl<'a> Choice<'a> {
    fn new(lines: &'a [Line], is_crowded: bool, settings: &'a Settings) -> Self {
        let with_cells: Vec<&Line> = lines.iter().filter(|line| !line.entries.is_empty()).collect();
        let own = |line: &&Line| alone(from_ref(line), settings).filter(|found| found.placed.is_ok());
        let each = with_cells.iter().map(own).collect::<Option<_>>().filter(|_| settings.input == Input::Auto);
        let but_last = &with_cells[..with_cells.len() - 1];
        let is_bracketed = lines.iter().any(|line| line.depth > 0) && lines.iter().any(|line| line.depth < 0);
        let is_marked = but_last.iter().all(|line| line.dangles || (is_bracketed && !line.closes));
        Self { lines, with_cells, settings, each, is_marked, is_crowded }
    }

    /// The block as one path, or as one error if it is meant as one.
    fn as_one(&self) -> Option<Reading> {
        let (input, settings) = (self.settings.input, self.settings);
        if self.is_crowded && !self.is_marked && self.each.as_deref().is_some_and(are_a_listing) {
            return None;
        }
        let has_numbers = self.with_cells[0].holds_numbers();
        let grid = (has_numbers && input != Input::List).then(|| grid::of_lines(self.lines, settings)).flatten();
        // Marks of empty cells on two lines are in no list.
        if input == Input::Grid || (grid.is_some() && self.lines.iter().filter(|line| line.blanks > 0).count() > 1) {
            return grid;
        }
        let listed =
            self.as_steps().filter(|steps| steps.outcome.is_ok() || steps.is_near()).or_else(|| self.as_list());
        let is_meant = |grid: &Reading| {
            self.each.is_none() && (grid.is_near() || grid.is_plain || (listed.is_none() && self.is_wrong_table()))
        };
        let grid = grid.filter(|grid| grid.outcome.is_ok() || is_meant(grid));
        let path = |reading: &Option<Reading>| reading.as_ref().and_then(|reading| reading.outcome.clone().ok());
        match (path(&grid), &self.each) {
            (Some(_), Some(_)) if self.lines.iter().all(|line| line.blanks == 0) => self.or_each("a grid", Input::Grid),
            (Some(own), _) if path(&listed).is_some_and(|other| other.path.minimal() != own.path.minimal()) => {
                Some(ambiguous("a grid of move numbers", "a list of cells", Input::Grid, Input::List))
            }
            _ => Reading::best(grid.into_iter().chain(listed)),
        }
    }

    /// Whether none of its rows of numbers is a path, so that they deserve one error, as a table.
    fn is_wrong_table(&self) -> bool {
        let (first, last) = (self.with_cells[0], self.with_cells[self.with_cells.len() - 1]);
        // The stump of a row may be an open path by chance.
        let is_cut_off = last.entries.len() < first.entries.len() && !self.closes_alone(last);
        let rows = self.with_cells[..self.with_cells.len() - usize::from(is_cut_off)].iter();
        let fits =
            rows.filter(|line| line.entries.len() >= 4).map(|&line| list::of_lines(from_ref(line), self.settings).fit);
        (self.with_cells.len() > 2 || is_cut_off) && fits.reduce(f64::max).is_some_and(|best| best < 1.0)
    }

    /// The error for lines that are `one` thing together, and a path each.
    fn or_each(&self, one: &str, input: Input) -> Option<Reading> {
        Some(ambiguous(one, &format!("{} paths", self.with_cells.len()), input, Input::Lines))
    }

    fn closes_alone(&self, line: &Line) -> bool {
        alone(from_ref(line), self.settings).is_some_and(|own| is_cycle(&own))
    }

    fn as_steps(&self) -> Option<Reading> {
        if self.lines.iter().any(|line| line.stray.is_some() || line.entries.len() > 3) {
            return None;
        }
        if self.with_cells.iter().all(|line| line.entries.len() == 1) {
            // Their order may be that of their move numbers, but their punctuation is a list's.
            let is_whole = self.lines.iter().all(|line| line.depth == 0 && !line.dangles);
            return steps::of_cells(&self.with_cells, self.settings).filter(|_| is_whole);
        }
        let row = |line: &&Line| {
            let entries = line.entries.iter().map(|entry| entry.value.number()).collect::<Option<_>>()?;
            Some(Row { line: line.number, entries })
        };
        let reading = steps::of_numbers(&self.with_cells.iter().map(row).collect::<Option<Vec<_>>>()?, self.settings)?;
        match &self.each {
            Some(_) if reading.outcome.is_ok() => self.or_each("the steps of one path", Input::List),
            Some(_) => None,
            None => Some(reading),
        }
    }

    /// The block as a wrapped list, if its line breaks speak for that.
    fn as_list(&self) -> Option<Reading> {
        let reading = list::of_lines(self.lines, self.settings);
        let (joins, breaks) = (reading.joins, self.with_cells.len() - 1);
        let is_column = self.with_cells.iter().all(|line| line.entries.len() == 1)
            && !self.with_cells[1..].iter().any(|line| line.is_remark());
        let are_moves = self.with_cells.iter().all(|line| line.step.is_some() && line.entries.len() == 2)
            && self.with_cells.windows(2).any(|pair| Some(pair[0].entries[1].value) == pair[1].kind());
        let are_cycles = self.each.as_ref().is_some_and(|each| each.iter().all(is_cycle));
        let stand_apart = self.is_crowded || self.with_cells[1].gap == PROSE;
        let is_sure = joins >= if stand_apart || are_cycles { SURE_JOINS } else { 2 };
        // If lines that are no path together were meant as one, none of them may pass alone.
        let is_one = match (&reading.outcome, &self.each) {
            _ if is_column || are_moves || self.settings.input == Input::List => true,
            (Ok(whole), Some(_)) if !self.is_marked => {
                let is_one = is_sure || (whole.path.toured_board().is_some() && !are_cycles);
                if !is_one && !stand_apart {
                    return self.or_each(&format!("one path of {} cells", whole.path.cells().len()), Input::List);
                }
                is_one
            }
            (Ok(_), _) => true,
            // Otherwise a line was cut off, and a cycle of its own follows.
            _ if self.is_marked => joins > 0 || (reading.is_near() && !self.closes_alone(self.with_cells[breaks])),
            _ if !reading.is_near() || 2 * joins <= breaks => false,
            (_, Some(_)) => is_sure,
            (_, None) => joins > 1 || !(self.is_crowded || self.with_cells.iter().any(|line| self.closes_alone(line))),
        };
        is_one.then_some(reading)
    }
}

fn is_cycle(found: &Found) -> bool {
    found.placed.as_ref().is_ok_and(|placed| placed.path.cells().len() >= 4 && placed.path.closes())
}

/// Whether these are a few cycles, or paths of which most do not start a move from the end of the one before.
fn are_a_listing(each: &[Found]) -> bool {
    let paths = || each.iter().filter_map(|found| found.placed.as_ref().ok()).map(|placed| &placed.path);
    let joins = |(a, b): &(&Path, &Path)| a.leaper().is_move(b.cells()[0] - a.cells()[a.cells().len() - 1]);
    (each.len() <= SURE_JOINS && each.iter().all(is_cycle))
        || 2 * paths().zip(paths().skip(1)).filter(joins).count() < each.len()
}

fn ambiguous(one: &str, other: &str, first: Input, second: Input) -> Reading {
    let error = PathError::new(format!("these lines can be read as {one} or as {other}"));
    Reading::new(Err(error.with(Remedy::Input(first, second))), 1.0)
}
