//! Joins each first half with a block of second halves at once.
//!
//! A first half starts with every half of the block as a partner, and each step only takes some away:
//!
//! 1. whole words, whose box with it fails its demands or the board ([`allowed_words`]);
//! 2. those that do not follow it in direction, or share a cell with it;
//! 3. those whose own demands fail, or whose rival wins ([`by_sides`], [`running_on`]);
//! 4. those that its own open ties lose to ([`continue_tie`]);
//! 5. those that still tie, which are settled one by one.
//!
//! In what is left every other image is strictly larger, so each bit is a minimal cycle with no
//! symmetry. A symmetric cycle equals one of its rivals, so it always reaches step 5.

use super::block::{Block, END_MOVES, Seconds};
use super::firsts::{First, Firsts, OpenTie};
use super::halves::Halves;
use super::leaders::{BOTTOM, LEFT, RIGHT, TOP};
use super::moves::rank;
use super::output::Output;
use super::region::Region;
use super::row::{EMPTY, Row, WORDS};
use super::run_on::run_on_side;
use super::set::Set;
use super::ties::{RULED_OUT, RUNNING_ON, TYING, Ties};
use crate::sink::{Detail, Sink};
use crate::stop::unwind_if_stopped;
use crate::vector::{Backend, Cpu, Task, bits};

pub(super) fn join(region: &Region, firsts: &Firsts, seconds: &Halves, backend: Backend, sink: &mut dyn Sink) {
    let seconds = Seconds::new(region, firsts, seconds);
    let words = seconds.words();
    if words.is_empty() {
        return;
    }
    let (mut block, mut ties) = (Block::new(region), Ties::new(firsts));
    let mut output = Output::new(region, firsts, seconds.halves, sink);
    let mut commons = vec![Common::UNKNOWN; firsts.extents_count()];
    for words in words.chunks(WORDS) {
        unwind_if_stopped();
        commons.iter_mut().for_each(|common| common.group = None);
        block.fill(region, &seconds, words, &mut ties, backend);
        output.start(words);
        backend.run(Join {
            region,
            firsts,
            block: &block,
            ties: &mut ties,
            commons: &mut commons,
            output: &mut output,
        });
        if output.is_done() {
            return;
        }
        output.finish();
    }
}

/// What the first halves of one group, height and width have in common.
#[derive(Clone, Copy)]
struct Common {
    /// The partners that neither the group's prefix nor a second half's demands rule out.
    partners: Row,
    /// Those of them whose rival ties.
    tying: Row,
    any_tying: bool,
    run_on_kinds: u32,
    group: Option<u16>,
}

impl Common {
    const UNKNOWN: Common = Common { partners: EMPTY, tying: EMPTY, any_tying: false, run_on_kinds: 0, group: None };
}

/// All first halves against one block.
struct Join<'a, 'b, 'c> {
    region: &'a Region,
    firsts: &'a Firsts<'a>,
    block: &'a Block,
    ties: &'a mut Ties<'b>,
    commons: &'a mut [Common],
    output: &'a mut Output<'c>,
}

impl Task for Join<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) {
        let Self { region, firsts, block, ties, commons, output } = self;
        let (none, length) = (Set::empty(cpu), region.job.half);
        let (short, shared) = (region.job.limit.short() as u8, firsts.prefix_moves.min(length - 1));
        let (mut group, mut off_prefix) = (None, EMPTY);
        // The smaller first move leads, so only the earlier first halves have partners here.
        let leading = firsts.list.partition_point(|first| block.later_words[usize::from(first.rank)] != 0);
        for (index, first) in firsts.list[..leading].iter().enumerate() {
            let words = allowed_words(block, first, short);
            if words == 0 {
                continue;
            }
            let (prefix, rest) = firsts.nodes[index * (length - 1)..][..length - 1].split_at(shared);
            // Steps 2 and 3, as far as the group, and then the group and the extents, decide them.
            if group.replace(first.group) != Some(first.group) {
                ties.advance(first.group);
                off_prefix =
                    none.load(&block.later[usize::from(first.rank) % 8]).without_rows(&block.visits, prefix).row();
            }
            let common = &mut commons[firsts.extents_index(first)];
            if common.group != group {
                let partners =
                    none.load(&off_prefix).without(by_sides(none, ties.layer(RULED_OUT), ties, block, first));
                common.partners = partners.row();
                let tying = by_sides(none, ties.layer(TYING), ties, block, first).and(none.load(&common.partners));
                (common.tying, common.any_tying) = (tying.row(), !tying.is_empty());
                (common.run_on_kinds, common.group) = (ties.run_on_kinds(first), group);
            }
            // The rest of steps 2 and 3.
            let mut pairs = none.load(&common.partners).keep(words).without_rows(&block.visits, rest);
            let [wins, stays] = first.run_ons.map(|kinds| kinds & common.run_on_kinds);
            for kind in bits(wins.into()) {
                pairs = pairs.without(running_on(none, kind, ties, block, first));
            }
            let edges =
                (first.uncrossed && words & block.uncrossed != 0).then(|| &firsts.edges[index * length..][..length]);
            // Steps 4 and 5, which most first halves skip.
            if common.any_tying || stays != 0 || first.tie_count != 0 {
                let mut open = common.tying;
                for kind in bits(stays.into()) {
                    open = none.load(&open).or(running_on(none, kind, ties, block, first)).row();
                }
                for tie in &firsts.open_ties[first.ties_from as usize..][..usize::from(first.tie_count)] {
                    let words =
                        words & !block.as_tall[usize::from(tie.below.0)] & !block.as_wide[usize::from(tie.below.1)];
                    if words != 0 {
                        let (beaten, equal) = continue_tie(pairs.keep(words), tie, block, region);
                        (pairs, open) = (pairs.without(beaten), none.load(&open).or(equal).row());
                    }
                }
                let open = pairs.and(none.load(&open));
                if !open.is_empty() {
                    pairs = pairs.without(open);
                    output.settle(first, &open.row(), &uncrossed(open, block, edges).row());
                }
            }
            match output.detail {
                Detail::Counts | Detail::Boxes => {
                    let [all_sums, uncrossed_sums] = output.sums(first);
                    pairs.count_into(all_sums);
                    if edges.is_some() {
                        uncrossed(pairs, block, edges).count_into(uncrossed_sums);
                    }
                }
                Detail::Cycles if !pairs.is_empty() => {
                    output.show(first, &pairs.row(), &uncrossed(pairs, block, edges).row())
                }
                _ => {}
            }
        }
    }
}

/// The partners that make an uncrossed cycle with a first half, given its edges if it may have any.
#[inline(always)]
fn uncrossed<C: Cpu>(partners: Set<C>, block: &Block, edges: Option<&[u16]>) -> Set<C> {
    match edges {
        Some(edges) => partners.keep(block.uncrossed).without_rows(&block.crosses, edges),
        None => partners.keep(0),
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
        & block.later_words[usize::from(first.rank) % 8]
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
    let (mut beaten, inverse) = (equal.keep(0), &region.images[usize::from(tie.symmetry) % 8].inverse);
    for (i, rows) in block.moves[usize::from(tie.towards_end)][..END_MOVES.min(tie.own_known.into())].iter().enumerate()
    {
        // The rival wins where the image of the second half's move has a lower rank than the own move.
        let own = rank(tie.own, i);
        for &lower in &inverse[..own] {
            beaten = beaten.or(equal.and(equal.load(&rows[usize::from(lower) % 8])));
        }
        equal = equal.and(equal.load(&rows[usize::from(inverse[own]) % 8]));
    }
    (beaten, equal)
}
