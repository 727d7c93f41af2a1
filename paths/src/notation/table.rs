//! Lays the numbers of a block out in rows and columns, and takes labels and sums off its edges.

use super::check::on_lines;
use super::columns::Splitter;
use super::line::Line;
use super::tokens::{CLOSING, OPENING, integer, is_blank, is_frame, whole};
use crate::names::quoted;
use num_integer::Integer;

/// The entry of a cell without a number.
pub(super) const EMPTY: i64 = i64::MIN;
/// The most cells of a table that is padded out to a rectangle.
const LARGEST: usize = 16 << 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Row {
    pub line: u64,
    pub entries: Vec<i64>,
}

impl Row {
    fn numbers(&self) -> impl Iterator<Item = i64> + Clone {
        self.entries.iter().copied().filter(|&entry| entry != EMPTY)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Table {
    pub rows: Vec<Row>,
    /// The first word that is no entry.
    pub flaw: Option<String>,
}

impl Table {
    /// Every entry is a word. A row ends with its bracket if rows have them, and else with its line.
    pub fn by_words(lines: &[Line]) -> Self {
        // In "[1][8][3]" the brackets are those of cells.
        let closes_row = |line: &&Line| line.closes && !line.entries.is_empty() && line.text.contains(CLOSING);
        let is_row = |line: &&Line| line.entries.len() == 1 || line.text.matches(OPENING).count() < line.entries.len();
        let closings = lines.iter().filter(closes_row).filter(is_row).count();
        let bracketed = closings > 1 || lines.iter().any(|line| line.closes_early);
        let ends: &[char] = match lines {
            _ if bracketed => &CLOSING,
            [_] => &[';', '/'],
            _ => &[],
        };
        let (mut table, mut is_open) = (Self::default(), false);
        for line in lines {
            // The name in "array([[" is no entry.
            let start = line.text.find(OPENING).filter(|&at| !line.text[..at].contains(|c: char| c.is_ascii_digit()));
            for piece in line.text[start.unwrap_or(0)..].split_inclusive(ends) {
                let apart = |c| is_frame(c) || OPENING.contains(&c) || CLOSING.contains(&c) || matches!(c, '>' | '/');
                let entries = table.entries(piece.split(apart).filter(|word| !word.is_empty()), line.number);
                match table.rows.last_mut() {
                    Some(row) if is_open => row.entries.extend(entries),
                    _ if entries.is_empty() => continue,
                    _ => table.rows.push(Row { line: line.number, entries }),
                }
                is_open = bracketed && !piece.ends_with(ends);
            }
        }
        table
    }

    /// Every entry is a field of CSV or of a ruled table, so that an empty one needs no mark.
    pub fn by_fields(lines: &[Line]) -> Option<Self> {
        let is_used = |mark: &char| lines.iter().all(|line| line.entries.len() < 2 || line.text.contains(*mark));
        let marks = ['|', '│', '&', '\t', ';', ','].into_iter();
        let mark = marks.filter(is_used).find(|&mark| lines.iter().any(|line| line.text.contains(mark)))?;
        let (mut table, mut splitter) = (Self::default(), Splitter::new(if mark == '│' { b'|' } else { mark as u8 }));
        for line in lines {
            let text = line.text.replace(['│', '║', '┃'], "|");
            let inner = text.trim().strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
            let entries = table.entries(splitter.split(inner.unwrap_or(&text)).iter().map(str::trim), line.number);
            table.rows.push(Row { line: line.number, entries });
        }
        // A row may stop at its last number. If only one is short, it has rather lost something.
        let width = table.rows.iter().map(|row| row.entries.len()).max()?;
        if table.rows.iter().filter(|row| row.entries.len() < width).count() > 1 && width * lines.len() <= LARGEST {
            table.rows.iter_mut().for_each(|row| row.entries.resize(width, EMPTY));
        }
        Some(table)
    }

    /// Numbers stand under one another, aligned to the right, and empty cells are spaces.
    pub fn by_position(lines: &[Line]) -> Option<Self> {
        let most = lines.iter().map(|line| line.entries.len()).max()?;
        let ends = || lines.iter().flat_map(|line| &line.entries).map(|entry| entry.span.end as usize);
        let (left, top) = (ends().min()?, lines[0].number);
        let pitch = ends().fold(0, |pitch, end| pitch.gcd(&(end - left))).max(1);
        let (width, height) = ((ends().max()? - left) / pitch + 1, (lines[lines.len() - 1].number - top + 1) as usize);
        let short = lines.iter().filter(|line| line.entries.len() < width).count();
        let has_strays = lines.iter().any(|line| line.stray.is_some());
        if short < 2 || most > width || width.saturating_mul(height) > LARGEST || has_strays {
            return None;
        }
        let mut rows: Vec<Row> = (top..).take(height).map(|line| Row { line, entries: vec![EMPTY; width] }).collect();
        for line in lines {
            for entry in &line.entries {
                rows[(line.number - top) as usize].entries[(entry.span.end as usize - left) / pitch] =
                    entry.value.number()?;
            }
        }
        Some(Self { rows, flaw: None })
    }

    /// The entries that `words` spell. A letter at either end labels the row.
    pub fn entries<'a>(&mut self, words: impl Iterator<Item = &'a str>, line: u64) -> Vec<i64> {
        let (mut entries, mut words) = (Vec::new(), words.enumerate().peekable());
        while let Some((i, word)) = words.next() {
            let is_letter = word.len() == 1 && word.as_bytes()[0].is_ascii_alphabetic();
            match whole(word.strip_suffix('.').unwrap_or(word), integer) {
                Some(number) => entries.push(number),
                None if is_blank(word) => entries.push(EMPTY),
                None if is_letter && (i == 0 || words.peek().is_none()) => {}
                None => {
                    self.flaw.get_or_insert_with(|| quoted(word) + " is not a move number" + &on_lines(line, line));
                    entries.push(EMPTY);
                }
            }
        }
        entries
    }

    /// Without the rows that hold no number, if there are any: they may only be spacing.
    pub fn without_empty_rows(&self) -> Option<Self> {
        let is_used = |row: &&Row| row.numbers().next().is_some();
        let rows = || self.rows.iter().filter(is_used);
        (rows().count() < self.rows.len()).then(|| Self { rows: rows().cloned().collect(), flaw: self.flaw.clone() })
    }

    /// Without numbered labels, sums, and short rows that give its size or its number, if it seems to have any.
    pub fn without_margins(&self) -> Option<Self> {
        let first = self.rows.iter().position(|row| row.numbers().next().is_some())?;
        let last = self.rows.iter().rposition(|row| row.numbers().next().is_some())?;
        let mut rows = &self.rows[first..=last];
        let width = rows[rows.len() / 2].entries.len();
        let is_short = |row: &Row| row.entries.len() < width.min(5) && !row.entries.contains(&EMPTY);
        let is_note = |rows: &[Row]| rows.iter().all(is_short) && rows.iter().flat_map(Row::numbers).count() <= 4;
        rows = &rows[(1..rows.len()).take_while(|&end| is_note(&rows[..end])).count()..];
        // Unless the grid above it is full, a short last row may be the stump of a whole one.
        let above = || rows[..rows.len() - 1].iter().flat_map(|row| row.entries.iter().copied());
        let is_full = above().max().is_some_and(|last| last.abs_diff(above().count() as i64) <= 1);
        rows = &rows[..rows.len() - usize::from(is_full && is_short(&rows[rows.len() - 1]))];
        rows = &rows[usize::from(rows.len() > 2 && is_ruler(rows[0].numbers()))..];
        if let [above @ .., bottom] = rows
            && above.len() > 1
            && (is_ruler(bottom.numbers()) || sums_columns(bottom, above))
        {
            rows = above;
        }
        let (mut kept, mut has_changed) = (rows.to_vec(), rows.len() < last + 1 - first);
        // A spreadsheet may have empty columns outside the labels.
        let left = kept.iter().filter_map(|row| row.entries.iter().position(|&entry| entry != EMPTY)).min()?;
        if is_ruler(kept.iter().map(|row| row.entries.get(left).copied().unwrap_or(EMPTY))) {
            kept.iter_mut().for_each(|row| _ = row.entries.drain(..=left));
            has_changed = true;
        }
        let right = kept.iter().filter_map(|row| row.entries.iter().rposition(|&entry| entry != EMPTY)).max()?;
        let edge = |row: &Row| row.entries.get(right).copied().unwrap_or(EMPTY);
        let is_sum = |row: &Row| total(row.entries.iter().take(right).copied()) == edge(row);
        if is_ruler(kept.iter().map(edge)) || kept.iter().all(is_sum) {
            kept.iter_mut().for_each(|row| row.entries.truncate(right));
            has_changed = true;
        }
        has_changed.then(|| Self { rows: kept, flaw: self.flaw.clone() })
    }
}

/// Whether the numbers count up from 0 or 1, or down to it.
pub(super) fn is_ruler(numbers: impl Iterator<Item = i64> + Clone) -> bool {
    let counts = |step: i64| numbers.clone().zip(numbers.clone().skip(1)).all(|(a, b)| a.checked_add(step) == Some(b));
    (counts(1) || counts(-1)) && numbers.clone().nth(1).is_some() && matches!(numbers.min(), Some(0 | 1))
}

fn total(entries: impl Iterator<Item = i64>) -> i64 {
    entries.filter(|&entry| entry != EMPTY).fold(0, i64::saturating_add)
}

fn sums_columns(bottom: &Row, above: &[Row]) -> bool {
    let sum = |column: usize| total(above.iter().filter_map(|row| row.entries.get(column).copied()));
    bottom.entries.len() > 1 && (0..2).all(|column| sum(column) == bottom.entries[column])
}
