//! What the results for one job prove.

use super::names::{NameId, Names};
use knightloop_shared::Tally;
use std::sync::Arc;
use std::time::SystemTime;

/// One name's tally.
#[derive(Debug, Clone)]
pub(crate) struct Vote {
    pub name: NameId,
    pub tally: Tally,
    pub build: Arc<Build>,
    pub cpu_micros: u64,
    pub date: Option<SystemTime>,
    /// If it came marked as unconfirmed: the names that its job needed there, or 0 if that is not known.
    pub needs: Option<u32>,
}

/// What computed a result.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Build {
    pub kernel: String,
    pub version: String,
}

/// A job's votes, and where they leave it.
pub(crate) struct Ballot {
    pub votes: Vec<Vote>,
    /// The place of a trusted vote for the tally that has the most.
    leader: Option<u32>,
    /// At least this many more names must do the job.
    pub lacks: u32,
    /// Whether trusted names differ, and no tally has won.
    pub is_open: bool,
}

impl Ballot {
    pub(super) const EMPTY: Self = Self { votes: Vec::new(), leader: None, lacks: 1, is_open: false };

    /// The tally that is ahead, whether or not it is confirmed.
    pub(super) fn leading(&self) -> Option<&Tally> {
        self.leader.map(|place| &self.votes[place as usize].tally)
    }

    pub fn confirmed(&self) -> Option<&Tally> {
        self.leading().filter(|_| self.lacks == 0)
    }

    pub fn has_vote_of(&self, name: NameId) -> bool {
        self.votes.iter().any(|vote| vote.name == name)
    }

    /// Two tallies from one name already prove it wrong, so a third is not taken.
    pub fn is_news(&self, vote: &Vote) -> bool {
        let mut own = self.votes.iter().filter(|earlier| earlier.name == vote.name);
        own.clone().count() < 2 && own.all(|earlier| earlier.tally != vote.tally)
    }

    /// Whether any votes differ, trusted or not.
    pub(super) fn is_disputed(&self) -> bool {
        self.votes.iter().any(|vote| vote.tally != self.votes[0].tally)
    }

    /// How many names must agree: as many as here, or as wherever a vote came from.
    pub fn quorum(&self, names: &Names, replicas: u32) -> u32 {
        self.votes.iter().filter(|vote| names.trusts(vote.name)).filter_map(|vote| vote.needs).fold(replicas, u32::max)
    }

    /// Only trusted names count. Once they disagree, it takes at least two, and a clear lead.
    pub(super) fn count(&mut self, names: &Names, replicas: u32) {
        let trusted = || self.votes.iter().enumerate().filter(|(_, vote)| names.trusts(vote.name));
        let support = |tally: &Tally| trusted().filter(|(_, vote)| vote.tally == *tally).count() as u32;
        let Some((place, leader)) = trusted().max_by_key(|(_, vote)| support(&vote.tally)) else {
            (self.leader, self.lacks, self.is_open) = (None, replicas, false);
            return;
        };
        let others = trusted().filter(|(_, vote)| vote.tally != leader.tally);
        let opposition = others.map(|(_, vote)| support(&vote.tally)).max().unwrap_or(0);
        // Votes that were too few where they came from, by an unknown margin, are too few here.
        let are_too_few = trusted().all(|(_, vote)| vote.tally != leader.tally || vote.needs == Some(0));
        let lacks = self.quorum(names, replicas).max(opposition + 1).saturating_sub(support(&leader.tally));
        self.lacks = lacks.max(are_too_few.into());
        (self.leader, self.is_open) = (Some(place as u32), self.lacks > 0 && opposition > 0);
    }

    /// The names that voted against the confirmed tally.
    pub(super) fn losers(&self) -> impl Iterator<Item = NameId> {
        let lost = |vote: &&Vote| self.confirmed().is_some_and(|right| vote.tally != *right);
        self.votes.iter().filter(lost).map(|vote| vote.name)
    }
}
