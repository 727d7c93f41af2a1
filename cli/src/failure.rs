//! How a command ends early: one sentence and an exit status.

use crate::logging;
use clap::error::{ContextKind, ErrorKind};
use knightloop_coordinator::{CoordinatorError, StorageError};
use knightloop_search::{KernelError, SearchError};
use knightloop_shared::{ProblemError, printable};
use knightloop_worker::{AddressError, WorkerError};
use std::error::Error;
use std::fmt::Display;
use std::io;
use std::path::Path;

#[derive(Debug)]
pub enum Failure {
    BadInput(String),
    RunTime(String),
    Interrupted(&'static str),
    /// Nothing more is to be said: the help was printed, or nobody reads the output any more.
    Quiet(u8),
}

impl Failure {
    pub fn bad_input(why: impl Display) -> Self {
        Self::BadInput(why.to_string())
    }

    pub fn run_time(why: impl Display) -> Self {
        Self::RunTime(why.to_string())
    }

    /// For a path that the user named and that cannot be read or written.
    pub fn path(verb: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            let why = format!("cannot {verb} {path:?}: {error}");
            if error.kind() == io::ErrorKind::StorageFull { Self::RunTime(why) } else { Self::BadInput(why) }
        }
    }

    /// Says what happened, and returns the exit status.
    pub fn report(self) -> u8 {
        let (status, why) = match self {
            Self::RunTime(why) => (1, why),
            Self::BadInput(why) => (2, why),
            Self::Interrupted(why) => (130, why.into()),
            Self::Quiet(status) => return status,
        };
        logging::error(&why);
        status
    }
}

/// Only writes to stdout convert this way; other I/O names its path.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::Quiet(0),
            _ => Self::RunTime(format!("cannot write the output: {error}")),
        }
    }
}

impl From<csv::Error> for Failure {
    fn from(error: csv::Error) -> Self {
        match error.into_kind() {
            csv::ErrorKind::Io(error) => error.into(),
            other => Self::RunTime(format!("cannot write the table: {other:?}")),
        }
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        match (error.kind(), error.source(), error.get(ContextKind::InvalidArg)) {
            (
                ErrorKind::DisplayHelp
                | ErrorKind::DisplayVersion
                | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand,
                ..,
            ) => {
                let _ = error.print();
                Self::Quiet(error.exit_code() as u8)
            }
            (_, Some(cause), Some(argument)) => match argument.to_string().split(' ').next() {
                Some(flag) if flag.starts_with("--") => Self::BadInput(format!("{flag}: {cause}")),
                _ => Self::bad_input(cause),
            },
            _ => {
                let text = error.to_string();
                let lines =
                    text.lines().take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
                let sentence = lines.map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
                Self::BadInput(printable(&sentence.trim_start_matches("error: ").replace(" tip:", ";")))
            }
        }
    }
}

impl From<StorageError> for Failure {
    fn from(error: StorageError) -> Self {
        if error.is_bad_input() { Self::bad_input(error) } else { Self::run_time(error) }
    }
}

impl From<WorkerError> for Failure {
    fn from(error: WorkerError) -> Self {
        match error {
            WorkerError::Memory { .. } => Self::RunTime(format!("{error}; raise --memory, or use a larger machine")),
            WorkerError::Threads(_) => Self::RunTime(format!("{error}; lower --threads")),
            other => Self::run_time(other),
        }
    }
}

macro_rules! convert {
    ($how:ident: $($error:ty),+) => {
        $(impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::$how(error)
            }
        })+
    };
}

/// The library names a field of a problem in backquotes. Here it is the option of that name.
pub fn with_flags(why: impl Display) -> String {
    why.to_string().split('`').enumerate().flat_map(|(i, part)| [if i % 2 == 1 { "--" } else { "" }, part]).collect()
}

impl From<ProblemError> for Failure {
    fn from(error: ProblemError) -> Self {
        Self::BadInput(with_flags(error))
    }
}

convert!(bad_input: AddressError);
convert!(run_time: CoordinatorError, SearchError, KernelError);
