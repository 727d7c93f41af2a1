//! Folds a board by a group that has two kinds of reflection: two mirrors and the half turn, or all eight.
//!
//! Such a group cuts a cycle that it fixes into equal parts. One part runs from a place where one kind of
//! symmetry reverses the cycle to a place where the other kind does. The hub joins those two places, and
//! the twist makes them differ in kind.

use super::fold::{Fold, Folding};
use super::graph::{Graph, Link, Node, Segment, cross};
use crate::{Board, Cell, Symmetry};
use std::collections::BTreeSet;

/// The two kinds of symmetry that reverse a cycle, by their indices.
type Reversing = [&'static [usize]; 2];

impl Folding {
    pub(super) fn graphs_between_mirrors(&self) -> Vec<Graph> {
        // Of the three symmetries of a group of four, any one may be that which shifts the cycle along itself.
        let (group, choices): (&[usize], &[Reversing]) = match self.fold {
            Fold::BothMirrors => (&[0, 1, 2, 3], &[[&[1], &[2]], [&[1], &[3]], [&[2], &[3]]]),
            Fold::BothDiagonals => (&[0, 3, 4, 7], &[[&[4], &[7]], [&[3], &[4]], [&[3], &[7]]]),
            _ => (&[0, 1, 2, 3, 4, 5, 6, 7], &[[&[1, 2], &[4, 7]]]),
        };
        choices.iter().filter_map(|&reversing| self.graph_between(group, reversing)).collect()
    }

    fn graph_between(&self, group: &[usize], reversing: Reversing) -> Option<Graph> {
        let (rows, columns) = self.frame();
        let board = Board::new(rows as u32, columns as u32).ok()?;
        let corner = |g: Symmetry| Cell::corner(&[Cell::ORIGIN, g.apply(Cell::new(rows - 1, columns - 1))]);
        let image = |g: usize, cell: Cell| Symmetry::ALL[g].apply(cell) - corner(Symmetry::ALL[g]);
        let first = |cell: Cell| group.iter().map(|&g| image(g, cell)).min().unwrap_or(cell);
        let keeping = |cell: Cell| group[1..].iter().copied().filter(|&g| image(g, cell) == cell).collect::<Vec<_>>();
        // Whether a symmetry is of the second kind, if it is of either.
        let kind = |g: usize| reversing.iter().position(|kind| kind.contains(&g)).map(|kind| kind == 1);

        let mut cells = Vec::new();
        let mut nodes = Vec::new();
        let mut turning_points = Vec::new();
        let all = (0..rows).flat_map(|row| (0..columns).map(move |column| Cell::new(row, column)));
        for cell in all.filter(|&cell| first(cell) == cell) {
            let on_fold = match keeping(cell)[..] {
                [] => false,
                [g] if kind(g).is_some() => {
                    turning_points.push((nodes.len(), kind(g)?, Vec::new()));
                    true
                }
                _ => continue,
            };
            nodes.push(Node {
                cell: Some(cell),
                cells: (group.len() >> usize::from(on_fold)) as u32,
                required: false,
                on_fold,
            });
            cells.push(cell);
        }

        let mut graph = Graph::new(nodes, self.extent, self.uncrossed);
        graph.twisted = true;
        for (from, &cell) in cells.iter().enumerate() {
            for target in
                self.leaper.moves().into_iter().map(|step| cell + step).filter(|&target| board.contains(target))
            {
                let Ok(to) = cells.binary_search(&first(target)) else { continue };
                let ends = |&g: &usize| (image(g, cell).min(image(g, target)), image(g, cell).max(image(g, target)));
                let moves: Vec<Segment> = group.iter().map(ends).collect::<BTreeSet<_>>().into_iter().collect();
                if moves[0] != (cell, target) || (self.uncrossed && moves.iter().any(|&other| cross(moves[0], other))) {
                    continue;
                }
                let swapping = group.iter().find(|&&g| image(g, cell) == target && image(g, target) == cell);
                match swapping.map(|&g| kind(g)) {
                    None if moves.len() == group.len() && from != to => {
                        graph.links.push(Link::new([from, to], false, moves))
                    }
                    Some(Some(kind)) if 2 * moves.len() == group.len() => turning_points.push((from, kind, moves)),
                    _ => {}
                }
            }
        }
        graph.add_hub(turning_points);
        (graph.cells() >= self.extent.shortest).then_some(graph)
    }
}
