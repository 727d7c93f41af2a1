//! Problems, verdicts and amounts as people and the wire want them.

use crate::verdict::{Answer, Verdict, column_name};
use knightloop_proto::{tally_to_wire, v1};
use knightloop_shared::{Breakdown, Column, Equivalence, Leaper, Magic, Method, Problem};
use std::collections::BTreeSet;

/// As in "Closed knight's paths of 16 cells on the 6x6 board, up to symmetry".
pub(super) fn in_words(problem: &Problem) -> String {
    let shape = match (problem.only == Some(Column::Uncrossed), problem.open) {
        (false, false) => "Closed",
        (false, true) => "Open",
        (true, false) => "Uncrossed closed",
        (true, true) => "Uncrossed open",
    };
    let piece = if problem.leaper == Leaper::KNIGHT { "knight".into() } else { format!("({})-leaper", problem.leaper) };
    let what = match problem.board {
        Some(board) if problem.is_tour() => format!("tours of the {board} board"),
        Some(board) => format!("paths of {} cells on the {board} board", problem.length),
        None => format!("paths of {} cells", problem.length),
    };
    let magic = problem.magic.map(|magic| match magic {
        Magic::Both => "with magic rows and columns".into(),
        lines => format!("with magic {lines}"),
    });
    let equivalence = match problem.equivalence {
        Equivalence::None => "in every placement".into(),
        Equivalence::Cells => "as sets of cells".into(),
        kind => format!("up to {kind}"),
    };
    let by = problem.by.map(|by| match by {
        Breakdown::Symmetry => "by symmetry group".into(),
        Breakdown::Box => "by bounding box".into(),
        by => format!("by {by}"),
    });
    let group = problem.symmetry.map(|group| format!("with symmetry group {group}"));
    let only = (problem.only == Some(Column::Cycles)).then(|| "with no separate count of the uncrossed".into());
    let parts = [Some(format!("{shape} {piece}'s {what}")), magic, group, Some(equivalence), by, only];
    parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
}

pub(super) fn verdict_to_wire(verdict: &Verdict) -> v1::Verdict {
    match verdict {
        Ok(answer) => answer_to_wire(answer),
        Err(doubt) => v1::Verdict { state: doubt.flaw.to_string(), reason: doubt.reason.clone(), ..Default::default() },
    }
}

fn answer_to_wire(answer: &Answer) -> v1::Verdict {
    let (problem, sum) = (&answer.problem, answer.tally.sum());
    // The sum over a range of lengths answers nothing.
    let total = |column| sum.get(column).filter(|_| problem.has(column) && problem.shortest.is_none());
    let [cycles, uncrossed] = Column::ALL.map(|column| total(column).map(ToString::to_string).unwrap_or_default());
    let names = |methods: BTreeSet<Method>| methods.iter().map(Method::to_string).collect();
    let evidence =
        |column| v1::Evidence { column: column_name(problem, column), methods: names(answer.methods_of(column)) };
    let mut classes =
        if problem.by.is_some() || problem.shortest.is_some() { tally_to_wire(&answer.tally) } else { Vec::new() };
    classes.iter_mut().filter(|_| !problem.has_uncrossed()).for_each(|class| class.uncrossed.clear());
    v1::Verdict {
        state: "established".into(),
        reason: String::new(),
        cycles,
        uncrossed,
        classes,
        methods: names(answer.methods()),
        evidence: problem.columns().map(evidence).collect(),
    }
}

/// Rounded up, so that so much is enough.
pub(super) fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes.div_ceil(1_000_000))
}
