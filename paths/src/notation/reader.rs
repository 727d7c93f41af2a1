//! Sends each line to JSON, a table under a header, a game of PGN or the block of plain lines.

use super::block::Block;
use super::choose::PROSE;
use super::columns::Columns;
use super::document::{self, Document, Start};
use super::line::{Line, has_word, is_call};
use super::outcome::{Found, PathError, Placed};
use super::pgn::{self, Game};
use super::settings::{MAX_BYTES, Settings};
use super::{json, markup};
use crate::names::quoted;

const CUT_OFF_ROW: &str = "the row is cut off: it ends inside quotes";

/// Turns lines into paths, in memory that does not grow with the input.
///
/// A path is found once a later line, or the end, shows that it does not go on.
///
/// ```
/// use knightloop_paths::Leaper;
/// use knightloop_paths::notation::{PathReader, Settings};
///
/// let mut settings = Settings::new(Leaper::KNIGHT);
/// settings.open = true;
/// let placed = PathReader::parse("1  4  7 10\n12  9  2  5\n3  6 11  8", settings)?;
/// assert_eq!(placed.path.toured_board(), "3x4".parse().ok());
/// # Ok::<(), knightloop_paths::notation::PathError>(())
/// ```
pub struct PathReader {
    pub(super) settings: Settings,
    line: u64,
    /// How far the next line is set off from the last that was held.
    gap: u8,
    has_seen_cells: bool,
    block: Block,
    columns: Columns,
    game: Option<Game>,
    document: Option<Document>,
    /// A row of a table that has not left a quoted field, and its first line.
    open_row: Option<(u64, String)>,
    /// An error that is dropped if its text turns out to introduce the next path.
    doubtful: Option<Found>,
    /// Whether indented lines are the rest of some JSON that was refused.
    in_refused_json: bool,
}

impl PathReader {
    /// A reader at the start of its input.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            line: 0,
            gap: 0,
            has_seen_cells: false,
            block: Block::default(),
            columns: Columns::default(),
            game: None,
            document: None,
            open_row: None,
            doubtful: None,
            in_refused_json: false,
        }
    }

    /// Reads a text that holds one path.
    pub fn parse(text: &str, settings: Settings) -> Result<Placed, PathError> {
        let (mut reader, mut found) = (Self::new(settings), Vec::new());
        text.lines().for_each(|line| reader.read_line(line, &mut found));
        reader.finish(&mut found);
        match <[Found; 1]>::try_from(found) {
            Ok([only]) => only.placed,
            Err(found) => Err(PathError::new(format!("expected one path, and found {}", found.len()))),
        }
    }

    /// Reads the next line, and adds the paths that it completes to `found`. A line of more than
    /// [`Reader::MAX_BYTES`](super::Reader::MAX_BYTES) is refused, so its start is enough.
    pub fn read_line(&mut self, text: &str, found: &mut Vec<Found>) {
        self.line += 1;
        if text.len() > MAX_BYTES {
            self.finish(found);
            return found.push(Found::error(self.line, format!("it is too long: the limit is {} MB", MAX_BYTES >> 20)));
        }
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n', '\u{1a}']);
        let start = found.len();
        self.route(self.line, text, true, found);
        self.drop_introductions(start, found);
    }

    /// Adds the paths that were held back to `found`, as at the end of the input.
    pub fn finish(&mut self, found: &mut Vec<Found>) {
        let start = found.len();
        while self.document.is_some() {
            self.parse_document(true, found);
        }
        self.block.finish(&self.settings, found);
        found.extend(self.open_row.take().map(|row| Found::error(row.0, CUT_OFF_ROW)));
        self.drop_introductions(start, found);
        found.extend(self.doubtful.take());
    }

    /// Adds the paths that were held back to `found`, if they are whole as they stand. This is for a
    /// person who has stopped typing, and expects an answer.
    pub fn pause(&mut self, found: &mut Vec<Found>) {
        let start = found.len();
        self.parse_document(false, found);
        self.block.pause(&self.settings, found);
        self.drop_introductions(start, found);
    }

    /// A puzzle above its answer is no error, and nor is a figure's number.
    fn drop_introductions(&mut self, start: usize, found: &mut Vec<Found>) {
        if self.doubtful.is_some() || found[start..].iter().any(|own| own.givens().is_some()) {
            for next in found.split_off(start) {
                found.extend(self.doubtful.take().filter(|held| !held.introduces(&next)));
                if next.givens().is_some() { self.doubtful = Some(next) } else { found.push(next) }
            }
        }
    }

    /// A line that a document has held and given back may not start another, unless it `may_hold`.
    fn route(&mut self, line: u64, text: &str, may_hold: bool, found: &mut Vec<Found>) {
        if let Some(document) = &mut self.document {
            if document.push(text) {
                self.parse_document(false, found);
            }
            return;
        }
        if let Some((start, row)) = self.open_row.take() {
            match text.replace("\"\"", "").matches('"').count() {
                0 if row.len() <= MAX_BYTES => return self.open_row = Some((start, row + " " + text)),
                quotes if quotes % 2 == 1 => return self.read_text(start, &(row + " " + text), found),
                _ => found.push(Found::error(start, CUT_OFF_ROW)),
            }
        }
        self.in_refused_json &= text.is_empty() || text.starts_with([' ', '\t', '"', ']', '}']);
        let trimmed = text.trim();
        if self.in_refused_json {
            return;
        }
        if let Some(tag) = pgn::tag(trimmed) {
            self.game.get_or_insert_default().read_tag(tag);
            return self.block.end(&self.settings, found);
        }
        if let Some(game) = self.game.as_mut().filter(|_| !trimmed.is_empty()) {
            let (squares, has_ended) = game.squares(trimmed);
            self.game.take_if(|_| has_ended);
            return self.hold(line, Line::scan(&squares), found);
        }
        if document::may_start(trimmed) {
            match document::start(trimmed) {
                Start::Value(value, _) => return self.read_json(line, value, found),
                Start::Unfinished if may_hold => return self.document = Some(Document::new(line, trimmed)),
                Start::Invalid(why, _) if document::is_meant(trimmed) => {
                    return self.refuse_json(line, &format!("is not valid: {why}"), found);
                }
                Start::Unfinished if document::is_meant(trimmed) => return self.refuse_json(line, "is cut off", found),
                Start::Unfinished | Start::Invalid(..) => {}
            }
        }
        self.read_text(line, text, found);
    }

    fn read_json(&mut self, line: u64, value: &serde_json::value::RawValue, found: &mut Vec<Found>) {
        if let Some(step) = json::step(value) {
            return self.hold(line, step, found);
        }
        self.block.end(&self.settings, found);
        self.has_seen_cells = true;
        json::paths(value, line, &self.settings, found);
    }

    fn refuse_json(&mut self, line: u64, why: &str, found: &mut Vec<Found>) {
        self.block.end(&self.settings, found);
        found.push(Found::error(line, format!("the JSON {why}")));
        self.in_refused_json = true;
    }

    /// Reads the held document if it is whole, and gives back the lines that are not part of one.
    fn parse_document(&mut self, is_last: bool, found: &mut Vec<Found>) {
        let Some(document) = self.document.take() else { return };
        let (line, text) = (document.line, document.text.as_str());
        let is_too_large = text.len() > MAX_BYTES;
        // How many lines are used up, and from which on another document may start.
        let (used, sound) = match document::start(text) {
            Start::Value(value, length) => {
                self.read_json(line, value, found);
                (text[..length].lines().count(), 0)
            }
            Start::Unfinished if !is_last && !is_too_large => return self.document = Some(document),
            Start::Unfinished if is_too_large || document::is_meant(text) => {
                let too_long = format!("is too long: the limit is {} MB; write one path a line", MAX_BYTES >> 20);
                self.refuse_json(line, if is_too_large { &too_long } else { "is cut off" }, found);
                (1, usize::MAX)
            }
            Start::Unfinished => (0, usize::MAX),
            Start::Invalid(why, at) if document::is_meant(up_to_line(text, at)) => {
                self.refuse_json(line, &format!("is not valid: {why} (line {})", line + at as u64 - 1), found);
                (1, at - 1)
            }
            Start::Invalid(_, at) => (0, at.max(2) - 1),
        };
        for (i, text) in text.lines().enumerate().skip(used) {
            self.route(line + i as u64, text, i >= sound, found);
        }
    }

    fn read_text(&mut self, number: u64, text: &str, found: &mut Vec<Found>) {
        if self.columns.is_unfinished(text) {
            return self.open_row = Some((number, text.into()));
        }
        let plain = markup::plain(text);
        if markup::is_rule(text.trim()) || markup::is_rule(plain.trim()) {
            return;
        }
        // Tabs alone are an empty row of a spreadsheet.
        if plain.trim().is_empty() && !plain.contains("\t\t") {
            return self.gap = self.gap.max((self.gap + 1).min(PROSE - 1));
        }
        let plain = self.block.mend_pair(&plain).map_or(plain, Into::into);
        // A quoted field may hold a #, and a comment may hold a comma.
        if let Some(row) = self.columns.read(text).or_else(|| (plain != text).then(|| self.columns.read(&plain))?) {
            return self.hold(number, row, found);
        }
        let line = Line::scan(&plain);
        let is_label = line.entries.is_empty() && !line.label.is_empty() && line.blanks == 0;
        let is_title = line.is_prose() || is_label || is_call(&plain);
        // A slip in a list of one cell a line must not part it in two, and nor must a hole between two numbers.
        let is_slip = || self.gap == 0 && self.block.holds_cells() && !has_word(&plain) && line.label.is_empty();
        let is_three_wide = self.settings.board.is_some_and(|board| board.columns() == 3);
        let is_row = || line.is_size() && (is_three_wide || (self.gap == 0 && self.block.is_aligned_with(&line)));
        if !is_title || is_slip() || is_row() {
            let is_spacing = line.entries.is_empty() && line.stray.is_none() && line.depth == 0;
            self.hold(number, line, found);
            return self.gap = is_spacing.into();
        }
        if !self.settings.titles && !self.has_seen_cells && line.depth <= 0 {
            let word = line.stray.clone().map_or(plain.trim(), |stray| &line.text[stray]);
            return found.push(Found::error(number, format!("{} is not a cell", quoted(word))));
        }
        self.gap = PROSE;
        self.columns.offer(&plain);
        // The bracket of "tour = [" belongs to what follows.
        if line.depth > 0 && line.stray.is_none() {
            self.block.end(&self.settings, found);
            self.hold(number, Line { label: String::new(), ..line }, found);
        }
    }

    fn hold(&mut self, number: u64, line: Line, found: &mut Vec<Found>) {
        self.has_seen_cells |= !line.entries.is_empty();
        let gap = std::mem::take(&mut self.gap);
        self.block.push(Line { number, gap, ..line }, &self.settings, found);
    }
}

/// The lines before the one where JSON went wrong, which may be the start of something else. After a
/// lone brace, that one is part of the object.
fn up_to_line(text: &str, wrong: usize) -> &str {
    let lines = if text.starts_with("{\n") { wrong } else { wrong.max(2) - 1 };
    &text[..text.split_inclusive('\n').take(lines).map(str::len).sum()]
}
