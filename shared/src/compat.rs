//! All that exists only for earlier releases: the runs that their workers know and that their shards
//! hold, and the accessors that newer ones have replaced.

use crate::method::Whole;
use crate::method::orbits::Fixed;
use crate::{BadValue, Class, Column, Counts, Kind, Length, Lengths, Method, Overflow, Place, Run, Tally, Task};

/// The methods of knightloop 0.1.0. Its workers know their plan 1.
const FIRST_METHODS: [Method; 3] = [Method::Algorithm2, Method::Algorithm1, Method::Burnside];

impl Task {
    /// Whether knightloop 0.1.0 could state it.
    pub(crate) fn is_released(&self) -> bool {
        let Task { place, leaper: _, kind, equivalence: _, by: _, symmetry, lengths, only } = *self;
        let is_short =
            self.length().get() <= self.small_board().map_or(0, |board| board.area() as usize).max(Length::MAX_JOINED);
        matches!((place, kind, lengths), (Place::Plane | Place::Rectangle(_), Kind::Cycles, Lengths::One(_)))
            && (symmetry, only) == (None, None)
            && is_short
            && !self.is_odd_cycle()
    }

    /// Whether the release at commit e90a658 could state it.
    pub(crate) fn is_second_release(&self) -> bool {
        let Task { place, leaper: _, kind, equivalence: _, by: _, symmetry: _, lengths, only: _ } = *self;
        matches!(place, Place::Plane | Place::Rectangle(_))
            && matches!(kind, Kind::Cycles | Kind::Open | Kind::Magic { .. })
            && matches!(lengths, Lengths::One(_) | Lengths::Each(..))
            && self.length().get() <= Length::MAX_JOINED.max(self.cells().unwrap_or(0) as usize)
    }

    /// The method that knightloop 0.1.0 takes, if it could state this.
    pub(crate) fn released_method(&self) -> Option<Method> {
        // When a cycle nearly fills its board, almost no two halves are disjoint.
        let k = self.length().get();
        let crowded = self.small_board().is_some_and(|board| 4 * k > 3 * board.area() as usize);
        let depth_first = k > Length::MAX_JOINED || (crowded && k > 16);
        self.is_released().then_some(if depth_first { Method::Algorithm1 } else { Method::Algorithm2 })
    }
}

impl Run {
    /// Whether the workers of knightloop 0.1.0, which do not say what they know, can do its jobs.
    pub fn is_released(&self) -> bool {
        self.task().is_released() && FIRST_METHODS.contains(&self.method()) && self.plan_version() == 1
    }
}

/// How `auto` chose in the release at commit e90a658. Its shards must fit today's, so all this is **frozen**, down
/// to the order of each sum. Nothing else goes by these prices.
impl Run {
    /// The run as that release has it, if it does.
    pub(crate) fn for_released_shards(self) -> Option<Run> {
        let is_its_method = FIRST_METHODS.contains(&self.method())
            || [Method::Doubling, Method::Orbits, Method::Sweep, Method::Argument].contains(&self.method());
        (is_its_method && self.task().is_second_release() && self.plan_version() == 1).then_some(self)
    }

    /// The microseconds that it expects, where it probes no search.
    #[doc(hidden)]
    pub fn released_micros(&self) -> f64 {
        let task = &self.task();
        let wholes = self.wholes().into_iter();
        let (symmetric, others): (Vec<_>, Vec<_>) = wholes.partition(|whole| Fixed::of(whole.job.term).is_some());
        let sum = |wholes: &[Whole]| wholes.iter().map(|whole| whole.weight).sum::<f64>();
        let of_burnside = match task.only {
            None => 1.0,
            Some(Column::Cycles) => 0.65,
            Some(Column::Uncrossed) => 0.4,
        };
        let sliced = |whole: &Whole| whole.weight * if whole.slices > 1 && !task.is_open() { 0.7 } else { 1.0 };
        match (self.method(), task.board()) {
            (Method::Doubling, _) => self.plan().iter().map(|planned| planned.weight as f64).sum(),
            (Method::Burnside | Method::Orbits, None) => sum(&symmetric) + of_burnside * sum(&others),
            (Method::Orbits, Some(_)) => 1.35 * sum(&symmetric),
            (Method::Sweep, Some(_)) => others.iter().map(sliced).sum(),
            _ => sum(&others) + sum(&symmetric),
        }
    }
}

/// These serve a tally that has both columns and fits in 128 bits.
impl Tally {
    fn small(&self) -> Result<Vec<(Class, Counts)>, Overflow> {
        self.0.iter().map(|(class, amounts)| Ok((*class, amounts.try_into()?))).collect()
    }

    /// The tally of a problem without a breakdown.
    #[deprecated(note = "use `Tally::of_amounts`")]
    pub fn of_total(counts: Counts) -> Self {
        Self::of_amounts(counts.into())
    }

    /// Reads rows that have both columns and fit in 128 bits.
    #[deprecated(note = "use `Tally::read`")]
    pub fn parse<'a>(rows: impl IntoIterator<Item = [&'a str; 3]>) -> Result<Self, BadValue> {
        let tally = Self::read(rows)?;
        tally.small().map_err(|overflow| BadValue(overflow.to_string()))?;
        Ok(tally)
    }

    /// Adds to one class, within 128 bits.
    #[deprecated(note = "use `Tally::include`")]
    pub fn add(&mut self, class: Class, counts: Counts) -> Result<(), Overflow> {
        if let Some((_, amounts)) = self.0.iter().find(|entry| entry.0 == class) {
            Counts::try_from(amounts)?.plus(counts)?;
        }
        self.include(class, &counts.into());
        Ok(())
    }

    /// Adds another tally, class by class, within 128 bits.
    #[deprecated(note = "use `Tally::absorb`")]
    #[allow(deprecated)]
    pub fn merge(&mut self, other: &Tally) -> Result<(), Overflow> {
        other.small()?.into_iter().try_for_each(|(class, counts)| self.add(class, counts))
    }

    /// The non-empty classes, in order.
    ///
    /// # Panics
    /// If a column was not counted or a count is too large, since no classes would read as a count of 0.
    #[deprecated(note = "use `Tally::entries`")]
    pub fn classes(&self) -> impl Iterator<Item = (Class, Counts)> {
        self.small().unwrap_or_else(|overflow| panic!("{overflow}; use `Tally::entries`")).into_iter()
    }

    /// The sum over all classes, within 128 bits.
    #[deprecated(note = "use `Tally::sum`")]
    pub fn total(&self) -> Result<Counts, Overflow> {
        (&self.sum()).try_into()
    }
}
