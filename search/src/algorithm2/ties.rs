//! What a block's second halves demand of the box, and their ties, as rows.
//!
//! First halves come in lexicographic order. So a second half's rival string is first above the
//! cycle's own, then equal as far as both are known, then below it. Two events mark those steps,
//! and each sets the half's bit for the boxes in which it ties.

use super::block::{EMPTY, Row, Slot};
use super::firsts::{Firsts, Pass};
use super::halves::Half;
use super::minimality::{Demands, Rival};
use super::moves::{prefix, truncated};
use super::region::Region;
use crate::vector::{bits, lanes, lanes_mut};

/// Sets a half's bit in `count` rows from `row`, once the first halves reach `group`.
#[derive(Debug, Clone, Copy, Default)]
struct Event {
    group: u16,
    slot: u16,
    row: u16,
    count: u16,
}

/// A rival that runs on into the last moves of the first half, which each pass fixes.
struct Unfinished {
    rival: Rival,
    symmetry: usize,
    event: Event,
}

/// Events, sorted by group before use.
#[derive(Default)]
struct Events {
    added: Vec<Event>,
    sorted: Vec<Event>,
    next: usize,
}

impl Events {
    fn sort(&mut self, starts: &mut [u32]) {
        let groups = starts.len() - 2;
        starts.fill(0);
        self.added.iter().for_each(|event| starts[usize::from(event.group) + 1] += 1);
        let mut sum = 0;
        for start in starts.iter_mut() {
            sum += *start;
            *start = sum;
        }
        let due = starts[groups] as usize;
        self.sorted.resize(self.added.len(), Event::default());
        for event in self.added.drain(..) {
            let start = &mut starts[usize::from(event.group)];
            self.sorted[*start as usize] = event;
            *start += 1;
        }
        // The last event is never due, which spares the join a test for the end.
        self.sorted.truncate(due);
        self.sorted.push(Event { group: u16::MAX, ..Event::default() });
        self.next = 0;
    }

    #[inline(always)]
    fn apply(&mut self, group: u16, rows: &mut [Row]) {
        while let event = self.sorted[self.next]
            && event.group <= group
        {
            for row in &mut rows[usize::from(event.row)..][..usize::from(event.count)] {
                Slot(event.slot).set(row);
            }
            self.next += 1;
        }
    }
}

pub(super) struct Ties<'a> {
    firsts: &'a Firsts<'a>,
    /// For each side and each extent of the first half along it, the halves that are ruled out.
    /// Then the same again for those that are ruled out or still tie.
    pub rows: Vec<Row>,
    /// Where each side's rows would start, were there one for extent 0.
    origins: [isize; 4],
    /// `rows` at the start of each pass.
    initial: Vec<Row>,
    /// The events of every pass, and those of the current one.
    common: Events,
    current: Events,
    unfinished: Vec<Unfinished>,
    starts: Vec<u32>,
}

impl<'a> Ties<'a> {
    pub fn new(firsts: &'a Firsts<'a>) -> Self {
        let mut count = 0;
        let origins = [0, 1, 2, 3].map(|side| {
            let (least, most) = firsts.extents(side);
            count += isize::from(most - least) + 1;
            count - 1 - isize::from(most)
        });
        let rows = vec![EMPTY; 2 * count as usize];
        let starts = vec![0; firsts.group_count() + 2];
        Self {
            firsts,
            initial: rows.clone(),
            rows,
            origins,
            common: Events::default(),
            current: Events::default(),
            unfinished: Vec::new(),
            starts,
        }
    }

    /// The row of the halves that `side` rules out, for a first half of this extent.
    #[inline(always)]
    pub fn row(&self, side: usize, extent: u8) -> usize {
        (self.origins[side] + isize::from(extent)) as usize
    }

    pub fn clear(&mut self) {
        self.initial.fill(EMPTY);
        self.unfinished.clear();
    }

    #[inline(always)]
    pub fn add(&mut self, region: &Region, half: &Half, demands: &Demands, slot: Slot) {
        for side in 0..4 {
            let (least, most) = self.firsts.extents(side);
            if demands.length[side] > demands.own(side).max(least) {
                let row = self.row(side, most.min(demands.length[side] - 1));
                slot.set(&mut self.initial[row]);
            }
        }
        for g in bits(demands.ties.into()) {
            let (side, (least, most)) = (g / 2, self.firsts.extents(g / 2));
            // The first half's extents at which the box makes this a tie.
            let length = demands.length[side];
            let from = if length > demands.own(side) { length.max(least) } else { least };
            let to = if g % 2 == 1 { length.min(most) } else { most };
            if from > to {
                continue;
            }
            let event =
                Event { group: 0, slot: slot.0, row: self.row(side, from) as u16, count: (to - from + 1).into() };
            let (mut rival, wanted) = (Rival::of(half, g, region), self.firsts.prefix_moves);
            if rival.known < wanted && rival.towards_end && self.firsts.suffix_moves > 0 {
                self.unfinished.push(Unfinished { rival, symmetry: g, event });
                continue;
            }
            // Past the start, the rival is the image of the own string. That matters only while the
            // two are equal, so the rival can stand in for it.
            let own_part = rival;
            while !rival.towards_end && rival.known < wanted {
                rival.known += own_part.known;
                rival.moves =
                    truncated(own_part.moves | region.images[g].of(rival.moves) >> (3 * own_part.known), rival.known);
            }
            let events = self.events(rival, event);
            self.common.added.extend(events);
        }
    }

    /// When the rival starts to tie, and when it starts to win.
    #[inline(always)]
    fn events(&self, rival: Rival, event: Event) -> [Event; 2] {
        let wanted = self.firsts.prefix_moves;
        let lowest = prefix(rival.moves, wanted) as usize;
        let ties = self.firsts.groups_before[lowest];
        let wins = self.firsts.groups_before[lowest + (1 << (3 * wanted.saturating_sub(rival.known)))];
        // If no first half matches it, it never stays a tie.
        let ties = if ties == wins { self.firsts.group_count() as u16 } else { ties };
        [Event { group: ties, row: event.row + (self.rows.len() / 2) as u16, ..event }, Event { group: wins, ..event }]
    }

    /// Finishes the block. A box that is too small for a half stays so as it shrinks.
    pub fn close(&mut self) {
        for side in 0..4 {
            let (least, most) = self.firsts.extents(side);
            for row in (self.row(side, least)..self.row(side, most)).rev() {
                let longer = self.initial[row + 1];
                lanes_mut(&mut self.initial[row]).iter_mut().zip(lanes(&longer)).for_each(|(word, more)| *word |= more);
            }
        }
        self.common.sort(&mut self.starts);
        self.common.apply(0, &mut self.initial);
        self.common.sorted.drain(..self.common.next);
    }

    pub fn start(&mut self, region: &Region, pass: &Pass) {
        for &Unfinished { rival, symmetry, event } in &self.unfinished {
            let known = rival.known + self.firsts.suffix_moves;
            let moves = truncated(rival.moves | region.images[symmetry].of(pass.backward) >> (3 * rival.known), known);
            let events = self.events(Rival { moves, known, ..rival }, event);
            self.current.added.extend(events);
        }
        self.current.sort(&mut self.starts);
        self.common.next = 0;
        self.rows.copy_from_slice(&self.initial);
    }

    /// Brings the rows up to the first halves of `group`.
    #[inline(always)]
    pub fn advance(&mut self, group: u16) {
        self.common.apply(group, &mut self.rows);
        self.current.apply(group, &mut self.rows);
    }
}
