//! First halves, laid out for the join.
//!
//! The cycle's own string begins with its first half. So where a rival starts in the first half too,
//! the two can be compared before any partner is known, as far as the rival stays in that half:
//!
//! - If the rival is smaller, no box in which it ties is allowed. That raises the half's demand.
//! - If it is larger, the tie is forgotten.
//! - If they are equal, it is an [`OpenTie`], which the join continues into the second halves.
//!
//! Halves with the same first [`Firsts::prefix_moves`] moves form a *group*. They share the work on
//! those cells, and on the second halves' rivals.

use super::halves::Halves;
use super::leaders::{BOTTOM, LEFT, RIGHT};
use super::minimality::{Demands, NEVER, Reach, Rival};
use super::moves::{prefix, rank, truncated};
use super::region::Region;
use super::run_on::run_ons;
use crate::vector::bits;

/// A group's prefix has this many moves, and one more from each of these numbers of halves on. A
/// longer prefix leaves fewer ties open, but has eight times the table and fewer halves to a group.
const SHORTEST_PREFIX: usize = 3;
const LONGER_PREFIX_FROM: [usize; 3] = [300, 3_000, 100_000];

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct First {
    /// Its place among the halves.
    pub half: u32,
    /// Its range of [`Firsts::open_ties`].
    pub ties_from: u32,
    pub tie_count: u8,
    /// Its place among the distinct prefixes, in order.
    pub group: u16,
    /// How long the second half must make each side, or 0 when this half is enough.
    pub length: [u8; 4],
    pub height: u8,
    pub width: u8,
    pub rank: u8,
    pub uncrossed: bool,
    pub touches_left: bool,
    /// The kinds of rival that run on into this half and then win, and that then still tie.
    pub run_ons: [u32; 2],
}

/// A tie that matches the cycle's own string until it runs into the second half.
#[derive(Debug, Clone, Copy)]
pub(super) struct OpenTie {
    /// It ties only in boxes lower and narrower than these.
    pub below: (u8, u8),
    pub symmetry: u8,
    pub towards_end: bool,
    /// The own string's next moves, and how many of them this half holds.
    pub own: u64,
    pub own_known: u8,
}

pub(super) struct Firsts<'a> {
    pub halves: &'a Halves,
    /// In lexicographic order.
    pub list: Vec<First>,
    pub open_ties: Vec<OpenTie>,
    /// The k/2 - 1 inner nodes of each.
    pub nodes: Vec<u16>,
    /// The k/2 edges of each uncrossed one.
    pub edges: Vec<u16>,
    /// How many moves make a group's prefix.
    pub prefix_moves: usize,
    /// For each prefix, the number of groups before it.
    pub groups_before: Vec<u16>,
    pub least_rank: Option<usize>,
    pub reach: Reach,
    /// The least and the greatest height, and width.
    pub heights: (u8, u8),
    pub widths: (u8, u8),
}

impl<'a> Firsts<'a> {
    /// With `is_all`, the second halves are these same halves.
    pub fn new(region: &Region, halves: &'a Halves, is_all: bool) -> Self {
        let (partners, last_rank) = match halves.list.last() {
            Some(last) if is_all => (halves.reach, rank(last.forward, 0)),
            _ => (Reach::UNKNOWN, region.moves.len() - 1),
        };
        let prefix_moves = SHORTEST_PREFIX + LONGER_PREFIX_FROM.partition_point(|&from| from <= halves.list.len());
        let mut firsts = Self {
            halves,
            list: Vec::with_capacity(halves.list.len()),
            open_ties: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            prefix_moves: region.job.half.min(prefix_moves),
            groups_before: Vec::new(),
            least_rank: None,
            reach: Reach::default(),
            heights: (u8::MAX, 0),
            widths: (u8::MAX, 0),
        };
        // A first half needs a partner with a later first move.
        let leading = halves.list.partition_point(|half| rank(half.forward, 0) < last_rank);
        for (index, &demands) in
            halves.demands[..leading].iter().enumerate().filter(|(_, demands)| partners.meets(demands))
        {
            let first = firsts.admit(region, index, demands, &partners);
            firsts.list.extend(first);
        }
        let groups = firsts.groups_before.last().map_or(0, |last| last + 1);
        firsts.groups_before.resize((1 << (3 * firsts.prefix_moves)) + 1, groups);
        firsts.trace(region);
        firsts
    }

    /// Settles a half's ties against its own moves. `None` when it can start no minimal cycle.
    #[inline(always)]
    fn admit(&mut self, region: &Region, index: usize, mut demands: Demands, partners: &Reach) -> Option<First> {
        let (half, ties_from) = (&self.halves.list[index], self.open_ties.len());
        let tying = demands.length;
        for g in bits(demands.ties.into()) {
            let (rival, side, far) = (Rival::of(half, g, region), g / 2, g % 2 == 1);
            let own = truncated(half.forward, rival.known);
            // A tie that is lost rules out the boxes in which it ties: for a far leader the one
            // length of its side, and for a near leader every box in which this half has that side.
            let raised = if far { tying[side] + 1 } else { NEVER };
            demands.length[side] = demands.length[side].max(if rival.moves < own { raised } else { 0 });
            if rival.moves == own {
                // A partner that reaches past the bottom or right side takes the leader with it.
                let across = match side {
                    BOTTOM => demands.height + 1,
                    RIGHT => demands.width + 1,
                    _ => NEVER,
                };
                self.open_ties.push(OpenTie {
                    below: if side < LEFT { (across, raised) } else { (raised, across) },
                    symmetry: g as u8,
                    towards_end: rival.towards_end,
                    own: half.forward << (3 * rival.known),
                    own_known: (region.job.half - rival.known) as u8,
                });
            }
        }
        if !partners.meets(&demands) {
            self.open_ties.truncate(ties_from);
            return None;
        }
        let own_prefix = prefix(half.forward, self.prefix_moves) as usize;
        if own_prefix >= self.groups_before.len() {
            let group = self.groups_before.last().map_or(0, |last| last + 1);
            self.groups_before.resize(own_prefix + 1, group);
            self.least_rank.get_or_insert(rank(half.forward, 0));
        }
        let Demands { height, width, .. } = demands;
        self.reach.include(&demands);
        self.heights = (self.heights.0.min(height), self.heights.1.max(height));
        self.widths = (self.widths.0.min(width), self.widths.1.max(width));
        Some(First {
            half: index as u32,
            ties_from: ties_from as u32,
            tie_count: (self.open_ties.len() - ties_from) as u8,
            group: self.groups_before[own_prefix],
            length: std::array::from_fn(|side| {
                if demands.length[side] > demands.own(side) { demands.length[side] } else { 0 }
            }),
            height,
            width,
            rank: rank(half.forward, 0) as u8,
            uncrossed: half.uncrossed,
            touches_left: demands.touches_left,
            run_ons: run_ons(region, half),
        })
    }

    fn trace(&mut self, region: &Region) {
        let length = region.job.half;
        // Each half's endpoint is overwritten by the next half's first node.
        self.nodes = vec![0; self.list.len() * (length - 1) + 1];
        self.edges = vec![0; self.list.len() * length];
        for (i, first) in self.list.iter().enumerate() {
            let slots = self.edges[i * length..].iter_mut().zip(&mut self.nodes[i * (length - 1)..]);
            for ((edge, node), step) in slots.zip(region.trace(self.halves.list[first.half as usize].forward)) {
                (*edge, *node) = step;
            }
        }
    }

    /// The number of distinct prefixes.
    pub fn group_count(&self) -> usize {
        self.groups_before.last().map_or(0, |&count| count.into())
    }

    /// How many heights and widths [`Firsts::extents_index`] tells apart.
    pub fn extents_count(&self) -> usize {
        (usize::from(self.heights.1 - self.heights.0) + 1) * (usize::from(self.widths.1 - self.widths.0) + 1)
    }

    /// Numbers a first half by its height and width.
    #[inline(always)]
    pub fn extents_index(&self, first: &First) -> usize {
        let across = usize::from(self.widths.1 - self.widths.0) + 1;
        usize::from(first.height - self.heights.0) * across + usize::from(first.width - self.widths.0)
    }

    /// The least and the greatest extent of these halves along `side`.
    #[inline(always)]
    pub fn extents(&self, side: usize) -> (u8, u8) {
        if side < LEFT { self.widths } else { self.heights }
    }
}
