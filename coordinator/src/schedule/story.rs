//! What has happened, for the log and the dashboard.

use crate::ledger::record::date_text;
use knightloop_proto::v1;
use std::collections::VecDeque;
use std::time::SystemTime;

const MOST_EVENTS: usize = 100;

/// How much of the story goes to the log.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Voice {
    Silent,
    /// For a count on one machine, whose user is watching it.
    Faults,
    Full,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Run,
    Worker,
    Fault,
    /// A fault that whoever awaits the answer is told of, and so not the log.
    Verdict,
}

pub(crate) struct Story {
    /// The date now. Whoever has a clock sets it.
    pub date: SystemTime,
    pub(super) events: VecDeque<v1::Event>,
    voice: Voice,
}

impl Story {
    pub(super) fn new(voice: Voice) -> Self {
        Self { date: SystemTime::now(), events: VecDeque::new(), voice }
    }

    pub(super) fn tell(&mut self, kind: Kind, text: String) {
        match (self.voice, kind) {
            (Voice::Silent, _) => return,
            (_, Kind::Fault) => tracing::warn!("{text}"),
            (Voice::Full, Kind::Run | Kind::Worker) => tracing::info!("{text}"),
            (Voice::Faults, _) | (_, Kind::Verdict) => tracing::debug!("{text}"),
        }
        let kind = match kind {
            Kind::Run => "run",
            Kind::Worker => "worker",
            Kind::Fault | Kind::Verdict => "fault",
        };
        self.events.push_back(v1::Event { date: date_text(self.date), kind: kind.into(), text });
        self.events.drain(..self.events.len().saturating_sub(MOST_EVENTS));
    }
}
