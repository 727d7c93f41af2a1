//! Whether the answers to two tasks can both be right.
//!
//! Each class of one answer stands for a least and a greatest number of the other task's paths. For
//! example, the 3 tours of 5x6 up to symmetry are from 3 to 12 placed tours, because the board has four
//! symmetries. Split by group, they are exactly 8. Where the tasks ask the same, both bounds are the count.

use super::{Kind, Lengths, Place, Task};
use crate::{Board, Boards, Breakdown, Class, Column, Count, Equivalence, Group, Length, Magic, Tally};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The paths that two tasks are both about.
struct Overlap {
    lengths: RangeInclusive<Length>,
    group: Option<Group>,
    /// Whether both have the same breakdown, so that they are compared class by class.
    is_split: bool,
}

/// One count of the second task, and the bounds that the first puts on it.
#[derive(Default)]
struct Bounded {
    least: Count,
    count: Count,
    most: Count,
}

impl Task {
    /// A column in which the two answers cannot both be right, if there is one.
    pub fn contradiction(&self, answer: &Tally, other: &Task, other_answer: &Tally) -> Option<Column> {
        match (self.place, other.place) {
            (Place::Rectangles(..), _) => self
                .on_boards_of(other)
                .find_map(|one| other.contradiction(other_answer, &one, &self.narrow(answer, &one)?)),
            (_, Place::Rectangles(..)) => other.contradiction(other_answer, self, answer),
            _ => self.broken_bound(answer, other, other_answer).or(other.broken_bound(other_answer, self, answer)),
        }
    }

    /// Whether some one number is part of both answers.
    pub fn shares_a_count_with(&self, other: &Task) -> bool {
        let is_told = |overlap: Overlap| self.tells(overlap.group) && other.tells(overlap.group);
        match (self.place, other.place) {
            _ if self.equivalence != other.equivalence || !self.columns().any(|column| other.has(column)) => false,
            (Place::Rectangles(..), _) => self.on_boards_of(other).any(|one| other.shares_a_count_with(&one)),
            (_, Place::Rectangles(..)) => other.shares_a_count_with(self),
            _ => self.overlap(other).is_some_and(is_told),
        }
    }

    /// A range of boards, on each of them that `other` has too, either way round.
    fn on_boards_of(&self, other: &Task) -> impl Iterator<Item = Task> {
        let boards = match other.place {
            Place::Rectangle(board) => Some(board.into()),
            Place::Rectangles(first, last) => Some(Boards::between(first, last)),
            Place::Plane | Place::Shape(_) | Place::Graph(_) => None,
        };
        let both_ways = |board: Board| Board::large(board.columns(), board.rows()).into_iter().chain([board]);
        let boards = boards.into_iter().flat_map(Boards::each).flat_map(both_ways);
        boards.filter(|&board| self.has_class(Class::Board(board))).map(|board| self.on(board))
    }

    /// The place and the kind, mirrored in the diagonal if that makes the board wider than high, or
    /// the magic lines of a square board its rows. No count changes.
    fn upright(&self) -> (Place, Kind) {
        let mirrored = match self.kind {
            Kind::Magic { lines: Magic::Rows, open } => Kind::Magic { lines: Magic::Columns, open },
            Kind::Magic { lines: Magic::Columns, open } => Kind::Magic { lines: Magic::Rows, open },
            Kind::Magic { lines: Magic::Both, open: _ } | Kind::Cycles | Kind::Open => self.kind,
        };
        let image = match self.place {
            Place::Plane | Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_) => None,
            Place::Rectangle(board) => Board::large(board.columns(), board.rows()).ok().map(Place::Rectangle),
        };
        image.map_or((self.place, self.kind), |image| (self.place, self.kind).min((image, mirrored)))
    }

    fn overlap(&self, other: &Task) -> Option<Overlap> {
        // The equivalence and the column change how these paths are counted, and not which they are.
        let Task { place: _, kind: _, leaper, by, symmetry, lengths, equivalence: _, only: _ } = *self;
        let lengths = match (lengths, other.lengths) {
            (Lengths::All(cells), Lengths::All(_)) => cells..=cells,
            (Lengths::All(_), _) | (_, Lengths::All(_)) => return None,
            (Lengths::One(_) | Lengths::Each(..), Lengths::One(_) | Lengths::Each(..)) => {
                self.shortest().max(other.shortest())..=self.length().min(other.length())
            }
        };
        let has_group = symmetry.zip(other.symmetry).is_none_or(|(own, theirs)| own == theirs);
        let is_shared = !lengths.is_empty() && has_group && leaper == other.leaper && self.upright() == other.upright();
        is_shared.then(|| Overlap {
            lengths,
            group: symmetry.or(other.symmetry),
            is_split: by.is_some() && by == other.by,
        })
    }

    /// Whether its answer says how many paths have this group.
    fn tells(&self, group: Option<Group>) -> bool {
        self.symmetry == group || self.by == Some(Breakdown::Symmetry)
    }

    /// The length of a class's paths, and their group if that is known.
    fn paths_of(&self, class: Class) -> (Length, Option<Group>) {
        match class {
            Class::Length(length) => (length, self.symmetry),
            Class::Symmetry(group) => (self.length(), Some(group)),
            Class::Total | Class::Box(_) | Class::Crossings(_) | Class::Board(_) => (self.length(), self.symmetry),
        }
    }

    /// The least and the most paths under `equivalence` that one of its own stands for.
    fn members(&self, equivalence: Equivalence, length: Length, group: Option<Group>) -> Option<(u32, u32)> {
        // A class has 8 images, less those that coincide. On an oblong board, half of them may not fit.
        let (images, placements) = match self.place {
            Place::Plane => ((8, 8), 1),
            Place::Shape(_) | Place::Graph(_) => ((1, 8), 1),
            Place::Rectangles(..) => return None,
            Place::Rectangle(board) => {
                let is_tour = board.area() as usize == length.get() && !matches!(self.lengths, Lengths::All(_));
                let images = match board.rows() == board.columns() {
                    true => (8, 8),
                    false => (4, if is_tour { 4 } else { 8 }),
                };
                (images, if is_tour { 1 } else { board.area() })
            }
        };
        let order = match self.kind {
            Kind::Cycles | Kind::Open => group.map(Group::order),
            // Not every image of a magic tour is magic.
            Kind::Magic { lines: _, open: _ } => None,
        };
        let (least, most) = order.map_or((1, images.1), |order| ((images.0 / order).max(1), images.1 / order));
        match self.equivalence {
            own if own == equivalence => Some((1, 1)),
            Equivalence::Symmetry => match equivalence {
                Equivalence::Translation => Some((least, most)),
                Equivalence::None => Some((least, most * placements)),
                Equivalence::Symmetry | Equivalence::Congruence | Equivalence::Cells => Some((0, 1)),
            },
            Equivalence::Translation => (equivalence == Equivalence::None).then_some((1, placements)),
            Equivalence::Congruence | Equivalence::Cells | Equivalence::None => None,
        }
    }

    /// A column of `other` whose count lies outside the bounds that `answer` puts on it.
    fn broken_bound(&self, answer: &Tally, other: &Task, other_answer: &Tally) -> Option<Column> {
        let overlap = self.overlap(other).filter(|overlap| other.tells(overlap.group))?;
        self.members(other.equivalence, self.length(), None)?;
        let key = |task: &Task, class: Class| {
            let (length, group) = task.paths_of(class);
            let has_group = group.zip(overlap.group).is_none_or(|(own, wanted)| own == wanted);
            (overlap.lengths.contains(&length) && has_group).then_some((length, overlap.is_split.then_some(class)))
        };
        let breaks = |source: Column, target: Column| {
            let mut counts: BTreeMap<_, Bounded> = BTreeMap::new();
            for (class, amounts) in other_answer.entries() {
                if let Some((key, count)) = key(other, class).zip(amounts.get(target)) {
                    counts.entry(key).or_default().count += count;
                }
            }
            for (class, amounts) in answer.entries() {
                let Some((key, count)) = key(self, class).zip(amounts.get(source)) else { continue };
                let (length, group) = self.paths_of(class);
                let (least, most) = self.members(other.equivalence, length, group).unwrap_or_default();
                // Whether all of these paths are among the other's, and whether any can be.
                let (are_all, are_any) = match class {
                    Class::Crossings(crossings) if source != target => (crossings == 0, crossings == 0),
                    _ => (source == target, true),
                };
                let bounded = counts.entry(key).or_default();
                bounded.least += count * (least * u32::from(are_all && self.tells(overlap.group)));
                bounded.most += count * (most * u32::from(are_any));
            }
            counts.values().any(|Bounded { least, count, most }| count < least || count > most)
        };
        // All paths bound the uncrossed ones, and not the other way round.
        other.columns().find(|&target| self.columns().any(|source| source <= target && breaks(source, target)))
    }
}
