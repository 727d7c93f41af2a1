//! What a sweep costs, and how many slices it needs. The figures are **frozen**: they are part of its plans.

use super::cut::Cut;
use super::fold::Folding;
use super::graph::Extent;
use super::profile::{Profile, Sample, profiles};

/// The most bits that a pattern may have.
pub const MOST_BITS: usize = 512;
/// How many bytes of arrows the patterns may run ahead of the states. More prunes more of a long
/// board's last rows; the rows before those have little to prune.
pub const LOOKAHEAD_BYTES: usize = 128 << 20;
/// A board is cut until a job is expected to need less, if it can be.
const SLICE_BYTES: f64 = 1.2e9;
/// A sweep that takes longer is cut so that several cores can share it.
const SHARED_MICROS: f64 = 8e6;
/// Slices fix whole columns of the cut, and no more than these.
const MOST_FIXED_COLUMNS: u32 = 7;
/// The sweep reaches these columns of the cut before its peak, so fixing them saves the most.
const EARLY_COLUMNS: u32 = 4;

/// Plan 1 has no job that is expected to need more bytes. Past this, plan 2 counts modulo numbers where it can.
pub(super) const FIRST_PLANS_BYTES: f64 = 2e9;
/// The bytes of a residue. Wide ones take fewer jobs, and are used if a job then needs less than the bytes below.
const RESIDUE_BYTES: [u32; 2] = [16, 4];
const WIDE_RESIDUES_BYTES: f64 = 1.5e9;

const MICROS_PER_NODE: f64 = 15.0;
const MICROS_PER_PATTERN: f64 = 0.09;
const MICROS_PER_STATE: f64 = 0.012;
const MICROS_PER_WORD: f64 = 0.003;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cost {
    /// Of all slices together.
    pub micros: f64,
    /// Of the largest slice.
    pub bytes: f64,
    pub slices: u32,
}

/// The profiles of the graphs that have enough cells for a path.
fn large_enough<'a>(folding: &'a Folding, profiles: &'a [Profile]) -> impl Iterator<Item = &'a Profile> {
    // Rounding must not lose a graph that has just enough cells.
    profiles.iter().filter(|profile| 1.1 * profile.cells >= f64::from(folding.extent.shortest))
}

/// Whether its patterns fit in a key.
pub(super) fn is_narrow(folding: &Folding) -> bool {
    large_enough(folding, &profiles(folding)).flat_map(|profile| &profile.samples).all(|at| at.bits <= MOST_BITS)
}

impl Cost {
    /// That of a sweep which chooses its own order, so that no formula knows it. It is one job.
    pub const UNKNOWN: Self = Self { micros: 1e6, bytes: 0.0, slices: 1 };

    /// With whole counts.
    pub fn of(folding: &Folding) -> Self {
        match folding.region {
            None => Self::of_rectangle(folding, None),
            Some(_) if Cut::row_of(folding).is_none() => Self::UNKNOWN,
            Some(region) => {
                // Two given ends leave as few states as a cycle has. Without mirrors, it takes more slices.
                let open = folding.open && region.given.ends.len() < 2;
                let spare = folding.board.area() - region.shape.area();
                let extent = Extent {
                    shortest: folding.extent.shortest + spare,
                    longest: folding.extent.longest + spare,
                    ..folding.extent
                };
                let whole = Self::of_rectangle(&Folding { region: None, open, extent, ..*folding }, None);
                let slices = if whole.slices > 1 { (4 * whole.slices).min(1 << (2 * MOST_FIXED_COLUMNS)) } else { 1 };
                Self { micros: 4.0 * whole.micros, slices, ..whole }
            }
        }
    }

    /// The bytes of a residue and the cost of one modulus, if the sweep is to count modulo numbers.
    pub fn of_one_modulus(folding: &Folding) -> Option<(u32, Self)> {
        let has_one_count = folding.extent.is_total || folding.extent.shortest == folding.board.area();
        // The formula is too rough for longer leapers.
        if !has_one_count || folding.region.is_some() || folding.leaper.reach() > 2 || Cut::row_of(folding).is_some() {
            return None;
        }
        let exact = Some(Self::of(folding).bytes).filter(|&bytes| bytes > FIRST_PLANS_BYTES)?;
        let [wide, narrow] = RESIDUE_BYTES.map(|bytes| (bytes, Self::of_rectangle(folding, Some(bytes))));
        let chosen = if wide.1.bytes < WIDE_RESIDUES_BYTES { wide } else { narrow };
        // Where the patterns take most of the memory, there is little to gain.
        (narrow.1.bytes < exact / 2.0).then_some(chosen)
    }

    fn of_rectangle(folding: &Folding, residue_bytes: Option<u32>) -> Self {
        let mut cost = Self { micros: 100.0, bytes: 0.0, slices: 1 };
        for profile in large_enough(folding, &profiles(folding)) {
            let Self { micros, bytes, slices } = Self::of_graph(folding, profile, residue_bytes);
            cost = Self { micros: cost.micros + micros, bytes: cost.bytes.max(bytes), slices };
        }
        cost
    }

    fn of_graph(folding: &Folding, profile: &Profile, residue_bytes: Option<u32>) -> Self {
        let (rows, columns) = folding.frame();
        let is_cut = Cut::row_of(folding).is_some();
        // The larger half ends where the middle rows begin.
        let reach = Cut::row_of(folding).map_or(1.0, |row| f64::from((rows - row - 2) * columns + 1) / profile.nodes);
        let steps = profile.nodes / profile.samples.len() as f64;
        let (mut micros, mut peak, mut arrows) = (MICROS_PER_NODE * profile.nodes, 0.0f64, 0.0);
        for sample in profile.samples.iter().filter(|sample| sample.progress <= reach) {
            let few = few_strands(folding, sample);
            let (patterns, states) = (sample.patterns.min(few), sample.states.min(2.0 * few));
            let (state_bytes, words) = match residue_bytes {
                Some(bytes) => (1.5 * f64::from(bytes) + 2.0, 0.0),
                None => (12.0, states * words_per_state(folding, profile, sample)),
            };
            let key_bytes = 8.0 * sample.bits.div_ceil(64) as f64;
            micros += steps * (MICROS_PER_PATTERN * patterns + MICROS_PER_STATE * states + MICROS_PER_WORD * words);
            peak = peak.max((90.0 + 6.0 * key_bytes) * patterns + state_bytes * states + 18.0 * words);
            arrows += steps * 24.0 * patterns;
        }
        let bytes = peak + if is_cut { arrows } else { arrows.min(2.0 * LOOKAHEAD_BYTES as f64) };
        let cost = Self { micros, bytes, slices: 1 };
        if is_cut { cost.cut(folding) } else { cost }
    }

    /// The cost of both halves and their join, from that of the larger half.
    fn cut(self, folding: &Folding) -> Self {
        let (rows, columns) = folding.frame();
        let symmetries = if rows % 2 == 0 && columns % 2 == 0 { 4.0 } else { 2.0 };
        // The cut prunes less where a cell may stay unused.
        let (slower, larger) = if folding.extent.shortest < folding.board.area() { (10.0, 2.0) } else { (4.0, 1.0) };
        let (micros, bytes) = (self.micros * slower / symmetries, self.bytes * larger / symmetries);
        let mut cost = Self { micros, bytes, ..self };
        for fixed in 0..MOST_FIXED_COLUMNS.min(columns as u32) {
            if cost.bytes < SLICE_BYTES && (cost.micros < SHARED_MICROS || fixed >= 2) {
                break;
            }
            // Slices repeat the work that comes before their columns.
            let (slower, smaller) = if fixed < EARLY_COLUMNS { (1.3, 2.2) } else { (3.5, 1.3) };
            cost = Self { micros: slower * cost.micros, bytes: cost.bytes / smaller, slices: 4 * cost.slices };
        }
        cost
    }
}

/// The most patterns that paths of at most `folding.extent.longest` cells leave on a frontier.
fn few_strands(folding: &Folding, sample: &Sample) -> f64 {
    let taken = (folding.extent.longest as usize).div_ceil(2 * folding.fold.order());
    let choose = || (0..taken).fold(1.0, |ways, done| ways * sample.links as f64 / (done + 1) as f64);
    if taken < sample.links { 50.0 + choose() / if folding.open { 8.0 } else { 20.0 } } else { f64::INFINITY }
}

/// The lengths that a state has, times the digits of each.
fn words_per_state(folding: &Folding, profile: &Profile, sample: &Sample) -> f64 {
    let (swept, longest) = (sample.progress * profile.cells, f64::from(folding.extent.longest));
    let least = (f64::from(folding.extent.shortest) - (profile.cells - swept)).max(0.0);
    let spare = profile.cells - f64::from(folding.extent.shortest);
    let share = if folding.uncrossed && folding.leaper.has_two_lattices() { 0.5 } else { 1.0 };
    // Its own strands take up some cells.
    let spread =
        (share * swept - 0.4 * sample.links as f64).min(longest - 0.8 * sample.links as f64).min(swept - least);
    let lengths = 1.0 + spread.min(spare).max(0.0) / if profile.has_hub { 1.0 } else { 2.0 };
    let lengths = if folding.extent.is_total { 1.0 } else { lengths };
    let bits = share * (sample.progress * profile.nodes).min(2.0 * longest);
    lengths * f64::from(1 + (bits / 44.0) as u32)
}
