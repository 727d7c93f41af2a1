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
}

/// What a row of a table holds.
pub(super) enum Record {
    Path(Line),
    Step(Line),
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
        // The letters of a board's files are no names.
        let is_board = find(&["a"]).and(find(&["b"])).is_some();
        self.header = (!is_board).then(|| Header {
            delimiter,
            count: names.len(),
            step: find(&["step", "move", "move number", "move_number", "order", "n", "no", "#", "index"]),
            pair: find(&["row", "y", "r", "i", "rank"]).zip(find(&["column", "col", "x", "c", "j", "file"])),
            cell: find(&["square", "cell", "position"]),
        });
    }

    /// Reads a line that has the header's fields.
    pub fn read(&mut self, text: &str) -> Option<Record> {
        let header = self.header?;
        let fields = self.split(header.delimiter, text);
        if fields.len() != header.count {
            return rejoined(fields, header.count).map(Record::Path);
        }
        let number = |at: usize| whole(fields[at].trim(), integer);
        let step = header.step.and_then(number);
        let stepped = |line: Line| Some(Record::Step(Line { step, ..line }));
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
            (Some(path), None) if header.count > 2 || !fields.iter().any(is_square) => Some(Record::Path(path)),
            (None, None) if header.count > 4 && Line::scan(&fields[0]).is_prose() => {
                let cells = Line::scan(&fields.iter().skip(1).collect::<Vec<_>>().join(" "));
                (is_path(&cells) && !cells.holds_numbers()).then_some(Record::Path(cells))
            }
            _ => None,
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
