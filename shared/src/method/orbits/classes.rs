//! From the paths that each group fixes to the classes that have exactly each group.
//!
//! A class whose group is G has 8/|G| images. If G holds H, then H fixes all of them; but if H is a
//! lone mirror, and G is too, it fixes half. So going down from D4, each group's classes are what the
//! larger ones leave of its fixed paths. C1 fixes all the paths up to translation.

use super::Fixed;
use crate::method::rules::{CombineError, Results, by_term, divide, minus};
use crate::{Amounts, Breakdown, Class, Equivalence, Group, Tally, Task};

fn order(group: Group) -> u128 {
    group.order().into()
}

/// Whether `part` is a subgroup of `whole`.
pub(super) fn holds(whole: Group, part: Group) -> bool {
    match part {
        _ if part == whole || whole == Group::D4 => true,
        Group::C1 => true,
        Group::C2 => order(whole) == 4,
        Group::D1Axis => whole == Group::D2Axis,
        Group::D1Diagonal => whole == Group::D2Diagonal,
        _ => false,
    }
}

/// How many images of a class with the group `own` are fixed by `fixing`.
fn fixed_images(own: Group, fixing: Group) -> u128 {
    match fixing {
        Group::D1Axis | Group::D1Diagonal if own == fixing => 2,
        _ => u128::from(holds(own, fixing)) * 8 / order(own),
    }
}

/// The classes of each group, given the paths that each fixes, the larger groups first.
fn invert(fixed: impl Iterator<Item = (Group, Amounts)>) -> Result<Vec<(Group, Amounts)>, CombineError> {
    let mut classes: Vec<(Group, Amounts)> = Vec::new();
    for (group, paths) in fixed {
        let mut larger = classes.iter().map(|(own, count)| count.times(fixed_images(*own, group)));
        let left = larger.try_fold(paths, |left, images| minus(&left, &images))?;
        let what = format!("the number of paths whose group is {group}");
        classes.push((group, divide(&left, fixed_images(group, group), &what)?));
    }
    Ok(classes)
}

/// What classes of `group` add to the count, if each was weighed like a class without symmetry.
fn members(task: &Task, group: Group, classes: &Amounts) -> Result<Amounts, CombineError> {
    let counts_images = matches!(task.equivalence, Equivalence::Translation | Equivalence::None);
    divide(classes, if counts_images { order(group) } else { 1 }, &format!("the weight of the group {group}"))
}

/// The answer to a problem that asks for one group other than C1.
pub(super) fn of_one_group(task: &Task, results: &Results) -> Result<Tally, CombineError> {
    let (terms, mut rows, mut answer) = (by_term(results), Tally::default(), Tally::default());
    terms.values().for_each(|tally| rows.absorb(tally));
    for (row, _) in rows.entries() {
        let in_row = |term: Fixed| terms.get(&term.into())?.entries().find(|entry| entry.0 == row);
        let fixed = super::terms(task).map(|term| (term.group, in_row(term).map(|entry| entry.1.clone())));
        if let Some((group, classes)) = invert(fixed.map(|(group, paths)| (group, paths.unwrap_or_default())))?.pop() {
            let class = if task.by == Some(Breakdown::Symmetry) { Class::Symmetry(group) } else { row };
            answer.include(class, &members(task, group, &classes)?);
        }
    }
    Ok(answer)
}

/// The answer to `task` on the unbounded board, from the results of its symmetric jobs and the
/// number of paths up to translation. Congruence needs that of the wazir too, as `lattice`.
pub(in crate::method) fn from_translations(
    task: &Task,
    results: &Results,
    translations: &Amounts,
    lattice: Option<&Amounts>,
) -> Result<Tally, CombineError> {
    let terms = by_term(results);
    let weight = if task.equivalence == Equivalence::Translation { 8 } else { 1 };
    let classes = |lattice: bool, all: &Amounts| {
        let sum = |term: Fixed| terms.get(&term.into()).map(Tally::sum).unwrap_or_default();
        let symmetric = Fixed::all().filter(|term| term.lattice == lattice).map(|term| (term.group, sum(term)));
        invert(symmetric.chain([(Group::C1, all.times(weight))]))
    };
    let mut answer = Tally::default();
    for (group, classes) in classes(false, translations)? {
        if task.symmetry.is_none_or(|wanted| wanted == group) {
            let class = if task.by == Some(Breakdown::Symmetry) { Class::Symmetry(group) } else { Class::Total };
            answer.include(class, &members(task, group, &classes)?);
        }
    }
    let Some(lattice) = lattice.filter(|_| task.is_corrected()) else { return Ok(answer) };
    // Each chiral polygon of the square lattice is two classes that are congruent.
    let mut chiral = classes(true, lattice)?.into_iter().filter(|(group, _)| group.is_chiral());
    chiral.try_fold(answer.sum(), |left, (_, twins)| minus(&left, &twins)).map(Tally::of_amounts)
}
