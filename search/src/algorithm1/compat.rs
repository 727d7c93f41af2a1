//! The prices by which the release at commit e90a658 chose a method for shards, whose jobs must fit today's.
//! They are **frozen**, down to each random number, and nothing else goes by them.

use super::tree::Walk;
use super::{placed, walk};
use knightloop_shared::method::algorithm1::Numbered;
use knightloop_shared::{Job, Method, Run, Slice, Term};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

const BRANCHES: u32 = 10_000;
const STEPS_PER_BRANCH: u64 = 8;
const LONGEST_PROBED: usize = 256;

/// The seconds that the release expects of a run.
pub(crate) fn released_seconds(run: &Run) -> f64 {
    let is_probed = run.method() == Method::Algorithm1 && run.task().board().is_some();
    let probed = (is_probed && run.task().length().get() <= LONGEST_PROBED).then(|| probed_micros(run));
    probed.flatten().unwrap_or_else(|| run.released_micros()) / 1e6
}

fn probed_micros(run: &Run) -> Option<f64> {
    let firsts: Vec<Job> = run.plan().iter().map(|planned| planned.job).filter(|job| job.slice.index() == 0).collect();
    let branches = BRANCHES.checked_div(firsts.len() as u32)?.max(1);
    let micros = |first: &Job| {
        let job = Job { slice: Slice::WHOLE, ..*first };
        let Some(term) = Numbered::of(job.term) else {
            return (job.term == Term::Placed).then(|| placed::nodes(&run.task(), &job, branches) * 0.06);
        };
        let per_node = match term {
            Numbered::Open => 0.2,
            Numbered::Placed => 0.25,
            Numbered::Magic => 0.1,
        };
        Some(nodes(&mut *walk(&run.task(), term, &job), branches) * per_node)
    };
    firsts.iter().map(micros).sum()
}

/// Knuth's estimate: it follows random branches, and scales each by the choices that it passed over.
fn nodes(walk: &mut dyn Walk, most: u32) -> f64 {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut ranks = Vec::new();
    let (mut nodes, mut steps, mut followed) = (0.0, 1, 0);
    while followed < most && steps < STEPS_PER_BRANCH * u64::from(most) {
        followed += 1;
        let (mut made, mut branches) = (0, 1.0);
        while made < walk.moves_to_make() {
            ranks.clear();
            walk.choices(&mut ranks);
            let Some(&rank) = ranks.choose(&mut random) else { break };
            walk.advance(rank);
            branches *= ranks.len() as f64;
            (made, nodes, steps) = (made + 1, nodes + branches, steps + 1);
        }
        (0..made).for_each(|_| walk.retreat());
    }
    nodes / f64::from(followed)
}
