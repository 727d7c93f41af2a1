//! The evidence as ledger lines, marked so that whoever reads them reaches the same verdicts.

use super::{Evidence, JobId, Vote};
use crate::ledger::Record;
use crate::ledger::line::Line;
use knightloop_shared::{Fingerprint, Run};
use std::collections::BTreeSet;

/// A page ends at the first job past this many bytes. Larger ones hold the coordinator's lock longer.
const PAGE: usize = 64 << 10;

/// How far a download of the ledger is.
#[derive(Default)]
pub(crate) struct LedgerCursor {
    /// The runs that were asked for, unless all were. Those that bear on their verdicts are added.
    runs: Option<BTreeSet<Fingerprint>>,
    asked: Vec<Fingerprint>,
    /// How many headers and strays are out.
    headers: usize,
    strays: usize,
    /// The next job.
    run: usize,
    job: u32,
    /// The votes on disputed jobs that there were when this pass began.
    disputes: Option<usize>,
    is_second_pass: bool,
}

impl LedgerCursor {
    /// At the start of the ledger of these runs, or of all.
    pub fn of(runs: Option<BTreeSet<Fingerprint>>) -> Self {
        Self { asked: runs.iter().flatten().copied().collect(), runs, ..Self::default() }
    }

    fn wants(&self, run: Fingerprint) -> bool {
        self.runs.as_ref().is_none_or(|runs| runs.contains(&run))
    }
}

impl Evidence {
    /// The record of a vote, with no marks but `overruled`.
    pub fn record(&self, id: JobId, vote: &Vote) -> Record {
        let (run, job) = self.name(id);
        Record {
            run,
            job,
            tally: vote.tally.clone(),
            worker: self.names.text(vote.name).into(),
            kernel: vote.build.kernel.clone(),
            version: vote.build.version.clone(),
            cpu_micros: vote.cpu_micros,
            date: vote.date,
            overruled: !self.names.trusts(vote.name),
            unconfirmed: false,
            needs: 0,
            attempt: self.dossiers[id.run].attempt,
        }
    }

    /// The record of a vote that is about to be cast. It is unconfirmed if it cannot be the last.
    pub fn new_record(&self, id: JobId, vote: &Vote) -> Record {
        let record = self.record(id, vote);
        if self.ballot(id).lacks > 1 { self.unconfirmed(id, record) } else { record }
    }

    /// A job that is in conflict needs two names, whatever the replicas.
    fn unconfirmed(&self, id: JobId, record: Record) -> Record {
        Record { unconfirmed: true, needs: self.ballot(id).quorum(&self.names, self.replicas).max(2), ..record }
    }

    fn lines_of(&self, id: JobId) -> impl Iterator<Item = Line> {
        let ballot = self.ballot(id);
        ballot.votes.iter().map(move |vote| {
            Line::Result(match self.record(id, vote) {
                record if ballot.lacks == 0 || record.overruled => record,
                record if vote.needs == Some(0) => Record { unconfirmed: true, ..record },
                record => self.unconfirmed(id, record),
            })
        })
    }

    fn stray(&self, record: &Record) -> Line {
        let overruled = self.names.find(&record.worker).is_some_and(|name| !self.names.trusts(name));
        Line::Result(Record { overruled, ..record.clone() })
    }

    /// Each with the run that it is about.
    fn headers(&self) -> impl Iterator<Item = (Fingerprint, Line)> {
        let discards = self.discards.iter().map(|&(run, attempt)| (run, Line::Discard(run, attempt)));
        discards.chain(self.dossiers.iter().map(|dossier| (dossier.fingerprint, Line::Run(dossier.run))))
    }

    /// Every run and result.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        let jobs = (0..self.dossiers.len()).flat_map(|run| self.jobs_of(run));
        let strays = self.strays.iter().map(|record| self.stray(record));
        self.headers().map(|header| header.1).chain(jobs.flat_map(|id| self.lines_of(id))).chain(strays)
    }

    /// The records of the names that were found wrong since the last call, to be stored again with
    /// their mark. Distrust then no longer rests on the dispute, nor on the names that won it.
    pub fn take_marks(&mut self) -> Vec<Line> {
        let names = std::mem::take(&mut self.unmarked);
        let is_theirs = |line: &Line| matches!(line, Line::Result(record) if self.names.find(&record.worker).is_some_and(|id| names.contains(&id)));
        if names.is_empty() { Vec::new() } else { self.lines().filter(is_theirs).collect() }
    }

    /// The runs that confirm this one's result, or that hold it back.
    fn bearing_on(&self, run: Fingerprint) -> Vec<Run> {
        match self.place(run).map(|place| self.verdict(self.dossiers[place].run.problem(), &[])) {
            Some(Ok(answer)) => answer.evidence.into_values().flatten().collect(),
            Some(Err(doubt)) => doubt.runs,
            None => Vec::new(),
        }
    }

    /// The next whole lines, or `None` at the end.
    ///
    /// Results arrive between pages. If a dispute did, the disputed jobs are sent again at the end,
    /// so that no download proves what its coordinator already doubts. For the same reason, a download
    /// of some runs starts again when another run comes to bear on them.
    pub fn page(&self, cursor: &mut LedgerCursor) -> Option<String> {
        let bearing = cursor.asked.iter().flat_map(|&run| self.bearing_on(run)).map(|run| run.fingerprint());
        let added: Vec<Fingerprint> = bearing.filter(|&run| !cursor.wants(run)).collect();
        if !added.is_empty() {
            let runs = cursor.runs.take().map(|runs| runs.into_iter().chain(added).collect());
            *cursor = LedgerCursor { runs, asked: std::mem::take(&mut cursor.asked), ..LedgerCursor::default() };
        }
        let votes = |run: usize| {
            self.dossiers[run].disputed.iter().map(move |&job| self.ballot(JobId { run, job }).votes.len())
        };
        let disputes = (0..self.dossiers.len()).flat_map(votes).sum();
        let mut page = String::new();
        while page.len() < PAGE {
            let began_with = *cursor.disputes.get_or_insert(disputes);
            if cursor.headers < self.discards.len() + self.dossiers.len() {
                let header = self.headers().nth(cursor.headers).filter(|header| cursor.wants(header.0));
                page.extend(header.map(|header| header.1.encode()));
                cursor.headers += 1;
            } else if let Some(record) = self.strays.get(cursor.strays) {
                page.extend(cursor.wants(record.run).then(|| self.stray(record).encode()));
                cursor.strays += 1;
            } else if let Some(dossier) = self.dossiers.get(cursor.run) {
                let next = match cursor.is_second_pass {
                    _ if !cursor.wants(dossier.fingerprint) => None,
                    true => dossier.disputed.range(cursor.job..).next().copied(),
                    false => Some(cursor.job).filter(|&job| (job as usize) < dossier.plan.len()),
                };
                page.extend(
                    next.into_iter()
                        .flat_map(|job| self.lines_of(JobId { run: cursor.run, job }))
                        .map(|line| line.encode()),
                );
                (cursor.run, cursor.job) = next.map_or((cursor.run + 1, 0), |job| (cursor.run, job + 1));
            } else if began_with != disputes {
                (cursor.run, cursor.job, cursor.disputes, cursor.is_second_pass) = (0, 0, None, true);
            } else {
                break;
            }
        }
        (!page.is_empty()).then_some(page)
    }
}
