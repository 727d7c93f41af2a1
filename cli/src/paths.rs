//! Reads the paths that `classify` and `draw` are given: arguments, a file or stdin.

use crate::failure::Failure;
use crate::logging;
use crate::options::{named, whole};
use encoding_rs_io::DecodeReaderBytesBuilder;
use knightloop_shared::notation::{Input, Parsed, Reader};
use knightloop_shared::{Cycle, Leaper};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Paths {
    /// Paths as cell numbers, chess squares, coordinate pairs or JSON [default: read stdin]
    #[arg(value_name = "PATH")]
    paths: Vec<String>,
    /// Read paths from this file; - is stdin
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,
    /// The layout: a path on each line, or one grid of move numbers
    #[arg(long, default_value = "auto", value_parser = named::<Input>(Input::NAMES))]
    input: Input,
    /// The width of the board that numbers the cells [default: k+1, or else the only one that fits]
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = whole(1, Cycle::MAX_COORDINATE.into()))]
    width: Option<u64>,
    /// The piece: A cells one way and B the other
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    leaper: Leaper,
}

/// Takes the valid paths, in order.
pub trait Consumer {
    /// Arguments are numbered as if each were a line.
    fn take(&mut self, line: u64, cycle: Cycle) -> Result<(), Failure>;

    /// Called before waiting for more input.
    fn pause(&mut self) -> Result<(), Failure> {
        Ok(())
    }
}

/// Passes paths on, and reports the invalid ones.
struct Sorter<'a> {
    consumer: &'a mut dyn Consumer,
    valid: u64,
    invalid: u64,
}

impl Sorter<'_> {
    fn sort(&mut self, found: &mut Vec<Parsed>) -> Result<(), Failure> {
        for Parsed { line, cycle } in found.drain(..) {
            match cycle {
                Ok(cycle) => {
                    self.valid += 1;
                    self.consumer.take(line, cycle)?;
                }
                Err(error) => {
                    self.invalid += 1;
                    self.consumer.pause()?;
                    logging::error(&format!("line {line}: {error}"));
                }
            }
        }
        Ok(())
    }
}

impl Paths {
    /// Returns how the command must end once it has written what it has.
    pub fn read(&self, consumer: &mut dyn Consumer) -> Result<Result<(), Failure>, Failure> {
        let mut sorter = Sorter { consumer, valid: 0, invalid: 0 };
        let stdin = Path::new("-");
        let file = match self.file.as_deref().or(self.paths.is_empty().then_some(stdin)) {
            Some(path) if path == stdin => Some((Box::new(io::stdin()) as Box<dyn Read>, Path::new("stdin"))),
            Some(path) => Some((Box::new(std::fs::File::open(path).map_err(Failure::path("read", path))?) as _, path)),
            None => None,
        };
        self.read_arguments(&mut sorter)?;
        if let Some((source, path)) = file {
            self.read_file(source, path, &mut sorter)?;
        }
        match (sorter.valid, sorter.invalid) {
            (0, 0) => Err(Failure::bad_input("the input holds no path; write one as in \"a1 b3 d4 c2\"")),
            (_, 0) => Ok(Ok(())),
            _ => Ok(Err(Failure::Quiet(2))),
        }
    }

    fn reader(&self) -> Reader {
        Reader::new(self.input, self.leaper, self.width.map(|width| width as u32))
    }

    fn read_arguments(&self, sorter: &mut Sorter) -> Result<(), Failure> {
        // Without quotes, the shell splits one path into its cells.
        let is_cell = |text: &String| text.trim_end_matches(',').chars().all(char::is_alphanumeric);
        let joined = (self.paths.len() > 1 && self.paths.iter().all(is_cell)).then(|| [self.paths.join(" ")]);
        for (line, text) in (1..).zip(joined.as_ref().map_or(self.paths.as_slice(), |one| one)) {
            let (mut reader, mut found) = (self.reader().without_titles(), Vec::new());
            text.lines().for_each(|text| reader.read_line(text, &mut found));
            reader.finish(&mut found);
            if found.iter().all(|parsed| parsed.cycle.is_err()) && Path::new(text).is_file() {
                return Err(Failure::BadInput(format!("{text:?} is a file, not a path of cells; read it with --file")));
            }
            if found.is_empty() {
                sorter.invalid += 1;
                logging::error(&format!("line {line}: the argument holds no path"));
            }
            found.iter_mut().for_each(|parsed| parsed.line += line - 1);
            sorter.sort(&mut found)?;
        }
        Ok(())
    }

    fn read_file(&self, source: impl Read, path: &Path, sorter: &mut Sorter) -> Result<(), Failure> {
        let unreadable = Failure::path("read", path);
        let mut source = decoded(source).map_err(&unreadable)?;
        let (mut reader, mut found, mut line, mut number, mut after_return) =
            (self.reader(), Vec::new(), Vec::new(), 1, false);
        loop {
            sorter.consumer.pause()?;
            let bytes = source.fill_buf().map_err(&unreadable)?;
            if bytes.is_empty() {
                break;
            }
            // A line ends in LF, CRLF or CR.
            for piece in bytes.split_inclusive(|&byte| matches!(byte, b'\n' | b'\r')) {
                if std::mem::replace(&mut after_return, piece.ends_with(b"\r")) && piece == b"\n" {
                    continue;
                }
                line.extend_from_slice(piece);
                if line.len() > Reader::MAX_BYTES {
                    return Err(Failure::BadInput(format!(
                        "line {number}: it is too long: the limit is {} MB",
                        Reader::MAX_BYTES >> 20
                    )));
                }
                if after_return || piece.ends_with(b"\n") {
                    reader.read_line(&text_of(&line), &mut found);
                    sorter.sort(&mut found)?;
                    line.clear();
                    number += 1;
                }
            }
            let length = bytes.len();
            source.consume(length);
        }
        if !line.is_empty() {
            reader.read_line(&text_of(&line), &mut found);
        }
        reader.finish(&mut found);
        sorter.sort(&mut found)
    }
}

/// Turns UTF-16, with or without a byte order mark, into UTF-8, and passes other bytes on.
fn decoded(source: impl Read) -> io::Result<impl BufRead> {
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
fn text_of(line: &[u8]) -> std::borrow::Cow<'_, str> {
    std::str::from_utf8(line).map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
}
