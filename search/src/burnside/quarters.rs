//! Quarters: the paths from a half's midpoint to the first cell, or to the opposite cell.

use super::crossing::{Stroke, is_uncrossed};
use super::matrix::Matrix;
use crate::vector::{Cpu, Vector};
use knightloop_shared::{Cell, Leaper};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// The cells and moves of the walks from the origin to one opposite cell, numbered as *sites*.
pub(super) struct Atlas {
    /// The cells come first among the sites, in reading order, and the moves after them.
    pub cells: Vec<Cell>,
    /// For each number of moves made, the cells where a walk can be.
    pub layers: Vec<Vec<u16>>,
    /// For each cell, bit i tells whether it is in layer i.
    depths: Vec<u32>,
    /// For each cell, its neighbours and the sites of the moves to them.
    links: Vec<Vec<(u16, u16)>>,
    /// For each site, the sites that a path that uses it takes from other paths.
    blocks: Vec<Vec<u16>>,
}

impl Atlas {
    pub fn new(leaper: Leaper, half: usize, end: Cell) -> Self {
        assert!(half < u32::BITS as usize, "a cell's layers are the bits of a word");
        let moves = leaper.moves();
        let around = |layer: &BTreeSet<Cell>| {
            layer.iter().flat_map(|&cell| moves.iter().map(move |&step| cell + step)).collect::<Vec<_>>()
        };
        let mut layers = vec![BTreeSet::from([Cell::ORIGIN])];
        for made in 1..=half {
            let slack = (half - made) as i32 * leaper.reach();
            let in_reach =
                |cell: &Cell| (end.row - cell.row).abs() <= slack && (end.column - cell.column).abs() <= slack;
            let open = |cell: &Cell| *cell > Cell::ORIGIN && (*cell == end) == (made == half);
            layers.push(around(&layers[made - 1]).into_iter().filter(in_reach).filter(open).collect());
        }
        for made in (0..half).rev() {
            let leads_on: BTreeSet<Cell> = around(&layers[made + 1]).into_iter().collect();
            layers[made].retain(|cell| leads_on.contains(cell));
        }
        let cells: Vec<Cell> = layers.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let site = |cell: &Cell| cells.binary_search(cell).ok().map(|site| site as u16);
        let layers: Vec<Vec<u16>> = layers.iter().map(|layer| layer.iter().filter_map(site).collect()).collect();
        let mut depths = vec![0; cells.len()];
        for (made, layer) in layers.iter().enumerate() {
            layer.iter().for_each(|&cell| depths[usize::from(cell)] |= 1 << made);
        }

        let (mut links, mut strokes) = (vec![Vec::new(); cells.len()], BTreeMap::new());
        for (from, &cell) in cells.iter().enumerate() {
            for &step in moves.iter().filter(|&&step| step > Cell::ORIGIN) {
                if let Some(to) = site(&(cell + step)) {
                    let stroke = (cells.len() + strokes.len()) as u16;
                    links[from].push((to, stroke));
                    links[usize::from(to)].push((from as u16, stroke));
                    strokes.insert((cell, step), stroke);
                }
            }
        }
        let mut blocks: Vec<Vec<u16>> = (0..cells.len() as u16).map(|cell| vec![cell]).collect();
        blocks.resize(cells.len() + strokes.len(), Vec::new());
        let strokes: Vec<(Stroke, u16)> =
            strokes.into_iter().map(|((from, step), site)| (Stroke { from, step }, site)).collect();
        for (i, &(stroke, site)) in strokes.iter().enumerate() {
            // They are sorted by their upper ends, so the rest start too low to cross.
            for &(other, other_site) in
                strokes[i + 1..].iter().take_while(|other| other.0.from.row < stroke.from.row + stroke.step.row)
            {
                if stroke.meets(other) {
                    blocks[usize::from(site)].push(other_site);
                    blocks[usize::from(other_site)].push(site);
                }
            }
        }
        Self { cells, layers, depths, links, blocks }
    }

    /// Whether any two of its moves cross.
    pub fn has_crossings(&self) -> bool {
        self.blocks[self.cells.len()..].iter().any(|blocked| !blocked.is_empty())
    }

    /// Calls `each` with the cells and moves of every path that visits the given layers in turn.
    fn paths(
        &self,
        cells: &mut Vec<u16>,
        strokes: &mut Vec<u16>,
        layers: &[usize],
        each: &mut impl FnMut(&[u16], &[u16]),
    ) {
        let Some((&layer, rest)) = layers.split_first() else { return each(cells, strokes) };
        for &(next, stroke) in &self.links[usize::from(cells[cells.len() - 1])] {
            if self.depths[usize::from(next)] >> layer & 1 == 1 && !cells.contains(&next) {
                cells.push(next);
                strokes.push(stroke);
                self.paths(cells, strokes, rest, each);
                cells.pop();
                strokes.pop();
            }
        }
    }
}

/// The words of a row that [`Quarters::agreeing`] works on at once.
pub(super) const STRIP: usize = 4;

/// A set of quarters in strips, the last one padded with zeros.
#[inline(always)]
pub(super) fn in_strips(set: &[u64]) -> impl Iterator<Item = [u64; STRIP]> {
    set.chunks(STRIP).map(|strip| std::array::from_fn(|word| strip.get(word).copied().unwrap_or(0)))
}

/// The quarters between one midpoint and one end, indexed by the sites that they block.
pub(super) struct Quarters {
    pub count: usize,
    /// For each eight quarters: their inner cells, then their moves if crossings matter.
    sites: Vec<[u16; 8]>,
    sites_each: usize,
    site_count: usize,
    /// For each strip of quarters and each site, those that block it.
    blocking: Vec<[u64; STRIP]>,
    /// The same for those that use it, which differs only for moves. Only large sets need it.
    using: OnceCell<Vec<[u64; STRIP]>>,
    cell_count: usize,
}

/// The quarters that use or block one site.
#[derive(Clone, Copy)]
pub(super) struct Subset<'a> {
    from_site: &'a [[u64; STRIP]],
    site_count: usize,
}

impl Subset<'_> {
    #[inline(always)]
    pub fn strips(&self) -> impl Iterator<Item = &[u64; STRIP]> {
        self.from_site.iter().step_by(self.site_count)
    }
}

impl Quarters {
    /// With `uncrossed`, quarters do not cross themselves, and those that cross each other clash.
    pub fn new(atlas: &Atlas, midpoint: u16, layers: &[usize], uncrossed: bool) -> Self {
        let inner = layers.len() - 1;
        let (sites_each, site_count) =
            if uncrossed { (2 * inner + 1, atlas.blocks.len()) } else { (inner, atlas.cells.len()) };
        let (blocking, using, cell_count) = (Vec::new(), OnceCell::new(), atlas.cells.len());
        let mut quarters = Self { count: 0, sites: Vec::new(), sites_each, site_count, blocking, using, cell_count };
        let mut path = Vec::new();
        atlas.paths(&mut vec![midpoint], &mut Vec::new(), layers, &mut |cells, strokes| {
            if uncrossed {
                path.clear();
                path.extend(cells.iter().map(|&cell| atlas.cells[usize::from(cell)]));
                if !is_uncrossed(&path) {
                    return;
                }
            }
            let (word, bit) = (quarters.count / 64, 1 << (quarters.count % 64));
            quarters.blocking.resize((word / STRIP + 1) * site_count, [0; STRIP]);
            let strip = &mut quarters.blocking[word / STRIP * site_count..];
            let from = quarters.count / 8 * sites_each;
            quarters.sites.resize(from + sites_each, [0; 8]);
            for (eight, &site) in quarters.sites[from..].iter_mut().zip(cells[1..=inner].iter().chain(strokes)) {
                eight[quarters.count % 8] = site;
                for &blocked in &atlas.blocks[usize::from(site)] {
                    strip[usize::from(blocked)][word % STRIP] |= bit;
                }
            }
            quarters.count += 1;
        });
        quarters
    }

    pub fn words(&self) -> usize {
        self.count.div_ceil(64)
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(self.blocking.as_slice()) + size_of_val(self.sites.as_slice())
    }

    /// Pairs of subsets, of these quarters and of `others`, between which every two clash.
    pub fn clashing_subsets<'a>(&'a self, others: &'a Quarters) -> Vec<[Subset<'a>; 2]> {
        let subset =
            |table: &'a [[u64; STRIP]], site| Subset { from_site: &table[site..], site_count: self.site_count };
        let mut tables = vec![(0..self.cell_count, [self.blocking.as_slice(), &others.blocking])];
        let moves = self.cell_count..self.site_count;
        if !moves.is_empty() {
            tables
                .extend([(moves.clone(), [self.using(), &others.blocking]), (moves, [&self.blocking, others.using()])]);
        }
        tables
            .into_iter()
            .flat_map(|(sites, tables)| sites.map(move |site| tables.map(|table| subset(table, site))))
            .collect()
    }

    #[inline(always)]
    fn sites_of(&self, group: usize) -> &[[u16; 8]] {
        &self.sites[group * self.sites_each..][..self.sites_each]
    }

    fn using(&self) -> &[[u64; STRIP]] {
        self.using.get_or_init(|| {
            let mut using = vec![[0; STRIP]; self.blocking.len()];
            for quarter in 0..self.count {
                let strip = &mut using[quarter / 64 / STRIP * self.site_count..];
                for eight in self.sites_of(quarter / 8) {
                    strip[usize::from(eight[quarter % 8])][quarter / 64 % STRIP] |= 1 << (quarter % 64);
                }
            }
            using
        })
    }

    /// Sets `set` to the quarters that stay off `cell`.
    pub fn avoiding(&self, cell: u16, set: &mut Vec<u64>) {
        set.clear();
        let present = |word: usize| u64::MAX >> (64 * (word + 1)).saturating_sub(self.count);
        let blocking = |word: usize| self.blocking[word / STRIP * self.site_count + usize::from(cell)][word % STRIP];
        set.extend((0..self.words()).map(|word| present(word) & !blocking(word)));
    }

    /// Fills `matrix` with a row for each of these quarters: the `eligible` ones of `others` that
    /// do not clash with it.
    #[inline(always)]
    pub fn agreeing<C: Cpu>(&self, cpu: C, others: &Quarters, eligible: &[u64], matrix: &mut Matrix) {
        let (all, groups) = matrix.reset(self.count, others.words(), STRIP);
        let strips = others.blocking.chunks(others.site_count).zip(in_strips(eligible));
        for ((blocking, eligible), columns) in strips.zip(all.chunks_mut((STRIP * groups).max(1))) {
            for group in 0..groups {
                let mut blocked = [cpu.splat(0); 4];
                for eight in self.sites_of(group) {
                    for row in 0..4 {
                        let strips = [&blocking[usize::from(eight[row])], &blocking[usize::from(eight[row + 4])]];
                        blocked[row] = blocked[row].or(cpu.load_halves(strips));
                    }
                }
                let present = (1u32 << (self.count - 8 * group).min(8)) - 1;
                let blocked = C::Vector::transpose_halves(blocked);
                for word in 0..STRIP {
                    columns[word * groups + group] =
                        cpu.splat(eligible[word]).without(blocked[word]).keep(present as u8).words();
                }
            }
        }
    }
}
