//! Tells of each problem once, when its verdict is final.

use super::shared::Shared;
use crate::error::StorageError;
use crate::schedule::{Resolution, Schedule};
use crate::verdict::{Answer, Doubt};
use knightloop_shared::Problem;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

/// How a problem has ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum News {
    /// It is established.
    Answer(Answer),
    /// It is established, with another result than was told before. That came from a name that was
    /// since found wrong.
    Correction(Answer),
    /// Its jobs are done, and it has no result. Any that was told before is withdrawn.
    NoResult(Problem, Doubt),
    /// A run that it needs was cancelled.
    Cancelled(Problem),
}

/// The news of a coordinator. The problems that it started with come in their order, unless they are
/// paused or cancelled, and later ones as they end. A shard has none.
pub struct Answers {
    shared: Arc<Shared>,
    reader: Reader,
}

#[derive(Default)]
struct Reader {
    /// The place of each problem that it started with.
    firsts: BTreeMap<Problem, usize>,
    told: BTreeMap<Problem, Resolution>,
    results: BTreeMap<Problem, Answer>,
    unread: VecDeque<News>,
}

impl Answers {
    pub(super) fn new(shared: Arc<Shared>) -> Self {
        let (given, resolutions) = shared.with(|schedule, _| (schedule.agenda.given.clone(), schedule.resolutions()));
        let mut reader = Reader::default();
        if given.is_empty() {
            reader.firsts = resolutions.iter().map(|resolved| resolved.0).zip(0..).collect();
        } else {
            reader.firsts = given.iter().map(|asked| asked.problem).zip(0..).collect();
            // Whoever names problems does not want to hear of submissions that ended long ago.
            reader.told = resolutions.into_iter().filter(|resolved| !reader.firsts.contains_key(&resolved.0)).collect();
        }
        Self { shared, reader }
    }

    /// The problems that the coordinator started with.
    pub fn problems(&self) -> Vec<Problem> {
        self.reader.firsts.keys().copied().collect()
    }

    /// Waits for news. `None` says that every run is done or cancelled, and all is told.
    pub async fn next(&mut self) -> Result<Option<News>, Arc<StorageError>> {
        if let Some(news) = self.reader.unread.pop_front() {
            return Ok(Some(news));
        }
        let look = |schedule: &mut Schedule| {
            self.reader.read(schedule);
            self.reader.unread.pop_front().map(Some).or(schedule.is_finished().then_some(None))
        };
        self.shared.until(look).await
    }

    /// Waits until there is work or news again, as after a submission.
    pub async fn more(&mut self) -> Result<(), Arc<StorageError>> {
        let look = |schedule: &mut Schedule| {
            self.reader.read(schedule);
            (!schedule.is_finished() || !self.reader.unread.is_empty()).then_some(())
        };
        self.shared.until(look).await
    }
}

impl Reader {
    fn read(&mut self, schedule: &mut Schedule) {
        let mut resolutions = if schedule.is_shard() { Vec::new() } else { schedule.resolutions() };
        resolutions.sort_by_key(|resolved| self.firsts.get(&resolved.0).copied().unwrap_or(usize::MAX));
        let mut is_held_up = false;
        for (problem, resolution) in resolutions {
            let is_first = self.firsts.contains_key(&problem);
            let news = match &resolution {
                Resolution::Working | Resolution::Paused => {
                    is_held_up |= is_first && resolution == Resolution::Working;
                    // If it is asked again, by another method, that is news too.
                    self.told.remove(&problem);
                    continue;
                }
                _ if self.told.get(&problem).is_some_and(|told| says_the_same(told, &resolution)) => continue,
                Resolution::Cancelled => News::Cancelled(problem),
                Resolution::Final(Err(doubt)) => News::NoResult(problem, doubt.clone()),
                Resolution::Final(Ok(_)) if is_first && is_held_up => continue,
                Resolution::Final(Ok(answer)) => match self.results.insert(problem, answer.clone()) {
                    Some(earlier) if earlier.tally != answer.tally => News::Correction(answer.clone()),
                    Some(earlier) if earlier.evidence == answer.evidence => {
                        self.told.insert(problem, resolution);
                        continue;
                    }
                    _ => News::Answer(answer.clone()),
                },
            };
            self.unread.push_back(news);
            self.told.insert(problem, resolution);
        }
    }
}

/// A run that was not asked for may add to an answer's evidence, which is no news.
fn says_the_same(one: &Resolution, other: &Resolution) -> bool {
    match (one, other) {
        (Resolution::Final(Ok(one)), Resolution::Final(Ok(other))) => one.tally == other.tally,
        _ => one == other,
    }
}
