//! The paths of a sweep by their rank, for lists and samples. `docs/methods/sweep.md` derives it.

use super::forward;
use super::halves::{Edge, Halves};
use super::history::{History, Walker};
use super::join::Join;
use super::lengths::Bounds;
use super::memory::{Budget, Outgrown};
use super::pairings::EMPTY;
use super::reduce::{Reduced, reduce};
use super::states::{Merger, View};
use crate::engine::SearchError;
use knightloop_shared::method::sweep::board::{Cut, Graph, Part};
use knightloop_shared::{Cell, Count, Job, Run, Slice};
use std::collections::BTreeSet;

/// One graph of a job. Its cycles are a run of the list.
pub(crate) struct Section {
    run: Run,
    job: Job,
    graph: Graph,
    cut: Option<Cut>,
}

/// A section whose sweep has been made, and can be walked back.
pub(crate) struct Ranked<'a> {
    section: &'a Section,
    reduced: Reduced,
    merger: Merger,
    budget: Budget,
    sweeps: Sweeps,
    pub total: Count,
}

enum Sweeps {
    /// With the pattern of the finished cycles.
    Whole(History, u32),
    /// With the cycles of each upper pattern, in the order in which they are met.
    Halves(Halves, Box<[History; 2]>, Vec<u128>),
}

impl Section {
    /// The sections of a run of the sweep that counts one column of placements, at one length or all.
    pub fn all(run: &Run) -> Vec<Section> {
        let task = run.task();
        // A rank needs whole counts, so the jobs of a part's moduli are one.
        let has_moduli = |job: &Job| Part::of(&task, job).is_some_and(|part| part.has_moduli());
        let exact = |job: Job| if has_moduli(&job) { Job { slice: Slice::WHOLE, ..job } } else { job };
        let jobs: BTreeSet<Job> = run.plan().iter().map(|planned| exact(planned.job)).collect();
        let graphs = |job: Job| {
            Part::of(&task, &job).into_iter().flat_map(|part| part.graphs(&task)).map(move |(graph, cut)| Section {
                run: *run,
                job,
                graph,
                cut,
            })
        };
        jobs.into_iter().flat_map(graphs).collect()
    }

    fn outgrown(&self) -> impl Fn(Outgrown) -> SearchError {
        |Outgrown| super::outgrown(crate::executor::allowance::bytes(), &self.run, &self.job)
    }

    /// How many paths it has. This takes less than [`Section::ranked`].
    pub fn count(&self) -> Result<Count, SearchError> {
        let counts = super::tuned(
            &self.graph,
            self.cut.as_ref(),
            self.job.slice,
            None,
            &Budget::new(crate::executor::allowance::bytes()),
        );
        let wanted = self.graph.extent.shortest;
        Ok(counts
            .map_err(self.outgrown())?
            .into_iter()
            .flatten()
            .filter(|count| count.0 == wanted)
            .map(|count| count.1)
            .sum())
    }

    /// `None` if it plainly has no path.
    pub fn ranked(&self) -> Result<Option<Ranked<'_>>, SearchError> {
        self.sweep().map_err(self.outgrown())
    }

    fn sweep(&self) -> Result<Option<Ranked<'_>>, Outgrown> {
        let Some(reduced) = reduce(&self.graph) else { return Ok(None) };
        let budget = Budget::new(crate::executor::allowance::bytes());
        let bounds = Bounds::new(&reduced.graph);
        let mut merger = Merger::new(&budget)?;
        let (sweeps, total) = if let Some(cut) = &self.cut {
            let (halves, [upper, lower]) = Halves::new(&reduced, cut, self.job.slice, true, &budget)?;
            let below = History::new(lower.0, lower.1, bounds, &mut merger, &budget)?;
            let above = History::new(upper.0, upper.1, bounds, &mut merger, &budget)?;
            let mut counts = Vec::new();
            halves.for_products([above.last(), below.last()], &mut merger, &budget, |edge, least, products| {
                counts.push(at_length(bounds, least, products) * halves.images(edge));
            })?;
            let total = counts.iter().sum::<u128>().into();
            (Sweeps::Halves(halves, Box::new([above, below]), counts), total)
        } else {
            let (route, layers) = forward::recorded(&reduced, &budget)?;
            let Some(finished) = layers.last().and_then(|layer| layer.finished) else { return Ok(None) };
            let history = History::new(route, layers, bounds, &mut merger, &budget)?;
            let view = history.last().of(finished as usize);
            let total = (0..view.pairings.len()).map(|row| history.last().count(view, row, bounds.counted())).sum();
            (Sweeps::Whole(history, finished), total)
        };
        Ok(Some(Ranked { section: self, reduced, merger, budget, sweeps, total }))
    }
}

/// Of `products` by length from `least`, that of the length that is wanted.
fn at_length(bounds: Bounds, least: usize, products: &[u128]) -> u128 {
    let excess = usize::from(bounds.counted()).checked_sub(least).filter(|excess| excess % bounds.stride as usize == 0);
    excess.and_then(|excess| products.get(excess / bounds.stride as usize)).copied().unwrap_or(0)
}

impl Ranked<'_> {
    /// The paths that have these ranks, which must be in order and below the total. Each starts anywhere, if it is
    /// closed. The node `n` of a graph is the cell (0, n).
    pub fn paths(&mut self, ranks: &[Count]) -> Result<Vec<Vec<Cell>>, SearchError> {
        let (links, images) = self.links(ranks).map_err(self.section.outgrown())?;
        let graph = &self.reduced.graph;
        let part = Part::of(&self.section.run.task(), &self.section.job);
        let placing = part.map(|part| part.placing(&self.section.run.task()));
        let cell = |node: usize| {
            graph.nodes[node].cell.zip(placing.as_ref()).map_or(Cell::new(0, node as i32), |(cell, place)| place(cell))
        };
        let path = |(links, image): (Vec<u32>, Option<usize>)| {
            let moved = |node: usize| {
                self.section.cut.as_ref().zip(image).map_or(node, |(cut, image)| cut.image_of(image, node))
            };
            in_order(graph, &links).into_iter().map(moved).map(cell).collect()
        };
        Ok(links.into_iter().zip(images).map(path).collect())
    }

    /// The links of each cycle, and which symmetry of the cut is to move it.
    #[allow(clippy::type_complexity, reason = "two plain lists")]
    fn links(&mut self, ranks: &[Count]) -> Result<(Vec<Vec<u32>>, Vec<Option<usize>>), Outgrown> {
        let bounds = Bounds::new(&self.reduced.graph);
        let mut links = vec![Vec::new(); ranks.len()];
        let mut images = vec![None; ranks.len()];
        match (&self.sweeps, &self.section.cut) {
            (Sweeps::Halves(halves, histories, counts), Some(cut)) => {
                let mut pairs = Pairs {
                    bounds,
                    histories,
                    join: Join::new(bounds, &self.budget),
                    merger: &mut self.merger,
                    found: [Vec::new(), Vec::new()],
                };
                let mut ranks = ranks.iter().map(|rank| u128::try_from(rank).unwrap_or(u128::MAX)).zip(0..).peekable();
                let mut counts = counts.iter();
                let mut before = 0;
                halves.for_partners(|edge, partners| {
                    let count = counts.next().copied().unwrap_or(0);
                    let mut own = Vec::new();
                    while let Some((rank, number)) = ranks.next_if(|rank| rank.0 < before + count) {
                        images[number] =
                            Some(cut.distinct_images(edge.ends)[((rank - before) % halves.images(edge)) as usize]);
                        own.push(((rank - before) / halves.images(edge), number));
                    }
                    before += count;
                    pairs.among_partners(edge, halves.shared_cells(edge), partners, &mut own)
                })?;
                let found = pairs.found;
                for (history, walkers) in histories.iter().zip(found) {
                    history.walk_back(walkers, &mut links, &mut self.merger)?;
                }
            }
            (Sweeps::Whole(history, pattern), _) => {
                let walker = |(number, rank): (usize, &Count)| Walker {
                    pattern: *pattern,
                    pairing: EMPTY,
                    cells: bounds.counted(),
                    rank: rank.clone(),
                    number,
                };
                history.walk_back(ranks.iter().enumerate().map(walker).collect(), &mut links, &mut self.merger)?;
            }
            (Sweeps::Halves(..), None) => unreachable!("only a section with a cut has halves"),
        }
        Ok((links, images))
    }
}

/// Finds the upper and the lower state of cycles, by halving the two lists of states that join.
struct Pairs<'a> {
    bounds: Bounds,
    histories: &'a [History; 2],
    join: Join,
    merger: &'a mut Merger,
    /// The walkers of each half.
    found: [Vec<Walker>; 2],
}

impl Pairs<'_> {
    /// `ranks` are among the cycles of one upper pattern, in order, each with its walker's number.
    fn among_partners(
        &mut self,
        edge: Edge,
        shared: usize,
        partners: &[u32],
        mut ranks: &mut [(u128, usize)],
    ) -> Result<(), Outgrown> {
        let [above, below] = self.histories.each_ref().map(History::last);
        for &partner in partners {
            let views = [above.of(edge.pattern as usize), below.of(partner as usize)];
            ranks = self.take([edge.pattern, partner], views, shared, ranks)?;
        }
        assert!(ranks.is_empty(), "a pattern's cycles are the sum over its partners");
        Ok(())
    }

    /// Settles the ranks that fall among the cycles of two lists, and returns the others, less those cycles.
    fn take<'r>(
        &mut self,
        patterns: [u32; 2],
        views: [View; 2],
        shared: usize,
        ranks: &'r mut [(u128, usize)],
    ) -> Result<&'r mut [(u128, usize)], Outgrown> {
        if ranks.is_empty() || views.iter().any(|view| view.pairings.is_empty()) {
            return Ok(ranks);
        }
        let least = usize::from(views[0].window.least + views[1].window.least) - shared;
        let count = at_length(self.bounds, least, self.join.fit(views[0], views[1], self.merger)?);
        let (own, others) = ranks.split_at_mut(ranks.partition_point(|rank| rank.0 < count));
        others.iter_mut().for_each(|rank| rank.0 -= count);
        let longer = usize::from(views[1].pairings.len() > views[0].pairings.len());
        if views[longer].pairings.len() == 1 {
            own.iter().for_each(|&rank| self.start(patterns, views, shared, rank));
            return Ok(others);
        }
        let mut rest = own;
        for half in views[longer].halves() {
            let mut views = views;
            views[longer] = half;
            rest = self.take(patterns, views, shared, rest)?;
        }
        Ok(others)
    }

    /// Shares a rank out between two states that join: first their lengths, then their ways.
    fn start(&mut self, patterns: [u32; 2], views: [View; 2], shared: usize, (rank, number): (u128, usize)) {
        let mut rank = Count::from(rank);
        let both = self.bounds.counted() + shared as u16;
        for upper_cells in 0..=both {
            let cells = [upper_cells, both - upper_cells];
            let counts = [0, 1].map(|half| self.histories[half].last().count(views[half], 0, cells[half]));
            let product = &counts[0] * &counts[1];
            if rank >= product {
                rank -= product;
                continue;
            }
            for (half, rank) in [&rank / &counts[1], &rank % &counts[1]].into_iter().enumerate() {
                self.found[half].push(Walker {
                    pattern: patterns[half],
                    pairing: views[half].pairings[0],
                    cells: cells[half],
                    rank,
                    number,
                });
            }
            return;
        }
    }
}

/// The nodes of the cycle that `links` make, in order. With a hub, they are those from one side of it to the other.
fn in_order(graph: &Graph, links: &[u32]) -> Vec<usize> {
    let both_ways = links.iter().map(|&link| graph.links[link as usize].nodes).flat_map(|[a, b]| [(a, b), (b, a)]);
    let mut neighbours: Vec<(usize, usize)> = both_ways.collect();
    neighbours.sort_unstable();
    let start = graph.hub.unwrap_or(neighbours[0].0);
    let step = |&(last, node): &(usize, usize)| {
        let at = neighbours.partition_point(|pair| pair.0 < node);
        Some((node, if neighbours[at].1 == last { neighbours[at + 1].1 } else { neighbours[at].1 }))
    };
    let nodes = std::iter::successors(Some((start, start)), step).take(links.len()).map(|pair| pair.1);
    nodes.filter(|&node| Some(node) != graph.hub).collect()
}
