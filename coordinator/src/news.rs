//! Tells of each problem once, when its verdict is final.

use crate::schedule::{Resolution, Schedule};
use crate::verdict::{Answer, Doubt};
use knightloop_shared::Problem;
use std::collections::{BTreeMap, VecDeque};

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

#[derive(Default)]
pub(crate) struct Reader {
    /// The place of each problem that it started with.
    pub firsts: BTreeMap<Problem, usize>,
    told: BTreeMap<Problem, Resolution>,
    results: BTreeMap<Problem, Answer>,
    pub unread: VecDeque<News>,
}

impl Reader {
    pub fn new(schedule: &mut Schedule) -> Self {
        let resolutions = schedule.resolutions();
        let mut reader = Self::default();
        if schedule.agenda.given.is_empty() {
            reader.firsts = resolutions.iter().map(|resolved| resolved.0).zip(0..).collect();
        } else {
            reader.firsts = schedule.agenda.given.iter().map(|asked| asked.problem).zip(0..).collect();
            // Whoever names problems does not want to hear of submissions that ended long ago.
            reader.told = resolutions.into_iter().filter(|resolved| !reader.firsts.contains_key(&resolved.0)).collect();
        }
        reader
    }

    /// Adds to `unread` whatever has become final.
    pub fn read(&mut self, schedule: &mut Schedule) {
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
