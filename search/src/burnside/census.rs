//! Counts the ones of many vectors, lane by lane, on CPUs where a population count is slow.
//!
//! Carry-save adders (the Harley–Seal method) leave one count for every four vectors.

use crate::vector::{Cpu, Vector};

#[derive(Clone, Copy)]
pub(super) struct Census<C: Cpu> {
    /// The low two bits of each position's count.
    ones: C::Vector,
    twos: C::Vector,
    /// The rest, summed over each lane: in fours, unless counting is quick.
    rest: C::Vector,
}

/// Adds `a` and `b` to the bits of `sum`, and returns the carries.
#[inline(always)]
fn carry<V: Vector>(sum: &mut V, a: V, b: V) -> V {
    let either = a.xor(b);
    let carries = a.and(b).or(either.and(*sum));
    *sum = sum.xor(either);
    carries
}

impl<C: Cpu> Census<C> {
    #[inline(always)]
    pub fn new(cpu: C) -> Self {
        Self { ones: cpu.splat(0), twos: cpu.splat(0), rest: cpu.splat(0) }
    }

    #[inline(always)]
    pub fn add(&mut self, [a, b, c, d]: [C::Vector; 4]) {
        self.rest = self.rest.add(if C::COUNTS_QUICKLY {
            a.count_ones().add(b.count_ones()).add(c.count_ones().add(d.count_ones()))
        } else {
            let twos = (carry(&mut self.ones, a, b), carry(&mut self.ones, c, d));
            carry(&mut self.twos, twos.0, twos.1).count_ones()
        });
    }

    #[inline(always)]
    pub fn counts(self) -> C::Vector {
        if C::COUNTS_QUICKLY {
            return self.rest;
        }
        self.rest.shift_left(1).add(self.twos.count_ones()).shift_left(1).add(self.ones.count_ones())
    }
}
