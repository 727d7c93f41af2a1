//! The cut through the middle of a short board, where two sweeps meet and jobs are divided.

use super::fold::{Fold, Folding};
use super::graph::{Graph, Link};
use crate::{Cell, Leaper, Slice};
use std::collections::BTreeMap;

/// The most rows that are cut. A longer half would reach as many states as an uncut sweep.
const MOST_ROWS: i32 = 8;
const FEWEST_COLUMNS: i32 = 4;

/// The links of a board in two halves, which share only the two middle rows and the hub.
///
/// A cycle *crosses* at a shared node if it has one link there in each half. A set of such nodes is
/// a mask, with a bit for each of [`Cut::nodes`].
#[derive(Debug, Clone)]
pub struct Cut {
    /// The upper of the two middle rows.
    pub row: i32,
    /// The shared nodes: column by column, then the hub.
    pub nodes: Vec<usize>,
    /// For each link, whether it is in the upper half.
    pub is_upper: Vec<bool>,
    /// Where the bits go, under each symmetry of the board that keeps or swaps the halves.
    symmetries: Vec<Vec<usize>>,
    /// Where all the nodes go, under each of those.
    node_images: Vec<Vec<usize>>,
}

impl Cut {
    /// The upper of the two middle rows, if `folding` is cut. The halves of an uncrossed path would
    /// have to agree on more than their ends, so its board is not.
    pub fn row_of(folding: &Folding) -> Option<i32> {
        let (rows, columns) = folding.frame();
        let is_plain = folding.leaper == Leaper::KNIGHT && folding.fold == Fold::Identity && !folding.uncrossed;
        (is_plain && folding.smallest.is_none() && columns >= FEWEST_COLUMNS && rows <= MOST_ROWS)
            .then_some((rows - 2) / 2)
    }

    /// The cut of a graph of `folding`, if it has one.
    pub fn of(folding: &Folding, graph: &Graph) -> Option<Self> {
        let ((rows, columns), row) = (folding.frame(), Self::row_of(folding)?);
        let is_upper = |link: &Link| {
            let off_centre = |cell: Cell| (2 * cell.column + 1 - columns).abs();
            match link.nodes.map(|node| graph.nodes[node].cell) {
                [Some(a), _] if a.row < row => true,
                [Some(a), b] if b.unwrap_or(a).row > row + 1 => false,
                // With an odd number of rows the upper half is the smaller, and takes all the middle.
                _ if rows % 2 == 1 => true,
                [Some(a), Some(b)] => (off_centre(a), b.column) > (off_centre(b), a.column),
                [a, _] => a.is_some_and(|a| a.row == row),
            }
        };
        let halves: BTreeMap<[usize; 2], [bool; 2]> =
            graph.links.iter().map(|link| (link.nodes, [is_upper(link), link.given])).collect();
        let node_of = |cell: Cell| graph.nodes.iter().position(|node| node.cell == Some(cell));
        let middle = (0..columns).flat_map(|column| [Cell::new(row, column), Cell::new(row + 1, column)]);
        let nodes: Vec<usize> = middle.filter_map(node_of).chain(graph.hub).collect();
        let symmetry = |(flips_rows, flips_columns): (bool, bool)| {
            let flip = |at: i32, side: i32, flips: bool| if flips { side - 1 - at } else { at };
            let image = |node: usize| {
                let image =
                    |at: Cell| Cell::new(flip(at.row, rows, flips_rows), flip(at.column, columns, flips_columns));
                graph.nodes[node].cell.map_or(Some(node), |cell| node_of(image(cell)))
            };
            let images: Vec<usize> = (0..graph.nodes.len()).map(image).collect::<Option<_>>()?;
            let keeps_nodes =
                graph.nodes.iter().zip(&images).all(|(node, &image)| node.required == graph.nodes[image].required);
            let keeps_halves = halves.iter().all(|(link, &[half, given])| {
                let [a, b] = link.map(|node| images[node]);
                halves.get(&[a.min(b), a.max(b)]) == Some(&[half != flips_rows, given])
            });
            let place = |&node: &usize| nodes.iter().position(|&other| other == images[node]);
            let bits: Vec<usize> = nodes.iter().map(place).collect::<Option<_>>()?;
            (keeps_nodes && keeps_halves).then_some((bits, images))
        };
        let flips = [(false, false), (false, true), (true, false), (true, true)];
        let (symmetries, node_images) = flips.into_iter().filter_map(symmetry).unzip();
        let is_upper = graph.links.iter().map(is_upper).collect();
        Some(Self { row, symmetries, node_images, nodes, is_upper })
    }

    fn images(&self, junctions: u32) -> impl Iterator<Item = u32> {
        let image = move |bits: &Vec<usize>| (0..).zip(bits).map(|(from, to)| (junctions >> from & 1) << to).sum();
        self.symmetries.iter().map(image)
    }

    /// The number that slices give a cycle: the least image of its junctions, where masks compare
    /// from their lowest bit. So a slice of 2^p fixes the first p nodes.
    pub fn number(&self, junctions: u32) -> u32 {
        self.images(junctions).min_by_key(|image| image.reverse_bits()).unwrap_or(junctions)
    }

    /// How many sets of junctions have this number. They all have equally many cycles.
    pub fn sets_with_number(&self, number: u32) -> u32 {
        let fixing = self.images(number).filter(|&image| image == number).count();
        if self.number(number) == number { (self.symmetries.len() / fixing) as u32 } else { 0 }
    }

    /// For each of those sets, a symmetry that takes the cycles of this number to that set's.
    pub fn distinct_images(&self, number: u32) -> Vec<usize> {
        let images: Vec<u32> = self.images(number).collect();
        (0..images.len()).filter(|&symmetry| !images[..symmetry].contains(&images[symmetry])).collect()
    }

    /// Where such a symmetry takes a node.
    pub fn image_of(&self, symmetry: usize, node: usize) -> usize {
        self.node_images[symmetry][node]
    }

    /// The work of a slice of 2^p, in any unit. It is 0 only if no cycle has one of its numbers.
    pub(super) fn size_of(&self, slice: Slice) -> f64 {
        let numbers = (slice.index()..1 << self.nodes.len()).step_by(slice.count() as usize);
        // A cycle crosses an even number of times.
        let possible = numbers.filter(|&number| number.count_ones() % 2 == 0 && self.number(number) == number);
        // The states of a set of junctions: its pairings, and two degrees for each other node.
        let states =
            |number: u32| (1..number.count_ones()).step_by(2).map(|mates| f64::from(mates) / 4.0).product::<f64>();
        // Much of a slice's work comes before its columns, and is the same in all, so the roots even them out.
        possible.map(|number| states(number).sqrt()).sum::<f64>().sqrt().sqrt()
    }
}
