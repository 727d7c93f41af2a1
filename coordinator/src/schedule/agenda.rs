//! Which of a directory's questions a schedule serves.

use super::story::Voice;
use crate::campaign::{Asked, Campaign, Entry};
use crate::evidence::Evidence;
use knightloop_shared::Run;
use std::collections::BTreeSet;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The given questions, even if they were paused.
    Given,
    /// Those, and whatever is or was submitted.
    Submitted,
    /// Everything that the directory holds.
    All,
}

#[derive(Debug, Clone)]
pub(crate) struct Agenda {
    pub given: Vec<Asked>,
    pub scope: Scope,
    /// Runs that the caller knows by their places here, so that they come first.
    pub pinned: Vec<Run>,
    pub voice: Voice,
}

impl Agenda {
    /// For someone who only looks.
    pub fn onlooker() -> Self {
        Self { given: Vec::new(), scope: Scope::All, pinned: Vec::new(), voice: Voice::Silent }
    }

    /// For bare runs. Those of one problem are one question, so they must agree.
    pub fn of_runs(runs: &[Run]) -> Self {
        let mut given: Vec<Asked> = Vec::new();
        for &run in runs {
            match given.iter_mut().find(|asked| asked.problem == *run.problem()) {
                Some(asked) => asked.runs.push(run),
                None => given.push(Asked { problem: *run.problem(), runs: vec![run] }),
            }
        }
        Self { given, scope: Scope::Given, pinned: runs.into(), voice: Voice::Faults }
    }

    /// Writes it into the campaign.
    pub(super) fn enter(&self, campaign: &mut Campaign, evidence: &Evidence) {
        let given: BTreeSet<&Run> = self.given.iter().flat_map(|asked| &asked.runs).collect();
        campaign.entries.retain(|entry| entry.asked.runs.iter().all(|run| evidence.place(run.fingerprint()).is_some()));
        self.given.iter().for_each(|asked| campaign.ask(asked, false));
        if self.scope == Scope::Given {
            given.iter().for_each(|run| _ = campaign.holds.remove(&run.fingerprint()));
        }
        if self.scope == Scope::All {
            // Runs that were imported, or stored by knightloop 0.1.0, are each a question of their own.
            let asked: BTreeSet<Run> = campaign.entries.iter().flat_map(|entry| entry.asked.runs.clone()).collect();
            let kept = evidence.dossiers.iter().filter(|dossier| !dossier.is_discarded()).map(|dossier| dossier.run);
            for run in kept.filter(|run| !asked.contains(run)) {
                let questions = run.problem().each().map(|problem| Asked { problem, runs: vec![run] });
                campaign.entries.extend(questions.map(|asked| Entry { asked, submitted: false }));
            }
        }
    }

    pub(super) fn served(&self, campaign: &Campaign) -> Vec<Asked> {
        let given: BTreeSet<&Asked> = self.given.iter().collect();
        let entries = |is_served: &dyn Fn(&Entry) -> bool| {
            campaign.entries.iter().filter(|entry| is_served(entry)).map(|entry| entry.asked.clone()).collect()
        };
        match self.scope {
            Scope::Given => self.given.clone(),
            Scope::Submitted => entries(&|entry| entry.submitted || given.contains(&entry.asked)),
            Scope::All => entries(&|_| true),
        }
    }
}
