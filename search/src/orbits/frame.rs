//! The ways in which a group can act on a path that it fixes.
//!
//! A symmetric path is the orbit of one *part* of itself: a half, a quarter or an eighth. A
//! [`Frame`] says where the group's centre is and how the part begins and ends. Each fixed path, up
//! to translation, has exactly one frame and one part that follow the rules here.

use knightloop_shared::{Board, BoxSize, Cell, Group, Leaper, Symmetry};

/// The paths that one group fixes, whether or not they have more symmetry.
#[derive(Debug, Clone, Copy)]
pub(super) struct Family {
    pub leaper: Leaper,
    /// The number of cells.
    pub length: usize,
    pub open: bool,
    pub group: Group,
    /// The box that paths must fit, either way round.
    pub limit: Option<BoxSize>,
}

/// A symmetry about a frame's centre.
#[derive(Debug, Clone, Copy)]
pub(super) struct Motion {
    symmetry: Symmetry,
    /// Where it takes the origin.
    shift: Cell,
}

impl Motion {
    const IDENTITY: Self = Self { symmetry: Symmetry::IDENTITY, shift: Cell::ORIGIN };

    /// `None` if it would not take cells to cells. The centre's coordinates are doubled.
    fn about(symmetry: Symmetry, centre: Cell) -> Option<Self> {
        let Cell { row, column } = centre - symmetry.apply(centre);
        (row % 2 == 0 && column % 2 == 0).then_some(Self { symmetry, shift: Cell::new(row / 2, column / 2) })
    }

    #[inline]
    pub fn apply(self, cell: Cell) -> Cell {
        self.symmetry.apply(cell) + self.shift
    }

    fn commutes_with(self, other: Motion) -> bool {
        let (a, b, probe) = (self.symmetry, other.symmetry, Cell::new(1, 2));
        a.apply(b.apply(probe)) == b.apply(a.apply(probe))
    }
}

/// Where a motion folds a path back on itself: at a cell that it keeps, or in a move that it reverses.
#[derive(Debug, Clone, Copy)]
pub(super) struct Fold {
    pub motion: Motion,
    pub in_a_move: bool,
}

/// How a part's images follow one another.
#[derive(Debug, Clone, Copy)]
pub(super) enum Shape {
    /// A cycle that the motion shifts along itself. The part runs from the cycle's first cell to its image.
    Shifted(Motion),
    /// A cycle that two motions reverse. The part runs from a fold of one to a fold of the other.
    Folded(Fold, Fold),
    /// An open path that a motion reverses. The part runs from the fold to an end.
    Loose(Fold),
    /// An open path that lies along a mirror. The part is all of it.
    Straight,
}

/// A part runs from the origin to `first`, and makes `moves` moves in all.
#[derive(Debug, Clone)]
pub(super) struct Frame {
    /// The whole group.
    pub motions: Vec<Motion>,
    /// The group's centre, with its coordinates doubled.
    pub centre: Cell,
    pub shape: Shape,
    pub first: Cell,
    pub moves: usize,
}

const VERTICAL: Symmetry = Symmetry::ALL[1];
const HORIZONTAL: Symmetry = Symmetry::ALL[2];
const HALF_TURN: Symmetry = Symmetry::HALF_TURN;
const DIAGONAL: Symmetry = Symmetry::ALL[4];
const RIGHT_TURN: Symmetry = Symmetry::ALL[5];
const LEFT_TURN: Symmetry = Symmetry::ALL[6];
const ANTIDIAGONAL: Symmetry = Symmetry::ALL[7];

/// A group's symmetries other than the identity, and each pair of them that can fold a cycle. Of the
/// two groups that have one mirror of a kind, this is the vertical or the diagonal one.
fn members(group: Group) -> (&'static [Symmetry], &'static [(Symmetry, Symmetry)]) {
    match group {
        Group::C2 => (&[HALF_TURN], &[(HALF_TURN, HALF_TURN)]),
        Group::C4 => (&[RIGHT_TURN, HALF_TURN, LEFT_TURN], &[]),
        Group::D1Axis => (&[VERTICAL], &[(VERTICAL, VERTICAL)]),
        Group::D1Diagonal => (&[DIAGONAL], &[(DIAGONAL, DIAGONAL)]),
        Group::D2Axis => (
            &[VERTICAL, HORIZONTAL, HALF_TURN],
            &[(VERTICAL, HORIZONTAL), (VERTICAL, HALF_TURN), (HORIZONTAL, HALF_TURN)],
        ),
        Group::D2Diagonal => (
            &[DIAGONAL, ANTIDIAGONAL, HALF_TURN],
            &[(DIAGONAL, ANTIDIAGONAL), (DIAGONAL, HALF_TURN), (ANTIDIAGONAL, HALF_TURN)],
        ),
        Group::D4 => (&Symmetry::ALL[1..], &[(VERTICAL, DIAGONAL), (VERTICAL, ANTIDIAGONAL)]),
        _ => (&[], &[]),
    }
}

/// The cells within `radius` rows and columns of the origin.
pub(super) fn square(radius: i32) -> impl Iterator<Item = Cell> {
    (-radius..=radius).flat_map(move |row| (-radius..=radius).map(move |column| Cell::new(row, column)))
}

impl Family {
    /// No cell of a path is more rows or columns than this from the origin of its frame.
    pub fn radius(&self) -> i32 {
        let farthest = if self.open { self.length - 1 } else { self.length / 2 };
        (farthest as i32 * self.leaper.reach()).min(self.limit.map_or(i32::MAX, |limit| limit.long() as i32 - 1))
    }

    pub fn frames(&self) -> Vec<Frame> {
        let (symmetries, steps) = (members(self.group).0, self.leaper.moves());
        let mut frames = Vec::new();
        // Sliding the centre along a lone mirror changes nothing, so take its point nearest the origin.
        let centres = square(self.radius()).filter(|&c| symmetries.len() > 1 || symmetries[0].apply(c) == -c);
        // Doubled, the centre is an image of the origin.
        let fits = |&c: &Cell| self.limit.is_none_or(|limit| Board::around(&[Cell::ORIGIN, c]).size().fits(limit));
        for centre in centres.filter(fits) {
            let motions = [Symmetry::IDENTITY].iter().chain(symmetries).map(|&g| Motion::about(g, centre));
            let Some(motions) = motions.collect::<Option<Vec<Motion>>>() else { continue };
            for &first in &steps {
                let shapes = if self.open { self.loose(&motions, first) } else { self.closed(&motions, first) };
                frames.extend(shapes.into_iter().map(|(shape, moves)| Frame {
                    motions: motions.clone(),
                    centre,
                    shape,
                    first,
                    moves,
                }));
            }
        }
        let along_a_mirror = |step: &Cell| *step > Cell::ORIGIN && symmetries.iter().any(|g| g.apply(*step) == *step);
        if self.open && self.group != Group::D4 {
            frames.extend(steps.into_iter().filter(along_a_mirror).map(|first| Frame {
                motions: vec![Motion::IDENTITY],
                centre: Cell::ORIGIN,
                shape: Shape::Straight,
                first,
                moves: self.length - 1,
            }));
        }
        frames
    }

    /// The shapes of the cycles whose part can begin with `first`, each with the part's number of moves.
    fn closed(&self, motions: &[Motion], first: Cell) -> Vec<(Shape, usize)> {
        let (order, mut shapes) = (motions.len(), Vec::new());
        let is_cyclic = order == 2 || self.group == Group::C4;
        if is_cyclic
            && self.length.is_multiple_of(order)
            && motions[1..].iter().all(|motion| motion.shift > Cell::ORIGIN)
        {
            shapes.push((Shape::Shifted(motions[1]), self.length / order));
        }
        let motion_of = |g: Symmetry| motions.iter().copied().find(|motion| motion.symmetry == g);
        for (a, b) in members(self.group).1.iter().filter_map(|&(a, b)| motion_of(a).zip(motion_of(b))) {
            let Some(opening) = opening(motions, a, first).filter(|_| (2 * self.length).is_multiple_of(order)) else {
                continue;
            };
            // The arc between two folds is 2k/|G| half moves, and the part takes a folded move whole.
            let halves = 2 * self.length / order + usize::from(opening.in_a_move);
            shapes.push((Shape::Folded(opening, Fold { motion: b, in_a_move: halves % 2 == 1 }), halves.div_ceil(2)));
        }
        shapes
    }

    /// Only one symmetry can reverse an open path, unless it is straight.
    fn loose(&self, motions: &[Motion], first: Cell) -> Vec<(Shape, usize)> {
        let fold = opening(motions, motions[1], first).filter(|_| motions.len() == 2);
        let fitting = fold.filter(|fold| fold.in_a_move == self.length.is_multiple_of(2));
        fitting.map(|fold| (Shape::Loose(fold), self.length / 2)).into_iter().collect()
    }
}

/// The fold of `motion` at the origin, if a part may leave it for `first`. Among the images of that
/// fold which `motion` also keeps it must be the earliest, and it is left towards the earlier side.
fn opening(motions: &[Motion], motion: Motion, first: Cell) -> Option<Fold> {
    let is_earliest = motions.iter().all(|other| other.shift >= Cell::ORIGIN || !other.commutes_with(motion));
    let keeping = motions.iter().filter(|other| other.shift == Cell::ORIGIN).count();
    let at_a_cell = motion.shift == Cell::ORIGIN && keeping == 2 && first < motion.apply(first);
    (is_earliest && (at_a_cell || motion.shift == first)).then_some(Fold { motion, in_a_move: !at_a_cell })
}
