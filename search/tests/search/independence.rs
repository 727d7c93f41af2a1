//! The two methods confirm each other only while they share no search code.

use std::collections::BTreeSet;

/// The names that the files of a module take from `root`.
fn names_taken(module: &str, root: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for entry in std::fs::read_dir(format!("{}/src/{module}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
        let entry = entry.unwrap();
        if entry.path().is_dir() {
            names.extend(names_taken(&format!("{module}/{}", entry.file_name().display()), root));
            continue;
        }
        for rest in std::fs::read_to_string(entry.path()).unwrap().split(&format!("{root}::")).skip(1) {
            let path = match rest.strip_prefix('{') {
                Some(list) => list.split('}').next(),
                None => rest.split(|c: char| !c.is_alphanumeric() && c != '_').next(),
            };
            names.extend(path.unwrap().split(',').map(|name| name.trim().to_string()));
        }
    }
    names
}

#[test]
fn burnside_takes_only_the_vocabulary_and_the_vectors() {
    assert_eq!(names_taken("burnside", "crate"), ["engine", "stop", "vector"].map(String::from).into());
    let vocabulary =
        ["Action", "Cell", "Column", "Counts", "Job", "Leaper", "Run", "Slice", "Symmetry", "Tally", "Term", "method"];
    assert_eq!(names_taken("burnside", "knightloop_shared"), vocabulary.map(String::from).into());
    assert_eq!(names_taken("burnside", "super::super"), BTreeSet::new());
}

#[test]
fn algorithm_2_takes_nothing_from_burnside() {
    let taken = names_taken("algorithm2", "crate");
    assert!(taken.contains("vector") && !taken.contains("burnside"), "{taken:?}");
}

#[test]
fn orbits_takes_no_search_and_neither_definition_of_minimality_nor_of_crossing() {
    assert_eq!(names_taken("orbits", "crate"), ["engine", "stop", "vector"].map(String::from).into());
    let taken = names_taken("orbits", "knightloop_shared");
    let definitions = ["minimality", "crossing", "Cycle", "Path"];
    assert!(taken.contains("Symmetry") && definitions.iter().all(|&name| !taken.contains(name)), "{taken:?}");
    assert_eq!(names_taken("orbits", "super::super"), BTreeSet::new());
}

#[test]
fn doubling_takes_only_the_vocabulary_and_the_vectors() {
    assert_eq!(names_taken("doubling", "crate"), ["engine", "stop", "vector"].map(String::from).into());
    let vocabulary = ["Amounts", "Cell", "Column", "Job", "Leaper", "Run", "Slice", "Symmetry", "Tally", "method"];
    assert_eq!(names_taken("doubling", "knightloop_shared"), vocabulary.map(String::from).into());
    assert_eq!(names_taken("doubling", "super::super"), BTreeSet::new());
}

#[test]
fn the_sweep_of_boxes_takes_only_the_vocabulary() {
    assert_eq!(names_taken("sweep/boxes", "crate"), ["engine", "stop", "vector"].map(String::from).into());
    let vocabulary = ["Amounts", "Cell", "Column", "Job", "Leaper", "Run", "Tally", "method"];
    assert_eq!(names_taken("sweep/boxes", "knightloop_shared"), vocabulary.map(String::from).into());
    assert_eq!(names_taken("sweep/boxes", "super::super"), BTreeSet::new());
}
