//! The first arms, arranged so that the join never looks at them one by one.
//!
//! An arm is a *stem*, a *twig* of two moves, and a last move. A stem and a twig end in a *fork*: a cell, and
//! the set of last moves that they leave open there. Many share one fork, and with it all their last moves.

use super::arms::Arms;
use super::edges::Edges;
use crate::stop::unwind_if_stopped;
use knightloop_shared::Cell;

/// A stem of one move, a twig and a last move.
pub(super) const SHORTEST_ARM: usize = 4;
/// A twig into a given cell is named by its two ranks.
pub(super) const TWIGS: usize = 64;

/// The place of an edge among those that first arms have.
pub(super) type Row = u32;

/// The forks at one cell.
pub(super) struct Tip {
    /// Each twig that leads here, with its two rows.
    pub twigs: Vec<(usize, [Row; 2])>,
    pub forks: Vec<Fork>,
}

pub(super) struct Fork {
    /// At most 7, as the way back is never open.
    pub last_moves: Vec<Row>,
    /// For each way to get here: the stem's place, times [`TWIGS`], plus the twig.
    pub branches: Vec<u32>,
}

pub(super) struct Firsts {
    /// For each edge, its row.
    pub rows: Vec<Option<Row>>,
    pub row_count: usize,
    /// The rows of each stem in turn.
    pub stems: Vec<Row>,
    pub stem_moves: usize,
    /// In reading order, so that neighbours use much the same stems.
    pub tips: Vec<Tip>,
}

impl Firsts {
    pub fn new(arms: &Arms, edges: &Edges, core: &[Cell]) -> Self {
        let stem_moves = arms.length - 3;
        let (mut stems, mut branches) = (Vec::new(), Vec::new());
        arms.grow(&mut core.to_vec(), stem_moves, &mut |path| {
            unwind_if_stopped();
            let stem = stems.len() / stem_moves;
            stems.extend(edges.along(&path[core.len() - 1..]));
            arms.grow(path, 2, &mut |path| {
                let tip = path[path.len() - 1];
                let twig = edges.along(&path[path.len() - 3..]).fold(0, |twig, edge| twig * 8 + edge % 8);
                let open = (0..).zip(&arms.moves).filter(|(_, step)| arms.allows(path, tip + **step));
                branches.push((tip, open.fold(0u8, |set, (rank, _)| set | 1 << rank), (stem * TWIGS + twig) as u32));
            });
        });
        branches.sort_unstable();
        let mut firsts =
            Self { rows: vec![None; edges.count()], row_count: 0, stems: Vec::new(), stem_moves, tips: Vec::new() };
        firsts.stems = stems.into_iter().map(|edge| firsts.row(edge)).collect();
        firsts.tips = branches.chunk_by(|a, b| a.0 == b.0).map(|at_tip| firsts.tip(arms, edges, at_tip)).collect();
        firsts
    }

    fn row(&mut self, edge: usize) -> Row {
        *self.rows[edge].get_or_insert_with(|| {
            self.row_count += 1;
            self.row_count as Row - 1
        })
    }

    fn tip(&mut self, arms: &Arms, edges: &Edges, branches: &[(Cell, u8, u32)]) -> Tip {
        let tip = branches[0].0;
        let used = branches.iter().fold(0u64, |used, branch| used | 1 << (branch.2 as usize % TWIGS));
        let twigs = crate::vector::bits(used).map(|twig| {
            let middle = tip - arms.moves[twig % 8];
            let both = [edges.number(middle - arms.moves[twig / 8], twig / 8), edges.number(middle, twig % 8)];
            (twig, both.map(|edge| self.row(edge)))
        });
        let twigs = twigs.collect();
        let forks = branches.chunk_by(|a, b| a.1 == b.1).map(|at_fork| Fork {
            last_moves: crate::vector::bits(at_fork[0].1.into())
                .map(|rank| self.row(edges.number(tip, rank)))
                .collect(),
            branches: at_fork.iter().map(|branch| branch.2).collect(),
        });
        Tip { twigs, forks: forks.collect() }
    }
}
