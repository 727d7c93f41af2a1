//! Merges the equal states of one pattern.

use super::frontier::State;

/// The slots of the table that finds them.
const SLOTS: usize = 4096;

pub struct Merger<const WORDS: usize> {
    states: Vec<State<WORDS>>,
    /// By hash, the place where such a state was last put.
    places: Box<[u32; SLOTS]>,
}

impl<const WORDS: usize> Merger<WORDS> {
    pub fn new() -> Self {
        Self { states: Vec::new(), places: Box::new([0; SLOTS]) }
    }

    /// Lists the states, and merges most of those that are equal. One that is missed costs only time, so the
    /// table needs neither probing nor clearing.
    #[inline(always)]
    pub fn merge(&mut self, states: impl Iterator<Item = State<WORDS>>) -> &[State<WORDS>] {
        self.states.clear();
        states.for_each(|state| {
            let (place, end) = (&mut self.places[(state.hash() >> (64 - SLOTS.ilog2())) as usize], self.states.len());
            match self.states.get_mut(*place as usize) {
                Some(other) if other.is_like(&state) => other.absorb(&state),
                _ => {
                    *place = end as u32;
                    self.states.push(state);
                }
            }
        });
        &self.states
    }
}
