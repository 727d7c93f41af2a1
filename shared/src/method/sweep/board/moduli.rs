//! A count as its residues modulo several numbers, each of which is a job. `docs/methods/sweep.md` derives it.

use super::graph::Graph;
use crate::{Count, Slice};
use num_integer::Integer;
use std::collections::BTreeMap;

/// The product of the moduli exceeds any count by this many bits. A wrong residue goes unnoticed once in 2 to this power.
const SPARE_BITS: u32 = 31;
/// Roots are rounded up to so many binary places, and are taken only for nodes with few choices.
const FRACTION_BITS: u32 = 12;
const MOST_EXACT_CHOICES: u32 = 16;

/// The moduli of one sweep. They are **frozen**: they are part of plan 2.
#[derive(Debug, Clone)]
pub struct Moduli {
    /// No two have a common factor.
    moduli: Vec<u128>,
    /// No count is larger.
    upper_bound: Count,
}

impl Moduli {
    /// Enough of them for the cycles of `graphs`. The sum of two residues fits in a word of `bytes`.
    pub(super) fn new(graphs: &[Graph], bytes: u32) -> Self {
        let upper_bound: Count = graphs.iter().map(most_cycles).sum();
        let (mut moduli, mut product) = (Vec::new(), Count::from(1u8));
        let mut candidate = (1u128 << (8 * bytes - 1)) - 1;
        while product <= &upper_bound << SPARE_BITS {
            if moduli.iter().all(|modulus: &u128| modulus.gcd(&candidate) == 1) {
                moduli.push(candidate);
                product *= candidate;
            }
            candidate -= 2;
        }
        Self { moduli, upper_bound }
    }

    pub(super) fn count(&self) -> u32 {
        self.moduli.len() as u32
    }

    /// The modulus of a job. `None` if the job is not one of their slices.
    pub fn of_slice(&self, slice: Slice) -> Option<u128> {
        (slice.count() == self.count()).then(|| self.moduli[slice.index() as usize])
    }

    /// The count that has these residues, by the Chinese remainder theorem. `None` if no count can have them.
    pub(super) fn count_with(&self, residue_of: impl Fn(Slice) -> Count) -> Option<Count> {
        let product: Count = self.moduli.iter().copied().product();
        let term = |(slice, &modulus): (Slice, &u128)| {
            let others = &product / modulus;
            Some(others.modinv(&modulus.into())? * others * residue_of(slice))
        };
        let sum: Count = Slice::all(self.count()).zip(&self.moduli).map(term).sum::<Option<_>>()?;
        Some(sum % product).filter(|count| *count <= self.upper_bound)
    }
}

/// An upper bound on the cycles of a graph. A cycle maps each node to the next one, or to itself if it is left out.
/// By Brègman's theorem, such permutations number at most the product of (d!)^(1/d), where a node has d choices.
fn most_cycles(graph: &Graph) -> Count {
    let mut links_to = vec![BTreeMap::<usize, u32>::new(); graph.nodes.len()];
    for [a, b] in graph.links.iter().flat_map(|link| [link.nodes, [link.nodes[1], link.nodes[0]]]) {
        *links_to[a].entry(b).or_default() += 1;
    }
    let (mut bound, mut nodes_with) = (Count::from(1u8), BTreeMap::<u32, u32>::new());
    for (node, links) in graph.nodes.iter().zip(&links_to) {
        *nodes_with.entry((links.len() as u32 + u32::from(!node.required)).max(1)).or_default() += 1;
        // Several links may lead to the next node.
        bound *= links.values().copied().max().unwrap_or(1);
    }
    let factor = |(choices, nodes): (u32, u32)| {
        let root = match choices {
            ..=MOST_EXACT_CHOICES => {
                ((1..=choices).product::<Count>() << (FRACTION_BITS * choices)).nth_root(choices) + 1u8
            }
            // A geometric mean is at most the arithmetic one.
            _ => Count::from(choices + 1) << (FRACTION_BITS - 1),
        };
        (root.pow(nodes) >> (FRACTION_BITS * nodes)) + 1u8
    };
    bound * nodes_with.into_iter().map(factor).product::<Count>()
}
