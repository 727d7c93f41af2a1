//! What the states of a pattern allow between them. No other step need be worked out.

use super::frontier::{DIRECTIONS, State};

/// The most that any state of a pattern has to go on with.
#[derive(Clone, Copy)]
pub struct Leeway {
    pub moves_left: u32,
    /// A bit for each set of directions from the current cell of which some state has none blocked.
    free: u16,
}

impl Leeway {
    /// For each set of blocked directions, a bit for each set that avoids them.
    const FREE: [u16; 1 << DIRECTIONS] = {
        let (mut free, mut i) = ([0; 1 << DIRECTIONS], 0);
        while i < 1 << (2 * DIRECTIONS) {
            let (blocked, wanted) = (i >> DIRECTIONS, i % (1 << DIRECTIONS));
            free[blocked] |= ((blocked & wanted == 0) as u16) << wanted;
            i += 1;
        }
        free
    };

    #[inline]
    pub fn of<const WORDS: usize>(states: &[State<WORDS>]) -> Self {
        states.iter().fold(Self { moves_left: 0, free: 0 }, |leeway, state| Self {
            moves_left: leeway.moves_left.max(state.moves_left().into()),
            free: leeway.free | Self::FREE[usize::from(state.blocked.here())],
        })
    }

    #[inline]
    pub fn allows(self, directions: u8) -> bool {
        self.free >> directions & 1 == 1
    }

    /// Whether it allows more than one direction at once.
    #[inline]
    pub fn allows_two(self) -> bool {
        self.free & !(1 | 1 << 1 | 1 << 2 | 1 << 4 | 1 << 8) != 0
    }
}
