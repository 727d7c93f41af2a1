//! First halves, laid out for the join. A first half is the start of the cycle's own string, so it
//! settles most of its own ties.

use super::halves::Half;
use super::minimality::{BOTTOM, Demands, LEFT, NEVER, RIGHT, Reach, Rival};
use super::moves::{prefix, rank, truncated};
use super::region::Region;
use crate::vector::bits;
use std::ops::Range;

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

/// First halves that agree on touching the left column and on their last moves.
pub(super) struct Pass {
    pub range: Range<usize>,
    pub touches_left: bool,
    /// The moves that they all make back from the endpoint.
    pub backward: u64,
}

pub(super) struct Firsts<'a> {
    pub halves: &'a [Half],
    /// By pass, and in lexicographic order within each.
    pub list: Vec<First>,
    pub passes: Vec<Pass>,
    pub open_ties: Vec<OpenTie>,
    /// The k/2 - 1 inner nodes of each.
    pub nodes: Vec<u16>,
    /// The k/2 edges of each uncrossed one.
    pub edges: Vec<u16>,
    /// How many moves make a group's prefix, and how many last moves a pass shares.
    pub prefix_moves: usize,
    pub suffix_moves: usize,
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
    pub fn new(region: &Region, halves: &'a [Half], is_all: bool) -> Self {
        let length = region.job.half;
        let demands: Vec<Demands> = halves.iter().map(|half| Demands::of(half, region)).collect();
        let (mut partners, mut last_rank) = (Reach::UNKNOWN, region.moves.len() - 1);
        if is_all {
            (partners, last_rank) = (Reach::default(), halves.last().map_or(0, |half| rank(half.forward, 0)));
            demands.iter().for_each(|half| partners.include(half));
        }
        // Longer prefixes and suffixes leave fewer ties open, but each block pays for them.
        let (prefix_moves, suffix_moves) = match halves.len() {
            0..1_000 => (3, 0),
            1_000..30_000 => (4, 0),
            30_000..400_000 => (5, 1),
            _ => (5, 2),
        };
        let mut firsts = Self {
            halves,
            list: Vec::new(),
            passes: Vec::new(),
            open_ties: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            prefix_moves: prefix_moves.min(length),
            suffix_moves,
            groups_before: Vec::new(),
            least_rank: None,
            reach: Reach::default(),
            heights: (u8::MAX, 0),
            widths: (u8::MAX, 0),
        };
        let mut by_pass = vec![Vec::new(); 2 << (3 * suffix_moves)];
        for (index, (half, &demands)) in halves.iter().zip(&demands).enumerate() {
            if rank(half.forward, 0) < last_rank
                && partners.meets(&demands)
                && let Some(first) = firsts.admit(region, index, demands, &partners)
            {
                by_pass
                    [(half.backward >> 58 >> (6 - 3 * suffix_moves)) as usize * 2 + usize::from(demands.touches_left)]
                .push(first);
            }
        }
        let groups = firsts.groups_before.last().map_or(0, |last| last + 1);
        firsts.groups_before.resize((1 << (3 * firsts.prefix_moves)) + 1, groups);
        for (key, members) in by_pass.into_iter().enumerate().filter(|(_, members)| !members.is_empty()) {
            let backward = truncated(halves[members[0].half as usize].backward, suffix_moves);
            let from = firsts.list.len();
            firsts.passes.push(Pass { range: from..from + members.len(), touches_left: key % 2 == 1, backward });
            firsts.list.extend(members);
        }
        firsts.trace(region);
        firsts
    }

    /// Settles a half's ties against its own moves. `None` when it can start no minimal cycle.
    #[inline(always)]
    fn admit(&mut self, region: &Region, index: usize, mut demands: Demands, partners: &Reach) -> Option<First> {
        let (half, ties_from) = (&self.halves[index], self.open_ties.len());
        let tying = demands.length;
        for g in bits(demands.ties.into()) {
            let (rival, side, far) = (Rival::of(half, g, region), g / 2, g % 2 == 1);
            let own = truncated(half.forward, rival.known);
            // A tie that is lost rules out the boxes in which it ties.
            let raised = if far { tying[side] + 1 } else { NEVER };
            demands.length[side] = demands.length[side].max(if rival.moves < own { raised } else { 0 });
            if rival.moves == own {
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
        })
    }

    fn trace(&mut self, region: &Region) {
        let length = region.job.half;
        // Each half's endpoint is overwritten by the next half's first node.
        self.nodes = vec![0; self.list.len() * (length - 1) + 1];
        self.edges = vec![0; self.list.len() * length];
        for (i, first) in self.list.iter().enumerate() {
            let slots = self.edges[i * length..].iter_mut().zip(&mut self.nodes[i * (length - 1)..]);
            for ((edge, node), step) in slots.zip(region.trace(self.halves[first.half as usize].forward)) {
                (*edge, *node) = step;
            }
        }
    }

    /// The number of distinct prefixes.
    pub fn group_count(&self) -> usize {
        self.groups_before.last().map_or(0, |&count| count.into())
    }

    /// The least and the greatest extent of these halves along `side`.
    #[inline(always)]
    pub fn extents(&self, side: usize) -> (u8, u8) {
        if side < LEFT { self.widths } else { self.heights }
    }
}
