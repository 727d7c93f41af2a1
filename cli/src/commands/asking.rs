//! What `count` and `coordinator` share: from the arguments and the storage to questions, and on to answers.

use crate::answers::Printer;
use crate::failure::Failure;
use crate::forecast::{self, Machine};
use crate::{logging, progress};
use knightloop_coordinator::{Answers, Checkpoint, Coordinator, News};
use knightloop_search::expected_seconds;
use knightloop_shared::{Question, Request, Run, printable};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub const RESUMABLE: &str = "interrupted; the same command resumes the run";
/// How many stored runs a note names.
const MOST_NAMED: usize = 3;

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

/// Opens the storage, and chooses runs in the light of what it holds. A refusal makes no new storage.
pub fn open_and_ask(
    (state, ledger): (Option<&Path>, Option<&Path>),
    mut request: Request,
    machine: Option<Machine>,
) -> Result<(Checkpoint, Vec<Question>), Failure> {
    let open = || Checkpoint::open(state, ledger);
    let existing = [state, ledger].into_iter().flatten().any(Path::exists).then(open).transpose()?;
    request.held = existing.as_ref().map(Checkpoint::runs).unwrap_or_default();
    let questions = request.questions(expected_seconds)?;
    let asked: BTreeSet<Run> = questions.iter().flat_map(|question| question.runs.clone()).collect();
    tell_of_neighbours(&asked, &request.held);
    for fault in existing.iter().flat_map(Checkpoint::faults) {
        if !fault.runs.iter().any(|run| asked.contains(run)) {
            tracing::warn!("{fault}");
        }
    }
    forecast::announce(&request, &questions, machine)?;
    Ok((existing.map_or_else(open, Ok)?, questions))
}

/// A forgotten option must not start a long run afresh without a word.
fn tell_of_neighbours(asked: &BTreeSet<Run>, held: &[(Run, f64)]) {
    let Some(new) = asked.iter().rfind(|run| held.iter().all(|held| held.0 != **run)) else { return };
    let mut others: Vec<&(Run, f64)> = held.iter().filter(|held| !asked.contains(&held.0)).collect();
    others.sort_by_key(|other| other.0.problem().length.get().abs_diff(new.problem().length.get()));
    let named = others.iter().take(MOST_NAMED).map(|(run, share)| match (share * 100.0).floor() {
        100.0 => format!("{run}, finished"),
        percent => format!("{run}, {percent}% done"),
    });
    let more = (others.len() > MOST_NAMED).then(|| format!("and {} more", others.len() - MOST_NAMED));
    if !others.is_empty() {
        let stored = named.chain(more).collect::<Vec<_>>().join("; ");
        logging::note(&format!("starting a new run, {new}, beside what is stored: {stored}"));
    }
}

/// Waits for the next news, and shows the progress meanwhile.
pub async fn next_news(
    coordinator: &Coordinator,
    answers: &mut Answers,
    has_bar: bool,
) -> Result<Option<News>, Failure> {
    tokio::select! {
        biased;
        news = answers.next() => news.map_err(Failure::run_time),
        never = progress::show(coordinator, has_bar) => match never {},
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
