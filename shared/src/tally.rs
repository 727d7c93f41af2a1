use crate::names::quoted;
use crate::{BadValue, Board, BoxSize, Breakdown, Group};
use std::collections::BTreeMap;
use std::{fmt, str::FromStr};

/// A count passed 2^128.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a count does not fit in 128 bits")]
pub struct Overflow;

/// How many cycles there are, and how many of them never cross themselves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counts {
    /// All of them.
    pub cycles: u128,
    /// The uncrossed ones.
    pub uncrossed: u128,
}

impl Counts {
    /// The two counts.
    pub const fn new(cycles: u128, uncrossed: u128) -> Self {
        Self { cycles, uncrossed }
    }

    /// The sum.
    pub fn plus(self, other: Counts) -> Result<Counts, Overflow> {
        self.zip(other, u128::checked_add).ok_or(Overflow)
    }

    pub(crate) fn zip(self, other: Counts, each: impl Fn(u128, u128) -> Option<u128>) -> Option<Counts> {
        Some(Self::new(each(self.cycles, other.cycles)?, each(self.uncrossed, other.uncrossed)?))
    }
}

/// One line of a breakdown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Every cycle: there is no breakdown.
    Total,
    /// The cycles with this group.
    Symmetry(Group),
    /// The cycles with this bounding box.
    Box(BoxSize),
    /// The cycles with this many crossings.
    Crossings(u32),
}

impl Class {
    /// The class of a cycle. `crossings` is called only if they matter.
    pub fn of(by: Option<Breakdown>, group: Group, size: BoxSize, crossings: impl FnOnce() -> u32) -> Self {
        match by {
            None => Self::Total,
            Some(Breakdown::Symmetry) => Self::Symmetry(group),
            Some(Breakdown::Box) => Self::Box(size),
            Some(Breakdown::Crossings) => Self::Crossings(crossings()),
        }
    }

    /// The breakdown that has this class.
    pub fn breakdown(self) -> Option<Breakdown> {
        match self {
            Self::Total => None,
            Self::Symmetry(_) => Some(Breakdown::Symmetry),
            Self::Box(_) => Some(Breakdown::Box),
            Self::Crossings(_) => Some(Breakdown::Crossings),
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Total => f.write_str("total"),
            Self::Symmetry(group) => group.fmt(f),
            Self::Box(size) => size.fmt(f),
            Self::Crossings(count) => count.fmt(f),
        }
    }
}

impl FromStr for Class {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        (text == "total")
            .then_some(Self::Total)
            .or_else(|| text.parse().ok().map(Self::Crossings))
            .or_else(|| text.parse().ok().map(|board: Board| Self::Box(board.size())))
            .or_else(|| text.parse().ok().map(Self::Symmetry))
            .ok_or_else(|| BadValue(format!("{} is not a class", quoted(text))))
    }
}

/// The counts of each non-empty class: the result of a job, or of a run.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tally(Vec<(Class, Counts)>);

impl Tally {
    /// The tally of a problem without a breakdown.
    pub fn of_total(counts: Counts) -> Self {
        Self(if counts == Counts::default() { vec![] } else { vec![(Class::Total, counts)] })
    }

    /// Reads (class, cycles, uncrossed) rows, as the wire and the disk write them.
    pub fn parse<'a>(rows: impl IntoIterator<Item = [&'a str; 3]>) -> Result<Self, BadValue> {
        let count = |text: &str| text.parse().map_err(|_| BadValue(format!("{} is not a count", quoted(text))));
        let mut classes = BTreeMap::new();
        for [class, cycles, uncrossed] in rows {
            let counts = Counts::new(count(cycles)?, count(uncrossed)?);
            if counts.uncrossed > counts.cycles {
                return Err(BadValue("a tally has more uncrossed cycles than cycles".into()));
            }
            if classes.insert(class.parse::<Class>()?, counts).is_some() {
                return Err(BadValue(format!("a tally has the class {class} twice")));
            }
        }
        Ok(Self(classes.into_iter().filter(|(_, counts)| counts.cycles > 0).collect()))
    }

    /// The rows that [`Tally::parse`] reads.
    pub fn rows(&self) -> impl Iterator<Item = [String; 3]> {
        self.classes()
            .map(|(class, counts)| [class.to_string(), counts.cycles.to_string(), counts.uncrossed.to_string()])
    }

    /// Adds to one class.
    pub fn add(&mut self, class: Class, counts: Counts) -> Result<(), Overflow> {
        match self.0.binary_search_by_key(&class, |entry| entry.0) {
            Ok(found) => self.0[found].1 = self.0[found].1.plus(counts)?,
            Err(_) if counts == Counts::default() => {}
            Err(gap) => self.0.insert(gap, (class, counts)),
        }
        Ok(())
    }

    /// Adds another tally, class by class.
    pub fn merge(&mut self, other: &Tally) -> Result<(), Overflow> {
        other.classes().try_for_each(|(class, counts)| self.add(class, counts))
    }

    /// The non-empty classes, in order.
    pub fn classes(&self) -> impl Iterator<Item = (Class, Counts)> {
        self.0.iter().copied()
    }

    /// The sum over all classes.
    pub fn total(&self) -> Result<Counts, Overflow> {
        self.classes().try_fold(Counts::default(), |sum, (_, counts)| sum.plus(counts))
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Counts { cycles, uncrossed } = self.total().unwrap_or(Counts::new(u128::MAX, u128::MAX));
        write!(f, "{cycles} cycles, {uncrossed} uncrossed")
    }
}
