//! Which parts of a task go together.

use super::{Lengths, Place, Task};
use crate::layout::Given;
use crate::{Breakdown, Column, Equivalence, Leaper, Length};

impl Task {
    /// Why its fields do not go together. A field is named in backquotes.
    pub(super) fn check(&self) -> Result<(), String> {
        let k = self.length().get();
        let is_split = self.by.is_some() || self.symmetry.is_some();
        self.check_place()?;
        Err(match self.equivalence {
            _ if k > Length::MAX_JOINED && self.cells().is_none() => self.length().too_long(),
            _ if matches!(self.lengths, Lengths::All(_)) && self.cells().is_none_or(|cells| k < cells as usize) => {
                "all lengths are counted on a `board`, a `shape` or a `graph`, up to its number of cells".into()
            }
            _ if self.is_odd_cycle() && !self.is_tour() => format!("no closed path has the length {k}"),
            _ if self.magic().is_some() && !self.is_tour() => {
                "`magic` numbers a tour, so it needs a `board` with as many cells as the length".into()
            }
            _ if matches!(self.lengths, Lengths::Each(shortest, longest) if shortest >= longest || self.by.is_some()) => {
                "a range of lengths starts below its end, and has no breakdown".into()
            }
            Equivalence::None if self.place == Place::Plane => {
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

    fn check_place(&self) -> Result<(), String> {
        let (name, is_well_given) = match self.place {
            Place::Plane | Place::Rectangle(_) => return Ok(()),
            Place::Rectangles(smallest, largest) => {
                let grows = smallest < largest
                    && (smallest.rows() == largest.rows() || smallest.columns() == largest.columns());
                let is_plain = self.by.is_none() && !matches!(self.lengths, Lengths::Each(..));
                return (grows && is_plain)
                    .then_some(())
                    .ok_or("a range of boards grows in one side, and is not split further".into());
            }
            Place::Shape(region) => {
                region.waypoints().checked(&region.shape, self.leaper).map_err(|error| error.to_string())?;
                ("holes, ends or given moves", self.can_have(&region.given))
            }
            Place::Graph(_) if self.leaper != Leaper::KNIGHT => return Err("a `graph` takes no `leaper`".into()),
            Place::Graph(_) if self.only != Some(Column::Cycles) => {
                return Err("a `graph` is not drawn, so it has no uncrossed count".into());
            }
            Place::Graph(_) if self.equivalence != Equivalence::None => {
                return Err("a `graph` has no classes, so it takes only `equivalence none`".into());
            }
            Place::Graph(_)
                if self.length() < self.shortest_possible() && !self.is_tour() && self.shortest() == self.length() =>
            {
                return Err("a cycle has at least 3 nodes".into());
            }
            Place::Graph(network) => ("a `graph`", self.can_have(&network.given)),
        };
        Err(match self.equivalence {
            _ if !is_well_given => "`from` and `to` are two different ends of an `open` path".into(),
            _ if self.magic().is_some() => format!("`magic` needs a whole `board`, so it does not go with {name}"),
            _ if self.by.is_some() || self.symmetry.is_some() => {
                format!("there is no `by` and no `symmetry` with {name}")
            }
            Equivalence::None | Equivalence::Symmetry => return Ok(()),
            kind @ (Equivalence::Congruence | Equivalence::Translation | Equivalence::Cells) => {
                format!("`equivalence {kind}` does not go with {name}; choose none or symmetry")
            }
        })
    }

    fn can_have<T: Eq>(&self, given: &Given<T>) -> bool {
        match &given.ends[..] {
            [] | [_] => true,
            [from, to] => from != to && self.is_open(),
            _ => false,
        }
    }
}
