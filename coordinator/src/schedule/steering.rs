//! Submitting, pausing, resuming and cancelling. A change is proposed, stored, and only then adopted.

use super::story::Kind;
use super::{Schedule, Scope};
use crate::campaign::{Asked, Campaign, Hold};
use crate::evidence::Dossier;
use crate::ledger::line::Line;
use knightloop_proto::{Malformed, limits, v1};
use knightloop_shared::{Fingerprint, Run};
use std::collections::BTreeSet;
use std::time::Duration;
use tonic::{Result, Status};

/// A submission may not take a directory past these.
const MOST_JOBS: u64 = 4_000_000;
const MOST_QUESTIONS: usize = 5000;
/// About the memory of a job for each replica, at its peak, which is while a directory is opened.
const BYTES_PER_RESULT: u64 = 1500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Steer {
    Pause,
    Resume,
    Cancel,
}

#[derive(Debug, Clone)]
pub(crate) enum Order {
    Submit(Vec<Asked>),
    /// One run, or every unfinished one.
    Steer(Steer, Option<Fingerprint>),
}

impl Order {
    pub fn submit(request: v1::SubmitRequest) -> Result<Self> {
        Malformed::check_count("questions", request.questions.len(), limits::QUESTIONS)?;
        Ok(Self::Submit(request.questions.into_iter().map(Asked::try_from).collect::<Result<_>>()?))
    }

    pub fn steer(steer: Steer, request: v1::SteerRequest) -> Result<Self> {
        let run = (!request.run.is_empty()).then(|| request.run.parse()).transpose().map_err(Malformed::from)?;
        Ok(Self::Steer(steer, run))
    }
}

/// What an order would change.
pub(crate) struct Proposal {
    pub campaign: Campaign,
    /// The runs that it is about, and those of them that are new.
    runs: Vec<Run>,
    fresh: Vec<Run>,
    dossiers: Vec<Dossier>,
    jobs_held: usize,
    most_jobs: u64,
}

impl Proposal {
    /// Plans the new runs, which is slow and needs no lock. Returns their headers.
    pub fn plan(&mut self) -> Result<Vec<Line>> {
        let mut jobs = self.jobs_held;
        for &run in &self.fresh {
            let dossier = Dossier::new(run);
            jobs += dossier.plan.len();
            if jobs as u64 > self.most_jobs {
                let limit = match self.most_jobs {
                    MOST_JOBS => format!("its limit of {MOST_JOBS} jobs; use another"),
                    most => {
                        format!("the {most} jobs that fit in the coordinator's memory; give it more, or use another")
                    }
                };
                let why = format!("with {run}, the directory would pass {limit}");
                return Err(Status::resource_exhausted(why));
            }
            self.dossiers.push(dossier);
        }
        Ok(self.fresh.iter().copied().map(Line::Run).collect())
    }
}

impl Schedule {
    /// No other proposal may be adopted before this one is, or is dropped.
    pub fn propose(&self, order: &Order) -> Result<Proposal> {
        let mut campaign = self.campaign.clone();
        let runs: Vec<Run> = match *order {
            Order::Submit(_) if self.agenda.scope == Scope::Given => {
                return Err(Status::failed_precondition(
                    "this coordinator serves only the runs that it was started with",
                ));
            }
            Order::Submit(ref questions) => {
                questions.iter().for_each(|asked| campaign.ask(asked, true));
                if campaign.entries.len() > MOST_QUESTIONS.max(self.campaign.entries.len()) {
                    let why = format!("the directory would pass its limit of {MOST_QUESTIONS} questions; use another");
                    return Err(Status::resource_exhausted(why));
                }
                let mut seen = BTreeSet::new();
                questions.iter().flat_map(|asked| asked.runs.clone()).filter(|&run| seen.insert(run)).collect()
            }
            Order::Steer(steer, named) => self.steer(&mut campaign, steer, named)?,
        };
        let fresh = runs.iter().copied().filter(|run| self.evidence.place(run.fingerprint()).is_none()).collect();
        let jobs_held = self.evidence.dossiers.iter().map(|dossier| dossier.plan.len()).sum();
        let job_bytes = BYTES_PER_RESULT * u64::from(self.evidence.replicas().max(1));
        let most_jobs = self.policy.memory.map_or(MOST_JOBS, |memory| MOST_JOBS.min(memory / job_bytes));
        Ok(Proposal { campaign, runs, fresh, dossiers: Vec::new(), jobs_held, most_jobs })
    }

    fn steer(&self, campaign: &mut Campaign, steer: Steer, named: Option<Fingerprint>) -> Result<Vec<Run>> {
        let mut runs = Vec::new();
        for &place in &self.order {
            let (Dossier { run, fingerprint, .. }, work) = (&self.evidence.dossiers[place], &self.work[&place]);
            let is_cancelled = work.hold == Some(Hold::Cancelled);
            // A cancelled run comes back only by its name.
            if !named.map_or(!work.is_done() && !is_cancelled, |named| named == *fingerprint) {
                continue;
            }
            match steer {
                Steer::Resume => campaign.holds.remove(fingerprint),
                _ if work.is_done() || is_cancelled => None,
                Steer::Pause => campaign.holds.insert(*fingerprint, Hold::Paused),
                Steer::Cancel => campaign.holds.insert(*fingerprint, Hold::Cancelled),
            };
            runs.push(*run);
        }
        match named {
            Some(named) if runs.is_empty() => Err(Status::not_found(format!("the coordinator serves no run {named}"))),
            _ => Ok(runs),
        }
    }

    /// Takes a proposal whose headers and campaign are on disk.
    pub fn adopt(&mut self, proposal: Proposal, now: Duration) -> v1::CampaignResponse {
        let state = |schedule: &Self, run| schedule.work_of(run).map(|work| work.state());
        let before: Vec<_> = proposal.runs.iter().map(|run| state(self, run)).collect();
        self.evidence.add_runs(proposal.dossiers);
        self.campaign = proposal.campaign;
        self.follow_campaign();
        for (run, before) in proposal.runs.iter().zip(before) {
            let what = match (before, state(self, run)) {
                (before, after) if before == after => continue,
                (None, _) => "submitted",
                (_, None | Some("active")) => "resumed",
                (_, Some(state)) => state,
            };
            self.story.tell(Kind::Run, format!("{run} was {what}"));
        }
        let rows = self.status(now).runs;
        let row = |run: &Run| {
            let fingerprint = run.fingerprint().to_string();
            rows.iter().find(|row| row.run.as_ref().is_some_and(|run| run.fingerprint == fingerprint)).cloned()
        };
        v1::CampaignResponse { runs: proposal.runs.iter().filter_map(row).collect() }
    }
}
