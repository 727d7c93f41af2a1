//! What a block's second halves demand of the box, and their ties, as rows.
//!
//! A rival that starts in a second half is a fixed string, and first halves come in lexicographic
//! order. So the rival is first above the cycle's own string and harmless, then equal as far as both
//! are known, then below it for good. Two [`Event`]s mark those steps. Bits are only ever set, so a
//! rival costs two events for a whole block, instead of a comparison with each first half.
//!
//! Whether a second half's demand is met, or its leader ties, depends on the first half only through
//! its extent along that side. So a *layer* has a row for each side and each such extent, and after
//! [`Ties::advance`] to a group, row (side, extent) holds:
//!
//! - in [`RULED_OUT`], the halves for which that side is too short, or whose rival there has won;
//! - in [`TYING`], those whose rival there has matched a group's prefix, this one or an earlier one.
//!   An earlier one has since won, so what `RULED_OUT` leaves is exactly this group's ties;
//! - in a layer from [`RUNNING_ON`], the same for one kind of rival that [runs on](super::run_on).

use super::firsts::{First, Firsts};
use super::half::Half;
use super::leaders::{BOTTOM, LEFT, RIGHT, TOP};
use super::minimality::{Demands, Rival};
use super::moves::{prefix, truncated};
use super::region::Region;
use super::row::{EMPTY, Row, Slot};
use super::run_on::{RUN_ONS, run_on_kind};
use crate::vector::{bits, lanes, lanes_mut};

/// The layer of the halves whose box is too small, or whose rival wins.
pub(super) const RULED_OUT: usize = 0;
/// The layer of the halves whose rival has come to tie.
pub(super) const TYING: usize = 1;
/// The first of the layers for rivals that tie and soon run on past the endpoint.
pub(super) const RUNNING_ON: usize = 2;

/// Sets a half's bit in `count` rows of a layer, once the first halves reach `group`.
#[derive(Debug, Clone, Copy, Default)]
struct Event {
    group: u16,
    slot: u16,
    row: u16,
    count: u8,
    layer: u8,
}

pub(super) struct Ties<'a> {
    firsts: &'a Firsts<'a>,
    rows: Vec<Row>,
    layer_size: usize,
    /// Where each side's rows would start in a layer, were there one for extent 0.
    origins: [isize; 4],
    /// For each row of a layer, the run-on layers in which it is not empty.
    running_on: Vec<u8>,
    added: Vec<Event>,
    /// The events by group, and the next one that is due.
    sorted: Vec<Event>,
    next: usize,
    starts: Vec<u32>,
}

impl<'a> Ties<'a> {
    pub fn new(firsts: &'a Firsts<'a>) -> Self {
        let mut layer_size = 0;
        let origins = [TOP, BOTTOM, LEFT, RIGHT].map(|side| {
            let (least, most) = firsts.extents(side);
            layer_size += usize::from(most - least) + 1;
            layer_size as isize - 1 - isize::from(most)
        });
        Self {
            firsts,
            rows: vec![EMPTY; (RUNNING_ON + 2 * RUN_ONS) * layer_size],
            layer_size,
            origins,
            running_on: vec![0; layer_size],
            added: Vec::new(),
            sorted: Vec::new(),
            next: 0,
            starts: vec![0; firsts.group_count() + 2],
        }
    }

    #[inline(always)]
    pub fn layer(&self, layer: usize) -> &[Row] {
        &self.rows[layer * self.layer_size..]
    }

    /// The place in a layer of `side`'s row for a first half of this extent.
    #[inline(always)]
    pub fn row(&self, side: usize, extent: u8) -> usize {
        (self.origins[side] + isize::from(extent)) as usize
    }

    /// The kinds of run-on rival that may tie with `first`.
    #[inline(always)]
    pub fn run_on_kinds(&self, first: &First) -> u32 {
        let kinds = |side, extent| self.running_on[self.row(side, extent)];
        u32::from_le_bytes([
            kinds(TOP, first.width),
            kinds(BOTTOM, first.width),
            kinds(LEFT, first.height),
            kinds(RIGHT, first.height),
        ])
    }

    pub fn clear(&mut self) {
        self.rows[..RUNNING_ON * self.layer_size].fill(EMPTY);
        for (row, layers) in self.running_on.iter_mut().enumerate() {
            for layer in bits(std::mem::take(layers).into()) {
                self.rows[(RUNNING_ON + layer) * self.layer_size + row] = EMPTY;
            }
        }
    }

    /// Takes a second half. Its demand is set only in the longest row that is too short, and
    /// [`Ties::close`] copies it to the shorter ones.
    #[inline(always)]
    pub fn add(&mut self, region: &Region, half: &Half, demands: &Demands, slot: Slot) {
        for side in [TOP, BOTTOM, LEFT, RIGHT] {
            let (least, most) = self.firsts.extents(side);
            if demands.length[side] > demands.own(side).max(least) {
                let row = self.row(side, most.min(demands.length[side] - 1));
                slot.set(&mut self.rows[row]);
            }
        }
        for g in bits(demands.ties.into()) {
            let (side, (least, most)) = (g / 2, self.firsts.extents(g / 2));
            // The first half's extents at which the box makes this a tie: a far leader's side must
            // have exactly the demanded length, and a near leader's any that meets the demand.
            let length = demands.length[side];
            let from = if length > demands.own(side) { length.max(least) } else { least };
            let to = if g % 2 == 1 { length.min(most) } else { most };
            if from <= to {
                let event = Event {
                    group: 0,
                    slot: slot.0,
                    row: self.row(side, from) as u16,
                    count: to - from + 1,
                    layer: RULED_OUT as u8,
                };
                self.add_rival(region, g, Rival::of(half, g, region), event);
            }
        }
    }

    /// Schedules `event` for the first group that the rival equals, and for the first that it beats.
    #[inline(always)]
    fn add_rival(&mut self, region: &Region, g: usize, own_part: Rival, event: Event) {
        let (mut rival, wanted) = (own_part, self.firsts.prefix_moves);
        // Past the start, the rival is the image of the own string. That matters only while the two
        // are equal, so the rival can stand in for it.
        while !rival.towards_end && rival.known < wanted {
            rival.known += own_part.known;
            rival.moves =
                truncated(own_part.moves | region.images[g].of(rival.moves) >> (3 * own_part.known), rival.known);
        }
        // The prefixes that begin with the known moves of the rival are consecutive, from this one.
        let lowest = prefix(rival.moves, wanted) as usize;
        let ties = self.firsts.groups_before[lowest];
        let wins = self.firsts.groups_before[lowest + (1 << (3 * wanted.saturating_sub(rival.known)))];
        let runs_on = rival.towards_end && rival.known <= RUN_ONS.min(wanted - 1);
        let layer = if runs_on { RUNNING_ON + run_on_kind(g, rival.known) % 8 } else { TYING };
        // A rival that no first half matches never ties.
        let ties = if ties == wins { self.firsts.group_count() as u16 } else { ties };
        self.added.extend([Event { group: ties, layer: layer as u8, ..event }, Event { group: wins, ..event }]);
    }

    /// Finishes the block. A box that is too small for a half stays so as it shrinks.
    pub fn close(&mut self) {
        for side in [TOP, BOTTOM, LEFT, RIGHT] {
            let (least, most) = self.firsts.extents(side);
            for row in (self.row(side, least)..self.row(side, most)).rev() {
                let longer = self.rows[row + 1];
                lanes_mut(&mut self.rows[row]).iter_mut().zip(lanes(&longer)).for_each(|(word, more)| *word |= more);
            }
        }
        // A counting sort of the events by group.
        self.starts.fill(0);
        self.added.iter().for_each(|event| self.starts[usize::from(event.group) + 1] += 1);
        let mut sum = 0;
        for start in &mut self.starts {
            sum += *start;
            *start = sum;
        }
        self.sorted.resize(self.added.len(), Event::default());
        for event in self.added.drain(..) {
            let start = &mut self.starts[usize::from(event.group)];
            self.sorted[*start as usize] = event;
            *start += 1;
        }
        // An event that is never due spares the join a test for the end.
        self.sorted.push(Event { group: u16::MAX, ..Event::default() });
        self.next = 0;
    }

    /// Brings the rows up to the first halves of `group`.
    #[inline(always)]
    pub fn advance(&mut self, group: u16) {
        while let event = self.sorted[self.next]
            && event.group <= group
        {
            let (layer, rows) =
                (usize::from(event.layer), usize::from(event.row)..usize::from(event.row) + usize::from(event.count));
            for (row, layers) in
                self.rows[layer * self.layer_size..][rows.clone()].iter_mut().zip(&mut self.running_on[rows])
            {
                Slot(event.slot).set(row);
                *layers |= (1u32 << layer >> RUNNING_ON) as u8;
            }
            self.next += 1;
        }
    }
}
