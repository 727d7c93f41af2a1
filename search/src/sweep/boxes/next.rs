//! Hands a frontier on to the next cell at which it can draw a move.

use super::frontier::{BELOW, Ends, Mirror, Moves, State};
use super::layer::{LAYERS, Layers};
use super::step::Transition;
use super::strip::Column;

/// What the frontiers at one cell lead to.
pub struct Next<'a, const WORDS: usize> {
    pub column: &'a Column<WORDS>,
    /// At the start of a row, a frontier and its mirror image are finished in equally many ways.
    pub mirror: &'a Mirror<WORDS>,
    pub open: bool,
    /// The paths that are finished at this cell.
    pub finished: u128,
}

impl<const WORDS: usize> Next<'_, WORDS> {
    /// Lets each of `states` take each of `transitions` that it can.
    #[inline(always)]
    pub fn add_all(
        &mut self,
        transitions: &mut Vec<Transition>,
        states: &[State<WORDS>],
        layers: &mut Layers<WORDS>,
    ) -> Option<()> {
        let free = states.iter().fold(Moves::NONE, |free, state| free.with(self.column.moves.without(state.blocked)));
        for transition in &*transitions {
            self.add(transition, states, free, layers)?;
        }
        transitions.clear();
        Some(())
    }

    /// No state has a move that is not `free`.
    #[inline(always)]
    fn add(
        &mut self,
        &Transition { to, occupied, drawn, moves, needed }: &Transition,
        states: &[State<WORDS>],
        free: Moves<WORDS>,
        layers: &mut Layers<WORDS>,
    ) -> Option<()> {
        let allows = |state: &State<WORDS>| (state.blocked.here() & drawn == 0) & (state.moves_left() >= needed);
        if to.ends == Ends::NONE {
            let whole = states.iter().filter(|state| allows(state) && state.moves_left() == moves);
            let paths: u128 = whole.map(|state| u128::from(state.count())).sum();
            self.finished += paths * if to.untouched & BELOW == 0 { 2 } else { 1 };
            return Some(());
        }
        let blocks = self.column.blocks[usize::from(drawn)];
        let busy = free.without(blocks).next_entry(self.open).min(occupied.trailing_zeros() as usize);
        let cells = busy.min(LAYERS).min(self.column.cells_left);
        let (to, after) =
            (to.advanced(cells), |state: &State<WORDS>| (state.after(moves, blocks, cells), allows(state)));
        match (cells == self.column.cells_left).then(|| self.mirror.pattern(to)).filter(|&image| image <= to) {
            None => layers.add(cells, to, states, after),
            Some(image) => layers.add(cells, image, states, |state| {
                let (mut state, is_kept) = after(state);
                let blocked = self.mirror.moves(state.blocked);
                state.blocked = if image == to { blocked.min(state.blocked) } else { blocked };
                (state, is_kept)
            }),
        }
    }
}
