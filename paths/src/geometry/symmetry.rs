use crate::Cell;
use crate::names::named;

/// One of the board's eight rotations and reflections, about the origin.
///
/// Its index says what it does, in this order: 4 transposes, 1 flips columns, 2 flips rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symmetry(u8);

impl Symmetry {
    /// Leaves everything in place.
    pub const IDENTITY: Self = Self(0);
    /// Turns by 180°.
    pub const HALF_TURN: Self = Self(3);
    /// All eight, by index.
    pub const ALL: [Self; 8] = [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5), Self(6), Self(7)];

    /// Its place in [`Symmetry::ALL`].
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// The image of a cell or a step.
    #[inline]
    pub fn apply(self, cell: Cell) -> Cell {
        let (row, column) = if self.0 & 4 == 0 { (cell.row, cell.column) } else { (cell.column, cell.row) };
        Cell::new(if self.0 & 2 == 0 { row } else { -row }, if self.0 & 1 == 0 { column } else { -column })
    }

    /// Whether it is a reflection.
    pub fn is_mirror(self) -> bool {
        self.0.count_ones() % 2 == 1
    }

    /// Whether it turns by 90°, in either sense.
    pub fn is_quarter_turn(self) -> bool {
        matches!(self.0, 5 | 6)
    }
}

/// The symmetries that map a cycle onto itself, up to translation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stabiliser(u8);

impl Stabiliser {
    /// The identity alone.
    pub const TRIVIAL: Self = Self(1);

    /// This set and `g`.
    #[must_use]
    pub fn with(self, g: Symmetry) -> Self {
        Self(self.0 | 1 << g.0)
    }

    /// The number of symmetries in it.
    pub fn order(self) -> u32 {
        self.0.count_ones()
    }

    /// The name of its group.
    pub fn group(self) -> Group {
        let count = |members: u8| (self.0 & members).count_ones();
        match (count(0b0000_0110), count(0b1001_0000), self.order()) {
            (2, 2, _) => Group::D4,
            (2, _, _) => Group::D2Axis,
            (_, 2, _) => Group::D2Diagonal,
            (1, _, _) => Group::D1Axis,
            (_, 1, _) => Group::D1Diagonal,
            (_, _, 4) => Group::C4,
            (_, _, 2) => Group::C2,
            _ => Group::C1,
        }
    }
}

named! {
    /// A cycle's symmetry group.
    Group, "a symmetry group" {
        /// No symmetry.
        C1 = "C1",
        /// The half turn.
        C2 = "C2",
        /// Quarter turns.
        C4 = "C4",
        /// One horizontal or vertical mirror.
        D1Axis = "D1-axis",
        /// One diagonal mirror.
        D1Diagonal = "D1-diagonal",
        /// The horizontal and the vertical mirror.
        D2Axis = "D2-axis",
        /// Both diagonal mirrors.
        D2Diagonal = "D2-diagonal",
        /// All eight symmetries.
        D4 = "D4",
    }
}

impl Group {
    /// The number of symmetries in it.
    pub fn order(self) -> u32 {
        match self {
            Self::C1 => 1,
            Self::C2 | Self::D1Axis | Self::D1Diagonal => 2,
            Self::C4 | Self::D2Axis | Self::D2Diagonal => 4,
            Self::D4 => 8,
        }
    }

    /// Whether it holds no mirror.
    pub fn is_chiral(self) -> bool {
        matches!(self, Self::C1 | Self::C2 | Self::C4)
    }
}
