//! A file of paths or stdin, and the way from its bytes to text.

use crate::failure::Failure;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The most bytes that are looked at before they are read.
pub const LONGEST_PEEK: usize = 1 << 20;

pub struct Source<'a> {
    pub bytes: Box<dyn Read>,
    pub name: &'a Path,
}

impl<'a> Source<'a> {
    /// The name `-` is stdin.
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self { bytes: Box::new(io::stdin()), name: Path::new("stdin") });
        }
        Ok(Self { bytes: Box::new(std::fs::File::open(path).map_err(Failure::path("read", path))?), name: path })
    }

    /// Its whole text, if that is short. The bytes are put back.
    pub fn peek(&mut self) -> Result<Option<String>, Failure> {
        let unreadable = Failure::path("read", self.name);
        let mut start = Vec::new();
        self.bytes.by_ref().take(LONGEST_PEEK as u64 + 1).read_to_end(&mut start).map_err(&unreadable)?;
        let rest = std::mem::replace(&mut self.bytes, Box::new(io::empty()));
        if start.len() > LONGEST_PEEK {
            self.bytes = Box::new(Cursor::new(start).chain(rest));
            return Ok(None);
        }
        let mut text = Vec::new();
        decoded(start.as_slice()).and_then(|mut source| source.read_to_end(&mut text)).map_err(&unreadable)?;
        self.bytes = Box::new(Cursor::new(start));
        Ok(Some(text_of(&text).into()))
    }
}

/// Turns UTF-16, with or without a byte order mark, into UTF-8, and passes other bytes on.
pub fn decoded(source: impl Read) -> io::Result<BufReader<impl Read>> {
    let mut source = BufReader::new(source);
    let unmarked = match source.fill_buf()? {
        [1..=255, 0, 1..=255, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(encoding_rs::UTF_16BE),
        _ => None,
    };
    let decoder =
        DecodeReaderBytesBuilder::new().encoding(unmarked).bom_override(true).utf8_passthru(true).build(source);
    Ok(BufReader::with_capacity(1 << 16, decoder))
}

/// What is not UTF-8 is most likely from Windows.
pub fn text_of(line: &[u8]) -> std::borrow::Cow<'_, str> {
    std::str::from_utf8(line).map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
}
