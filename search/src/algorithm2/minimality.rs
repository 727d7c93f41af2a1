//! Minimality, as far as one half decides it. `docs/methods/algorithm2.md` derives the rule.
//!
//! Each image of a cycle starts at its [leader](super::leaders): the border cell nearest to a
//! corner, along one side. The cycle itself starts d cells from its corner. So an image wins if its
//! leader is nearer than d, loses if it is farther, and *ties* at exactly d, when the two strings of
//! moves decide. The image's string is then the *rival*, and the cycle's the *own* string.
//!
//! The top row and the left column are fixed, so a cell's distance from the *near* end of a side
//! (symmetry 2·side) is known from one half. Its distance from the *far* end (2·side + 1) is the
//! side's length less its place, and so becomes a demand on the box.
//!
//! Heights and widths here are the last row and column, so one less than the box's cells.

use super::half::Half;
use super::leaders::{BOTTOM, LEFT, RIGHT, TOP};
use super::moves::truncated;
use super::region::Region;
use knightloop_shared::{Stabiliser, Symmetry};

/// A demand that no box meets.
pub(super) const NEVER: u8 = 254;

/// What a half asks of the box of any minimal cycle that holds it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Demands {
    pub height: u8,
    pub width: u8,
    pub touches_left: bool,
    /// For each side, how long that side must be, if the half reaches it.
    pub length: [u8; 4],
    /// The symmetries whose image starts in this half and ties, in some box.
    pub ties: u8,
}

impl Demands {
    #[inline(always)]
    pub fn of(half: &Half, region: &Region) -> Self {
        let (leaders, d) = (&half.leaders, region.job.start.column);
        let (height, width, touches_left) = (leaders.height() as u8, leaders.width() as u8, leaders.touches_left());
        let mut demands = Self { height, width, touches_left, length: [0; 4], ties: 0 };
        for side in [TOP, BOTTOM, LEFT, RIGHT] {
            // The places, along this side, of the first and the last cell that the half has on it.
            let (near, far) = (leaders.get(2 * side).column(), -leaders.get(2 * side + 1).column());
            let (reaches, possible) = (side != LEFT || touches_left, near >= d);
            // The last is at least d from the far corner exactly when the side is at least far + d long.
            demands.length[side] = if possible { (far + d) as u8 } else { NEVER } * u8::from(reaches);
            // On top the near leader is the start itself. The far one ties only in a side of exactly
            // that length, which the half must not already exceed.
            let ties = u8::from(side != TOP && near == d) | u8::from(far + d >= demands.own(side).into()) << 1;
            demands.ties |= (ties * u8::from(reaches & possible)) << (2 * side);
        }
        demands
    }

    /// The half's own extent along `side`.
    #[inline(always)]
    pub fn own(&self, side: usize) -> u8 {
        if side < LEFT { self.width } else { self.height }
    }

    /// Whether a partner that reaches at most `height` and `width` can meet the demands. One that
    /// reaches lower, or farther right, moves that side off this half, and its demand lapses.
    #[inline(always)]
    pub fn can_be_met(&self, (height, width): (u8, u8)) -> bool {
        let (tallest, widest) = (height.max(self.height), width.max(self.width));
        (widest >= self.length[TOP])
            & (tallest >= self.length[LEFT])
            & ((height > self.height) | (widest >= self.length[BOTTOM]))
            & ((width > self.width) | (tallest >= self.length[RIGHT]))
    }
}

/// The part of a tying image's string that lies in one half.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rival {
    pub moves: u64,
    pub known: usize,
    /// Whether it leaves the half at the endpoint, rather than at the start.
    pub towards_end: bool,
}

impl Rival {
    /// At the start or the endpoint, this is only the direction that runs along `half`. The other
    /// half has the other one.
    #[inline(always)]
    pub fn of(half: &Half, g: usize, region: &Region) -> Self {
        let (length, position, image) = (region.job.half, half.leaders.get(g).position(), &region.images[g]);
        let (onward, back) =
            (image.of(half.forward << (3 * position)), image.of(half.backward << (3 * (length - position))));
        // The image runs towards its earlier neighbour: the direction with the lower first rank.
        let towards_end = (position == 0) | ((position < length) & (onward < back));
        let (moves, known) = if towards_end { (onward, length - position) } else { (back, position) };
        Self { moves: truncated(moves, known), known, towards_end }
    }
}

/// Decides one pair outright: the stabiliser of its cycle, if that is minimal.
///
/// The halves must be disjoint, in order, and one must touch the left column.
pub(super) fn settle(first: &Half, second: &Half, region: &Region) -> Option<Stabiliser> {
    let (half, bits) = (region.job.half, 3 * region.job.half);
    // A whole cycle's moves, and the same started at another position.
    let string =
        |out: u64, back: u64| u128::from(truncated(out, half)) << 64 | u128::from(truncated(back, half)) << (64 - bits);
    let from = |string: u128, position: usize| {
        (string << (3 * position) | string >> (2 * bits - 3 * position)) & !(u128::MAX >> (2 * bits))
    };
    let own = string(first.forward, second.backward);
    let mut stabiliser = Stabiliser::TRIVIAL;
    let leader = |g: usize| first.leaders.get(g).min(second.leaders.get(g));
    for g in 1..8 {
        // The image's left column is the top row of its transpose.
        let distance = leader(g).column() - leader((g & 4 ^ 4) | (g & 1) << 1).row();
        if distance > region.job.start.column {
            continue;
        }
        if distance < region.job.start.column {
            return None;
        }
        let in_first = leader(g) == first.leaders.get(g);
        let position = if in_first { leader(g).position() } else { 2 * half - leader(g).position() };
        let image = &region.images[g];
        let onward = from(string(image.of(first.forward), image.of(second.backward)), position);
        let back = from(string(image.of(second.forward), image.of(first.backward)), 2 * half - position);
        match onward.min(back).cmp(&own) {
            std::cmp::Ordering::Less => return None,
            std::cmp::Ordering::Equal => stabiliser = stabiliser.with(Symmetry::ALL[g]),
            std::cmp::Ordering::Greater => {}
        }
    }
    Some(stabiliser)
}

/// How far a half's partners reach: any half for one that touches the left column, and only those
/// that touch it for the rest.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Reach([Option<(u8, u8)>; 2]);

impl Reach {
    pub const UNKNOWN: Reach = Reach([Some((NEVER - 1, NEVER - 1)); 2]);

    #[inline(always)]
    pub fn include(&mut self, half: &Demands) {
        for reach in &mut self.0[usize::from(!half.touches_left)..] {
            let (height, width) = reach.unwrap_or_default();
            *reach = Some((height.max(half.height), width.max(half.width)));
        }
    }

    #[inline(always)]
    pub fn meets(&self, half: &Demands) -> bool {
        self.0[usize::from(half.touches_left)].is_some_and(|reach| half.can_be_met(reach))
    }
}
