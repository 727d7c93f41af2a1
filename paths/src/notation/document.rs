//! Holds lines while serde_json says that they are the start of a JSON value.

use super::markup;
use super::settings::MAX_BYTES;
use serde_json::value::RawValue;

pub(super) struct Document {
    /// The line where it starts.
    pub line: u64,
    pub text: String,
    /// Its length when it was last parsed. Waiting until that doubles keeps the time linear.
    tried: usize,
}

/// How a text starts.
pub(super) enum Start<'a> {
    /// With a value that fills this many bytes, up to the end of a line.
    Value(&'a RawValue, usize),
    Unfinished,
    /// With no JSON: this is why, and on which of its lines, from 1.
    Invalid(String, usize),
}

/// Whether a line may start JSON other than a row of numbers, which may belong to a grid.
pub(super) fn may_start(text: &str) -> bool {
    match text.strip_prefix('[') {
        Some(rest) => rest.find(['[', '{', '"', ']']).is_none_or(|at| !rest[at..].starts_with(']')),
        None => text.starts_with('{'),
    }
}

pub(super) fn start(text: &str) -> Start<'_> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    match values.next() {
        Some(Ok(value)) => {
            let (read, rest) = text.split_at(values.byte_offset());
            let rest = rest.split('\n').next().unwrap_or_default();
            match markup::plain(rest).trim() {
                "" | "," | ";" => Start::Value(value, read.len() + rest.len()),
                _ => Start::Invalid("text follows it".into(), read.lines().count()),
            }
        }
        Some(Err(error)) if !error.is_eof() => {
            let why = error.to_string();
            Start::Invalid(why.split(" at line").next().unwrap_or_default().into(), error.line())
        }
        _ => Start::Unfinished,
    }
}

impl Document {
    pub fn new(line: u64, text: &str) -> Self {
        Self { line, text: format!("{text}\n"), tried: text.len() }
    }

    /// Adds a line, and says whether it is time to parse again.
    pub fn push(&mut self, text: &str) -> bool {
        self.text.extend([text, "\n"]);
        let is_due = self.text.len() >= (2 * self.tried).min(MAX_BYTES + 1);
        if is_due {
            self.tried = self.text.len();
        }
        is_due
    }
}

/// Whether `text` has keys or is pretty-printed, and so is no list or grid in another language's brackets.
pub(super) fn is_meant(text: &str) -> bool {
    let mut openings = text.lines().take(2).map(str::trim);
    text.contains("\":") || (openings.next(), openings.next()) == (Some("["), Some("["))
}
