use super::*;
use knightloop_search::{Kernel, count};
use knightloop_shared::{Breakdown, Description, Group, Length};

fn problem(k: u32, change: impl FnOnce(&mut Problem)) -> Problem {
    let mut problem = Problem::new(Length::new(k).unwrap());
    change(&mut problem);
    problem
}

fn run(method: Method, change: impl FnOnce(&mut Problem)) -> Run {
    Run::new(problem(8, change), Some(method)).unwrap()
}

fn tally(rows: &[[&str; 3]]) -> Tally {
    Tally::read(rows.iter().copied()).unwrap()
}

fn flaw(problem: &Problem, required: &[Run], findings: &[(Run, Finding)]) -> Option<Flaw> {
    judge(problem, required, findings).err().map(|doubt| doubt.flaw)
}

#[test]
fn a_breakdown_confirms_or_contradicts_its_total_and_its_groups() {
    let split = run(Method::Algorithm2, |problem| problem.by = Some(Breakdown::Symmetry));
    let (whole, group) =
        (run(Method::Burnside, |_| ()), problem(8, |problem| problem.symmetry = "D4".parse::<Group>().ok()));
    let classes = tally(&[["C1", "7", "2"], ["D4", "3", "1"]]);
    let [right, wrong] = ["3", "4"].map(|uncrossed| tally(&[["total", "10", uncrossed]]));
    let findings = |total| [(split, Finding::Confirmed(&classes)), (whole, Finding::Confirmed(total))];
    let answer = judge(whole.problem(), &[whole], &findings(&right)).unwrap();
    assert_eq!((&answer.tally, answer.methods()), (&right, [Method::Algorithm2, Method::Burnside].into()));
    assert_eq!(judge(&group, &[], &findings(&right)).unwrap().tally, tally(&[["total", "3", "1"]]));
    for asked in [*whole.problem(), *split.problem(), group, whole.problem().column(Column::Cycles)] {
        assert_eq!(flaw(&asked, &[], &findings(&wrong)), Some(Flaw::Disagreement), "{asked}");
    }
}

#[test]
fn two_columns_may_come_from_two_methods() {
    let [cycles, uncrossed] = [(Method::Burnside, Column::Cycles), (Method::Algorithm2, Column::Uncrossed)]
        .map(|(method, column)| run(method, |problem| problem.only = Some(column)));
    let (both, totals) = (problem(8, |_| ()), [tally(&[["total", "10", ""]]), Tally::default()]);
    let findings = [(cycles, Finding::Confirmed(&totals[0])), (uncrossed, Finding::Confirmed(&totals[1]))];
    let answer = judge(&both, &[], &findings).unwrap();
    assert_eq!((&answer.tally, answer.methods()), (&tally(&[["total", "10", "0"]]), [].into()));
    assert_eq!(flaw(&both, &[], &findings[..1]), Some(Flaw::Partial));
}

#[test]
fn another_method_holds_a_result_back_if_it_is_asked_for_or_shows_a_fault() {
    let [first, second] = [Method::Algorithm2, Method::Burnside].map(|method| run(method, |_| ()));
    let [right, wrong] = ["10", "11"].map(|cycles| tally(&[["total", cycles, "3"]]));
    for (finding, unasked, asked) in [
        (Finding::Partial, None, Some(Flaw::Partial)),
        (Finding::Unconfirmed(&right), None, Some(Flaw::Unconfirmed)),
        (Finding::Unconfirmed(&wrong), Some(Flaw::Disagreement), Some(Flaw::Disagreement)),
        (Finding::Conflict(second.plan()[0].job), Some(Flaw::Conflict), Some(Flaw::Conflict)),
        (Finding::Failed(&CombineError::Negative), Some(Flaw::FailedCheck), Some(Flaw::FailedCheck)),
    ] {
        let findings = [(first, Finding::Confirmed(&right)), (second, finding)];
        assert_eq!(
            [&[first][..], &[first, second]].map(|required| flaw(first.problem(), required, &findings)),
            [unasked, asked]
        );
    }
}

#[test]
fn ranges_meet_in_the_lengths_that_they_share() {
    let range = |from, to| problem(to, |problem| problem.shortest = Length::new(from).ok());
    let meets = |other: Problem| range(4, 10).task().shares_a_count_with(&other.task());
    assert!(meets(range(6, 12)) && meets(problem(8, |problem| problem.by = Some(Breakdown::Box))));
    assert!(!meets(problem(12, |_| ())));
    assert!(range(4, 8).each().eq([4, 6, 8].map(|k| problem(k, |_| ()))));
}

/// A problem as "LENGTH LEAPER BOARD EQUIVALENCE BY OPTIONS", with - for nothing, and its true answer.
fn solved(words: &str) -> Option<(Run, Tally)> {
    let words: Vec<String> = words.split(' ').map(|word| word.trim_matches('-').into()).collect();
    let [length, leaper, board, equivalence, by, options] = words.try_into().unwrap();
    let length = length.parse().unwrap();
    let description = Description { length, leaper, board, equivalence, by, method: String::new(), plan: 0 };
    let run = Run::new(Problem::parse(&description, &options).ok()?, None).ok()?;
    Some((run, count(&run, Kernel::PORTABLE).unwrap()))
}

#[test]
fn true_answers_never_contradict_each_other() {
    let subjects = [
        "8 1,2 - |",
        "5 1,2 - |open",
        "8 1,2 4x5 |",
        "8 1,2 5x4 |",
        "8 1,2 5x5 |",
        "8 1,2 4x5 |shortest=4",
        "12 1,2 3x4 |open",
        "12 1,2 4x3 |open",
        "12 0,1 3x4 |",
        "16 0,1 4x4 |",
        "16 0,1 4x4 |open,magic=rows",
        "16 0,1 4x4 |open,magic=columns",
        "8 0,1 2x4 |open,magic=rows",
        "8 0,1 2x4 |open,magic=columns",
        "8 0,1 4x2 |open,magic=rows",
        "8 0,1 4x2 |open,magic=columns",
        "15 1,2 3x5 |all",
        "15 1,2 5x3 |all",
        "15 1,2 3x5 |all,smallest=3x2",
        "20 1,2 5x4 |all,smallest=5x2",
        "8 1,2 4x6 |smallest=4x3",
        "16 0,1 4x4 |smallest=2x4",
        "8 1,2 5x5 |shape=13::",
    ];
    let mut answers = Vec::new();
    for (subject, kind) in subjects.iter().filter_map(|subject| subject.split_once('|')) {
        for equivalence in ["symmetry", "translation", "none", "congruence", "cells"] {
            let splits =
                ["- ", "symmetry ", "box ", "crossings ", "- symmetry=C2", "box symmetry=D1-axis", "- only=uncrossed"];
            for (by, option) in splits.iter().filter_map(|split| split.split_once(' ')) {
                let options = [kind, option].join(",");
                answers.extend(solved(&format!("{subject}{equivalence} {by} {}", options.trim_matches(','))));
            }
        }
    }
    assert!(answers.len() > 250, "{}", answers.len());
    for (one, total) in &answers {
        answers.iter().for_each(|(other, theirs)| assert_eq!(compare((one, total), (other, theirs)), Ok(())));
    }
}

#[test]
fn a_total_is_refused_if_it_breaks_a_bound_or_an_exact_relation_with_another_problem() {
    for (spoilt, row, other) in [
        ("30 1,2 5x6 symmetry - only=cycles", ["total", "1", ""], "30 1,2 6x5 symmetry - only=cycles"),
        ("8 1,2 4x5 translation - only=cycles", ["total", "1", ""], "8 1,2 5x4 translation - only=cycles"),
        ("8 0,1 2x4 none - open,magic=rows", ["total", "1", "1"], "8 0,1 4x2 none - open,magic=columns"),
        ("30 1,2 6x5 none - only=cycles", ["total", "1", ""], "35 1,2 5x7 none - smallest=5x1,only=cycles"),
        ("15 1,2 3x5 none - all", ["total", "1", "1"], "15 1,2 5x3 none - all"),
        ("30 1,2 5x6 symmetry - only=cycles", ["total", "6", ""], "30 1,2 5x6 none - only=cycles"),
        ("30 1,2 6x5 none - only=cycles", ["total", "5", ""], "30 1,2 5x6 symmetry - only=cycles"),
        ("30 1,2 5x6 none - only=cycles", ["total", "1", ""], "30 1,2 5x6 symmetry symmetry only=cycles"),
        ("30 1,2 5x6 none - only=cycles", ["total", "1", ""], "30 1,2 5x6 translation - only=cycles"),
        ("8 1,2 - translation - -", ["total", "1", "0"], "8 1,2 - symmetry symmetry -"),
        ("8 1,2 - symmetry - only=uncrossed", ["total", "", "303"], "8 1,2 - symmetry - only=cycles"),
        ("8 1,2 - symmetry crossings only=cycles", ["0", "1", ""], "8 1,2 - symmetry - only=uncrossed"),
        ("8 1,2 - congruence - only=cycles", ["total", "1", ""], "8 1,2 - symmetry - -"),
        ("8 1,2 - symmetry - symmetry=C1", ["total", "106", "0"], "8 1,2 - symmetry - -"),
    ] {
        let (run, mut total) = solved(spoilt).unwrap();
        let (other, theirs) = solved(other).unwrap();
        let verdicts = |total: &Tally| {
            let findings = [(run, Finding::Confirmed(total)), (other, Finding::Confirmed(&theirs))];
            [run, other].map(|asked| flaw(asked.problem(), &[], &findings))
        };
        assert_eq!(verdicts(&total), [None, None], "{spoilt}");
        total.absorb(&tally(&[row]));
        assert_eq!(verdicts(&total), [Some(Flaw::Disagreement); 2], "{spoilt}");
    }
}
