//! The verdicts on the questions that are served, and when each is final.

use super::Schedule;
use super::story::Kind;
use super::work::Work;
use crate::campaign::{Asked, Hold};
use crate::verdict::Verdict;
use knightloop_shared::{Problem, Run};
use std::collections::{BTreeMap, BTreeSet};

/// Where a problem stands, for someone who waits for its answer.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Resolution {
    Working,
    Paused,
    Cancelled,
    /// No work that is under way will change it.
    Final(Verdict),
}

impl Schedule {
    pub(super) fn verdict(&mut self, asked: &Asked) -> Verdict {
        let (version, verdicts) = &mut self.verdicts;
        if std::mem::replace(version, self.evidence.version) != self.evidence.version {
            verdicts.clear();
        }
        verdicts.entry(asked.clone()).or_insert_with(|| self.evidence.verdict(&asked.problem, &asked.runs)).clone()
    }

    /// A run's own problem, to be answered by it and by the runs that were asked for to confirm it.
    pub fn question_of(&self, run: &Run) -> Asked {
        let peers = self.questions.iter().filter(|asked| asked.runs.contains(run)).flat_map(|asked| &asked.runs);
        let runs: BTreeSet<Run> = peers.chain([run]).copied().collect();
        Asked { problem: *run.problem(), runs: runs.into_iter().collect() }
    }

    /// What keeps these runs from ending, if they are unfinished and any is held.
    pub(super) fn hold_on(&self, runs: &[Run]) -> Option<Hold> {
        runs.iter()
            .filter_map(|run| self.work_of(run))
            .filter(|work| !work.is_done())
            .filter_map(|work| work.hold)
            .max()
    }

    pub(super) fn are_done(&self, runs: &[Run]) -> bool {
        runs.iter().all(|run| self.work_of(run).is_some_and(Work::is_done))
    }

    pub fn resolve(&mut self, asked: &Asked) -> Resolution {
        match self.hold_on(&asked.runs) {
            Some(Hold::Paused) => return Resolution::Paused,
            Some(Hold::Cancelled) => return Resolution::Cancelled,
            None if !self.are_done(&asked.runs) => return Resolution::Working,
            None => {}
        }
        // A conflict that is being settled ends with a name distrusted, and any answer may rest on that name.
        if self.active.iter().any(|&place| !self.evidence.dossiers[place].open.is_empty()) {
            return Resolution::Working;
        }
        match self.verdict(asked) {
            Err(doubt) if doubt.runs.iter().any(|run| self.work_of(run).is_some_and(Work::is_active)) => {
                Resolution::Working
            }
            verdict => Resolution::Final(verdict),
        }
    }

    /// Each problem that is served, in order. Where several questions share one, it waits for all that
    /// are being worked on.
    pub fn resolutions(&mut self) -> Vec<(Problem, Resolution)> {
        let rank = |resolution: &Resolution| match resolution {
            Resolution::Cancelled => 0,
            Resolution::Paused => 1,
            Resolution::Final(_) => 2,
            Resolution::Working => 3,
        };
        let (mut all, mut places) = (Vec::<(Problem, Resolution)>::new(), BTreeMap::new());
        for asked in self.questions.clone() {
            let (resolution, place) = (self.resolve(&asked), *places.entry(asked.problem).or_insert(all.len()));
            match all.get_mut(place) {
                None => all.push((asked.problem, resolution)),
                Some(earlier) if rank(&resolution) > rank(&earlier.1) => earlier.1 = resolution,
                Some(_) => {}
            }
        }
        all
    }

    /// Tells of each question whose runs have ended, and again if its verdict changes.
    pub(super) fn tell_of_verdicts(&mut self) {
        let stamp = self.stamp();
        if std::mem::replace(&mut self.told.0, stamp) == stamp || self.is_shard() {
            return;
        }
        for asked in self.questions.clone() {
            if !self.are_done(&asked.runs) {
                self.told.1.remove(&asked);
                continue;
            }
            let (problem, verdict) = (asked.problem, self.verdict(&asked));
            let flaw = verdict.as_ref().err().map(|doubt| doubt.flaw);
            match verdict {
                _ if self.told.1.insert(asked, flaw) == Some(flaw) => {}
                Ok(_) => self.story.tell(Kind::Run, format!("{problem} is established")),
                Err(doubt) => self.story.tell(Kind::Verdict, format!("{problem} has no result: {doubt}")),
            }
        }
    }
}
