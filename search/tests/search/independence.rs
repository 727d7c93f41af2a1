//! Two runs confirm each other only while their searches share no code. `Run::is_independent_of` says
//! which do, and these tests hold it against what the searches import.

use knightloop_shared::{Description, Run};
use std::collections::BTreeSet;
use std::path::Path;

/// What every search may take: cells, moves and symmetries, jobs and tallies, vector operations, and what
/// only sizes up a job or limits it.
const VOCABULARY: &str = "Action Amounts Board BoxSize Breakdown Cell Class Column CombineError Count Counts \
    Equivalence Group Job Leaper Length Lengths Magic Method Place Run Shape Slice Stabiliser Symmetry Tally Task Term \
    engine executor price sampler stop vector";

/// A run as its method, length, board and options, and the files of its search.
const SEARCHES: [(&str, u32, &str, &str, &str); 12] = [
    ("algorithm1", 8, "", "", "algorithm1/closed.rs algorithm1/placed.rs"),
    ("algorithm1", 8, "", "open", "algorithm1/open.rs algorithm1/crowded.rs algorithm1/trail.rs algorithm1/tree.rs"),
    ("algorithm1", 24, "4x6", "open,magic=rows", "algorithm1/magic algorithm1/tree.rs"),
    ("algorithm2", 8, "", "", "algorithm2"),
    ("algorithm2", 8, "", "open", "algorithm2/open"),
    ("algorithm2", 24, "4x6", "open,magic=rows", "algorithm2/magic"),
    ("burnside", 8, "", "", "burnside"),
    ("doubling", 8, "", "only=cycles", "doubling orbits"),
    ("orbits", 8, "", "symmetry=C2", "orbits"),
    ("sweep", 8, "", "only=uncrossed", "sweep/boxes orbits"),
    ("sweep", 8, "4x6", "", "sweep/board"),
    ("simpath", 8, "4x6", "", "simpath"),
];

fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap().split("#[cfg(test)]").next().unwrap().into(),
    }
}

/// The files of a search, and what they import from this crate and from `shared` beyond the vocabulary.
fn code(files: &str) -> BTreeSet<String> {
    let mut names: BTreeSet<String> = files.split(' ').map(String::from).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let text: String = files.split(' ').map(|file| source(&root.join(file))).collect();
    assert!(!text.contains("super::super::super"), "{files}");
    for root in ["crate::", "knightloop_shared::"] {
        for rest in text.split(root).skip(1) {
            let path = match rest.strip_prefix('{') {
                Some(list) => list.split('}').next(),
                // Each method has a module of its own in `shared`.
                None if rest.starts_with("method::") => rest.split([';', '{']).next(),
                None => rest.split(|c: char| !c.is_alphanumeric() && c != '_').next(),
            };
            names.extend(path.unwrap().split(',').map(|name| name.trim().to_string()));
        }
    }
    names.retain(|name| !name.is_empty() && !VOCABULARY.split_whitespace().any(|word| word == name));
    names
}

fn searches() -> Vec<(Run, BTreeSet<String>)> {
    let search = |(method, length, board, options, files): (&str, u32, &str, &str, &str)| {
        let [method, leaper, board, equivalence, by] = [method, "1,2", board, "symmetry", ""].map(String::from);
        let description = Description { length, leaper, board, equivalence, by, method, plan: 1 };
        (Run::parse(&description, options).unwrap(), code(files))
    };
    SEARCHES.map(search).into()
}

#[test]
fn runs_that_are_called_independent_import_no_common_code() {
    let searches = searches();
    for (run, own) in &searches {
        let confirms = |other: &Run| run.task().kind == other.task().kind && run.is_independent_of(other);
        for (other, theirs) in searches.iter().filter(|other| confirms(&other.0)) {
            assert!(own.is_disjoint(theirs), "{run} and {other}: {:?}", own & theirs);
        }
    }
}

#[test]
fn the_papers_algorithms_confirm_each_other_on_open_paths_and_magic_tours_but_not_on_cycles() {
    let searches = searches();
    let independent = [0, 1, 2].map(|kind| searches[kind].0.is_independent_of(&searches[kind + 3].0));
    assert_eq!(independent, [false, true, true]);
}
