//! Two opposite sets of quarters: they meet at no end, and each is a neighbour of both other sets.

use super::matrix::Matrix;
use super::quarters::Quarters;
use crate::vector::Cpu;

/// Two opposite sets of quarters, and their agreement with the two of the other diagonal.
pub(super) struct Diagonal<'a> {
    /// The smaller set, as a rule, and the larger.
    pub sets: [&'a Quarters; 2],
    /// The agreeing pairs, or after [`Diagonal::complement`] the clashing ones: a row for each of the first set.
    pub pairs: &'a mut Matrix,
    /// The quarters of each set that stay off the other's midpoint.
    pub eligible: [&'a [u64]; 2],
    /// `neighbours[i][j]` has a row for each of set i here, over set j of the other diagonal.
    pub neighbours: [[&'a Matrix; 2]; 2],
}

impl Diagonal<'_> {
    /// The numbers of pairs that agree and that clash.
    #[inline(always)]
    pub fn sizes<C: Cpu>(&mut self, cpu: C) -> (u64, u64) {
        self.pairs.restrict(cpu, self.eligible[0], None);
        let size = |set: &[u64]| set.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
        let agreeing = self.pairs.count_ones(cpu);
        (agreeing, size(self.eligible[0]) * size(self.eligible[1]) - agreeing)
    }

    /// Makes `pairs` the eligible pairs that clash.
    #[inline(always)]
    pub fn complement<C: Cpu>(&mut self, cpu: C) {
        self.pairs.restrict(cpu, self.eligible[0], Some(self.eligible[1]));
    }
}
