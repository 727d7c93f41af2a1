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

/// If the run counts a range: each length that it was asked for, with the verdict on that.
pub(super) fn lengths_of<'a>(
    status: &'a v1::Status,
    run: &'a v1::Run,
) -> impl Iterator<Item = (u32, v1::Verdict)> + 'a {
    let is_range = Run::try_from(run.clone()).is_ok_and(|run| run.problem().shortest.is_some());
    let served = status.problems.iter().filter(move |problem| is_range && problem.runs.contains(&run.fingerprint));
    served.filter_map(|row| Some((row.problem.as_ref()?.length, row.verdict.clone()?)))
}
