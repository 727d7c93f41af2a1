//! Reads a puzzle: a grid with some move numbers, or the first cells of a tour.

use super::cells::{on_board, words};
use super::error::{MAX_PICTURE, ShapeError};
use super::puzzle::{Puzzle, PuzzleError};
use crate::names::quoted_beside_options as shown;
use crate::notation::{PathReader, Settings};
use crate::{Board, Cell, Leaper, Shape};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Number(u32),
    Empty,
    Hole,
}

impl Puzzle {
    /// Reads a grid, or the first cells of a tour in any notation. Those need a `shape`.
    ///
    /// A grid has a line for each row, with a number, `.` for an empty cell, and `x` or `-` for a hole. It may be a
    /// table of a spreadsheet, in which a blank is an empty cell. Its holes are added to those of `shape`.
    pub fn parse(text: &str, shape: Option<Shape>, leaper: Leaper, open: bool) -> Result<Self, PuzzleError> {
        let text = text.trim_start_matches('\u{feff}');
        if text.trim().is_empty() {
            return Err(PuzzleError::Empty);
        }
        let rows = rows(text);
        // Two columns of numbers may be pairs, but more are a grid.
        let is_wide = rows.as_ref().is_ok_and(|rows| rows.iter().flatten().any(|row| row.len() > 2));
        if let Some(shape) = shape.as_ref().filter(|_| !is_wide)
            && let Some(cells) = exact_cells(text, shape.board())?
        {
            return Self::from_first_cells(shape.clone(), &cells, leaper, open);
        }
        if let Some(rows) = rows? {
            return from_rows(&rows, shape, leaper, open);
        }
        let shape = shape.ok_or(PuzzleError::NoBoard)?;
        let mut settings = Settings::new(leaper);
        settings.open = true;
        settings.board = Some(shape.board());
        settings.width = Some(shape.board().columns());
        let placed = PathReader::parse(text, settings);
        let placed = placed.map_err(|error| PuzzleError::Unreadable(error.to_string().replace('`', "'")))?;
        Self::from_first_cells(shape, placed.path.cells(), leaper, open)
    }
}

/// A plain list of squares or pairs. The reader of paths would turn or slide one that leaves the board.
fn exact_cells(text: &str, board: Board) -> Result<Option<Vec<Cell>>, PuzzleError> {
    let mut cells = Vec::new();
    for word in words(text) {
        match on_board(board, "board", word) {
            Ok(cell) => cells.push(cell),
            Err(ShapeError::OffBoard { .. }) => {
                return Err(PuzzleError::Unreadable(format!("{} is not on the {board} board", shown(word))));
            }
            Err(_) => return Ok(None),
        }
    }
    if cells.len() > 4 && cells.first() == cells.last() {
        cells.pop();
    }
    Ok(Some(cells).filter(|cells| !cells.is_empty()))
}

fn entry(sign: &str) -> Option<Entry> {
    match sign {
        _ if sign.chars().all(|c| matches!(c, '.' | '_' | '·' | '?' | '*')) => Some(Entry::Empty),
        _ if sign.chars().all(|c| matches!(c, 'x' | 'X' | '-')) => Some(Entry::Hole),
        _ => sign.strip_suffix(".0").unwrap_or(sign).parse().ok().map(Entry::Number),
    }
}

fn signs(line: &str) -> Vec<&str> {
    let bare = line.trim().strip_prefix('|').and_then(|rest| rest.strip_suffix('|')).unwrap_or(line);
    let bare = if bare.contains('[') { bare.trim_matches(['[', ']', ',', ' ']) } else { bare };
    let delimiters = ['\t', ',', ';', '|'];
    if bare.contains(delimiters) {
        bare.split(delimiters).map(|field| field.trim().trim_matches('"')).collect()
    } else if bare.trim().chars().all(|c| matches!(c, '.' | 'x' | '-')) {
        bare.trim().split_inclusive(|_| true).collect()
    } else {
        bare.split_whitespace().collect()
    }
}

/// The rows of a grid, or `None` if the text is something else.
fn rows(text: &str) -> Result<Option<Vec<Vec<Entry>>>, PuzzleError> {
    let is_rule =
        |line: &str| line.contains("--") && line.contains(['+', '|']) && line.chars().all(|c| "+|-: ".contains(c));
    let is_title =
        |line: &str| line.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 2 && entry(word).is_none());
    let lines = (1..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')));
    let lines = lines.filter(|(_, text)| !is_rule(text) && !text.trim_start().starts_with("# "));
    let lines = lines.map(|(line, text)| (line, text.split_once(" # ").map_or(text, |parts| parts.0)));
    let lines = lines.skip_while(|(_, text)| text.trim().is_empty() || is_title(text));
    let lines: Vec<(usize, Vec<&str>)> = lines.map(|(line, text)| (line, signs(text))).collect();
    let all = || lines.iter().flat_map(|(line, signs)| signs.iter().map(move |&sign| (*line, sign)));
    let count = |is_kind: fn(Option<Entry>) -> bool| all().filter(|&(_, sign)| is_kind(entry(sign))).count();
    let unknown = count(|entry| entry.is_none());
    let marks = count(|entry| matches!(entry, Some(Entry::Empty | Entry::Hole | Entry::Number(0))));
    let filled = || lines.iter().filter(|(_, signs)| !signs.is_empty());
    let is_even = filled().all(|(_, signs)| signs.len() == lines[0].1.len());
    let is_full = unknown == 0 && is_even && filled().count() > 1;
    let is_one_line_of_a_list = filled().count() == 1 && marks < 2;
    if (marks <= unknown && !is_full) || is_one_line_of_a_list {
        return Ok(None);
    }
    if let Some((line, sign)) = all().find(|&(_, sign)| entry(sign).is_none()) {
        return Err(PuzzleError::UnknownSign { line, sign: shown(sign) });
    }
    if let Some(pair) = lines.windows(2).find(|pair| pair[0].1.is_empty() && !pair[1].1.is_empty()) {
        return Err(PuzzleError::SecondGrid { line: pair[1].0 });
    }
    // Programs print 0 for each empty cell. A single 0 is a tour numbered from 0, which is refused as out of range.
    let is_zero_empty = count(|entry| entry == Some(Entry::Number(0))) > 1;
    let zero_as_empty = |entry| if entry == Entry::Number(0) && is_zero_empty { Entry::Empty } else { entry };
    Ok(Some(filled().map(|(_, signs)| signs.iter().copied().filter_map(entry).map(zero_as_empty).collect()).collect()))
}

fn from_rows(rows: &[Vec<Entry>], given: Option<Shape>, leaper: Leaper, open: bool) -> Result<Puzzle, PuzzleError> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let board = Board::large(rows.len() as u32, columns as u32).ok().filter(|grid| grid.area() as usize <= MAX_PICTURE);
    let board = board.ok_or_else(|| PuzzleError::Unreadable(format!("the grid has more than {MAX_PICTURE} cells")))?;
    let given = given.unwrap_or(board.into());
    if given.board() != board {
        return Err(PuzzleError::OtherSize { grid: board, board: given.board() });
    }
    let mut holes = given.holes().to_vec();
    let mut clues = Vec::new();
    for cell in Shape::from(board).cells() {
        match rows[cell.row as usize].get(cell.column as usize) {
            Some(&Entry::Number(number)) => clues.push((cell, number)),
            Some(Entry::Empty) => {}
            Some(Entry::Hole) | None => holes.push(cell),
        }
    }
    Puzzle::new(Shape::new(board, holes), clues, leaper, open)
}
