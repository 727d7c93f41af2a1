use super::*;
use knightloop_shared::{Breakdown, Group};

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
    let shared = |one, other| common_ground(&one, &other).collect::<BTreeSet<_>>();
    let columns = |problem: Problem| Column::ALL.map(|column| problem.column(column)).into();
    assert_eq!(shared(range(4, 10), range(6, 12)), columns(range(6, 10)));
    assert_eq!(
        shared(range(4, 10), problem(8, |problem| problem.by = Some(Breakdown::Box))),
        columns(problem(8, |_| ()))
    );
    assert_eq!(shared(range(4, 10), problem(12, |_| ())), [].into());
    assert!(each_length(&range(4, 8)).eq([4, 6, 8].map(|k| problem(k, |_| ()))));
}
