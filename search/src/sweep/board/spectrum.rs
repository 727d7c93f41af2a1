//! Orders that cross a graph in a straight line, whatever its nodes are called.
//!
//! The two slowest ways in which heat spreads over a graph (its Laplacian's first eigenvectors) draw it in the
//! plane, much as a board is drawn. A beam search looks only a few nodes ahead, and misses such orders.

/// So many directions are tried in each quarter of a turn. A row's cells come in order only if the tilt is slight.
const DIRECTIONS_PER_QUARTER: i32 = 32;
pub const DIRECTIONS: usize = 2 * DIRECTIONS_PER_QUARTER as usize;

/// The nodes in the order of each direction of half a turn, in a drawing that has had so many `rounds` to settle.
/// `start` gives the numbers that it begins with, which only need to be irregular.
pub fn orders(of: &[Vec<usize>], rounds: usize, start: fn(usize) -> u64) -> impl Iterator<Item = Vec<usize>> {
    let [xs, ys] = drawing(of, rounds, start);
    let side = DIRECTIONS_PER_QUARTER / 2;
    (-side..side).flat_map(move |tilt| [(side, tilt), (-tilt, side)]).map(move |(x, y)| {
        let along = |node: usize| f64::from(x) * xs[node] + f64::from(y) * ys[node];
        let mut order: Vec<usize> = (0..xs.len()).collect();
        order.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
        order
    })
}

fn drawing(of: &[Vec<usize>], rounds: usize, start: fn(usize) -> u64) -> [Vec<f64>; 2] {
    // A node without links would keep its own heat for ever, so it is left at 0.
    let linked = |node: usize| f64::from(!of[node].is_empty());
    let even: Vec<f64> = (0..of.len()).map(linked).collect();
    let rate = 0.5 / of.iter().map(Vec::len).max().unwrap_or(0).max(1) as f64;
    let spread = |heat: &[f64]| -> Vec<f64> {
        let gain = |node: usize| of[node].iter().map(|&other| heat[other] - heat[node]).sum::<f64>();
        (0..of.len()).map(|node| heat[node] + rate * gain(node)).collect()
    };
    let irregular = |axis| (0..of.len()).map(|node| linked(node) * (start(2 * node + axis) >> 40) as f64).collect();
    let [mut xs, mut ys]: [Vec<f64>; 2] = [0, 1].map(irregular);
    for _ in 0..rounds {
        xs = unit_across(spread(&xs), &[&even]);
        ys = unit_across(spread(&ys), &[&even, &xs]);
    }
    [xs, ys]
}

/// What is left of `vector` at right angles to `others`, at length 1.
fn unit_across(mut vector: Vec<f64>, others: &[&[f64]]) -> Vec<f64> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for other in others {
        let share = dot(&vector, other) / dot(other, other).max(f64::MIN_POSITIVE);
        vector.iter_mut().zip(*other).for_each(|(own, other)| *own -= share * other);
    }
    let length = dot(&vector, &vector).sqrt().max(f64::MIN_POSITIVE);
    vector.into_iter().map(|value| value / length).collect()
}
