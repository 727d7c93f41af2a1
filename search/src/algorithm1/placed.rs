//! Algorithm 1 on a board of at most 64 cells, held as a bit mask.
//!
//! It meets each cycle that fits the board once up to translation: touching the top row and the
//! left column, from its first cell, towards the earlier neighbour.

use crate::minimal::{crosses, prefix_number};
use crate::sink::{Found, Sink, Tallier};
use crate::stop::unwind_if_stopped;
use crate::vector::bits;
use knightloop_shared::price::Probed;
use knightloop_shared::{Board, Cell, Column, Job, Slice, Stabiliser, Symmetry, Task, minimality};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// About how long a random branch is.
const STEPS_PER_BRANCH: u32 = 8;
/// About how many nodes have fewer moves than tell the slices apart.
const SHALLOW_NODES: f64 = 3000.0;

struct Walk<'a> {
    board: Board,
    length: usize,
    slice: Slice,
    only: Option<Column>,
    moves: Vec<Cell>,
    cells: Vec<Cell>,
    neighbours: Vec<u64>,
    /// For each move, the cells that can make it and how far it rotates the mask.
    shifts: Vec<(u64, u32)>,
    left_column: u64,
    start: usize,
    path: Vec<Cell>,
    sink: &'a mut dyn Sink,
    choose: Chooser<'a>,
}

/// Narrows the cells that a step may enter to those that are tried.
type Chooser<'a> = &'a mut dyn FnMut(u64) -> u64;

pub(crate) fn search(task: &Task, job: &Job, sink: &mut dyn Sink) {
    explore(task, job, sink, &mut |all| all, &mut || false);
}

pub(super) fn probe(task: &Task, job: &Job, steps: u32) -> Probed {
    let nodes = nodes(task, job, steps.div_ceil(STEPS_PER_BRANCH));
    Probed::Tree { nodes, repeated: nodes.min(SHALLOW_NODES) }
}

/// Knuth's estimate of the job's size: follow random branches, and scale each by the choices that
/// it passed over. **Frozen**, as shards choose their method by it.
pub(super) fn nodes(task: &Task, job: &Job, probes: u32) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (branches, mut made, mut nodes) = (std::cell::Cell::new(1.0), 0, 0.0);
    let mut one_of = |cells: u64| {
        branches.set(branches.get() * f64::from(cells.count_ones()));
        nodes += branches.get();
        if cells == 0 {
            0
        } else {
            bits(cells).nth(rng.random_range(0..cells.count_ones()) as usize).map_or(0, |cell| 1 << cell)
        }
    };
    let mut again = || {
        branches.set(1.0);
        made += 1;
        made < probes
    };
    explore(task, job, &mut Tallier::new(*task, false), &mut one_of, &mut again);
    nodes / f64::from(probes)
}

fn explore(task: &Task, job: &Job, sink: &mut dyn Sink, choose: Chooser, again: &mut dyn FnMut() -> bool) {
    let Some(board) = task.small_board() else { return };
    let (moves, width) = (task.leaper.moves(), board.columns());
    let cells: Vec<Cell> = (1..=board.area()).map(|number| Cell::from_number(number, width)).collect();
    let mask =
        |has: &dyn Fn(Cell) -> bool| (0..).zip(&cells).fold(0u64, |mask, (i, &cell)| mask | u64::from(has(cell)) << i);
    let shift = |step: Cell| {
        (mask(&|cell| board.contains(cell + step)), (step.row * width as i32 + step.column).rem_euclid(64) as u32)
    };
    let start = job.start as usize - 1;
    let later = mask(&|cell| cell > cells[start]);
    let mut walk = Walk {
        board,
        length: task.length().get(),
        slice: job.slice,
        only: task.only,
        neighbours: cells.iter().map(|&from| mask(&|to| task.leaper.is_move(to - from))).collect(),
        shifts: moves.iter().map(|&step| shift(step)).collect(),
        left_column: mask(&|cell| cell.column == 0),
        path: vec![cells[start]],
        start,
        moves,
        cells,
        sink,
        choose,
    };
    let exits = walk.neighbours[start] & later;
    loop {
        for second in bits((walk.choose)(exits)) {
            walk.extend(second, later & !(1 << second), exits & (!1 << second), start == 0);
        }
        if !again() {
            return;
        }
    }
}

impl Walk<'_> {
    /// Steps to `head`. `exits` are the cells from which the cycle may close.
    fn extend(&mut self, head: usize, free: u64, exits: u64, touched_left: bool) {
        if self.only == Some(Column::Uncrossed) && crosses(&self.path, self.cells[head]) {
            return;
        }
        let touched_left = touched_left || self.left_column >> head & 1 == 1;
        self.path.push(self.cells[head]);
        let needed = self.length - self.path.len();
        let in_slice = self.path.len() != Slice::depth(self.length - 1) + 1
            || self.slice.holds(prefix_number(&self.path, &self.moves));
        if in_slice && needed == 0 {
            if touched_left && exits >> head & 1 == 1 {
                self.close();
            }
        } else if in_slice
            && let Some((free, allowed)) = self.usable(free, head, needed)
            && free & exits != 0
            && (touched_left || free & self.left_column != 0)
            && (needed < 8 || !self.sink.is_done())
        {
            unwind_if_stopped();
            for next in bits((self.choose)(self.neighbours[head] & allowed)) {
                self.extend(next, free & !(1 << next), exits, touched_left);
            }
        }
        self.path.pop();
    }

    /// The free cells that the path can both enter and leave, unless there are too few of them,
    /// and those of them that it may enter next.
    fn usable(&self, mut free: u64, head: usize, needed: usize) -> Option<(u64, u64)> {
        while free.count_ones() as usize >= needed {
            let (open, mut once, mut twice, mut thrice) = (free | 1 << head | 1 << self.start, 0, 0, 0);
            for &(movers, by) in &self.shifts {
                let reached = (open & movers).rotate_left(by);
                thrice |= twice & reached;
                twice |= once & reached;
                once |= reached;
            }
            if free & twice == free {
                // With no cell to spare, a neighbour that has just one other way out must come next.
                let forced =
                    if free.count_ones() as usize == needed { self.neighbours[head] & free & !thrice } else { 0 };
                return (forced.count_ones() < 2).then_some((free, if forced == 0 { free } else { forced }));
            }
            free &= twice;
        }
        None
    }

    /// Reports the class when this is the least of its images that fit the board unturned.
    fn close(&mut self) {
        let (mut minimal, mut stabiliser) = (self.path.clone(), Stabiliser::TRIVIAL);
        for &g in &Symmetry::ALL[1..] {
            let image = minimality::image(&self.path, g);
            if image == self.path {
                stabiliser = stabiliser.with(g);
            } else if image < self.path && image.iter().all(|&cell| self.board.contains(cell)) {
                return;
            } else if image < minimal {
                minimal = image;
            }
        }
        // The minimal sequence has a conjugate stabiliser, with the same order and group.
        self.sink.cycle(&Found::measure_for(self.only, &minimal, stabiliser));
    }
}
