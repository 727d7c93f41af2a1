//! Minimality, as far as one half decides it.
//!
//! Each image of a cycle starts at the border cell nearest to a corner, along one side. The cycle
//! itself starts d cells from its corner. So an image wins if its cell is nearer than d, loses if
//! it is farther, and *ties* at exactly d, when the two strings of moves decide.
//!
//! Heights and widths here are the last row and column, so one less than the box's cells.

use super::halves::Half;
use super::moves::truncated;
use super::region::Region;
use knightloop_shared::{Cell, Stabiliser, Symmetry};

/// The sides of a box, each as a symmetry's index halved: both symmetries that put it on top.
pub(super) const TOP: usize = 0;
pub(super) const BOTTOM: usize = 1;
pub(super) const LEFT: usize = 2;
pub(super) const RIGHT: usize = 3;

/// A demand that no box meets.
pub(super) const NEVER: u8 = 254;

/// For each symmetry, the first cell of a path's image and its position in the path.
///
/// They are packed so that the least is the first. A high bit makes each the pattern of an ordinary
/// float of the same order, because every CPU has a vector minimum for floats.
#[derive(Debug, Clone, Copy)]
pub(super) struct Leaders([u32; 8]);

/// One of the leaders.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Leader(i32);

impl Leader {
    #[inline(always)]
    fn row(self) -> i32 {
        (self.0 >> 14 & 511) - 256
    }

    #[inline(always)]
    fn column(self) -> i32 {
        (self.0 >> 5 & 511) - 256
    }

    #[inline(always)]
    fn position(self) -> usize {
        self.0 as usize & 31
    }
}

impl Leaders {
    pub fn of(cell: Cell) -> Self {
        let pack = |image: Cell| (1 << 30 | (image.row + 256) << 14 | (image.column + 256) << 5) as u32;
        Self(Symmetry::ALL.map(|g| pack(g.apply(cell))))
    }

    /// The leaders once the path has visited `cell` at `position`.
    #[inline(always)]
    pub fn with(mut self, cell: &Leaders, position: usize) -> Self {
        for g in 0..8 {
            let (rival, leader) = (f32::from_bits(cell.0[g] | position as u32), f32::from_bits(self.0[g]));
            self.0[g] = if rival < leader { rival } else { leader }.to_bits();
        }
        self
    }

    #[inline(always)]
    fn get(&self, g: usize) -> Leader {
        Leader(self.0[g] as i32)
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        -self.get(2 * BOTTOM).row() as usize
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        -self.get(2 * RIGHT).row() as usize
    }

    #[inline(always)]
    pub fn touches_left(&self) -> bool {
        self.get(2 * LEFT).row() == 0
    }
}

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
            let (near, far) = (leaders.get(2 * side).column(), -leaders.get(2 * side + 1).column());
            let (reaches, possible) = (side != LEFT || touches_left, near >= d);
            demands.length[side] = if possible { (far + d) as u8 } else { NEVER } * u8::from(reaches);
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

    /// Whether a partner that reaches at most `height` and `width` can meet the demands.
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
