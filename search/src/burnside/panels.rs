//! Packs bicliques into *panels* of four vectors.
//!
//! Given the other diagonal's pair, a biclique P × Q adds (those of P that agree with it) times (those
//! of Q that do). A vector counts bits lane by lane, so a biclique is cut into *tiles*, which are
//! products too and each fit one lane: some of the four vectors have a bit for each of the tile's
//! quarters of P, and the others for those of Q. One multiplication then serves eight tiles.
//!
//! For example, 100 by 70 quarters are one tile of shape [2, 2]: 7,000 pairs in 256 bits.

use super::bicliques::Biclique;

/// The vectors of a row. More would allow larger tiles, but 64 rows would leave the L1 cache.
pub(super) const VECTORS: usize = 4;

/// A panel costs about what this many pairs do with a bit each, so one with fewer stays in the list.
const LEAST_PAIRS: usize = 2 * 512 * VECTORS;

/// How many words a tile has for each set.
pub(super) type Shape = [usize; 2];

/// Two rounds of the last shape fit in a panel, and it takes the others' leftovers.
const SHAPES: [Shape; 4] = [[2, 2], [1, 3], [3, 1], [1, 1]];

pub(super) type Tile<'a> = [&'a [u32]; 2];

pub(super) struct Panel<'a> {
    pub shape: Shape,
    pub tiles: Vec<Tile<'a>>,
    /// The number of pairs in its tiles.
    pub pairs: usize,
}

fn pairs(tile: &Tile) -> usize {
    tile[0].len() * tile[1].len()
}

fn tiles_per_panel(shape: Shape) -> usize {
    8 * VECTORS / (shape[0] + shape[1])
}

fn cut<'a>(whole: Tile<'a>, shape: Shape) -> impl Iterator<Item = Tile<'a>> + Clone {
    let parts = move |set: usize| whole[set].chunks(64 * shape[set]);
    parts(0).flat_map(move |first| parts(1).map(move |second| [first, second]))
}

/// The panels of these bicliques that are worth counting, the fullest last.
pub(super) fn pack(bicliques: &[Biclique]) -> Vec<Panel<'_>> {
    let (mut by_shape, last) = (SHAPES.map(|_| Vec::new()), SHAPES.len() - 1);
    for [first, second] in bicliques {
        // The shape that covers it in the fewest words.
        let words = |place: &usize| {
            let [down, across] = SHAPES[*place];
            first.len().div_ceil(64 * down) * second.len().div_ceil(64 * across) * (down + across)
        };
        let place = (0..=last).rev().min_by_key(words).unwrap_or(last);
        by_shape[place].extend(cut([first, second], SHAPES[place]));
    }
    let mut panels = Vec::new();
    for (place, shape) in SHAPES.into_iter().enumerate() {
        let mut tiles = std::mem::take(&mut by_shape[place]);
        tiles.sort_unstable_by_key(|tile| std::cmp::Reverse(pairs(tile)));
        // Full tiles go together, so that the emptiest make panels that can be dropped.
        for tiles in tiles.chunks(tiles_per_panel(shape)) {
            let smaller = tiles.iter().flat_map(|&tile| cut(tile, SHAPES[last]));
            if place < last && smaller.clone().count() <= tiles_per_panel(SHAPES[last]) {
                by_shape[last].extend(smaller);
            } else {
                panels.push(Panel { shape, tiles: tiles.to_vec(), pairs: tiles.iter().map(pairs).sum() });
            }
        }
    }
    panels.retain(|panel| panel.pairs >= LEAST_PAIRS);
    panels.sort_by_key(|panel| panel.pairs);
    panels
}

impl Panel<'_> {
    /// The set that a vector is of, and the quarters in each of its lanes. The first set's vectors
    /// come first.
    pub fn vector(&self, place: usize) -> (usize, [&[u32]; 8]) {
        let rounds = tiles_per_panel(self.shape) / 8;
        let set = usize::from(place >= rounds * self.shape[0]);
        let within = place - set * rounds * self.shape[0];
        let (round, word) = (within / self.shape[set], within % self.shape[set]);
        let lane = |lane: usize| self.tiles.get(8 * round + lane)?[set].chunks(64).nth(word);
        (set, std::array::from_fn(|i| lane(i).unwrap_or_default()))
    }
}
