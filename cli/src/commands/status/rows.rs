//! What both formats read from a status.

use knightloop_proto::v1;
use knightloop_shared::Run;

pub(super) const ESTABLISHED: &str = "established";

pub fn run_name(run: &v1::Run) -> String {
    Run::try_from(run.clone()).map_or("a run of a later version".into(), |run| run.to_string())
}

/// A coordinator of version 0.1.0 sends no verdict, only whether the run has a result.
pub(super) fn verdict_of(row: &v1::RunStatus) -> v1::Verdict {
    row.verdict.clone().unwrap_or_else(|| {
        let v1::RunStatus { cycles, uncrossed, error: reason, .. } = row.clone();
        let state = match row.complete {
            true => ESTABLISHED,
            false if reason.is_empty() => "partial",
            false => "failed a check",
        };
        v1::Verdict { state: state.into(), reason, cycles, uncrossed, ..Default::default() }
    })
}

/// If the run counts a range: the run with each length and board that it was asked for, and the verdict on that.
pub(super) fn terms_of<'a>(status: &'a v1::Status, run: &'a v1::Run) -> impl Iterator<Item = (v1::Run, v1::Verdict)> {
    let is_range = Run::try_from(run.clone()).is_ok_and(|run| run.problem().each().count() > 1);
    let served = status.problems.iter().filter(move |problem| is_range && problem.runs.contains(&run.fingerprint));
    served.filter_map(|row| {
        let v1::Run { length, board, .. } = row.problem.clone()?;
        Some((v1::Run { length, board, ..run.clone() }, row.verdict.clone()?))
    })
}
