//! What a job of `orbits` means.

use crate::{Breakdown, Group, Leaper, OwnTerm, Task, Term};

/// Each group comes before those that it holds.
const GROUPS: [Group; 7] =
    [Group::D4, Group::D2Axis, Group::D2Diagonal, Group::C4, Group::D1Axis, Group::D1Diagonal, Group::C2];

macro_rules! names {
    ($($prefix:literal),+) => {
        [$([
            concat!($prefix, "D4"),
            concat!($prefix, "D2-axis"),
            concat!($prefix, "D2-diagonal"),
            concat!($prefix, "C4"),
            concat!($prefix, "D1-axis"),
            concat!($prefix, "D1-diagonal"),
            concat!($prefix, "C2"),
        ]),+]
    };
}

pub(super) const NAMES: [[&str; 7]; 2] = names!("orbits/", "orbits/lattice/");

/// The paths up to translation that a group fixes, whether or not they have more symmetry. Each counts
/// as much as a class without symmetry would, in the same box. A lone mirror is the vertical one, or
/// the diagonal through the top left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fixed {
    pub(super) group: Group,
    pub(super) lattice: bool,
}

impl Fixed {
    /// Every term, the larger groups first.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [false, true].into_iter().flat_map(|lattice| GROUPS.map(|group| Self { group, lattice }))
    }

    /// The one that `term` is, if any.
    pub fn of(term: Term) -> Option<Self> {
        Self::all().find(|&own| term == own.into())
    }

    /// The group, which is never C1.
    pub fn group(self) -> Group {
        self.group
    }

    /// The leaper whose paths it counts: the wazir, in the correction for congruence.
    pub fn leaper(self, task: &Task) -> Leaper {
        if self.lattice { Leaper::WAZIR } else { task.leaper }
    }
}

impl From<Fixed> for Term {
    fn from(term: Fixed) -> Self {
        let place = GROUPS.iter().take_while(|&&group| group != term.group).count();
        Self::Own(OwnTerm(NAMES[usize::from(term.lattice)][place]))
    }
}

/// How many first moves of a part number it, for slices. Where parts can be counted in bulk it is one,
/// which keeps together those that are joined together.
pub fn slice_depth(task: &Task) -> usize {
    if task.board().is_none() && task.by.is_none_or(|by| by == Breakdown::Symmetry) { 1 } else { 6 }
}
