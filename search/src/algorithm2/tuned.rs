//! Grows a job's halves a chunk at a time, and joins them.

use super::firsts::Firsts;
use super::region::Region;
use super::{halves, join};
use crate::minimal::Search;
use crate::sink::Sink;
use crate::vector::Backend;
use knightloop_shared::Slice;
use knightloop_shared::method::algorithm2::CHUNK;

pub(super) fn search(job: &Search, backend: Backend, sink: &mut dyn Sink) {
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
    use super::super::reference;
    use super::*;
    use crate::sink::Tallier;
    use knightloop_shared::{BoxSize, Cell, Counts, Leaper, Length, Problem};

    #[test]
    fn the_size_of_a_chunk_does_not_change_the_tally() {
        for (start, end) in [(0, Cell::new(3, 3)), (1, Cell::new(4, 3)), (2, Cell::new(5, 3))] {
            let (start, limit) = (Cell::new(0, start), BoxSize::new(13, 13));
            let job = Search { leaper: Leaper::KNIGHT, half: 6, start, end, slice: Slice::WHOLE, limit, only: None };
            let tally = |search: &dyn Fn(&mut dyn Sink)| {
                let mut tallier = Tallier::new(Problem::new(Length::new(12).unwrap()).task(), false);
                search(&mut tallier);
                Counts::try_from(&tallier.finish().sum()).unwrap()
            };
            let expected = tally(&|sink| reference::search(&job, sink));
            assert!(expected.cycles > 100);
            for chunk in [7, 64, 100] {
                assert_eq!(tally(&|sink| search_in_chunks(&job, Backend::Portable, sink, chunk)), expected);
            }
        }
    }
}
