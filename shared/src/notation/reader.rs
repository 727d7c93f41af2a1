//! Reads a file's lines, deciding as it goes whether they are paths, a grid or one JSON document.

use super::grid::{self, Grid};
use super::tokens::Line;
use super::written::to_cycle;
use super::{PathError, json};
use crate::names::named;
use crate::{Cycle, Leaper};

named! {
    /// How an input is laid out.
    Input, "an input layout" {
        /// A grid if it is one, and otherwise lines.
        Auto = "auto",
        /// One path a line.
        Lines = "lines",
        /// One table of move numbers.
        Grid = "grid",
    }
}

/// One path of the input, or what is wrong with it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parsed {
    /// The line where it starts, from 1.
    pub line: u64,
    /// The path.
    pub cycle: Result<Cycle, PathError>,
}

/// Turns lines into paths, in memory that does not grow with the input.
pub struct Reader {
    input: Input,
    leaper: Leaper,
    width: Option<u32>,
    line: u64,
    /// Whether nothing but titles and headers has been seen.
    leading: bool,
    /// The separator and number of fields of a table's header.
    header: Option<(char, usize)>,
    grid: Grid,
    /// The lines that are held back while they may be a grid.
    rows: Vec<(u64, String)>,
    held_bytes: usize,
    /// An unfinished JSON document: its first line, its text and its open brackets.
    document: Option<(u64, String, i64)>,
}

impl Reader {
    /// The most bytes in a line, a grid or a JSON document.
    pub const MAX_BYTES: usize = 64 << 20;

    /// A reader of `leaper`'s paths. Cell numbers are read at `width`, or at the width that fits.
    pub fn new(input: Input, leaper: Leaper, width: Option<u32>) -> Self {
        Self {
            input,
            leaper,
            width,
            line: 0,
            leading: true,
            header: None,
            grid: Grid::default(),
            rows: Vec::new(),
            held_bytes: 0,
            document: None,
        }
    }

    /// Makes a leading line without cells an error rather than a title.
    #[must_use]
    pub fn without_titles(self) -> Self {
        Self { leading: false, ..self }
    }

    /// Reads the next line, and adds the paths that it completes to `found`.
    pub fn read_line(&mut self, text: &str, found: &mut Vec<Parsed>) {
        self.line += 1;
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n', '\u{1a}']);
        if self.document.is_some() {
            return self.continue_document(text, found);
        }
        let text = without_comment(text);
        if self.input != Input::Lines && self.hold_as_row(text) {
            return;
        }
        self.release_rows(found);
        self.read_path(self.line, text.trim(), found);
    }

    /// Ends the input, and adds the paths that were held back to `found`.
    pub fn finish(mut self, found: &mut Vec<Parsed>) {
        if let Some((line, ..)) = self.document {
            found.push(Parsed { line, cycle: Err(PathError("the JSON is cut off".into())) });
        }
        let is_grid = self.input == Input::Grid || self.grid.is_complete() || self.grid.is_meant();
        match self.rows.first() {
            Some(&(line, _)) if is_grid => found.push(Parsed { line, cycle: self.grid.to_cycle(self.leaper) }),
            _ => self.release_rows(found),
        }
    }

    /// Takes the line if it is, or may be, part of a grid.
    fn hold_as_row(&mut self, text: &str) -> bool {
        let meant = self.input == Input::Grid || self.grid.is_meant();
        // Tabs alone are an empty row of a spreadsheet.
        if (text.trim().is_empty() && !text.contains("\t\t")) || grid::is_rule(text.trim()) {
            return true;
        }
        match grid::row(text) {
            Some(row) => self.grid.push(&row),
            None if self.rows.is_empty() => return self.input == Input::Grid || self.skip_title(text.trim()),
            // The files' letters, under a board.
            None if text.split_whitespace().all(|word| word.len() == 1 && word.as_bytes()[0].is_ascii_alphabetic()) => {
                return true;
            }
            None if meant => self.grid.fail(format!("line {} is not a row of move numbers", self.line)),
            None => return false,
        }
        self.held_bytes += text.len();
        if self.held_bytes > Self::MAX_BYTES {
            self.grid.fail(format!("the grid is larger than {} MB", Self::MAX_BYTES >> 20));
        }
        let held = meant || self.grid.is_possible();
        if self.rows.is_empty() || (held && self.grid.is_possible()) {
            self.rows.push((self.line, text.into()));
            return true;
        }
        held
    }

    fn release_rows(&mut self, found: &mut Vec<Parsed>) {
        if self.input == Input::Auto {
            (self.input, self.grid) = (Input::Lines, Grid::default());
            for (line, text) in std::mem::take(&mut self.rows) {
                self.read_path(line, text.trim(), found);
            }
        }
    }

    fn skip_title(&mut self, text: &str) -> bool {
        let is_json = text.starts_with('{') || (text.starts_with('[') && !text[1..].starts_with(char::is_alphabetic));
        let is_title = self.leading && !is_json && !Line::scan(text).holds_a_path();
        if is_title {
            let columns = ['\t', ',', ';'].map(|mark| (mark, fields(text, mark).len()));
            self.header = columns.into_iter().find(|column| column.1 > 1);
        }
        is_title
    }

    fn read_path(&mut self, line: u64, text: &str, found: &mut Vec<Parsed>) {
        if text.chars().all(|c| matches!(c, ',' | ';' | '\t' | ' ')) || grid::is_rule(text) || self.skip_title(text) {
            return;
        }
        self.leading = false;
        if text.starts_with(['[', '{']) {
            if let Ok(json) = serde_json::from_str(text) {
                return json::paths(&json, self.leaper, self.width, &mut |cycle| found.push(Parsed { line, cycle }));
            }
            // Pretty-printers end a line on an opening bracket; a truncated path hardly does.
            if text.ends_with(['[', '{']) && !text.contains(|c: char| c.is_ascii_digit()) {
                self.document = Some((line, String::new(), 0));
                return self.continue_document(text, found);
            }
        }
        let read = |line: &Line| line.cells().and_then(|cells| to_cycle(cells, self.leaper, self.width));
        let cycle = self.column_with_path(text).map_or_else(|| read(&Line::scan(text)), |line| read(&line));
        found.push(Parsed { line, cycle });
    }

    /// In a table with a header, the one field that holds a path.
    fn column_with_path<'a>(&self, text: &'a str) -> Option<Line<'a>> {
        let (mark, count) = self.header?;
        let fields = Some(fields(text, mark)).filter(|fields| fields.len() == count)?;
        let several_cells = |field: &&str| field.trim().contains([' ', ',', '-', ';']);
        let mut paths =
            fields.into_iter().filter(several_cells).map(|field| Line::scan(field.trim())).filter(Line::holds_a_path);
        paths.next().filter(|_| paths.next().is_none())
    }

    fn continue_document(&mut self, text: &str, found: &mut Vec<Parsed>) {
        let Some((line, mut document, mut depth)) = self.document.take() else { return };
        let unquoted = text.split('"').step_by(2).flat_map(str::chars);
        depth += unquoted.map(|c| i64::from(matches!(c, '[' | '{')) - i64::from(matches!(c, ']' | '}'))).sum::<i64>();
        if document.len() <= Self::MAX_BYTES {
            document.extend([text, "\n"]);
        }
        if depth > 0 {
            self.document = Some((line, document, depth));
            return;
        }
        let fault = match serde_json::from_str(&document) {
            Ok(json) => {
                return json::paths(&json, self.leaper, self.width, &mut |cycle| found.push(Parsed { line, cycle }));
            }
            Err(_) if document.len() > Self::MAX_BYTES => {
                format!("the JSON is larger than {} MB; write one path a line", Self::MAX_BYTES >> 20)
            }
            Err(error) => format!("the JSON is not valid: {error}"),
        };
        found.push(Parsed { line, cycle: Err(PathError(fault)) });
    }
}

/// A row that starts with one of these has lost a cell, and must not vanish as a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#REF!", "#DIV/0!", "#N/A", "#NAME?", "#VALUE!", "#NUM!", "#NULL!"];

fn without_comment(text: &str) -> &str {
    if text.trim_start().starts_with('{') && text.trim_end().ends_with('}') {
        return text;
    }
    if SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error)) {
        return text;
    }
    let text = text.split('#').next().unwrap_or_default();
    text.split("//").next().unwrap_or_default()
}

/// Splits at each `mark` outside double quotes.
fn fields(text: &str, mark: char) -> Vec<&str> {
    let mut quoted = false;
    text.split(|c| {
        quoted ^= c == '"';
        c == mark && !quoted
    })
    .collect()
}
