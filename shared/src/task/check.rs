//! Which parts of a task go together.

use super::{Lengths, Task};
use crate::{Breakdown, Column, Equivalence, Length};

impl Task {
    /// Why its fields do not go together. A field is named in backquotes.
    pub(crate) fn check(&self) -> Result<(), String> {
        let k = self.length().get();
        let is_split = self.by.is_some() || self.symmetry.is_some();
        Err(match self.equivalence {
            _ if k > Length::MAX_JOINED && self.board().is_none_or(|board| k > board.area() as usize) => {
                format!("the length {k} is too large: K goes up to 32, or up to the number of cells on a `board`")
            }
            _ if self.is_odd_cycle() && !self.is_tour() => format!("no closed path has the length {k}"),
            _ if self.magic().is_some() && !self.is_tour() => {
                "`magic` numbers a tour, so it needs a `board` with as many cells as the length".into()
            }
            _ if matches!(self.lengths, Lengths::Each(shortest, longest) if shortest >= longest || self.by.is_some()) => {
                "a range of lengths starts below its end, and has no breakdown".into()
            }
            Equivalence::None if self.board().is_none() => {
                "`equivalence none` counts placements, so it needs a `board`".into()
            }
            Equivalence::Congruence if self.board().is_some() => {
                "`equivalence congruence` takes no `board`: congruent cycles can need different boards".into()
            }
            Equivalence::Congruence if is_split => {
                "`equivalence congruence` has no breakdowns and no `symmetry`: those are the board's".into()
            }
            kind @ (Equivalence::Congruence | Equivalence::Cells) if self.is_open() || self.magic().is_some() => {
                format!("`equivalence {kind}` is for cycles, so it takes neither `open` nor `magic`")
            }
            Equivalence::Cells if k > 14 => format!("`equivalence cells` goes up to length 14, not {k}"),
            Equivalence::Cells if self.by.is_some_and(|by| by != Breakdown::Box) || self.symmetry.is_some() => {
                "`equivalence cells` breaks down only `by box`, and takes no `symmetry`".into()
            }
            Equivalence::Cells if self.only == Some(Column::Uncrossed) => {
                "`equivalence cells` has no uncrossed count: a set of cells has no moves".into()
            }
            _ => return Ok(()),
        })
    }
}
