//! What the results for one job prove.

use super::fleet::NameId;
use knightloop_shared::Tally;
use std::collections::BTreeSet;
use std::sync::Arc;

/// One name's tally. A name has at most one vote for each tally.
#[derive(Debug, Clone)]
pub(crate) struct Vote {
    pub name: NameId,
    pub tally: Tally,
    pub build: Arc<Build>,
    pub cpu_micros: u64,
}

/// What computed a result.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Build {
    pub kernel: String,
    pub version: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The vote at this place has the job's tally.
    Confirmed(u32),
    /// At least this many more names must do the job.
    Needs(u32),
}

/// Only trusted names count. Once they disagree, it takes at least two, and a clear lead.
pub(super) fn verdict(votes: &[Vote], distrusted: &BTreeSet<NameId>, replicas: u32) -> Verdict {
    let trusted = || votes.iter().enumerate().filter(|(_, vote)| !distrusted.contains(&vote.name));
    let support = |tally: &Tally| trusted().filter(|(_, vote)| vote.tally == *tally).count() as u32;
    let Some((place, leader)) = trusted().max_by_key(|(_, vote)| support(&vote.tally)) else {
        return Verdict::Needs(replicas);
    };
    let opposition =
        trusted().filter(|(_, vote)| vote.tally != leader.tally).map(|(_, vote)| support(&vote.tally)).max();
    match replicas.max(opposition.unwrap_or(0) + 1).saturating_sub(support(&leader.tally)) {
        0 => Verdict::Confirmed(place as u32),
        more => Verdict::Needs(more),
    }
}

pub(super) fn disagree(votes: &[Vote]) -> bool {
    votes.iter().any(|vote| vote.tally != votes[0].tally)
}
