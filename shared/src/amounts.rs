//! The two numbers of a class: in 128 bits, or of any size and each possibly absent.

use crate::Column;
use num_traits::{CheckedSub, Zero};

/// A count of any size.
pub type Count = num_bigint::BigUint;

/// A 128-bit accessor was asked for a count that is larger, or for a column that was not counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a count does not fit in 128 bits, or its column was not counted")]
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
        let sums = self.cycles.checked_add(other.cycles).zip(self.uncrossed.checked_add(other.uncrossed));
        sums.map(|(cycles, uncrossed)| Self::new(cycles, uncrossed)).ok_or(Overflow)
    }
}

/// [`Counts`] of any size. A column that was not counted is `None`, and adds nothing to a sum.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amounts {
    /// All cycles, or all open paths.
    pub cycles: Option<Count>,
    /// The uncrossed ones.
    pub uncrossed: Option<Count>,
}

impl Amounts {
    /// One column alone.
    pub fn of(column: Column, count: impl Into<Count>) -> Self {
        let count = count.into();
        Self::from_fn(|each| (each == column).then(|| count.clone()))
    }

    fn from_fn(mut count: impl FnMut(Column) -> Option<Count>) -> Self {
        Self { cycles: count(Column::Cycles), uncrossed: count(Column::Uncrossed) }
    }

    /// One of the two.
    pub fn get(&self, column: Column) -> Option<&Count> {
        match column {
            Column::Cycles => self.cycles.as_ref(),
            Column::Uncrossed => self.uncrossed.as_ref(),
        }
    }

    pub(crate) fn present(&self) -> impl Iterator<Item = &Count> {
        self.cycles.iter().chain(&self.uncrossed)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.present().all(Count::is_zero)
    }

    /// Whether it has no more uncrossed paths than paths.
    pub(crate) fn is_possible(&self) -> bool {
        self.cycles.as_ref().zip(self.uncrossed.as_ref()).is_none_or(|(cycles, uncrossed)| uncrossed <= cycles)
    }

    /// With exactly the columns of `only`; one that it lacks is 0.
    pub(crate) fn shaped(&self, only: Option<Column>) -> Self {
        Self::from_fn(|column| column.is_in(only).then(|| self.get(column).cloned().unwrap_or_default()))
    }

    /// Applies `each` to the columns that either has.
    fn zip(&self, other: &Self, each: impl Fn(&Count, &Count) -> Option<Count>) -> Option<Self> {
        let column = |column| match (self.get(column), other.get(column)) {
            (None, None) => Some(None),
            (own, other) => each(own.unwrap_or(&Count::ZERO), other.unwrap_or(&Count::ZERO)).map(Some),
        };
        Some(Self { cycles: column(Column::Cycles)?, uncrossed: column(Column::Uncrossed)? })
    }

    /// The sum.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        self.zip(other, |own, other| Some(own + other)).unwrap_or_default()
    }

    /// The difference, unless it is below zero.
    pub(crate) fn checked_sub(&self, other: &Self) -> Option<Self> {
        self.zip(other, Count::checked_sub)
    }

    /// The product.
    #[must_use]
    pub fn times(&self, factor: u128) -> Self {
        Self::from_fn(|column| self.get(column).map(|count| count * factor))
    }

    /// The quotient, if it is whole.
    pub(crate) fn checked_div(&self, divisor: u128) -> Option<Self> {
        self.zip(&Self::default(), |count, _| (count % divisor).is_zero().then(|| count / divisor))
    }
}

impl From<Counts> for Amounts {
    fn from(counts: Counts) -> Self {
        Self { cycles: Some(counts.cycles.into()), uncrossed: Some(counts.uncrossed.into()) }
    }
}

impl TryFrom<&Amounts> for Counts {
    type Error = Overflow;

    fn try_from(amounts: &Amounts) -> Result<Self, Overflow> {
        let small = |column| amounts.get(column).and_then(|count| u128::try_from(count).ok()).ok_or(Overflow);
        Ok(Self::new(small(Column::Cycles)?, small(Column::Uncrossed)?))
    }
}
