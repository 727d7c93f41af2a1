//! What a user should hear before long work starts: its time, its memory, and any cheaper way.

use crate::failure::Failure;
use crate::logging;
use knightloop_search::{price, slowness};
pub use knightloop_shared::price::size;
use knightloop_shared::price::{Cost, span};
use knightloop_shared::{Advice, Boards, Question, Request, Run};
use std::collections::BTreeSet;

/// Less work than this starts without a word.
const LONG_SECONDS: f64 = 60.0;

/// No machine is this many times slower than the model's, so shorter work needs no timing.
const MOST_SLOWNESS: f64 = 10.0;

/// What this process has to work with, when it does the jobs itself.
#[derive(Clone, Copy)]
pub struct Machine {
    pub threads: usize,
    pub bytes: u64,
}

/// Refuses a run that has a job too large for `machine`, and otherwise says what there is to say.
pub fn announce(request: &Request, questions: &[Question], machine: Option<Machine>) -> Result<(), Failure> {
    let runs: BTreeSet<&Run> = questions.iter().flat_map(|question| &question.runs).collect();
    let mut whole = Cost::default();
    // The seconds of the run that spreads worst over the threads.
    let mut least_seconds = 0.0f64;
    for run in runs {
        let left = 1.0 - request.held.iter().find(|held| held.0 == *run).map_or(0.0, |held| held.1);
        let price = price(run);
        let Cost { seconds, bytes } = price.total();
        if let Some(machine) = machine.filter(|machine| left > 0.0 && bytes > machine.bytes) {
            return Err(Failure::BadInput(format!(
                "{run} needs {} for one job and about {} of one core, and there is {} of memory",
                size(bytes),
                span(slowness() * left * seconds),
                size(machine.bytes)
            )));
        }
        let at_once = machine.map_or(u64::MAX, |machine| machine.bytes / bytes.max(1)) as f64;
        least_seconds = least_seconds.max(left * seconds / at_once.min(price.jobs()).max(1.0));
        whole = Cost { seconds: whole.seconds + left * seconds, bytes: whole.bytes.max(bytes) };
    }
    // Half of a range of boards may have no tour, which needs no hundred notes.
    let gives_reasons = Boards::spanning(&request.problems).is_none();
    for question in questions {
        if gives_reasons && let Some(reason) = knightloop_search::why_none(&question.problem) {
            logging::note(&format!("{} has nothing to count: {reason}", question.problem));
        }
        if let Some(advice) = &question.advice {
            logging::note(&advise(question, advice, machine));
        }
    }
    if whole.seconds * MOST_SLOWNESS > LONG_SECONDS && whole.seconds * slowness() > LONG_SECONDS {
        let on_threads = |threads: usize| span(slowness() * least_seconds.max(whole.seconds / threads as f64));
        let shared = machine
            .filter(|machine| machine.threads > 1 && !request.sharded)
            .map(|machine| format!(", or {} on {} threads", on_threads(machine.threads), machine.threads));
        let what = if request.sharded { "all shards together take" } else { "this takes" };
        logging::note(&format!(
            "{what} about {} of one core{}, and up to {} of memory a thread",
            span(slowness() * whole.seconds),
            shared.unwrap_or_default(),
            size(whole.bytes)
        ));
    }
    Ok(())
}

fn advise(question: &Question, advice: &Advice, machine: Option<Machine>) -> String {
    let ways: Vec<String> = advice.runs.iter().map(|run| options_of(run, question)).collect();
    let bytes = advice.runs.iter().map(|run| price(run).total().bytes).max().unwrap_or(0);
    let lack = machine.filter(|machine| bytes > machine.bytes).map(|_| format!(", given {} of memory", size(bytes)));
    let saving = span(slowness() * advice.seconds);
    let (problem, ways) = (question.problem, ways.join(" with "));
    format!("{problem}: {ways} would save about {saving} of one core{}", lack.unwrap_or_default())
}

fn options_of(run: &Run, question: &Question) -> String {
    let only = run.problem().only.filter(|_| question.problem.only.is_none());
    format!("--method {}{}", run.method(), only.map(|column| format!(" --only {column}")).unwrap_or_default())
}
