//! Problems, verdicts and amounts as people and the wire want them.

use crate::verdict::{Answer, Verdict, column_name};
use knightloop_proto::{tally_to_wire, v1};
use knightloop_shared::{Breakdown, Column, Equivalence, Leaper, Lengths, Magic, Method, Place, Problem, Task};
use std::collections::BTreeSet;

/// As in "Closed knight's paths of 16 cells on the 6x6 board, up to symmetry".
pub(super) fn in_words(problem: &Problem) -> String {
    let Task { place, leaper, kind: _, equivalence, by, symmetry, lengths, only } = problem.task();
    let shape = match (only == Some(Column::Uncrossed), problem.task().is_open()) {
        (false, false) => "Closed",
        (false, true) => "Open",
        (true, false) => "Uncrossed closed",
        (true, true) => "Uncrossed open",
    };
    let piece = match place {
        Place::Graph(_) => String::new(),
        _ if leaper == Leaper::KNIGHT => "knight's ".into(),
        _ => format!("({leaper})-leaper's "),
    };
    let paths = match lengths {
        _ if problem.is_tour() => "tours".into(),
        Lengths::One(length) | Lengths::Each(_, length) => format!("paths of {length} cells"),
        Lengths::All(_) => "paths of all lengths".into(),
    };
    let on = if problem.is_tour() { "of" } else { "on" };
    let what = match place {
        Place::Plane => paths,
        Place::Rectangle(board) => format!("{paths} {on} the {board} board"),
        Place::Rectangles(smallest, largest) => format!("{paths} {on} the boards from {smallest} to {largest}"),
        Place::Shape(region) => format!("{paths} {on} the {region}"),
        Place::Graph(network) => format!("{paths} {on} a {network}"),
    };
    let magic = problem.task().magic().map(|magic| match magic {
        Magic::Both => "with magic rows and columns".into(),
        lines => format!("with magic {lines}"),
    });
    let equivalence = match equivalence {
        Equivalence::None => "in every placement".into(),
        Equivalence::Cells => "as sets of cells".into(),
        kind => format!("up to {kind}"),
    };
    let by = by.map(|by| match by {
        Breakdown::Symmetry => "by symmetry group".into(),
        Breakdown::Box => "by bounding box".into(),
        by => format!("by {by}"),
    });
    let group = symmetry.map(|group| format!("with symmetry group {group}"));
    let is_drawn = !matches!(place, Place::Graph(_));
    let only = (is_drawn && only == Some(Column::Cycles)).then(|| "with no separate count of the uncrossed".into());
    let parts = [Some(format!("{shape} {piece}{what}")), magic, group, Some(equivalence), by, only];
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
    let total = |column| sum.get(column).filter(|_| problem.has(column) && problem.each().count() == 1);
    let [cycles, uncrossed] = Column::ALL.map(|column| total(column).map(ToString::to_string).unwrap_or_default());
    let names = |methods: BTreeSet<Method>| methods.iter().map(Method::to_string).collect();
    let evidence =
        |column| v1::Evidence { column: column_name(problem, column), methods: names(answer.methods_of(column)) };
    let mut classes =
        if problem.by.is_some() || problem.each().count() > 1 { tally_to_wire(&answer.tally) } else { Vec::new() };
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
