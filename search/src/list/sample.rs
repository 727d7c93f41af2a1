//! Draws places in the list: count each job, then choose among all the places at once.

use super::{Listing, expand, ordered};
use crate::sink::{Detail, Found, Sink, weighs_boxes};
use knightloop_shared::{BoxSize, Counts, Equivalence, Job, Stabiliser};
use rand::SeedableRng;
use std::ops::ControlFlow;

/// The jobs that hold a drawn cycle, each with the sorted places of those in its own list.
pub(super) fn draw(listing: &Listing, jobs: &[Job], count: usize, seed: u64) -> Vec<(Job, Vec<u64>)> {
    let mut sizes = Vec::new();
    let size_of = |job: &Job, outlet: &ordered::Outlet<u64>| {
        let mut counter = Counter { listing, members: 0 };
        listing.visit(job, &mut counter);
        outlet.send(counter.members);
    };
    ordered::run(jobs, listing.threads, size_of, |size| {
        sizes.push(size);
        ControlFlow::Continue(())
    });
    let total = sizes.iter().sum::<u64>() as usize;
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let mut places = rand::seq::index::sample(&mut rng, total, count.min(total)).into_vec();
    places.sort_unstable();
    let (mut places, mut before) = (places.into_iter().map(|place| place as u64).peekable(), 0);
    let by_job = jobs.iter().zip(sizes).map(|(&job, size)| {
        let own =
            std::iter::from_fn(|| places.next_if(|&place| place < before + size)).map(|place| place - before).collect();
        before += size;
        (job, own)
    });
    by_job.filter(|(_, own): &(Job, Vec<u64>)| !own.is_empty()).collect()
}

/// Counts what one job would list.
struct Counter<'a> {
    listing: &'a Listing,
    members: u64,
}

impl Sink for Counter<'_> {
    fn detail(&self) -> Detail {
        let problem = self.listing.run.problem();
        match problem.equivalence {
            Equivalence::Congruence => Detail::Cycles,
            _ if weighs_boxes(problem) => Detail::Boxes,
            _ => Detail::Counts,
        }
    }

    fn cycle(&mut self, found: &Found) {
        if self.listing.keeps(found) {
            expand::members(self.listing.run.problem(), found, &mut |_| self.members += 1);
        }
    }

    fn add(&mut self, size: BoxSize, stabiliser: Stabiliser, counts: Counts) {
        if self.listing.symmetry.is_none_or(|group| group == stabiliser.group()) {
            self.members +=
                self.listing.kept(counts) * u64::from(self.listing.run.problem().multiplicity(size, stabiliser));
        }
    }
}
