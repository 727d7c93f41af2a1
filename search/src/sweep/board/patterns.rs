//! Sweeps the patterns alone, without pairings or counts.
//!
//! There are far fewer patterns than states. So it pays to find their arrows first, and then to
//! walk back and strike out every pattern that leads nowhere, before any of its states is made.

use super::key::{CLOSED, Key};
use super::lengths::{Bounds, Window};
use super::memory::{Budget, Outgrown, Table};
use super::pairings::{MOST_ENDS, Splice};
use super::steps::{Choice, Place, Step};
use crate::stop::unwind_if_stopped;

/// Stands for no link, where an arrow takes fewer than two.
pub const NO_LINK: u8 = u8::MAX;

/// How one pattern becomes another.
#[derive(Clone, Copy)]
pub struct Arrow {
    /// The pattern's index, a step earlier.
    pub source: u32,
    /// Two splices, and above them the cells gained.
    effect: u32,
}

impl Arrow {
    #[inline]
    pub fn splices(self) -> [Splice; 2] {
        [self.effect, self.effect >> Splice::BITS].map(|bits| Splice(bits & Splice::NONE.0))
    }

    #[inline]
    pub fn gain(self) -> u32 {
        self.effect >> (2 * Splice::BITS)
    }
}

/// The arrows of one step, by the pattern that they lead to.
pub struct Layer {
    arrows: Table<Arrow>,
    /// Where each pattern's arrows end.
    limits: Table<u32>,
    /// For each arrow, the places among its visit's links of the two that it takes. It is empty unless they are recorded.
    taken: Table<[u8; 2]>,
    sources: usize,
    pub bounds: Bounds,
    /// The pattern of the finished cycles, if their counts are read after this step.
    pub finished: Option<u32>,
}

impl Layer {
    /// The arrows into each pattern.
    pub fn targets(&self) -> impl Iterator<Item = &[Arrow]> {
        let mut start = 0;
        self.limits
            .iter()
            .map(move |&limit| &self.arrows[std::mem::replace(&mut start, limit as usize)..limit as usize])
    }

    /// The arrows into one pattern, each with the links that it was recorded to take.
    pub fn arrows_into(&self, pattern: usize) -> impl Iterator<Item = (Arrow, [u8; 2])> {
        let first = pattern.checked_sub(1).map_or(0, |earlier| self.limits[earlier]);
        (first as usize..self.limits[pattern] as usize).map(|arrow| (self.arrows[arrow], self.taken[arrow]))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.arrows) + size_of_val(&*self.limits)
    }
}

/// Strikes out the patterns that lead to none of the last ones that are `useful`, and to none that is
/// read. The first and the
/// last patterns keep their indices.
pub fn prune(layers: &mut [Layer], useful: &[bool], budget: &Budget) -> Result<(), Outgrown> {
    let (last, mut kept) = (layers.len().saturating_sub(1), budget.table());
    kept.assign(useful.iter().copied())?;
    layers.last().and_then(|layer| layer.finished).into_iter().for_each(|pattern| kept[pattern as usize] = true);
    for at in (0..layers.len()).rev() {
        unwind_if_stopped();
        let (earlier, later) = layers.split_at_mut(at);
        let layer = &mut later[0];
        let read = earlier.last_mut().and_then(|layer| layer.finished.as_mut());
        let (mut arrows, mut limits) = (budget.table::<Arrow>(), budget.table());
        let mut sources = budget.filled(at == 0, layer.sources)?;
        read.iter().for_each(|pattern| sources[**pattern as usize] = true);
        for (incoming, &is_kept) in layer.targets().zip(kept.iter()) {
            for &arrow in incoming.iter().filter(|_| is_kept) {
                sources[arrow.source as usize] = true;
                arrows.push(arrow)?;
            }
            if is_kept || at == last {
                limits.push(arrows.len() as u32)?;
            }
        }
        let mut taken = budget.table();
        for pattern in (0..kept.len()).take_while(|_| !layer.taken.is_empty()).filter(|&pattern| kept[pattern]) {
            layer.arrows_into(pattern).try_for_each(|arrow| taken.push(arrow.1))?;
        }
        let (mut indices, mut count) = (budget.table(), 0);
        indices.assign(sources.iter().map(|&is_kept| u32::from(is_kept)))?;
        for index in indices.iter_mut() {
            (*index, count) = (count, count + *index);
        }
        arrows.iter_mut().for_each(|arrow| arrow.source = indices[arrow.source as usize]);
        read.into_iter().for_each(|pattern| *pattern = indices[*pattern as usize]);
        (*layer, kept) = (Layer { arrows, limits, taken, sources: count as usize, ..*layer }, sources);
    }
    Ok(())
}

/// The patterns after some steps, in order.
pub struct Patterns<const WORDS: usize> {
    pub keys: Table<Key<WORDS>>,
    windows: Table<Window>,
    found: Table<(Key<WORDS>, Arrow)>,
    budget: Budget,
    /// Whether each arrow is to remember its links, so that a sweep can be walked back.
    pub records: bool,
}

impl<const WORDS: usize> Patterns<WORDS> {
    /// The empty frontier.
    pub fn new(budget: &Budget) -> Result<Self, Outgrown> {
        let (keys, windows) = (budget.filled(Key::ZERO, 1)?, budget.filled(Window::default(), 1)?);
        Ok(Self { keys, windows, found: budget.table(), budget: budget.clone(), records: false })
    }

    /// Takes a step, and returns its arrows.
    pub fn advance(&mut self, step: &Step<WORDS>) -> Result<Layer, Outgrown> {
        self.find_arrows(step)?;
        // A choice adds a constant, so its results come in order, and a stable sort only merges them.
        // It takes room for half of them, and would abort without it.
        self.budget.table::<(Key<WORDS>, Arrow)>().make_room(self.found.len() / 2)?;
        self.found.sort_by_key(|found| found.0);

        let (mut arrows, mut limits, mut windows) = (self.budget.table(), self.budget.table(), self.budget.table());
        arrows.assign(self.found.iter().map(|found| found.1))?;
        let mut taken = self.budget.table();
        for &(key, arrow) in self.found.iter().take_while(|_| self.records) {
            // No two links of an unfolded graph join the same nodes, so the degrees tell which were taken.
            let source = self.keys[arrow.source as usize];
            let mut links = (0..NO_LINK)
                .zip(&step.targets)
                .filter(|&(_, &bit)| key.degree(bit) != source.degree(bit))
                .map(|link| link.0);
            taken.push([(); 2].map(|()| links.next().unwrap_or(NO_LINK)))?;
        }
        let (sources, mut limit) = (self.keys.len(), 0);
        self.keys.truncate(0);
        for equal in self.found.chunk_by(|a, b| a.0 == b.0) {
            limit += equal.len() as u32;
            limits.push(limit)?;
            self.keys.push(equal[0].0)?;
            if step.bounds.uncounted == 0 {
                let window =
                    |(_, arrow): &(_, Arrow)| step.bounds.advance(self.windows[arrow.source as usize], arrow.gain());
                windows.push(equal.iter().filter_map(window).reduce(Window::hull).unwrap_or_default())?;
            }
        }
        self.windows = windows;
        Ok(Layer { arrows, limits, taken, sources, bounds: step.bounds, finished: None })
    }

    /// How many lengths a pattern's states can have.
    pub fn lengths(&self, pattern: usize, bounds: Bounds) -> usize {
        self.windows.get(pattern).map_or(1, |&window| bounds.width(window))
    }

    /// Keeps one pattern in every `stride`, for a probe.
    pub fn thin(&mut self, stride: usize) {
        self.keys.thin(stride);
        self.windows.thin(stride);
    }

    fn find_arrows(&mut self, step: &Step<WORDS>) -> Result<(), Outgrown> {
        self.found.truncate(0);
        let mut alike = self.budget.filled(0, self.keys.len())?;
        for (degree, choices) in step.choices.iter().enumerate() {
            let mut count = 0;
            for (source, key) in (0..).zip(self.keys.iter()) {
                alike[count] = source;
                count += usize::from(key.degree(step.node.bit) == degree);
            }
            for choice in choices {
                unwind_if_stopped();
                for &source in &alike[..count] {
                    let key = self.keys[source as usize];
                    if key.meets(choice.obstacles) {
                        continue;
                    }
                    let next = key.plus(choice.degrees);
                    let is_needed = || step.unless_unused.is_none_or(|beyond| next.used().meets(beyond));
                    if next.meets(step.hopeless) || ((!next.used()).meets(step.needed) && is_needed()) {
                        continue;
                    }
                    let (effect, closed) = effect(step, choice, key);
                    let arrow = Arrow { source, effect };
                    if step.bounds.uncounted > 0
                        || step.bounds.advance(self.windows[source as usize], arrow.gain()).is_some()
                    {
                        self.found.push((((next | choice.blocks | closed) & step.remembered) ^ choice.twist, arrow))?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// What a choice does to the pairings and lengths of `key`, and the bit to set if it closes the cycle.
#[inline]
fn effect<const WORDS: usize>(step: &Step<WORDS>, choice: &Choice<WORDS>, mut key: Key<WORDS>) -> (u32, Key<WORDS>) {
    let (mut splices, mut gain, before) = ([Splice::NONE; 2], 0, key);
    let mut link = |target: &Place<WORDS>| {
        let nodes = [&step.node, target];
        let is_end = nodes.map(|node| key.degree(node.bit) == 1);
        gain += u32::from(!is_end[0]) * step.node.cells + u32::from(!is_end[1]) * target.cells;
        let splice = Splice::new(is_end, nodes.map(|node| (key & node.earlier).count()));
        key = key.plus(Key::bit(step.node.bit) | Key::bit(target.bit));
        splice
    };
    match &choice.targets[..] {
        [] => return (Splice::NONE.0 << Splice::BITS | Splice::NONE.0, Key::ZERO),
        [only] => splices[0] = link(only),
        // Linking to an end first never makes more ends on the way than there are before or after.
        [a, b, ..] => splices = if before.degree(a.bit) == 1 { [a, b] } else { [b, a] }.map(link),
    }
    let ends = (key & step.ends).count() as usize;
    if ends > MOST_ENDS {
        // Such a pattern usually leads nowhere, so it is an error only if a state gets there.
        splices = [Splice::TOO_MANY_ENDS, Splice::NONE];
    }
    let closed = if ends == 0 { Key::bit(CLOSED) } else { Key::ZERO };
    ((gain << Splice::BITS | splices[1].0) << Splice::BITS | splices[0].0, closed)
}
