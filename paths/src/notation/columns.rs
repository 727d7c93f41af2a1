//! CSV under a header: a column that holds whole paths, or columns that hold one step a row.

use super::line::Line;
use super::markup;
use super::tokens::{Value, integer, square, whole};
use csv::StringRecord;
use std::io::{Cursor, SeekFrom};

/// Splits one line after another, with one parser.
pub(super) struct Splitter {
    reader: csv::Reader<Cursor<Vec<u8>>>,
    record: StringRecord,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(Cursor::default());
        Self { reader, record: StringRecord::new() }
    }

    pub fn split(&mut self, line: &str) -> &StringRecord {
        line.as_bytes().clone_into(self.reader.get_mut().get_mut());
        let rewound = self.reader.seek_raw(SeekFrom::Start(0), csv::Position::new());
        if !rewound.and_then(|()| self.reader.read_record(&mut self.record)).unwrap_or(false) {
            self.record.clear();
        }
        &self.record
    }
}

const DELIMITERS: [u8; 4] = *b"\t,;|";

/// The header of the table that the input is in, if it is in one.
#[derive(Default)]
pub(super) struct Columns {
    /// A parser for each delimiter that has been met, as building one is slow.
    splitters: [Option<Splitter>; 4],
    header: Option<Header>,
}

#[derive(Clone, Copy)]
struct Header {
    delimiter: usize,
    count: usize,
    step: Option<usize>,
    pair: Option<(usize, usize)>,
    cell: Option<usize>,
    /// Where the two cells of a move start. Each takes one field, or two for its row and column.
    ends: Option<(usize, usize)>,
}

impl Columns {
    fn split(&mut self, delimiter: usize, text: &str) -> &StringRecord {
        self.splitters[delimiter].get_or_insert_with(|| Splitter::new(DELIMITERS[delimiter])).split(text)
    }

    /// Takes a line of words as the header, if it has several fields.
    pub fn offer(&mut self, text: &str) {
        let is_used = |&delimiter: &usize| text.contains(char::from(DELIMITERS[delimiter]));
        let Some(delimiter) =
            (0..DELIMITERS.len()).filter(is_used).find(|&delimiter| self.split(delimiter, text).len() > 1)
        else {
            return;
        };
        let names: Vec<String> = self.split(delimiter, text).iter().map(|name| name.trim().to_lowercase()).collect();
        let find = |wanted: &[&str]| wanted.iter().find_map(|wanted| names.iter().position(|name| name == wanted));
        let starting = |start: &str| names.iter().position(|name| name.starts_with(start));
        // The letters of a board's files are no names.
        let is_board = find(&["a"]).and(find(&["b"])).is_some();
        self.header = (!is_board).then(|| Header {
            delimiter,
            count: names.len(),
            step: find(&["step", "move", "move number", "move_number", "order", "n", "no", "#", "index"]),
            pair: find(&["row", "y", "r", "i", "rank"]).zip(find(&["column", "col", "x", "c", "j", "file"])),
            cell: find(&["square", "cell", "position"]),
            ends: starting("from").zip(starting("to")),
        });
    }

    /// Whether a line ends inside a quoted field, and so goes on. Without a header, it must end in a square or a pair.
    pub fn is_unfinished(&mut self, text: &str) -> bool {
        let has_cells = || Line::scan(text).entries.last().is_some_and(|last| last.value.number().is_none());
        let is_odd = text.matches('"').count() % 2 == 1 && !text.contains("\"\"\"");
        let delimiter = self.header.map_or(1, |header| header.delimiter);
        is_odd
            && (self.header.is_some() || has_cells())
            && self.split(delimiter, &format!("{text}\n")).iter().any(|field| field.ends_with('\n'))
    }

    /// Reads a line that has the header's fields, as one step or as a path that stands alone.
    pub fn read(&mut self, text: &str) -> Option<Line> {
        let header = self.header?;
        let alone = |line| Line { is_alone: true, ..line };
        let fields = self.split(header.delimiter, text);
        if fields.len() != header.count {
            return rejoined(fields, header.count).map(alone);
        }
        let number = |at: usize| whole(fields[at].trim(), integer);
        let step = header.step.and_then(number);
        let stepped = |line: Line| Some(Line { step, ..line });
        if let Some((row, column)) = header.pair {
            if let Some((row, column)) = number(row).zip(number(column)) {
                return stepped(Line::of_one(Value::pair(row, column), step));
            }
            let named = format!("{}{}", fields[column].trim(), fields[row].trim());
            if whole(&named, square).is_some() {
                return stepped(Line::scan(&named));
            }
            if number(row).or(number(column)).is_some() {
                let spoilt = Line::of_one(Value::pair(0, 0), step);
                return stepped(Line { text: text.into(), stray: Some(0..text.len()), ..spoilt });
            }
        }
        if let Some(line) = header.cell.map(|at| Line::scan(&fields[at])).filter(|line| line.entries.len() == 1) {
            return stepped(line);
        }
        // "a1 b3, d4" is a path, whatever title stands above it.
        let is_square = |field: &str| whole(field.trim(), square).is_some();
        let has_several = |field: &&str| field.trim().contains([' ', ',', '-', ';', '→']);
        let mut paths = fields.iter().filter(has_several).map(|field| Line::scan(&markup::plain(field.trim())));
        match (paths.find(is_path), paths.find(is_path)) {
            (Some(path), None) if header.count > 2 || !fields.iter().any(is_square) => Some(alone(path)),
            (None, None) if header.count > 4 && Line::scan(&fields[0]).is_prose() => {
                let cells = Line::scan(&fields.iter().skip(1).collect::<Vec<_>>().join(" "));
                (is_path(&cells) && !cells.holds_numbers()).then_some(alone(cells))
            }
            _ => {
                let (from, to) = header.ends?;
                let width = if to == from + 2 && number(from).is_some() { 2 } else { 1 };
                let cell = |at: usize| Vec::from_iter(fields.iter().skip(at).take(width).map(str::trim)).join(",");
                Some(Line::scan(&format!("{} {}", cell(from), cell(to))))
                    .filter(|line| line.entries.len() == 2)
                    .and_then(stepped)
            }
        }
    }
}

fn is_path(line: &Line) -> bool {
    line.entries.len() > 1 && !line.is_prose()
}

/// The path in a row of `count` fields, if its own quotes were not doubled, and so split it into more.
fn rejoined(fields: &StringRecord, count: usize) -> Option<Line> {
    let fields: Vec<&str> = fields.iter().collect();
    let has_quote = |field: &&str| field.contains('"');
    let parts = &fields[fields.iter().position(has_quote)?..=fields.iter().rposition(has_quote)?];
    (fields.len() + 1 == count + parts.len()).then(|| Line::scan(&parts.join(" ").replace('"', " "))).filter(is_path)
}
