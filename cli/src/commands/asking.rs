//! What `count` and `coordinator` share: where results are kept, and what is said before and after the work.

use crate::answers::Printer;
use crate::failure::Failure;
use crate::forecast::{self, Machine};
use crate::{logging, progress};
use knightloop::{CountError, Prepared, printable};
use knightloop_coordinator::{Answers, Coordinator, News};
use std::path::{Path, PathBuf};

pub const RESUMABLE: &str = "interrupted; the same command resumes the run";

/// A path to make. A shell leaves the `~` of `--state=~/x` alone, and nobody wants a directory of that name.
pub fn place(text: &str) -> Result<PathBuf, String> {
    let path = Path::new(text);
    match path.iter().next().filter(|first| text.starts_with('~') && !Path::new(first).exists()) {
        _ if text.is_empty() => Err("the path is empty".into()),
        None => Ok(path.into()),
        Some(_) => {
            path.strip_prefix("~").ok().zip(std::env::home_dir()).map(|(rest, home)| home.join(rest)).ok_or_else(|| {
                format!("the shell has not expanded the ~ of '{}'; write the whole path", printable(text))
            })
        }
    }
}

/// Says what a user should hear of the runs that were chosen, or refuses them.
pub fn announce(prepared: Prepared, machine: Option<Machine>) -> Result<Prepared, Failure> {
    prepared.note().iter().for_each(|note| logging::note(note));
    forecast::announce(prepared.request(), prepared.questions(), machine)?;
    Ok(prepared)
}

/// Waits for a coordinator's next news, and logs the progress meanwhile.
pub async fn next_news(coordinator: &Coordinator, answers: &mut Answers) -> Result<Option<News>, Failure> {
    tokio::select! {
        biased;
        news = answers.next() => news.map_err(Failure::run_time),
        never = progress::log(coordinator) => match never {},
    }
}

/// Prints any answer in the news. Returns what went wrong, if anything did.
pub fn print(news: &News, coordinator: &Coordinator, printer: &mut Printer) -> Result<Option<String>, Failure> {
    if let News::Answer(answer) | News::Correction(answer) = news {
        printer.print(answer, |run| coordinator.outcome_of(run))?;
    }
    Ok(match news {
        News::Answer(_) => None,
        News::Correction(answer) => Some(format!(
            "{} was printed twice: the earlier result came from a name that has since been found wrong",
            answer.problem
        )),
        News::NoResult(problem, doubt) => Some(format!("{problem} has no result: {doubt}")),
        News::Cancelled(problem) => Some(format!("{problem} was cancelled; its results so far are kept")),
    })
}

impl From<CountError> for Failure {
    fn from(error: CountError) -> Self {
        match error {
            CountError::Problem(error) => error.into(),
            CountError::Storage(error) => error.into(),
            CountError::Memory { .. } => Self::bad_input(error),
            CountError::Threads(_) => Self::RunTime(format!("{error}; lower --threads")),
            other => Self::run_time(other),
        }
    }
}
