//! Counts of any size, columns that are absent, and what one answer says about another.
// The accessors of release 0.1.0 are tested here too.
#![allow(deprecated)]

use knightloop_shared::{Column, Counts, Length, Overflow, Problem, Tally};

const TWO_TO_THE_128: &str = "340282366920938463463374607431768211456";

fn problem(k: u32, change: impl Fn(&mut Problem)) -> Problem {
    let mut problem = Problem::new(Length::new(k).unwrap());
    change(&mut problem);
    problem
}

#[test]
fn a_count_past_128_bits_stays_exact_and_the_small_accessors_refuse_it() {
    let mut tally = Tally::of_total(Counts::new(u128::MAX, 1));
    assert_eq!(tally.clone().merge(&Tally::of_total(Counts::new(1, 0))), Err(Overflow));
    tally.absorb(&Tally::of_total(Counts::new(1, 0)));
    assert_eq!(tally.rows().collect::<Vec<_>>(), [["total", TWO_TO_THE_128, "1"]]);
    assert_eq!(Tally::read([["total", TWO_TO_THE_128, "1"]]).as_ref(), Ok(&tally));
    assert_eq!(tally.total(), Err(Overflow));
    assert!(Tally::parse([["total", TWO_TO_THE_128, "1"]]).is_err());
}

#[test]
#[should_panic(expected = "use `Tally::entries`")]
fn the_classes_of_one_column_are_never_given_as_none() {
    Tally::read([["total", "480", ""]]).unwrap().classes().count();
}

#[test]
fn a_column_that_was_not_counted_is_never_zero() {
    let (both, only) = (problem(8, |_| {}), problem(8, |_| {}).column(Column::Uncrossed));
    for (counts, text) in [(Counts::new(480, 178), "178 uncrossed"), (Counts::new(7, 0), "0 uncrossed")] {
        let narrowed = both.narrow(&Tally::of_total(counts), &only).unwrap();
        assert_eq!((narrowed.total(), narrowed.sum().cycles, narrowed.to_string()), (Err(Overflow), None, text.into()));
        assert_eq!(only.narrow(&narrowed, &both), None);
    }
}

#[test]
fn text_that_is_no_count_is_refused() {
    for text in ["1_000", "1e3", " 1", "+", &"9".repeat(60_001)] {
        assert!(Tally::read([["total", text, ""]]).is_err(), "{text:.9}");
    }
    assert!(Tally::read([["total", "", ""]]).is_err());
}

#[test]
fn a_breakdown_implies_its_total_and_each_group_and_no_more() {
    let split = problem(6, |problem| problem.by = "symmetry".parse().ok());
    let answer = Tally::read([["C1", "11", "4"], ["C2", "7", "6"]]).unwrap();
    let total = |other: Problem| split.narrow(&answer, &other).map(|tally| tally.total().unwrap());
    assert_eq!(total(problem(6, |_| {})), Some(Counts::new(18, 10)));
    assert_eq!(total(problem(6, |problem| problem.symmetry = "C2".parse().ok())), Some(Counts::new(7, 6)));
    assert_eq!(total(problem(6, |problem| problem.symmetry = "D4".parse().ok())), Some(Counts::new(0, 0)));
    let others: [fn(&mut Problem); 5] = [
        |problem| problem.by = "box".parse().ok(),
        |problem| problem.open = true,
        |problem| problem.board = "9x9".parse().ok(),
        |problem| problem.equivalence = "translation".parse().unwrap(),
        |problem| problem.length = Length::new(8).unwrap(),
    ];
    assert_eq!(others.map(|change| total(problem(6, change))), [None; 5]);
    assert!(!problem(6, |problem| problem.symmetry = "C2".parse().ok()).implies(&problem(6, |_| {})));
}

#[test]
fn a_range_implies_each_of_its_lengths() {
    let range = problem(10, |problem| problem.shortest = Length::new(6).ok());
    let answer = Tally::read([["k=6", "25", "13"], ["k=10", "12000", "3034"]]).unwrap();
    let totals = [4, 6, 8, 10, 12].map(|k| Some(range.narrow(&answer, &problem(k, |_| {}))?.total().unwrap().cycles));
    assert_eq!(totals, [None, Some(25), Some(0), Some(12000), None]);
}
