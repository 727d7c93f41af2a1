//! Which ends of a frontier are joined behind it. This is what keeps a path in one piece.

/// The far end of a strand that starts at an end of the open path.
const LOOSE: u8 = u8::MAX;
/// Fills the places that are not in use. An end is never this far ahead.
const UNUSED: u8 = u8::MAX - 1;
/// The most strands, or the search gives up. More would make every frontier larger.
const MOST: usize = 14;

/// Each strand's two ends as offsets from the current cell, the nearer first, and the strands in order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Strands([[u8; 2]; MOST]);

/// What becomes of the strands at one cell.
pub enum Joined {
    Strands(Strands),
    /// They are one whole path or cycle.
    Whole,
    /// One is finished while others are not, or it closes where it must stay open.
    Broken,
    TooMany,
}

impl Strands {
    pub const NONE: Self = Self([[UNUSED; 2]; MOST]);

    /// At the next cell, once the current one has moves to the cells at the offsets `tips`.
    pub fn after(mut self, tips: &[u8], open: bool) -> Joined {
        // The far ends of the strand through this cell.
        let mut ends = match (self.take(0), tips) {
            (None, []) => return Joined::Strands(self.advanced()),
            (None, &[a, b]) | (Some(a), &[b]) => [a, b],
            (None, &[a]) | (Some(a), []) => [a, LOOSE],
            _ => unreachable!("a shape lets no cell have three moves"),
        };
        // A strand that reaches the end of another goes on along it.
        for side in 0..2 {
            if ends[0] != ends[1] && ends[side] != LOOSE {
                ends[side] = self.take(ends[side]).unwrap_or(ends[side]);
            }
        }
        if ends[0] == ends[1] {
            return if self == Self::NONE && open == (ends[0] == LOOSE) { Joined::Whole } else { Joined::Broken };
        }
        if self.0[MOST - 1][0] != UNUSED {
            return Joined::TooMany;
        }
        let strand = [ends[0].min(ends[1]), ends[0].max(ends[1])];
        let place = self.0.iter().take_while(|other| other[0] < strand[0]).count();
        self.0.copy_within(place..MOST - 1, place + 1);
        self.0[place] = strand;
        Joined::Strands(self.advanced())
    }

    /// Removes the strand that ends at `offset`, if there is one, and gives its other end.
    fn take(&mut self, offset: u8) -> Option<u8> {
        let place =
            self.0.iter().take_while(|strand| strand[0] <= offset).position(|strand| strand.contains(&offset))?;
        let [a, b] = self.0[place];
        self.0.copy_within(place + 1.., place);
        self.0[MOST - 1] = [UNUSED; 2];
        Some(a ^ b ^ offset)
    }

    fn advanced(mut self) -> Self {
        self.0.as_flattened_mut().iter_mut().for_each(|end| *end -= u8::from(*end < UNUSED));
        self
    }
}
