//! Estimates the size of a depth-first search from a sample of its branches.
//!
//! Knuth's estimate follows single random branches, and scales each by the choices that it passed over. Where
//! few branches get deep, it misses most of the tree. So here a branch that stands for more than is usual at its
//! depth keeps several children, and one that stands for less may be dropped, as in Grassberger's pruned-enriched
//! Rosenbluth method. Every depth then gets about as many samples, and the estimate stays unbiased.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) struct Sampler {
    /// For each depth, how many nodes the current branch stands for.
    scales: Vec<f64>,
    /// For each depth, the sum over the passes of the children that its nodes have.
    children: Vec<f64>,
    passes: f64,
    steps_left: u32,
    random: ChaCha8Rng,
}

impl Sampler {
    /// The children at each of `depths`, from about `steps` nodes. `pass` searches the tree, and asks the sampler
    /// at each node which children to enter. The answer is the same every time.
    pub fn children(depths: usize, steps: u32, mut pass: impl FnMut(&mut Self)) -> Vec<f64> {
        let mut sampler = Self {
            scales: vec![1.0; depths + 1],
            children: vec![0.0; depths],
            passes: 0.0,
            steps_left: steps.max(1),
            random: ChaCha8Rng::seed_from_u64(1),
        };
        while sampler.steps_left > 0 {
            sampler.steps_left -= 1;
            sampler.passes += 1.0;
            pass(&mut sampler);
        }
        sampler.children.iter().map(|sum| sum / sampler.passes).collect()
    }

    /// Those of a node's children that are to be entered: one of several even parts, which may be empty.
    pub fn pick<'a, T>(&mut self, depth: usize, children: &'a [T]) -> &'a [T] {
        let count = children.len() as f64;
        let scale = self.scales[depth];
        self.children[depth] += scale * count;
        self.steps_left = self.steps_left.saturating_sub(1);
        // Without steps left, each branch that is open goes on alone.
        let fewest_parts = if self.steps_left == 0 { count.max(1.0) } else { 1.0 };
        let parts = (self.children[depth] / self.passes / scale).round().max(fewest_parts);
        self.scales[depth + 1] = scale * parts;
        let part = (self.random.random::<f64>() * parts).floor();
        let [first, end] = [part, part + 1.0].map(|part| (part * count / parts) as usize);
        children.get(first..end).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Places a queen in each row, on the columns and diagonals that are free.
    fn place(sampler: &mut Sampler, side: i32, queens: &mut Vec<i32>) {
        let attacks = |column: i32| {
            (1..).zip(queens.iter().rev()).any(|(rows, queen)| [0, rows].contains(&(queen - column).abs()))
        };
        let free: Vec<i32> = (0..side).filter(|&column| !attacks(column)).collect();
        for &column in sampler.pick(queens.len(), &free) {
            queens.push(column);
            if queens.len() < side as usize {
                place(sampler, side, queens);
            }
            queens.pop();
        }
    }

    #[test]
    fn the_rare_leaves_of_a_pruned_tree_are_estimated_within_a_half() {
        let children = Sampler::children(16, 20_000, |sampler| place(sampler, 16, &mut Vec::new()));
        assert_eq!(children[0], 16.0);
        // Sixteen queens have 14,772,512 placements.
        assert!((0.5..1.5).contains(&(children[15] / 14_772_512.0)), "{children:?}");
    }
}
