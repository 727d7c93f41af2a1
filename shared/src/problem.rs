use crate::names::named;
use crate::{Board, Group, Layout, Leaper, Length};

named! {
    /// When two cycles count as one.
    Equivalence, "an equivalence" {
        /// Up to translation and the board's eight symmetries, as in the paper.
        Symmetry = "symmetry",
        /// Up to every isometry of the plane.
        Congruence = "congruence",
        /// Up to translation only.
        Translation = "translation",
        /// When they visit the same cells, up to translation and symmetry.
        Cells = "cells",
        /// Never: every placement on the board counts.
        None = "none",
    }
}

named! {
    /// What a tally is split by.
    Breakdown, "a breakdown" {
        /// The symmetry group.
        Symmetry = "symmetry",
        /// The bounding box.
        Box = "box",
        /// The number of crossings.
        Crossings = "crossings",
    }
}

named! {
    /// One of the two numbers of an answer.
    Column, "a column" {
        /// All cycles, or all open paths.
        Cycles = "cycles",
        /// Those that never cross themselves.
        Uncrossed = "uncrossed",
    }
}

impl Column {
    /// Both, in the order of the output.
    pub const ALL: [Self; 2] = [Self::Cycles, Self::Uncrossed];

    /// Whether a count of `only` that column, or of both, has this one.
    pub fn is_in(self, only: Option<Column>) -> bool {
        only.is_none_or(|only| only == self)
    }
}

named! {
    /// The lines of a numbered tour that must all have one sum.
    Magic, "a kind of magic" {
        /// The rows, whatever the columns do.
        Rows = "rows",
        /// The columns, whatever the rows do.
        Columns = "columns",
        /// The rows, and the columns.
        Both = "both",
    }
}

/// A question with a number for an answer. [`Run::new`](crate::Run::new) checks that it has one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Problem {
    /// The paths' number of cells.
    pub length: Length,
    /// The piece that moves.
    pub leaper: Leaper,
    /// The board that paths must fit, if any.
    pub board: Option<Board>,
    /// When two paths count as one.
    pub equivalence: Equivalence,
    /// What the count is split by, if anything.
    pub by: Option<Breakdown>,
    /// Whether it counts paths that need not close, without direction, instead of cycles.
    pub open: bool,
    /// The sums that a numbered tour must have, if any.
    pub magic: Option<Magic>,
    /// The one symmetry group that is counted, if not all are.
    pub symmetry: Option<Group>,
    /// If set, every length from this one to `length` is counted, each in a class of its own.
    pub shortest: Option<Length>,
    /// The one column that is counted, if not both are.
    pub only: Option<Column>,
    /// A shape or a graph in place of `board`, with any ends and moves that the paths are given.
    pub layout: Option<Layout>,
    /// Whether the answer is one total over every length. `length` is then the number of cells.
    pub all_lengths: bool,
    /// If set, every board from this one to `board` is counted, each in a class of its own. The two have
    /// one side in common. If `length` is the cells of `board`, the tours of each are meant.
    pub smallest: Option<Board>,
}

impl Problem {
    /// The paper's problem: the knight's cycles of one length, up to symmetry.
    pub fn new(length: Length) -> Self {
        Self {
            length,
            leaper: Leaper::KNIGHT,
            board: None,
            equivalence: Equivalence::Symmetry,
            by: None,
            open: false,
            magic: None,
            symmetry: None,
            shortest: None,
            only: None,
            layout: None,
            all_lengths: false,
            smallest: None,
        }
    }
}
