//! Depth-first search through a frame's graph.

use super::crowd::{Crowd, Room};
use super::frame::Frame;
use super::graph::{Graph, NONE, Step};
use super::part::Share;
use super::plane::Bounds;
use crate::sampler::Sampler;
use knightloop_shared::BoxSize;
use std::ops::Range;

/// A search looks for cancellation wherever it has this many moves to go, which is seldom enough to be free.
const CHECKED_DEPTH: usize = 5;

/// What a search does about crossings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Crossings {
    /// It calls every path crossed.
    Ignore,
    /// It tells which paths are uncrossed.
    Tell,
    /// It finds only those.
    Avoid,
}

/// The moves that a search has made, and what they and their images amount to.
pub(super) struct Piece<'a> {
    pub steps: &'a [Step],
    pub bounds: Bounds,
    pub uncrossed: bool,
}

/// Which steps a search tries, and what becomes of the pieces that it finds.
trait Guide {
    fn steps<'s>(&mut self, made: usize, steps: &'s [Step]) -> &'s [Step];

    fn reach(&mut self, piece: Piece);
}

/// Tries every step, and shows every piece.
struct Whole<F>(F);

impl<F: FnMut(Piece)> Guide for Whole<F> {
    #[inline(always)]
    fn steps<'s>(&mut self, _: usize, steps: &'s [Step]) -> &'s [Step] {
        steps
    }

    #[inline(always)]
    fn reach(&mut self, piece: Piece) {
        self.0(piece);
    }
}

impl Guide for Sampler {
    fn steps<'s>(&mut self, made: usize, steps: &'s [Step]) -> &'s [Step] {
        self.pick(made, steps)
    }

    fn reach(&mut self, _: Piece) {}
}

pub(super) struct Walker<'a> {
    graph: &'a Graph,
    frame: &'a Frame,
    limit: BoxSize,
    crossings: Crossings,
    share: Share,
    crowd: Option<Crowd<'a>>,
    /// The moves of the part that this search makes, from 0.
    moves: Range<usize>,
    steps: Vec<Step>,
    /// The room after each number of moves.
    rooms: Vec<Room>,
    claimed: Vec<bool>,
    drawn: Vec<bool>,
}

impl<'a> Walker<'a> {
    pub fn new(graph: &'a Graph, frame: &'a Frame, limit: BoxSize, crossings: Crossings, share: Share) -> Self {
        Self {
            graph,
            frame,
            limit,
            crossings,
            share,
            crowd: None,
            moves: 0..0,
            steps: vec![Step::START; frame.moves],
            rooms: Vec::new(),
            claimed: vec![false; graph.orbits.len()],
            drawn: vec![false; graph.edge_count()],
        }
    }

    /// Prunes by the room that is left. Only for searches from the origin.
    pub fn mind_the_crowd(&mut self) {
        self.crowd = Crowd::new(self.graph, self.limit);
        self.rooms = self.crowd.iter().flat_map(|crowd| vec![crowd.whole(); self.frame.moves]).collect();
    }

    /// Shows `each` the ways to make these moves of a part, at least one, after the step `arrival`.
    pub fn walk(&mut self, arrival: &Step, moves: Range<usize>, each: &mut impl FnMut(Piece)) {
        self.moves = moves.clone();
        // With its first orbit claimed, no walk can draw an edge twice.
        self.claimed[arrival.orbit as usize] = arrival.orbit != NONE;
        self.extend(arrival.to, moves.start, self.graph.bounds, self.crossings != Crossings::Ignore, &mut Whole(each));
        self.claimed[arrival.orbit as usize] = false;
    }

    /// Goes through the branches of a whole part that `sampler` picks.
    pub fn sample(&mut self, sampler: &mut Sampler) {
        self.moves = 0..self.frame.moves;
        self.extend(Step::START.to, 0, self.graph.bounds, self.crossings != Crossings::Ignore, sampler);
    }

    fn extend(&mut self, state: u32, made: usize, bounds: Bounds, uncrossed: bool, guide: &mut impl Guide) {
        if self.moves.end - made >= CHECKED_DEPTH {
            crate::stop::unwind_if_stopped();
        }
        for step in guide.steps(made, self.graph.steps(state)) {
            let bounds = bounds.with(step.bounds);
            if self.claimed[step.orbit as usize]
                || !bounds.size().fits(self.limit)
                || !self.has_room(step, made, bounds)
            {
                continue;
            }
            self.steps[made] = *step;
            if made + 1 == self.share.depth.min(self.frame.moves) && !self.is_in_share(made + 1) {
                continue;
            }
            let uncrossed = uncrossed && !self.crosses(step);
            if !uncrossed && self.crossings == Crossings::Avoid {
                continue;
            }
            if made + 1 == self.moves.end {
                guide.reach(Piece { steps: &self.steps[self.moves.clone()], bounds, uncrossed });
            } else {
                (self.claimed[step.orbit as usize], self.drawn[step.edge as usize]) = (true, true);
                self.extend(step.to, made + 1, bounds, uncrossed, guide);
                (self.claimed[step.orbit as usize], self.drawn[step.edge as usize]) = (false, false);
            }
        }
    }

    #[inline(always)]
    fn crosses(&self, step: &Step) -> bool {
        self.graph.crossers(step.edge).iter().any(|&edge| edge == step.edge || self.drawn[edge as usize])
    }

    #[inline(always)]
    fn has_room(&mut self, step: &Step, made: usize, bounds: Bounds) -> bool {
        let Some(crowd) = self.crowd.as_ref().filter(|_| made + 1 < self.frame.claims()) else { return true };
        let room = crowd.after(&self.rooms[made], step, bounds, self.frame.claims() - made - 1);
        room.map(|room| self.rooms[made + 1] = room).is_some()
    }

    fn is_in_share(&self, made: usize) -> bool {
        self.share.holds(self.frame, self.steps[..made].iter().map(|step| step.rank.into()))
    }
}
