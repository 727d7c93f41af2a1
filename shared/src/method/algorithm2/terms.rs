//! Algorithm 2's terms for paths with two ends.

use crate::method::rules::terms;

terms! {
    /// What is joined. `docs/jobs.md` defines each.
    Joined {
        /// Open paths around the cores of one class. `start` has the ranks of its minimal form's moves, in base 8.
        Open = "algorithm2/open",
        /// Magic tours of four lines whose class's earliest middle move is from `start` to `end`.
        Magic = "algorithm2/magic",
    }
}

/// A power that rounds alike on every machine, as a plan's must.
pub(super) fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).map(|_| base).product()
}
