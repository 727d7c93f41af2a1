//! Lists and samples from the sweep, which finds the path of any rank.
//!
//! The sweep knows only placements. Of each class, one placement is chosen to stand for it, and the others are
//! passed over. So a uniform draw of placements gives a uniform draw of classes.

use super::expand;
use crate::engine::SearchError;
use crate::stop::{Stop, unwind_if_stopped};
use crate::sweep::Section;
use crate::tour::{TourMethod, TourRequest};
use knightloop_shared::{Cell, Column, Count, Equivalence, Group, Method, Place, ProblemError, Run, Symmetry, Task};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::{self, Continue};

/// The most cells of the paths that are walked back together.
const BATCH_CELLS: usize = 1 << 23;
/// The most cells of all the paths of a sample.
pub(super) const SAMPLE_CELLS: usize = 100_000_000;
/// The sweep of a board with more cells is not at once, so a list of its tours begins with some from `tour`.
const QUICK_CELLS: u32 = 36;
/// Up to the chessboard those are few, as the sweep is soon quicker. Past it they are as many as can be remembered.
const FIRST_SEEDS: [u32; 2] = [1000, 1 << 24];
/// Where `tour` has given the same so often, it has few more to give.
const MOST_REPEATS: usize = 30;

/// Paths are passed on so many at a time.
const PASSED_PATHS: usize = 256;

/// Takes some paths, and says whether to go on.
pub(super) type Each<'a> = &'a mut dyn FnMut(&[Vec<Cell>]) -> ControlFlow<()>;

pub(super) struct Swept {
    /// It has the list's filters.
    task: Task,
    /// The given cell that each path is written from.
    start: Option<Cell>,
    /// The symmetries of a shape, each with the shift that brings its image back.
    symmetries: Vec<(Symmetry, Cell)>,
}

/// The run that counts the placements of `task`.
pub(super) fn run_of(task: &Task) -> Result<Run, ProblemError> {
    if task.symmetry.is_some_and(|group| group != Group::C1) || task.equivalence == Equivalence::Cells {
        return Err(ProblemError::Unsupported(
            "the sweep lists neither one `symmetry` group nor `equivalence cells`".into(),
        ));
    }
    Run::new(Task { equivalence: Equivalence::None, symmetry: None, ..*task }.into(), Some(Method::Sweep))
}

/// The wish for one path of the list, if they are tours that `tour` can look for.
pub(super) fn tour_of(task: &Task) -> Option<TourRequest> {
    let is_plain = task.magic().is_none() && task.only != Some(Column::Uncrossed) && task.symmetry.is_none();
    TourRequest::of(task).filter(|_| is_plain)
}

impl Swept {
    pub fn new(task: Task, start: Option<Cell>) -> Self {
        let symmetries = if let Place::Shape(region) = task.place { region.motions() } else { Vec::new() };
        let ends = match task.place {
            Place::Shape(region) => region.given.ends.clone(),
            Place::Graph(network) => network.given.map(|node| Cell::new(0, node as i32)).ends,
            Place::Plane | Place::Rectangle(_) | Place::Rectangles(..) => Vec::new(),
        };
        Self { task, start: start.filter(|start| ends.contains(start)).or(ends.first().copied()), symmetries }
    }

    fn sections(&self) -> Result<Vec<Section>, SearchError> {
        run_of(&self.task)
            .map(|run| Section::all(&run))
            .map_err(|error| SearchError::Exhausted(format!("the list cannot go on: {error}")))
    }

    /// Gives `each` the whole list, or a sample of so many with that seed.
    pub fn give(&self, sample: Option<(usize, u64)>, each: Each) -> Result<(), SearchError> {
        match sample {
            Some((count, seed)) => self.sample(count, seed, each),
            None => self.list(each),
        }
    }

    fn list(&self, each: Each) -> Result<(), SearchError> {
        let mut first = BTreeSet::new();
        if self.first_tours(&mut first, each).is_break() {
            return Ok(());
        }
        let most = self.batch();
        for section in self.sections()? {
            let Some(mut ranked) = section.ranked()? else { continue };
            let mut next = Count::ZERO;
            let mut size = most.min(256);
            while next < ranked.total {
                let ranks: Vec<Count> =
                    (0..size).map(|offset| &next + offset).take_while(|rank| *rank < ranked.total).collect();
                let standing = ranked.paths(&ranks)?.into_iter().filter_map(|path| self.if_standing(path));
                let paths: Vec<Vec<Cell>> = standing.filter(|path| !first.contains(path)).collect();
                if paths.chunks(PASSED_PATHS).try_for_each(&mut *each).is_break() {
                    return Ok(());
                }
                next += size;
                size = most.min(8 * size);
            }
        }
        Ok(())
    }

    fn first_tours(&self, listed: &mut BTreeSet<Vec<Cell>>, each: Each) -> ControlFlow<()> {
        let Some(request) = tour_of(&self.task).filter(|request| request.shape.area() > QUICK_CELLS) else {
            return Continue(());
        };
        let mut repeats = 0;
        let cells = request.shape.area();
        let seeds = if cells <= 64 { FIRST_SEEDS[0] } else { FIRST_SEEDS[1] / cells };
        for seed in 0..seeds.into() {
            unwind_if_stopped();
            let Ok(tour) = request.find(TourMethod::Auto, seed, &Stop::default()) else { break };
            let path = self.written(self.standing(self.directed(tour.cells().collect())));
            if listed.insert(path.clone()) {
                each(&[path])?;
            } else if repeats == MOST_REPEATS {
                break;
            } else {
                repeats += 1;
            }
        }
        Continue(())
    }

    /// `count` distinct paths, drawn uniformly, or all if there are fewer.
    fn sample(&self, count: usize, seed: u64, each: Each) -> Result<(), SearchError> {
        let sections = self.sections()?;
        // One section is swept once for all that is asked of it.
        let mut only = if let [section] = &sections[..] { section.ranked()? } else { None };
        let mut ends = vec![Count::ZERO];
        for section in &sections {
            let own = only.as_ref().map_or_else(|| section.count(), |ranked| Ok(ranked.total.clone()))?;
            ends.push(&ends[ends.len() - 1] + own);
        }
        let mut draws = Draws {
            total: ends[sections.len()].clone(),
            drawn: BTreeSet::new(),
            random: ChaCha8Rng::seed_from_u64(seed),
        };
        let mut found = 0;
        while found < count && draws.total > Count::from(draws.drawn.len()) {
            // At first it goes by the eight members of most classes, and then by the share that was kept.
            let members =
                if self.task.equivalence == Equivalence::None && self.task.symmetry.is_none() { 1 } else { 9 };
            let each_costs = members.max(draws.drawn.len() / found.max(1) * 9 / 8);
            let spare = if members == 1 { 0 } else { 10 };
            let ranks = draws.next((count - found + spare).saturating_mul(each_costs).min(SAMPLE_CELLS / 10));
            let mut paths = BTreeMap::new();
            for (section, bounds) in sections.iter().zip(ends.windows(2)) {
                let mut own: Vec<(Count, usize)> = ranks
                    .iter()
                    .zip(0..)
                    .filter(|rank| (&bounds[0]..&bounds[1]).contains(&rank.0))
                    .map(|(rank, turn)| (rank - &bounds[0], turn))
                    .collect();
                own.sort_unstable();
                let mut made = if own.is_empty() || only.is_some() { None } else { section.ranked()? };
                let Some(ranked) = only.as_mut().or(made.as_mut()) else { continue };
                for batch in own.chunks(self.batch()) {
                    let (ranks, turns): (Vec<Count>, Vec<usize>) = batch.iter().cloned().unzip();
                    paths.extend(
                        turns
                            .into_iter()
                            .zip(ranked.paths(&ranks)?)
                            .filter_map(|(turn, path)| Some((turn, self.if_standing(path)?))),
                    );
                }
            }
            let paths: Vec<Vec<Cell>> = paths.into_values().take(count - found).collect();
            found += paths.len();
            if paths.chunks(PASSED_PATHS).try_for_each(&mut *each).is_break() {
                return Ok(());
            }
        }
        Ok(())
    }

    fn batch(&self) -> usize {
        (BATCH_CELLS / self.task.length().get()).min(1 << 17)
    }

    /// The path as it is written, if this placement stands for its class and passes the filter.
    fn if_standing(&self, path: Vec<Cell>) -> Option<Vec<Cell>> {
        let path = self.directed(path);
        let is_symmetric = || {
            Symmetry::ALL[1..]
                .iter()
                .any(|&g| expand::image(&self.task, &path, g) == expand::image(&self.task, &path, Symmetry::IDENTITY))
        };
        let is_kept = self.standing(path.clone()) == path && !(self.task.symmetry.is_some() && is_symmetric());
        is_kept.then(|| self.written(path))
    }

    /// From the earlier end, or round from the earliest cell towards the earlier of its neighbours.
    fn directed(&self, mut path: Vec<Cell>) -> Vec<Cell> {
        let fixed = usize::from(!self.task.is_open());
        let first = (0..path.len()).min_by_key(|&at| path[at]).unwrap_or(0);
        path.rotate_left(fixed * first);
        if path.last() < path.get(fixed) {
            path[fixed..].reverse();
        }
        path
    }

    /// The placement that stands for the class of a directed path.
    fn standing(&self, path: Vec<Cell>) -> Vec<Cell> {
        let least = match (self.task.equivalence, self.task.board()) {
            (Equivalence::None, _) => None,
            (Equivalence::Translation, _) => Some(expand::image(&self.task, &path, Symmetry::IDENTITY)),
            (_, Some(board)) => {
                let images = Symmetry::ALL.into_iter().map(|g| expand::image(&self.task, &path, g));
                images.filter(|image| image.iter().all(|&cell| board.contains(cell))).min()
            }
            (_, None) => {
                let image = |&(g, shift): &(Symmetry, Cell)| {
                    self.directed(path.iter().map(|&cell| g.apply(cell) + shift).collect())
                };
                self.symmetries.iter().map(image).min()
            }
        };
        least.unwrap_or(path)
    }

    /// A class of a whole board is written as its minimal sequence, and a path starts at its one given cell.
    fn written(&self, mut path: Vec<Cell>) -> Vec<Cell> {
        if self.task.board().is_some() && self.task.equivalence == Equivalence::Symmetry {
            return Symmetry::ALL.into_iter().map(|g| expand::image(&self.task, &path, g)).min().unwrap_or(path);
        }
        match path.iter().position(|&cell| Some(cell) == self.start) {
            Some(1..) if self.task.is_open() => path.reverse(),
            at => path.rotate_left(at.unwrap_or(0)),
        }
        path
    }
}

/// Distinct ranks below a total, in random order.
struct Draws {
    total: Count,
    drawn: BTreeSet<Count>,
    random: ChaCha8Rng,
}

impl Draws {
    /// So many more, or all that are left where that is not many more.
    fn next(&mut self, count: usize) -> Vec<Count> {
        if let Some(total) = usize::try_from(&self.total).ok().filter(|&total| total <= 2 * (self.drawn.len() + count))
        {
            let mut left: Vec<Count> =
                (0..total).map(Count::from).filter(|rank| self.drawn.insert(rank.clone())).collect();
            left.shuffle(&mut self.random);
            return left;
        }
        let bits = self.total.bits();
        let mut ranks = Vec::new();
        while ranks.len() < count {
            let words = (0..bits.div_ceil(32)).map(|_| self.random.random()).collect();
            let rank = Count::new(words) >> (bits.next_multiple_of(32) - bits);
            ranks.extend((rank < self.total && self.drawn.insert(rank.clone())).then_some(rank));
        }
        ranks
    }
}
