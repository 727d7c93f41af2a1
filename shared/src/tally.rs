use crate::names::quoted;
use crate::{Amounts, BadValue, Class, Column, Count, Counts};
use std::collections::BTreeMap;
use std::fmt;

/// More than the count of any board has: 8^65536 has 59,185.
const MOST_DIGITS: usize = 60_000;

/// The counts of each non-empty class: the result of a job, or of a run.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tally(pub(crate) Vec<(Class, Amounts)>);

impl Tally {
    /// The tally of a problem without a breakdown.
    pub fn of_amounts(amounts: Amounts) -> Self {
        Self::from_iter([(Class::Total, amounts)])
    }

    /// Reads (class, cycles, uncrossed) rows, as the wire and the disk write them. An empty text is a
    /// column that was not counted.
    pub fn read<'a>(rows: impl IntoIterator<Item = [&'a str; 3]>) -> Result<Self, BadValue> {
        let count = |text: &str| {
            let digits = text.strip_prefix('+').unwrap_or(text);
            let is_count = digits.len() <= MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
            match is_count.then(|| digits.parse::<Count>()) {
                _ if text.is_empty() => Ok(None),
                Some(Ok(count)) => Ok(Some(count)),
                _ => Err(BadValue(format!("{} is not a count", quoted(text)))),
            }
        };
        let mut classes = BTreeMap::new();
        for [class, cycles, uncrossed] in rows {
            let amounts = Amounts { cycles: count(cycles)?, uncrossed: count(uncrossed)? };
            if amounts == Amounts::default() {
                return Err(BadValue("'' is not a count".into()));
            }
            if !amounts.is_possible() {
                return Err(BadValue("a tally has more uncrossed cycles than cycles".into()));
            }
            if classes.insert(class.parse::<Class>()?, amounts).is_some() {
                return Err(BadValue(format!("a tally has the class {class} twice")));
            }
        }
        Ok(classes.into_iter().collect())
    }

    /// The rows that [`Tally::read`] reads.
    pub fn rows(&self) -> impl Iterator<Item = [String; 3]> {
        self.entries().map(|(class, amounts)| {
            let text = |column| amounts.get(column).map(Count::to_string).unwrap_or_default();
            [class.to_string(), text(Column::Cycles), text(Column::Uncrossed)]
        })
    }

    /// The non-empty classes, in order.
    pub fn entries(&self) -> impl Iterator<Item = (Class, &Amounts)> {
        self.0.iter().filter(|entry| !entry.1.is_zero()).map(|(class, amounts)| (*class, amounts))
    }

    /// The sum over all classes.
    pub fn sum(&self) -> Amounts {
        let sum = self.0.iter().map(|entry| entry.1.clone()).reduce(|sum, amounts| sum.plus(&amounts));
        sum.unwrap_or_else(|| Counts::default().into())
    }

    /// Adds to one class.
    pub fn include(&mut self, class: Class, amounts: &Amounts) {
        match self.0.binary_search_by_key(&class, |entry| entry.0) {
            Ok(found) => self.0[found].1 = self.0[found].1.plus(amounts),
            Err(_) if amounts.is_zero() => {}
            Err(gap) => self.0.insert(gap, (class, amounts.clone())),
        }
    }

    /// Adds another tally, class by class.
    pub fn absorb(&mut self, other: &Tally) {
        other.entries().for_each(|(class, amounts)| self.include(class, amounts));
    }

    /// With `only` that column, or with both.
    #[must_use]
    pub fn keeping(&self, only: Option<Column>) -> Tally {
        self.entries().map(|(class, amounts)| (class, amounts.shaped(only))).collect()
    }

    /// [`Tally::keeping`], for a result. An empty one keeps a row of zero, so that it still knows
    /// which column it lacks.
    pub(crate) fn as_result(&self, only: Option<Column>) -> Tally {
        let mut result = self.keeping(only);
        result.0.extend(only.filter(|_| result.0.is_empty()).map(|column| (Class::Total, Amounts::of(column, 0u8))));
        result
    }
}

/// Adds the amounts of equal classes.
impl FromIterator<(Class, Amounts)> for Tally {
    fn from_iter<I: IntoIterator<Item = (Class, Amounts)>>(entries: I) -> Self {
        let mut tally = Self::default();
        entries.into_iter().for_each(|(class, amounts)| tally.include(class, &amounts));
        tally.0.shrink_to_fit();
        tally
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sum = self.sum();
        let parts = Column::ALL.map(|column| sum.get(column).map(|count| format!("{count} {column}")));
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
