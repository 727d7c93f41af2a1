//! What the answer to one task says about another.

use super::{Kind, Lengths, Place, Task};
use crate::{Breakdown, Class, Tally};

impl Task {
    /// Whether its answer holds that of `other`.
    pub fn implies(&self, other: &Task) -> bool {
        let Task { place, leaper, kind, equivalence, by, symmetry, lengths, only: _ } = *self;
        let has_place = match place {
            Place::Rectangles(..) if place != other.place => {
                let is_inside = |&board: &_| self.has_class(Class::Board(board));
                return other.board().filter(is_inside).is_some_and(|board| self.on(board).implies(other));
            }
            Place::Plane | Place::Rectangle(_) | Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_) => {
                place == other.place
            }
        };
        let has_kind = match kind {
            Kind::Cycles | Kind::Open | Kind::Magic { lines: _, open: _ } => kind == other.kind,
        };
        let has_lengths = match lengths {
            Lengths::One(_) | Lengths::All(_) => lengths == other.lengths,
            Lengths::Each(shortest, longest) => shortest <= other.shortest() && other.length() <= longest,
        };
        let has_groups = symmetry.is_none() && by == Some(Breakdown::Symmetry);
        (has_place && has_kind && has_lengths)
            && (leaper, equivalence) == (other.leaper, other.equivalence)
            && other.columns().all(|column| self.has(column))
            && (symmetry == other.symmetry || has_groups)
            && (other.by.is_none() || by == other.by)
    }

    /// The answer to `other`, if it follows from `answer` to this task.
    pub fn narrow(&self, answer: &Tally, other: &Task) -> Option<Tally> {
        let is_wanted = |class: Class| match class {
            Class::Length(length) => (other.shortest()..=other.length()).contains(&length),
            Class::Symmetry(group) => other.symmetry.is_none_or(|wanted| wanted == group),
            Class::Board(board) => other.board().is_none_or(|wanted| wanted == board),
            Class::Total | Class::Box(_) | Class::Crossings(_) => true,
        };
        let kept = answer.entries().filter(|entry| is_wanted(entry.0));
        let regrouped =
            kept.map(|(class, amounts)| (if other.has_class(class) { class } else { Class::Total }, amounts.clone()));
        self.implies(other).then(|| regrouped.collect::<Tally>().as_result(other.only))
    }

    /// Whether its answer can have this class.
    pub(crate) fn has_class(&self, class: Class) -> bool {
        if let Place::Rectangles(smallest, largest) = self.place {
            let rows = smallest.rows()..=largest.rows();
            let columns = smallest.columns()..=largest.columns();
            return matches!(class, Class::Board(board) if rows.contains(&board.rows()) && columns.contains(&board.columns()));
        }
        match (self.lengths, class) {
            (Lengths::Each(shortest, longest), Class::Length(length)) => (shortest..=longest).contains(&length),
            (Lengths::Each(..), _) | (Lengths::One(_) | Lengths::All(_), Class::Length(_) | Class::Board(_)) => false,
            (Lengths::One(_) | Lengths::All(_), _) => class.breakdown() == self.by,
        }
    }
}
