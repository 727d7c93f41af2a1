//! Turns the join's rows of bits into what the sink asked for.

use super::block::Word;
use super::firsts::{First, Firsts};
use super::half::Half;
use super::minimality;
use super::moves::{MOST_MOVES, rank};
use super::region::Region;
use super::row::{EMPTY, Row};
use crate::sink::{Detail, Found, Sink};
use crate::vector::{bits, lanes};
use knightloop_shared::{BoxSize, Cell, Counts, Stabiliser};

pub(super) struct Output<'a> {
    pub detail: Detail,
    region: &'a Region,
    firsts: &'a Firsts<'a>,
    seconds: &'a [Half],
    words: &'a [Word<'a>],
    /// For each height and width of a first half, each word's cycles and uncrossed cycles.
    sums: Vec<[Row; 2]>,
    /// How far a row and a column move through `sums`: nowhere, unless boxes matter.
    strides: (usize, usize),
    cells: [Cell; 2 * MOST_MOVES],
    sink: &'a mut dyn Sink,
}

impl<'a> Output<'a> {
    pub fn new(region: &'a Region, firsts: &'a Firsts<'a>, seconds: &'a [Half], sink: &'a mut dyn Sink) -> Self {
        let span = |(least, most): (u8, u8)| usize::from(most - least) + 1;
        let detail = sink.detail();
        let (strides, count) = match detail {
            Detail::Boxes => ((span(firsts.widths), 1), span(firsts.widths) * span(firsts.heights)),
            _ => ((0, 0), 1),
        };
        Self {
            detail,
            region,
            firsts,
            seconds,
            words: &[],
            sums: vec![[EMPTY; 2]; count],
            strides,
            cells: [region.job.start; 2 * MOST_MOVES],
            sink,
        }
    }

    pub fn start(&mut self, words: &'a [Word<'a>]) {
        self.words = words;
    }

    pub fn is_done(&self) -> bool {
        self.sink.is_done()
    }

    #[inline(always)]
    pub fn sums(&mut self, first: &First) -> &mut [Row; 2] {
        let (down, across) = (first.height - self.firsts.heights.0, first.width - self.firsts.widths.0);
        &mut self.sums[usize::from(down) * self.strides.0 + usize::from(across) * self.strides.1]
    }

    /// Gives the sink the block's sums.
    pub fn finish(&mut self) {
        for (i, sums) in self.sums.iter_mut().enumerate() {
            let (down, across) = (i / self.strides.0.max(1), i % self.strides.0.max(1));
            let (height, width) = (self.firsts.heights.0 + down as u8, self.firsts.widths.0 + across as u8);
            for (word, (&all, &uncrossed)) in self.words.iter().zip(lanes(&sums[0]).iter().zip(lanes(&sums[1]))) {
                if all > 0 {
                    self.sink.add(
                        box_of(height, width, word),
                        Stabiliser::TRIVIAL,
                        Counts::new(all.into(), uncrossed.into()),
                    );
                }
            }
            *sums = [EMPTY; 2];
        }
    }

    /// Shows the sink cycles that are known to be minimal, and to have no symmetry.
    #[inline(always)]
    pub fn show(&mut self, first: &First, pairs: &Row, uncrossed: &Row) {
        let (mut cycles, mut simple) = (0, 0);
        for (pairs, uncrossed) in lanes(pairs).iter().zip(lanes(uncrossed)) {
            (cycles, simple) = (cycles + pairs.count_ones(), simple + (pairs & uncrossed).count_ones());
        }
        if self.sink.skips(Counts::new(cycles.into(), simple.into())) {
            return;
        }
        self.walk_out(first);
        for (i, word) in self.words.iter().enumerate() {
            let size = box_of(first.height, first.width, word);
            for bit in bits(lanes(pairs)[i]) {
                self.close(word.members[bit], size, Stabiliser::TRIVIAL, lanes(uncrossed)[i] >> bit & 1 == 1);
            }
        }
    }

    /// Decides, one by one, the pairs whose ties the rows left open.
    #[inline(always)]
    pub fn settle(&mut self, first: &First, pairs: &Row, uncrossed: &Row) {
        let occupied = (0..).zip(lanes(pairs)).fold(0, |mask, (i, &word)| mask | u64::from(word != 0) << i);
        for i in bits(occupied) {
            for bit in bits(lanes(pairs)[i]) {
                self.settle_pair(first, i, bit, lanes(uncrossed)[i] >> bit & 1 == 1);
            }
        }
    }

    #[inline(always)]
    fn settle_pair(&mut self, first: &First, word: usize, bit: usize, uncrossed: bool) {
        let second = self.words[word].members[bit];
        let Some(stabiliser) = minimality::settle(
            &self.firsts.halves.list[first.half as usize],
            &self.seconds[second as usize],
            self.region,
        ) else {
            return;
        };
        let size = box_of(first.height, first.width, &self.words[word]);
        match (self.detail, stabiliser == Stabiliser::TRIVIAL) {
            (Detail::Counts | Detail::Boxes, true) => {
                let sums = self.sums(first);
                sums[0][word / 8].0[word % 8] += 1;
                sums[1][word / 8].0[word % 8] += u64::from(uncrossed);
            }
            (Detail::Counts | Detail::Boxes, false) => {
                self.sink.add(size, stabiliser, Counts::new(1, uncrossed.into()))
            }
            (Detail::SymmetricCycles, true) => {}
            _ => {
                self.walk_out(first);
                self.close(second, size, stabiliser, uncrossed);
            }
        }
    }

    fn walk_out(&mut self, first: &First) {
        let forward = self.firsts.halves.list[first.half as usize].forward;
        for i in 0..self.region.job.half {
            self.cells[i + 1] = self.cells[i] + self.region.moves[rank(forward, i)];
        }
    }

    fn close(&mut self, second: u32, size: BoxSize, stabiliser: Stabiliser, uncrossed: bool) {
        let (half, backward) = (self.region.job.half, self.seconds[second as usize].backward);
        let mut at = self.region.job.end;
        for (i, cell) in self.cells[half + 1..2 * half].iter_mut().enumerate() {
            at = at + self.region.moves[rank(backward, i)];
            *cell = at;
        }
        self.sink.cycle(&Found { cells: &self.cells[..2 * half], size, stabiliser, uncrossed });
    }
}

#[inline(always)]
fn box_of(height: u8, width: u8, word: &Word) -> BoxSize {
    BoxSize::new(u32::from(height.max(word.height)) + 1, u32::from(width.max(word.width)) + 1)
}
