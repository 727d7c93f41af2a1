//! What each result of a ledger rests on: its runs, their search code, and whether two are independent.

use knightloop_coordinator::{Answer, column_name};
use knightloop_shared::Run;
use std::collections::BTreeSet;

/// Its method, with any search code that has another name in brackets.
fn named(run: &Run) -> String {
    let method = run.method().to_string();
    let shared: Vec<&str> = run.search_code().into_iter().filter(|&code| code != method).collect();
    if shared.is_empty() { method } else { format!("{method} [{}]", shared.join(", ")) }
}

/// As in "k=8: cycles and uncrossed by algorithm1 [minimality] and algorithm2 [minimality], which share code".
pub(super) fn in_words(answer: &Answer) -> String {
    let mut parts: Vec<(String, String)> = Vec::new();
    for (&column, runs) in &answer.evidence {
        let methods: Vec<String> = runs.iter().map(named).collect::<BTreeSet<_>>().into_iter().collect();
        let standing = match methods.len() {
            _ if answer.is_double_checked(column) => "confirmed independently",
            1 => "with no second method",
            _ => "which share code",
        };
        let name = column_name(&answer.problem, column);
        let sources = format!("{}, {standing}", methods.join(" and "));
        match parts.last_mut().filter(|last| last.1 == sources) {
            Some(last) => last.0 += &format!(" and {name}"),
            None => parts.push((name, sources)),
        }
    }
    let parts: Vec<String> = parts.iter().map(|(columns, sources)| format!("{columns} by {sources}")).collect();
    format!("{}: {}", answer.problem, parts.join("; "))
}
