//! Algorithm 2, tuned. [`reference`] is the same algorithm written plainly.
//!
//! The [`halves`] of a job grow inside its [`region`]. Second halves are bit-sliced into
//! [`block`]s, one bit each, and the [`join`] tests each of the [`firsts`] against a whole block at
//! once: for shared cells, for [`crossing`] and for [`minimality`].

mod block;
mod crossing;
mod firsts;
mod halves;
mod join;
mod minimality;
mod moves;
mod output;
pub(crate) mod reference;
mod region;
mod set;
mod ties;

use crate::compute::Search;
use crate::sink::Sink;
use crate::vector::Backend;
use firsts::Firsts;
use knightloop_shared::Slice;
use region::Region;

/// The most halves held for each side, so that memory is bounded at any length. Growing the second
/// halves again for each chunk of first halves costs little beside joining them.
pub(crate) const CHUNK: usize = 1 << 19;

pub(crate) fn search(job: &Search, backend: Backend, sink: &mut dyn Sink) {
    search_in_chunks(job, backend, sink, CHUNK);
}

fn search_in_chunks(job: &Search, backend: Backend, sink: &mut dyn Sink, chunk: usize) {
    let Some(region) = Region::new(job) else { return };
    halves::grow(&region, job.slice, 0, chunk, &mut |leading, is_all| {
        let firsts = Firsts::new(&region, leading, is_all);
        if is_all {
            join::join(&region, &firsts, leading, backend, sink);
        } else if let Some(least) = firsts.least_rank {
            halves::grow(&region, Slice::WHOLE, least + 1, chunk, &mut |seconds, _| {
                join::join(&region, &firsts, seconds, backend, sink);
                !sink.is_done()
            });
        }
        !sink.is_done()
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sink::Tallier;
    use knightloop_shared::{BoxSize, Cell, Leaper, Length, Problem};

    #[test]
    fn the_size_of_a_chunk_does_not_change_the_tally() {
        for (start, end) in [(0, Cell::new(3, 3)), (1, Cell::new(4, 3)), (2, Cell::new(5, 3))] {
            let (start, limit) = (Cell::new(0, start), BoxSize::new(13, 13));
            let job = Search { leaper: Leaper::KNIGHT, half: 6, start, end, slice: Slice::WHOLE, limit };
            let tally = |search: &dyn Fn(&mut dyn Sink)| {
                let mut tallier = Tallier::new(Problem::new(Length::new(12).unwrap()), false);
                search(&mut tallier);
                tallier.finish().unwrap().total().unwrap()
            };
            let expected = tally(&|sink| reference::search(&job, sink));
            assert!(expected.cycles > 100);
            for chunk in [7, 64, 100] {
                assert_eq!(tally(&|sink| search_in_chunks(&job, Backend::Portable, sink, chunk)), expected);
            }
        }
    }
}
