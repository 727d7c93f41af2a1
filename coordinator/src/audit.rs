//! Checks ledgers offline: what they prove, and whether their jobs give the same again.

mod repair;
mod searcher;

pub use searcher::{Opinion, RecomputeError, Searcher};

use crate::evidence::{Dossier, Evidence, JobId};
use crate::ledger::{Fault, Ledger};
use crate::outcome::Outcome;
use crate::verdict::{Answer, Doubt, Flaw};
use knightloop_shared::{Column, Job, Problem, Run, printable};
use rand::seq::IndexedRandom;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

/// How many missing jobs a fault names.
const MOST_NAMED: usize = 5;

/// A ledger with its votes counted.
pub struct Audit {
    evidence: Evidence,
    damage: Vec<Fault>,
}

impl Audit {
    /// Plans the ledger's runs, and counts its votes.
    pub fn of(ledger: &Ledger) -> Self {
        Self { evidence: Evidence::new(ledger.lines(), 1), damage: ledger.damage().into() }
    }

    fn dossiers(&self) -> impl Iterator<Item = &Dossier> {
        self.evidence.dossiers.iter().filter(|dossier| !dossier.is_discarded())
    }

    /// What its runs count, the shortest first. A range is a problem for each length, and the runs of a
    /// problem's two columns are one. A column that no run has finished is left out, if the other is there.
    /// So is a run that is there only as evidence, with every record overruled.
    pub fn problems(&self) -> Vec<Problem> {
        let mut columns: BTreeMap<Problem, BTreeMap<Column, bool>> = BTreeMap::new();
        let has_other = self.dossiers().any(|dossier| !dossier.is_overruled());
        for dossier in self.dossiers().filter(|dossier| !(has_other && dossier.is_overruled())) {
            for mut problem in dossier.run.problem().each() {
                let counted = problem.columns();
                problem.only = None;
                let finished = columns.entry(problem).or_default();
                counted.for_each(|column| *finished.entry(column).or_default() |= dossier.is_confirmed());
            }
        }
        let shaped = |(problem, mut finished): (Problem, BTreeMap<Column, bool>)| {
            let any = finished.values().any(|&finished| finished);
            finished.retain(|_, finished| *finished || !any);
            let part = finished.keys().next().filter(|_| finished.len() < problem.columns().count());
            part.map_or(problem, |&column| problem.column(column))
        };
        columns.into_iter().map(shaped).collect()
    }

    /// The answer to each of [`Audit::problems`], if all are established and no line is damaged.
    pub fn answers(&self) -> Result<Vec<Answer>, Vec<Fault>> {
        let (mut answers, mut faults) = (Vec::new(), [self.damage.clone(), self.contradictions()].concat());
        faults.extend(self.dossiers().next().is_none().then_some(Fault::Empty));
        let (mut awaited, mut unexplained) = (BTreeSet::new(), None);
        for problem in self.problems() {
            match self.evidence.verdict(&problem, &[]) {
                Ok(answer) => answers.push(answer),
                Err(doubt) if doubt.flaw.is_fault() => unexplained = Some(Fault::Disagreement(doubt.reason)),
                Err(doubt) => awaited.extend(doubt.runs),
            }
        }
        faults.extend(self.dossiers().filter(|dossier| awaited.contains(&dossier.run)).filter_map(missing));
        faults.extend(unexplained.filter(|_| faults.is_empty()));
        if faults.is_empty() { Ok(answers) } else { Err(faults) }
    }

    /// The answers that are established, whatever its other problems lack. There are none if a record
    /// is damaged or has no place, because that record may be one that contradicts them.
    pub fn established(&self) -> Vec<Answer> {
        let is_placeless = |fault: &Fault| matches!(fault, Fault::Foreign(..) | Fault::Headless(_));
        if !self.damage.is_empty() || contradictions(&self.evidence).iter().any(is_placeless) {
            return Vec::new();
        }
        self.problems().iter().filter_map(|problem| self.evidence.verdict(problem, &[]).ok()).collect()
    }

    /// What is wrong with its records, as opposed to missing.
    pub fn contradictions(&self) -> Vec<Fault> {
        let mut faults = contradictions(&self.evidence);
        let failed = |dossier: &Dossier| Some(Fault::Inconsistent(dossier.run, dossier.failed_check()?.clone()));
        faults.extend(self.dossiers().filter_map(failed));
        let disagreements = self.evidence.faults().into_iter().filter(|doubt| doubt.flaw == Flaw::Disagreement);
        faults.extend(disagreements.map(|doubt| Fault::Disagreement(doubt.reason)));
        faults
    }

    /// What each unfinished run lacks. Such a run holds back no result that another proves.
    pub fn unfinished(&self) -> Vec<Fault> {
        self.dossiers().filter_map(missing).collect()
    }

    /// A run's result with its jobs, if that is established.
    pub fn outcome(&self, run: &Run) -> Result<Outcome, Doubt> {
        self.evidence.outcome(run, &[])
    }

    /// Computes a random `share` of each finished run's jobs again, rounded up, and returns their
    /// number if all agree. It draws only from those that took at most `quicker_than`.
    pub fn recompute(
        &self,
        share: f64,
        quicker_than: Option<Duration>,
        searcher: &dyn Searcher,
    ) -> Result<usize, RecomputeError> {
        let evidence = &self.evidence;
        let is_quick = |id: &JobId| {
            let mut times = evidence.ballot(*id).votes.iter().map(|vote| Duration::from_micros(vote.cpu_micros));
            quicker_than.is_none_or(|most| times.any(|time| time <= most))
        };
        let (mut drawn, mut passed_over) = (Vec::new(), Vec::new());
        for (place, dossier) in evidence.dossiers.iter().enumerate().filter(|found| found.1.is_confirmed()) {
            let eligible: Vec<JobId> = evidence.jobs_of(place).filter(is_quick).collect();
            let count = (eligible.len() as f64 * share).ceil() as usize;
            passed_over.extend((count == 0 && !dossier.plan.is_empty()).then_some(dossier.run));
            drawn.extend(eligible.choose_multiple(&mut rand::rng(), count));
        }
        if drawn.is_empty() && !passed_over.is_empty() {
            return Err(RecomputeError::NothingDrawn);
        }
        passed_over.iter().for_each(|run| tracing::warn!("no job of {run} is quick enough to be computed again"));
        let tasks: Vec<_> = drawn.iter().map(|&id| searcher::Task::new(evidence, id, false)).collect();
        searcher::work_through(&tasks, searcher, |done| {
            for (id, found) in done {
                let (run, job) = (evidence.dossiers[id.run].run, evidence.planned(id).job);
                if let Some(held) = evidence.ballot(id).confirmed().filter(|&held| *held != found[0].tally) {
                    let said = format!("the ledger has {held}; recomputed, it has {}", found[0].tally);
                    return Err(RecomputeError::Differs(Fault::Conflict(run, job, said).into()));
                }
            }
            Ok(true)
        })?;
        Ok(drawn.len())
    }
}

impl Ledger {
    /// The result of each finished run, if every problem is established and no line is damaged.
    pub fn verify(&self) -> Result<Vec<Outcome>, Vec<Fault>> {
        let audit = Audit::of(self);
        audit.answers()?;
        Ok(self.runs().filter_map(|run| audit.outcome(&run).ok()).collect())
    }

    /// What is wrong with its records: open conflicts, records without a place, failed checks, and
    /// methods that disagree.
    pub fn contradictions(&self) -> Vec<Fault> {
        Audit::of(self).contradictions()
    }
}

fn missing(dossier: &Dossier) -> Option<Fault> {
    let lacking = dossier.plan.iter().zip(&dossier.ballots).filter(|job| job.1.lacks > 0);
    let jobs: Vec<Job> = lacking.map(|job| job.0.job).collect();
    let more = (jobs.len() > MOST_NAMED).then(|| "…".into());
    let first: Vec<String> = jobs.iter().take(MOST_NAMED).map(Job::to_string).chain(more).collect();
    (!jobs.is_empty()).then(|| Fault::Missing(dossier.run, jobs.len(), dossier.plan.len(), first.join(", ")))
}

/// The open conflicts, and the records that should count and have no place.
pub(crate) fn contradictions(evidence: &Evidence) -> Vec<Fault> {
    let mut faults = Vec::new();
    for dossier in &evidence.dossiers {
        for &job in &dossier.open {
            let votes = dossier.ballots[job as usize].votes.iter().filter(|vote| evidence.names.trusts(vote.name));
            let said: Vec<String> =
                votes.map(|vote| format!("{} has {}", printable(evidence.names.text(vote.name)), vote.tally)).collect();
            faults.push(Fault::Conflict(dossier.run, dossier.plan[job as usize].job, said.join("; ")));
        }
    }
    let (mut foreign, mut headless) = (BTreeSet::new(), BTreeSet::new());
    for record in evidence.strays.iter().filter(|record| !record.overruled) {
        match evidence.place(record.run).map(|place| &evidence.dossiers[place]) {
            Some(dossier) => foreign.extend((record.attempt >= dossier.attempt).then_some((dossier.run, record.job))),
            None => _ = headless.insert(record.run),
        }
    }
    faults.extend(foreign.into_iter().map(|(run, job)| Fault::Foreign(run, job)));
    faults.extend(headless.into_iter().map(Fault::Headless));
    faults
}
