//! Reads the paths that `classify` and `draw` are given: arguments, a file or stdin.

use crate::failure::Failure;
use crate::logging;
use crate::options::{named, whole};
use crate::source::{Source, decoded, text_of};
use knightloop_shared::notation::{Found, Input, PathError, PathReader, Placed, Reader, Remedy, Settings};
use knightloop_shared::{Board, Cycle, Leaper, Shape};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::io::{self, BufRead, IsTerminal, Read};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

/// Further invalid paths are only counted.
const MOST_ERRORS: u64 = 1000;
/// A line that is too long is passed over, unless it is this long, and so may never end.
const ENDLESS_LINE: usize = 256 << 20;

#[derive(clap::Args)]
pub struct Paths {
    /// Paths as cell numbers, chess squares, coordinate pairs, JSON or grids [default: read stdin]
    #[arg(value_name = "PATH")]
    paths: Vec<String>,
    /// Read paths from this file; - is stdin
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,
    /// Take paths that need not close, without the move from the last cell to the first
    #[arg(long)]
    pub open: bool,
    /// The board on which the paths lie [default: each path's own]
    #[arg(long, value_name = "RxC", value_parser = Board::parse_large)]
    pub board: Option<Board>,
    /// The layout: a path on each line, grids of move numbers, or lists that run over several lines
    #[arg(long, default_value = "auto", value_parser = named::<Input>(Input::NAMES))]
    input: Input,
    /// The width of the board that numbers the cells [default: the usual one, or else the only one that fits]
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = whole(1, Cycle::MAX_COORDINATE.into()))]
    width: Option<u64>,
    /// The piece: A cells one way and B the other
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    pub leaper: Leaper,
}

/// Takes the valid paths, in order.
pub trait Consumer {
    /// Arguments are numbered as if each were a line.
    fn take(&mut self, line: u64, placed: Placed) -> Result<(), Failure>;

    /// Called before waiting for more input.
    fn pause(&mut self) -> Result<(), Failure> {
        Ok(())
    }
}

/// Passes paths on, and reports the invalid ones.
struct Sorter<'a> {
    consumer: &'a mut dyn Consumer,
    shape: Option<&'a Shape>,
    valid: u64,
    invalid: u64,
}

impl Sorter<'_> {
    fn sort(&mut self, found: &mut Vec<Found>) -> Result<(), Failure> {
        for Found { line, placed, .. } in found.drain(..) {
            match placed.and_then(|placed| self.shape.into_iter().try_fold(placed, Placed::clear_of_holes)) {
                Ok(placed) => {
                    self.valid += 1;
                    self.consumer.take(line, placed)?;
                }
                Err(error) => {
                    self.invalid += 1;
                    if self.invalid <= MOST_ERRORS {
                        self.consumer.pause()?;
                        logging::error(&format!("line {line}: {error}{}", advice(&error)));
                    }
                }
            }
        }
        Ok(())
    }
}

fn advice(error: &PathError) -> String {
    match error.remedy() {
        Some(Remedy::Open) => "; for an open path, add --open".into(),
        Some(Remedy::Width) => "; say which with --width".into(),
        Some(Remedy::Input(first, second)) => format!("; say which with --input {first} or --input {second}"),
        _ => String::new(),
    }
}

impl Paths {
    /// Whether any input is named or sent to stdin. A terminal and `/dev/null` send none.
    pub fn are_given(&self) -> bool {
        let stdin = io::stdin().as_fd().try_clone_to_owned().and_then(|stdin| std::fs::File::from(stdin).metadata());
        let is_device = stdin.is_ok_and(|stdin| stdin.file_type().is_char_device());
        !self.paths.is_empty() || self.file.is_some() || !is_device
    }

    /// Reads paths that must lie on `shape`. Returns how the command must end once it has written what it has.
    pub fn read_on(&self, shape: Option<&Shape>, consumer: &mut dyn Consumer) -> Result<Result<(), Failure>, Failure> {
        self.read_from(self.open_file()?, shape, consumer)
    }

    /// The file or stdin, unless only arguments are given.
    pub fn open_file(&self) -> Result<Option<Source<'_>>, Failure> {
        self.file.as_deref().or(self.paths.is_empty().then_some(Path::new("-"))).map(Source::open).transpose()
    }

    /// The whole input, if it is short. It can still be read from `file` afterwards.
    pub fn peek(&self, file: Option<&mut Source>) -> Result<Option<String>, Failure> {
        let rest = file.map_or(Ok(Some(String::new())), Source::peek)?;
        Ok(rest.map(|rest| format!("{}\n\n{rest}", self.paths.join("\n\n"))))
    }

    /// Whether `text` holds a valid path.
    pub fn finds_path(&self, text: &str, shape: Option<&Shape>) -> bool {
        let mut reader = self.reader(shape, true);
        let mut found = Vec::new();
        text.lines().for_each(|line| reader.read_line(line, &mut found));
        reader.finish(&mut found);
        found.iter().any(|found| found.placed.is_ok())
    }

    /// Reads the arguments and then the opened `file`, as [`Self::read_on`] does.
    pub fn read_from(
        &self,
        file: Option<Source>,
        shape: Option<&Shape>,
        consumer: &mut dyn Consumer,
    ) -> Result<Result<(), Failure>, Failure> {
        let mut sorter = Sorter { consumer, shape, valid: 0, invalid: 0 };
        self.read_arguments(&mut sorter)?;
        if let Some(Source { bytes, name }) = file {
            self.read_file(bytes, name, &mut sorter)?;
        }
        if sorter.invalid > MOST_ERRORS {
            logging::error(&format!("{} more invalid paths are not shown", sorter.invalid - MOST_ERRORS));
        }
        match (sorter.valid, sorter.invalid) {
            (0, 0) => Err(Failure::bad_input("the input holds no path; write one as in \"a1 b3 d4 c2\"")),
            (_, 0) => Ok(Ok(())),
            _ => Ok(Err(Failure::Quiet(2))),
        }
    }

    fn reader(&self, shape: Option<&Shape>, titles: bool) -> PathReader {
        let mut settings = Settings::new(self.leaper);
        (settings.input, settings.width) = (self.input, self.width.map(|width| width as u32));
        (settings.board, settings.open, settings.titles) = (shape.map(Shape::board), self.open, titles);
        PathReader::new(settings)
    }

    fn read_arguments(&self, sorter: &mut Sorter) -> Result<(), Failure> {
        // Without quotes, the shell splits one path into its cells.
        let is_cell = |text: &String| text.trim_end_matches(',').chars().all(char::is_alphanumeric);
        let joined = (self.paths.len() > 1 && self.paths.iter().all(is_cell)).then(|| [self.paths.join(" ")]);
        for (line, text) in (1..).zip(joined.as_ref().map_or(self.paths.as_slice(), |one| one)) {
            let (mut reader, mut found) = (self.reader(sorter.shape, text.trim().contains('\n')), Vec::new());
            text.lines().for_each(|text| reader.read_line(text, &mut found));
            reader.finish(&mut found);
            if found.iter().all(|parsed| parsed.placed.is_err()) && Path::new(text).is_file() {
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
        let (mut reader, mut found, mut line, mut after_return) =
            (self.reader(sorter.shape, true), Vec::new(), Vec::new(), false);
        // A person, or a program, may wait for each answer. Any piece of an open path is a path,
        // so a slow pipe of those is not interrupted.
        let (may_wait, mut length) = (path == Path::new("stdin") && (!self.open || io::stdin().is_terminal()), 0);
        let mut has_begun = false;
        loop {
            if may_wait && has_begun && line.is_empty() && source.buffer().is_empty() && is_idle() {
                reader.pause(&mut found);
                sorter.sort(&mut found)?;
            }
            sorter.consumer.pause()?;
            let bytes = source.fill_buf().map_err(&unreadable)?;
            if bytes.is_empty() {
                break;
            }
            // A line ends in LF, CRLF or CR.
            let has_end = bytes.contains(&b'\n') || bytes.contains(&b'\r');
            let pieces = has_end.then(|| bytes.split_inclusive(|&byte| matches!(byte, b'\n' | b'\r')));
            for piece in pieces.into_iter().flatten().chain((!has_end).then_some(bytes)) {
                if std::mem::replace(&mut after_return, piece.ends_with(b"\r")) && piece == b"\n" {
                    continue;
                }
                // The reader refuses a line that is too long, and needs only its start for that.
                if line.len() <= Reader::MAX_BYTES {
                    line.extend_from_slice(piece);
                }
                length += piece.len();
                if after_return || piece.ends_with(b"\n") || length > ENDLESS_LINE {
                    reader.read_line(&text_of(&line), &mut found);
                    sorter.sort(&mut found)?;
                    line.clear();
                    if std::mem::take(&mut length) > ENDLESS_LINE {
                        return Ok(());
                    }
                }
            }
            has_begun = true;
            let used = bytes.len();
            source.consume(used);
        }
        if !line.is_empty() {
            reader.read_line(&text_of(&line), &mut found);
        }
        reader.finish(&mut found);
        sorter.sort(&mut found)
    }
}

/// Whether nothing more arrives on stdin, as it soon would in the middle of a path.
fn is_idle() -> bool {
    let (stdin, moment) = (io::stdin(), Timespec { tv_sec: 0, tv_nsec: 200_000_000 });
    poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&moment)) == Ok(0)
}
