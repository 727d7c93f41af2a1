//! A set of a block's halves: a row, held in registers.

use super::row::{EMPTY, Row, VECTORS};
use crate::vector::{Cpu, Vector};

#[derive(Clone, Copy)]
pub(super) struct Set<C: Cpu>(C, [C::Vector; VECTORS]);

/// Applies an expression to each vector of a set. A closure might not be inlined.
macro_rules! each {
    ($set:expr, |$v:ident| $vector:expr) => {{
        let mut result = $set;
        #[allow(clippy::needless_range_loop)]
        for $v in 0..VECTORS {
            result.1[$v] = $vector;
        }
        result
    }};
}

impl<C: Cpu> Set<C> {
    #[inline(always)]
    pub fn empty(cpu: C) -> Self {
        Self(cpu, [cpu.splat(0); VECTORS])
    }

    #[inline(always)]
    pub fn load(self, row: &Row) -> Self {
        each!(self, |v| self.0.load(&row[v]))
    }

    #[inline(always)]
    pub fn row(self) -> Row {
        let mut row = EMPTY;
        for (words, vector) in row.iter_mut().zip(self.1) {
            *words = vector.words();
        }
        row
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        each!(self, |v| self.1[v].or(other.1[v]))
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        each!(self, |v| self.1[v].and(other.1[v]))
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        each!(self, |v| self.1[v].without(other.1[v]))
    }

    /// Keeps the words whose bit is set.
    #[inline(always)]
    pub fn keep(self, words: u32) -> Self {
        each!(self, |v| self.1[v].keep((words >> (8 * v)) as u8))
    }

    /// Takes away every row that `indices` names.
    #[inline(always)]
    pub fn without_rows(mut self, rows: &[Row], indices: &[u16]) -> Self {
        for &index in indices {
            self = self.without(self.load(&rows[usize::from(index)]));
        }
        self
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        let mut any = self.1[0];
        for &vector in &self.1[1..] {
            any = any.or(vector);
        }
        any.is_zero()
    }

    /// Adds each word's number of halves to that word of `sums`.
    #[inline(always)]
    pub fn count_into(self, sums: &mut Row) {
        *sums = each!(self, |v| self.0.load(&sums[v]).add(self.1[v].count_ones())).row();
    }
}
