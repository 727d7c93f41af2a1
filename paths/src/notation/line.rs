//! Finds the cells in one line of plain text, and what its punctuation says about its neighbours.

use super::markup::is_date_or_time;
use super::tokens::{self, CLOSING, OPENING, Value, is_blank, is_dash, is_separator, whole};
use crate::Path;
use std::ops::Range;

/// Enough for the longest path, written as moves from and to, or as bare rows and columns.
const MOST_CELLS: usize = 2 * Path::MAX_LENGTH + 3;
/// A label ends within this many bytes.
const LONGEST_LABEL: usize = 120;
/// From here on, the letters of a file are more likely a word, as in "col1".
const FAR_FILE: i32 = 260;

/// A cell, and the bytes that spell it.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub value: Value,
    pub span: Range<u32>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Line {
    pub number: u64,
    /// How far it is set off from the line before.
    pub gap: u8,
    /// The text after any label.
    pub text: String,
    /// The letters of its label: "Tour" for "Tour 1:".
    pub label: String,
    /// The move number that it starts with, as in "12. Ne4".
    pub step: Option<i64>,
    pub entries: Vec<Entry>,
    /// The first text that is neither a cell nor a separator.
    pub stray: Option<Range<usize>>,
    /// How many such texts there are, apart from `blanks`.
    pub strays: usize,
    /// How many marks of an empty cell there are.
    pub blanks: usize,
    /// The most cells in a row, with nothing stray between them.
    pub longest_run: usize,
    /// Brackets opened less brackets closed, apart from those of pairs.
    pub depth: i64,
    /// Whether a bracket closes after the last cell.
    pub closes: bool,
    /// Whether a bracket closes round several cells, and more follow.
    pub closes_early: bool,
    /// Whether it ends in a separator.
    pub dangles: bool,
    /// Whether it is known to be a whole path, as a field of a table is.
    pub is_alone: bool,
    /// Where a pair starts that the end of the line breaks, as in "(3,".
    pub broken_pair: Option<usize>,
}

impl Line {
    pub fn scan(text: &str) -> Self {
        let (label, rest) = split_label(text);
        let mut line = Self::of_cells(rest);
        // "Move 3 goes to e4" is a label and a cell too.
        if let [.., last] = &line.entries[..]
            && line.strays > 0
            && line.entries.iter().position(|entry| entry.value.number().is_none()) == Some(line.entries.len() - 1)
            && rest[last.span.end as usize..].trim_matches([' ', '.']).is_empty()
            && has_word(&rest[..last.span.start as usize])
        {
            let (label, cell) = text.split_at(text.len() - rest.len() + last.span.start as usize);
            return Self::of_cells(cell).labelled(label);
        }
        line.take_step();
        line.labelled(label)
    }

    /// A line that a table or JSON has already taken apart.
    pub fn of_one(value: Value, step: Option<i64>) -> Self {
        Self { entries: vec![Entry { value, span: 0..0 }], step, ..Self::default() }
    }

    fn labelled(mut self, label: &str) -> Self {
        self.label = label.chars().filter(|c| c.is_alphabetic()).collect();
        self.step = label.rsplit(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok()).or(self.step);
        self
    }

    fn of_cells(text: &str) -> Self {
        let mut line =
            Self { text: text.into(), entries: Vec::with_capacity((text.len() / 3).min(32)), ..Self::default() };
        let text = text.trim_end();
        let (mut at, mut run, mut after_cell, mut opened_at, mut closed_after) = (0, 0, false, 0, None);
        let (bare_pairs, mut quoted_at) = (has_bare_pairs(text), None);
        while let Some(c) = text[at..].chars().next().filter(|_| line.entries.len() < MOST_CELLS) {
            let rest = &text[at..];
            let found = if c == ' ' { None } else { cell(rest, after_cell, bare_pairs) };
            after_cell = found.is_some();
            at += match found {
                Some((Value::Number(step), length))
                    if numbers_a_move(&rest[length..], line.entries.is_empty() && line.depth == 0) =>
                {
                    line.step.get_or_insert(step);
                    rest.len() - rest[length..].trim_start_matches(['.', ')', ':']).len()
                }
                Some((value, length)) => {
                    line.entries.push(Entry { value, span: at as u32..(at + length) as u32 });
                    line.closes_early |= closed_after.is_some();
                    (line.closes, run) = (false, run + 1);
                    line.longest_run = line.longest_run.max(run);
                    // A full stop, numpy's "13.", or a check.
                    length + usize::from(rest[length..].starts_with(['.', '+']) && !rest[length..].starts_with(".."))
                }
                None if OPENING.contains(&c) => {
                    (line.depth, opened_at) = (line.depth + 1, line.entries.len());
                    let among_pairs = matches!(line.kind(), Some(Value::Pair(_))) || (c == '(' && opened_at == 0);
                    let is_half = || whole(rest[1..].trim().trim_end_matches(','), tokens::integer).is_some();
                    if among_pairs && rest.len() <= 16 && is_half() {
                        line.broken_pair = Some(at);
                        break;
                    }
                    1
                }
                None if CLOSING.contains(&c) => {
                    (line.depth, line.closes) = (line.depth - 1, true);
                    closed_after = closed_after.or((line.entries.len() >= opened_at + 2).then_some(at));
                    1
                }
                // A string that holds a path is closed as if by a bracket, unless the next string continues it.
                None if matches!(c, '"' | '\'') => {
                    if quoted_at.is_some_and(|start| line.entries.len() > start + 2) && rest[1..].starts_with(',') {
                        (line.closes, closed_after) = (true, Some(at));
                    }
                    quoted_at = quoted_at.xor(Some(line.entries.len()));
                    1
                }
                None if is_separator(c) => c.len_utf8(),
                None => {
                    let length = rest.find(is_separator).unwrap_or(rest.len());
                    if !is_ornament(&rest[..length], &rest[length..], line.kind()) {
                        line.stray.get_or_insert(at..at + length);
                        *if is_blank(&rest[..length]) { &mut line.blanks } else { &mut line.strays } += 1;
                        run = 0;
                    }
                    length
                }
            };
        }
        // Spreadsheets pad short rows with several commas, and lists put one after a closed string.
        let comma = text.strip_suffix(',').is_some_and(|rest| !rest.ends_with([',', ']', '"']));
        line.dangles = !line.closes && (comma || text.ends_with(is_dash) || text.matches('"').count() % 2 == 1);
        line
    }

    /// In "7 e4", "e4 7" and "7 e4 f6", the number counts the move.
    fn take_step(&mut self) {
        let numbers = || self.entries.iter().filter_map(|entry| entry.value.number());
        if (self.entries.len() == 2 || (self.entries.len() == 3 && self.holds_numbers())) && numbers().count() == 1 {
            self.step = numbers().next();
            self.entries.retain(|entry| entry.value.number().is_none());
        }
    }

    /// Its first cell, which stands for its notation.
    pub fn kind(&self) -> Option<Value> {
        self.entries.first().map(|entry| entry.value)
    }

    pub fn holds_numbers(&self) -> bool {
        matches!(self.kind(), Some(Value::Number(_)))
    }

    pub fn spelling(&self, entry: &Entry) -> &str {
        &self.text[entry.span.start as usize..entry.span.end as usize]
    }

    /// Whether it is a title or a sentence, which may mention a cell or a few numbers.
    pub fn is_prose(&self) -> bool {
        if self.strays == 0 {
            return self.is_size() || self.is_far_words();
        }
        let cells = self.entries.len();
        let is_spoilt_path = match self.kind() {
            // A row's label is a letter; a slip has no word in it.
            Some(Value::Number(_)) | None => self.strays <= 2 && cells + self.blanks >= 3 && !has_word(&self.text),
            Some(_) => self.longest_run >= 3 || (cells >= 3 && cells > self.strays),
        };
        !(self.longest_run >= 4 || is_spoilt_path) || self.is_far_words()
    }

    /// Whether it is like "8 x 8".
    pub fn is_size(&self) -> bool {
        self.entries.len() == 2 && self.blanks == 1 && matches!(self.text.trim().split(' ').nth(1), Some("x" | "X"))
    }

    /// Whether its squares are rather names, as in "step1,step2": far out, and none beside the next.
    fn is_far_words(&self) -> bool {
        let file = |entry: &Entry| if let Value::Square(cell) = entry.value { Some(cell.column) } else { None };
        let beside =
            |pair: &[Entry]| file(&pair[0]).zip(file(&pair[1])).is_some_and(|(a, b)| (1..=8).contains(&a.abs_diff(b)));
        self.entries.first().and_then(file).is_some_and(|file| file >= FAR_FILE && !KNIGHT_FILES.contains(&file))
            && !self.entries.windows(2).any(beside)
    }

    /// Whether it is like "Size: 8 8" or "Start: a1", and so no path by itself.
    pub fn is_remark(&self) -> bool {
        !self.label.is_empty() && self.entries.len() <= if self.holds_numbers() { 2 } else { 1 }
    }
}

/// The files "na" to "nz", which on a narrow board are "a" to "z" with the piece's letter.
pub(super) const KNIGHT_FILES: Range<i32> = 14 * 26..15 * 26;

/// Whether `text` has three letters in a row, or one of another script.
pub(super) fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() >= 3 && !is_blank(word))
}

/// Whether `text` is like "route([1,1], [2,3])": a call that names two cells as the ends of a path.
pub(super) fn is_call(text: &str) -> bool {
    let Some(open) = text.rfind(')').and(text.find('(')) else { return false };
    let name = text[..open].rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    // The name in "List(a1, b3)" is a type's. "point(0,0)" is a cell, and "array([[0,0], [1,2]])" has one argument.
    let is_function = name.starts_with(char::is_lowercase) || name.matches(char::is_uppercase).count() > 1;
    let is_list = text[open + 1..].starts_with(OPENING) && tokens::pair(&text[open + 1..]).is_none();
    let cells = || Line::of_cells(&text[open..]).entries.iter().filter(|entry| entry.value.number().is_none()).count();
    is_function && !is_list && tokens::pair(&text[open..]).is_none() && cells() == 2
}

/// The cell at the start of `text`, and its length in bytes.
fn cell(text: &str, after_cell: bool, bare_pairs: bool) -> Option<(Value, usize)> {
    // The dash of "2-13" separates; that of "2 -13" is a sign.
    if after_cell && text.starts_with(is_dash) {
        return None;
    }
    if bare_pairs || text.starts_with(OPENING) {
        return tokens::pair(text);
    }
    let found = tokens::integer(text).map(|(number, length)| (Value::Number(number), length));
    let (value, length) = found.or_else(|| tokens::square(text))?;
    let rest = &text[length..];
    // Chess engines write a move as g1f3.
    let is_move = || value.number().is_none() && tokens::square(rest).is_some();
    (!rest.starts_with(char::is_alphanumeric) || is_move()).then_some((value, length))
}

/// Whether the number before `rest` counts a move or an item, as in "1. Ne4" or "1) 2 13 30".
fn numbers_a_move(rest: &str, starts_line: bool) -> bool {
    if !rest.starts_with(['.', ')', ':']) {
        return false;
    }
    let next = rest.trim_start_matches(['.', ')', ':']).trim_start();
    let is_item =
        |(_, length): (i64, usize)| starts_line && !next[length..].starts_with('.') && !rest.starts_with("..");
    tokens::square(next).is_some()
        || (next.starts_with(OPENING) && tokens::pair(next).is_some())
        || tokens::integer(next).is_some_and(is_item)
}

/// Whether `word` adds nothing: the name in "array([…])", or a bullet or PGN's "*" beside squares.
fn is_ornament(word: &str, after: &str, kind: Option<Value>) -> bool {
    let next = after.trim_start();
    match word {
        "*" | "•" | "." if next.is_empty() => kind.is_some_and(|kind| kind.number().is_none()),
        "*" | "•" => kind.is_none() && (tokens::square(next).is_some() || next.starts_with('(')),
        _ => {
            after.starts_with(OPENING) && word.chars().all(|c| c.is_ascii_alphabetic() || matches!(c, '.' | '_' | '!'))
        }
    }
}

/// Whether the line is like "0,0 1,2 3,3 2,1".
fn has_bare_pairs(text: &str) -> bool {
    let mut items = text.split([' ', '\t', ';']).filter(|item| !item.chars().all(is_dash));
    items.clone().nth(1).is_some()
        && items.all(|item| !item.starts_with(OPENING) && whole(item, tokens::pair).is_some())
}

/// Splits off a label, as in "Tour 1: a1 b3 …" or "int board[8][8] = {".
fn split_label(text: &str) -> (&str, &str) {
    let marks = text.bytes().take(LONGEST_LABEL).enumerate().filter(|&(_, byte)| matches!(byte, b':' | b'='));
    let mut split = ("", text);
    for (at, mark) in marks.take(4) {
        let (label, rest) = (&text[..at], &text[at + 1..]);
        let before = Line::of_cells(&label[split.0.len()..]);
        // A prompt may end in the ranges of its numbers, as in "Start (1-8, 1-8):".
        let is_words = before.strays > 0 && (before.is_prose() || (before.holds_numbers() && label.ends_with(CLOSING)));
        let is_label = match mark {
            b':' => is_words || (before.longest_run <= 1 && (split.0.is_empty() || has_word(&before.text))),
            _ => before.strays + before.blanks > 0 && before.is_prose() && !rest.starts_with('>'),
        };
        if is_label && !label.rsplit(' ').next().is_some_and(|word| is_date_or_time(&text[at - word.len()..])) {
            split = (&text[..=at], rest);
        }
    }
    split
}
