//! The first arms without their last three moves, and the walks of three moves that run into them.

use super::arms::Arms;
use super::edges::Edges;
use crate::stop::unwind_if_stopped;
use knightloop_shared::Cell;
use std::collections::{BTreeMap, BTreeSet};

/// A walk's first move times 8, plus its second, by their ranks.
pub(super) type Twig = u8;

/// The stems that end in one cell, each known by its position.
#[derive(Default)]
pub(super) struct Bundle {
    /// The places of each stem's cells in turn.
    pub cells: Vec<u32>,
    /// For each move, the stems that it runs into.
    pub first_hits: [Vec<u32>; 8],
    /// The walks that first meet a stem with their second move.
    pub second_hits: Vec<(u32, Twig)>,
    /// And with their third, which need not be named: a stem's own cells are free wherever it fits.
    pub third_hits: Vec<(u32, Twig)>,
}

/// The place of a cell, and of each that is a move from it.
pub(super) struct Star {
    pub centre: usize,
    pub around: Vec<usize>,
}

pub(super) struct Stems {
    /// The cells of each stem.
    pub length: usize,
    pub by_end: Vec<(Star, Bundle)>,
    /// The cells that are one move from an end, and those that are two.
    pub middles: Vec<Star>,
    pub tips: Vec<Star>,
    /// For each middle's place, its position in `middles`.
    pub middle_at: Vec<usize>,
}

impl Stems {
    pub fn new(arms: &Arms, edges: &Edges, core: &[Cell]) -> Self {
        let (mut by_end, length) = (BTreeMap::<Cell, Bundle>::new(), arms.length - 3);
        // The core's cells are free in no lane, so walks that meet them are never counted.
        let onward = |from: Cell, before: Option<Cell>| {
            let steps = (0u8..).zip(&arms.moves).map(move |(rank, &step)| (rank, from + step));
            steps.filter(move |&(_, to)| Some(to) != before && !core.contains(&to))
        };
        arms.grow(&mut core.to_vec(), length, &mut |path| {
            unwind_if_stopped();
            let (cells, end) = (&path[core.len()..], path[path.len() - 1]);
            let bundle = by_end.entry(end).or_default();
            let stem = (bundle.cells.len() / length) as u32;
            bundle.cells.extend(cells.iter().map(|&cell| edges.place(cell) as u32));
            for (first, middle) in onward(end, None) {
                if cells.contains(&middle) {
                    bundle.first_hits[usize::from(first)].push(stem);
                    continue;
                }
                for (second, tip) in onward(middle, Some(end)) {
                    if cells.contains(&tip) {
                        bundle.second_hits.push((stem, 8 * first + second));
                    } else {
                        let hits = onward(tip, Some(middle)).filter(|(_, last)| cells.contains(last));
                        bundle.third_hits.extend(hits.map(|_| (stem, 8 * first + second)));
                    }
                }
            }
        });
        let around = |&cell: &Cell| arms.moves.iter().map(move |&step| cell + step);
        let star =
            |cell: &Cell| Star { centre: edges.place(*cell), around: around(cell).map(|to| edges.place(to)).collect() };
        let middles: BTreeSet<Cell> = by_end.keys().flat_map(around).collect();
        let tips: BTreeSet<Cell> = middles.iter().flat_map(around).collect();
        let mut middle_at = vec![0; edges.places()];
        middles.iter().enumerate().for_each(|(position, &cell)| middle_at[edges.place(cell)] = position);
        Self {
            length,
            by_end: by_end.into_iter().map(|(end, bundle)| (star(&end), bundle)).collect(),
            middles: middles.iter().map(star).collect(),
            tips: tips.iter().map(star).collect(),
            middle_at,
        }
    }
}
