//! What can be said of one path, and which paths are equivalent.

use foldhash::HashMap;
use knightloop_shared::{Board, BoxSize, Cycle, CycleError, Group, Magic, Path, Shape};
use sha2::{Digest, Sha256};

/// What can be said of one path.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// Its minimal sequence, which equivalent paths share.
    pub canonical: Vec<u64>,
    /// Its symmetry group.
    pub symmetry: Group,
    /// How many pairs of its moves cross.
    pub crossings: u32,
    /// Its bounding box.
    pub size: BoxSize,
    /// Whether it visits every cell of its board.
    pub tour: bool,
    /// The lines of a tour that all have one sum.
    pub magic: Option<Magic>,
    /// Of an open path, whether its last cell is a move from its first.
    pub closed: Option<bool>,
}

impl Classification {
    /// Describes the path as it stands if it is `open`, and else with its closing move. Without a
    /// `board`, it is a tour if it fills its own box.
    pub fn of(path: &Path, open: bool, board: Option<Board>) -> Result<Self, CycleError> {
        Self::on(path, open, &board.unwrap_or_else(|| Board::around(path.cells())).into())
    }

    /// The same for a path that lies on `shape`. Only a tour of a whole board can be magic.
    pub fn on(path: &Path, open: bool, shape: &Shape) -> Result<Self, CycleError> {
        let (canonical, symmetry, crossings) = if open {
            (path.minimal().numbers(), path.group(), path.crossings())
        } else {
            let cycle = Cycle::try_from(path.clone())?;
            let (minimal, group) = cycle.minimal_and_group();
            (minimal.numbers(), group, cycle.crossings())
        };
        let tour = shape.area() as usize == canonical.len();
        let sums = (tour && shape.holes().is_empty()).then(|| path.sums());
        let magic = sums.and_then(|sums| match (sums.has_magic_rows(), sums.has_magic_columns()) {
            (true, true) => Some(Magic::Both),
            (true, false) => Some(Magic::Rows),
            (false, true) => Some(Magic::Columns),
            (false, false) => None,
        });
        Ok(Self {
            canonical,
            symmetry,
            crossings,
            size: path.bounding_box(),
            tour,
            magic,
            closed: open.then(|| path.closes()),
        })
    }

    /// What it is on `board`, as in "open, a tour of 4x18, magic rows".
    pub fn in_words(&self, board: Board) -> String {
        let ends = self.closed.map_or("", |closed| if closed { "its ends are a move apart, " } else { "open, " });
        match self.magic {
            _ if !self.tour => format!("{ends}not a tour"),
            None => format!("{ends}a tour of {board}, not magic"),
            Some(Magic::Both) => format!("{ends}a tour of {board}, magic rows and columns"),
            Some(lines) => format!("{ends}a tour of {board}, magic {lines}"),
        }
    }
}

/// Numbers the classes of paths from 1, in the order in which they are met.
#[derive(Debug, Clone, Default)]
pub struct Classes {
    /// For the hash of each minimal sequence, its number and the line where it first stood.
    known: HashMap<[u8; 16], (u64, u64)>,
}

impl Classes {
    /// It numbers no more classes than this, which take about 200 MB.
    pub const MOST: usize = 3_500_000;

    /// How many it has numbered.
    pub fn count(&self) -> usize {
        self.known.len()
    }

    /// The number of the class of a path that stands on `line`, and the line where the class first stood.
    pub fn number(&mut self, path: &Classification, line: u64) -> Option<(u64, u64)> {
        let bytes: Vec<_> = path.canonical.iter().map(|cell| cell.to_le_bytes()).collect();
        let key = *Sha256::digest(bytes.as_flattened()).first_chunk()?;
        match self.count() {
            Self::MOST => self.known.get(&key).copied(),
            count => Some(*self.known.entry(key).or_insert((count as u64 + 1, line))),
        }
    }
}
