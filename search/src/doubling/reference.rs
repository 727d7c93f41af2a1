//! Length doubling as it is derived, with plain lists.

use super::order::{Halves, Walks, orbits};
use knightloop_shared::{Cell, Leaper, Slice};
use std::collections::{BTreeMap, HashMap};

/// Sets of cells, each with the number of halves that have it. A set is its cells' places in the order, rising.
type Family = BTreeMap<Vec<usize>, u128>;

/// All pairs of halves.
pub fn pairs(leaper: Leaper, halves: Halves) -> u128 {
    let (_, [first, second]) = families(leaper, halves);
    weight(&first) * weight(&second)
}

/// The pairs of halves whose first shared cell lies in an orbit of `slice`.
pub fn meeting(leaper: Leaper, halves: Halves, slice: Slice) -> u128 {
    let (orbit_of_place, [first, second]) = families(leaper, halves);
    meeting_first_in(&first, &second, &|place| slice.holds(orbit_of_place[place]))
}

fn weight(family: &Family) -> u128 {
    family.values().sum()
}

fn disjoint(first: &Family, second: &Family) -> u128 {
    weight(first) * weight(second) - meeting_first_in(first, second, &|_| true)
}

/// Two sets first meet in a cell when both hold it, and they are disjoint before it.
fn meeting_first_in(first: &Family, second: &Family, is_wanted: &dyn Fn(usize) -> bool) -> u128 {
    crate::stop::unwind_if_stopped();
    let (first, second) = (by_cell(first, is_wanted), by_cell(second, is_wanted));
    first.iter().filter_map(|(place, first)| Some(disjoint(first, second.get(place)?))).sum()
}

/// For each cell, the sets that hold it, cut down to the cells before it.
fn by_cell(family: &Family, is_wanted: &dyn Fn(usize) -> bool) -> BTreeMap<usize, Family> {
    let mut families = BTreeMap::<usize, Family>::new();
    for (set, weight) in family {
        crate::stop::unwind_if_stopped();
        for (before, &place) in set.iter().enumerate().filter(|&(_, &place)| is_wanted(place)) {
            *families.entry(place).or_default().entry(set[..before].to_vec()).or_default() += weight;
        }
    }
    families
}

/// The number of each place's orbit, and the families of the first and the second halves.
fn families(leaper: Leaper, halves: Halves) -> (Vec<u64>, [Family; 2]) {
    let walks = Walks::count(leaper, halves);
    let (mut places, mut orbit_of_place) = (HashMap::new(), Vec::new());
    for (orbit, number) in orbits(halves, &walks).into_iter().zip(0..) {
        for cell in orbit {
            places.insert(cell, orbit_of_place.len());
            orbit_of_place.push(number);
        }
    }
    let family = |(moves, end): (usize, Option<Cell>)| {
        let mut family = Family::new();
        let may_go = |cell: Cell, moves_left: usize| match end {
            Some(end) if moves_left == 0 => cell == end,
            Some(end) => halves.may_visit(cell) && walks.to(end - cell, moves_left) > 0,
            None => halves.may_visit(cell),
        };
        grow(&leaper.moves(), &may_go, moves, &mut vec![Cell::ORIGIN], &mut |half| {
            // The origin and the ends have no place.
            let mut set = Vec::from_iter(half.iter().filter_map(|cell| places.get(cell).copied()));
            set.sort();
            *family.entry(set).or_default() += 1;
        });
        family
    };
    let families = [0, 1].map(|half| family((halves.moves()[half], halves.ends()[half])));
    (orbit_of_place, families)
}

/// Finds each way to add `moves` moves to `half` by the cells that `may_go` allows with so many moves left.
fn grow(
    steps: &[Cell],
    may_go: &dyn Fn(Cell, usize) -> bool,
    moves: usize,
    half: &mut Vec<Cell>,
    found: &mut dyn FnMut(&[Cell]),
) {
    crate::stop::unwind_if_stopped();
    let at = half[half.len() - 1];
    if moves == 0 {
        return found(half);
    }
    for &step in steps {
        if !half.contains(&(at + step)) && may_go(at + step, moves - 1) {
            half.push(at + step);
            grow(steps, may_go, moves - 1, half, found);
            half.pop();
        }
    }
}
