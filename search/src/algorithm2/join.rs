//! Joins each first half with a block of second halves at once.

use super::block::{Block, END_MOVES, Row, Seconds, VECTORS, WORDS};
use super::firsts::{First, Firsts, OpenTie};
use super::halves::Halves;
use super::minimality::{BOTTOM, LEFT, RIGHT, TOP};
use super::moves::rank;
use super::output::Output;
use super::region::Region;
use super::ties::{RULED_OUT, RUNNING_ON, TYING, Ties, run_on_side};
use crate::sink::{Detail, Sink};
use crate::vector::{Backend, Cpu, Task, Vector, bits};

pub(super) fn join(region: &Region, firsts: &Firsts, seconds: &Halves, backend: Backend, sink: &mut dyn Sink) {
    let seconds = Seconds::new(region, firsts, seconds);
    let words = seconds.words();
    if words.is_empty() {
        return;
    }
    let (mut block, mut ties) = (Block::new(region), Ties::new(firsts));
    let mut output = Output::new(region, firsts, seconds.halves, sink);
    for words in words.chunks(WORDS) {
        block.fill(region, &seconds, words, &mut ties, backend);
        output.start(words);
        backend.run(Join { region, firsts, block: &block, ties: &mut ties, output: &mut output });
        if output.is_done() {
            return;
        }
        output.finish();
    }
}

/// A row in registers.
#[derive(Clone, Copy)]
struct Set<C: Cpu>(C, [C::Vector; VECTORS]);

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
    fn empty(cpu: C) -> Self {
        Self(cpu, [cpu.splat(0); VECTORS])
    }

    #[inline(always)]
    fn load(self, row: &Row) -> Self {
        each!(self, |v| self.0.load(&row[v]))
    }

    #[inline(always)]
    fn row(self) -> Row {
        let mut row = super::block::EMPTY;
        for (words, vector) in row.iter_mut().zip(self.1) {
            *words = vector.words();
        }
        row
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        each!(self, |v| self.1[v].or(other.1[v]))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        each!(self, |v| self.1[v].and(other.1[v]))
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        each!(self, |v| self.1[v].without(other.1[v]))
    }

    /// Keeps the words whose bit is set.
    #[inline(always)]
    fn keep(self, words: u32) -> Self {
        each!(self, |v| self.1[v].keep((words >> (8 * v)) as u8))
    }

    /// Takes away every row that `indices` names.
    #[inline(always)]
    fn without_rows(mut self, rows: &[Row], indices: &[u16]) -> Self {
        for &index in indices {
            self = self.without(self.load(&rows[usize::from(index)]));
        }
        self
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        let mut any = self.1[0];
        for &vector in &self.1[1..] {
            any = any.or(vector);
        }
        any.is_zero()
    }

    /// Adds each word's number of halves to that word of `sums`.
    #[inline(always)]
    fn count_into(self, sums: &mut Row) {
        *sums = each!(self, |v| self.0.load(&sums[v]).add(self.1[v].count_ones())).row();
    }
}

/// All first halves against one block.
struct Join<'a, 'b, 'c> {
    region: &'a Region,
    firsts: &'a Firsts<'a>,
    block: &'a Block,
    ties: &'a mut Ties<'b>,
    output: &'a mut Output<'c>,
}

impl Task for Join<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) {
        let Self { region, firsts, block, ties, output } = self;
        let (none, length) = (Set::empty(cpu), region.job.half);
        let short = region.job.limit.short() as u8;
        for (index, first) in firsts.list.iter().enumerate() {
            let words = allowed_words(block, first, short);
            if words == 0 {
                continue;
            }
            ties.advance(first.group);
            let mut pairs = none.load(&block.later[usize::from(first.rank) % 8]).keep(words);
            pairs = pairs.without(by_sides(none, ties.layer(RULED_OUT), ties, block, first));
            pairs = pairs.without_rows(&block.visits, &firsts.nodes[index * (length - 1)..][..length - 1]);
            let mut open = by_sides(none, ties.layer(TYING), ties, block, first);
            let (kinds, [wins, stays]) = (ties.run_on_kinds(first), first.run_ons);
            for kind in bits((kinds & wins).into()) {
                pairs = pairs.without(running_on(none, kind, ties, block, first));
            }
            for kind in bits((kinds & stays).into()) {
                open = open.or(running_on(none, kind, ties, block, first));
            }
            for tie in &firsts.open_ties[first.ties_from as usize..][..usize::from(first.tie_count)] {
                let words = words & !block.as_tall[usize::from(tie.below.0)] & !block.as_wide[usize::from(tie.below.1)];
                if words != 0 {
                    let (beaten, equal) = continue_tie(pairs.keep(words), tie, block, region);
                    (pairs, open) = (pairs.without(beaten), open.or(equal));
                }
            }
            let (sure, open) = (pairs.without(open), pairs.and(open));
            let mut uncrossed = none;
            if first.uncrossed && words & block.uncrossed != 0 {
                uncrossed =
                    pairs.keep(block.uncrossed).without_rows(&block.crosses, &firsts.edges[index * length..][..length]);
            }
            match output.detail {
                Detail::Counts | Detail::Boxes => {
                    let [all_sums, uncrossed_sums] = output.sums(first);
                    sure.count_into(all_sums);
                    uncrossed.and(sure).count_into(uncrossed_sums);
                }
                Detail::Cycles if !sure.is_empty() => output.show(first, &sure.row(), &uncrossed.row()),
                _ => {}
            }
            if !open.is_empty() {
                output.settle(first, &open.row(), &uncrossed.row());
            }
        }
    }
}

/// The words whose box with `first` meets its demands, and fits the board.
#[inline(always)]
fn allowed_words(block: &Block, first: &First, short: u8) -> u32 {
    let tall = |height: u8| block.as_tall[usize::from(height)];
    let wide = |width: u8| block.as_wide[usize::from(width)];
    let fits =
        (if first.height < short { !tall(short) } else { 0 }) | (if first.width < short { !wide(short) } else { 0 });
    let closes = if first.touches_left { u32::MAX } else { block.touching_left };
    // A second half that reaches farther takes that side over, and the first half's demand lapses.
    fits & closes
        & wide(first.length[TOP])
        & tall(first.length[LEFT])
        & (tall(first.height + 1) | wide(first.length[BOTTOM]))
        & (wide(first.width + 1) | tall(first.length[RIGHT]))
}

/// The union of the four sides' rows for `first`. The bottom and right sides count only for second
/// halves that reach them.
#[inline(always)]
fn by_sides<C: Cpu>(none: Set<C>, rows: &[Row], ties: &Ties, block: &Block, first: &First) -> Set<C> {
    let (top, left) = (none.load(&rows[ties.row(TOP, first.width)]), none.load(&rows[ties.row(LEFT, first.height)]));
    let bottom = none.load(&rows[ties.row(BOTTOM, first.width)]).keep(block.as_tall[usize::from(first.height)]);
    let right = none.load(&rows[ties.row(RIGHT, first.height)]).keep(block.as_wide[usize::from(first.width)]);
    top.or(left).or(bottom).or(right)
}

/// The second halves with a rival of `kind` that ties with `first` as far as they know it.
#[inline(always)]
fn running_on<C: Cpu>(none: Set<C>, kind: usize, ties: &Ties, block: &Block, first: &First) -> Set<C> {
    let side = run_on_side(kind);
    let reaching =
        [u32::MAX, block.as_tall[usize::from(first.height)], u32::MAX, block.as_wide[usize::from(first.width)]];
    let extent = if side < LEFT { first.width } else { first.height };
    none.load(&ties.layer(RUNNING_ON + kind % 8)[ties.row(side, extent)]).keep(reaching[side])
}

/// Follows a first half's tie into the second halves: those where it wins, and where it still ties.
#[inline(always)]
fn continue_tie<C: Cpu>(mut equal: Set<C>, tie: &OpenTie, block: &Block, region: &Region) -> (Set<C>, Set<C>) {
    let (mut beaten, inverse) = (Set::empty(equal.0), &region.images[usize::from(tie.symmetry) % 8].inverse);
    for (i, rows) in block.moves[usize::from(tie.towards_end)][..END_MOVES.min(tie.own_known.into())].iter().enumerate()
    {
        let own = rank(tie.own, i);
        for &lower in &inverse[..own] {
            beaten = beaten.or(equal.and(equal.load(&rows[usize::from(lower) % 8])));
        }
        equal = equal.and(equal.load(&rows[usize::from(inverse[own]) % 8]));
    }
    (beaten, equal)
}
