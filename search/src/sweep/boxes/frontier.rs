//! What the sweep remembers of the moves behind it.
//!
//! Every move from a cell that has been passed is drawn. Those moves make strands, and a strand's
//! *end* is a cell ahead that has one move so far. The frontier does not say how the strands join the
//! ends, but how the moves to come must: by *arcs* from end to end, and in an open path by *tails*
//! from an end to an end of the path. Arcs cannot cross, so from left to right they nest as brackets.

/// The sides of the box, as bits.
pub const LEFT: u8 = 1;
pub const RIGHT: u8 = 2;
/// The row that makes the box a square, or any below it.
pub const BOTTOM: u8 = 4;
/// The sides that every path must touch.
pub const REQUIRED: u8 = LEFT | RIGHT | BOTTOM;
/// The rows below the square. A path that gets there stands for its transpose too.
pub const BELOW: u8 = 8;

/// The most moves that lead from a cell to later ones.
pub const DIRECTIONS: usize = 4;

/// A set of moves from the cells ahead: bit `offset · DIRECTIONS + direction`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moves<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Moves<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);
    /// The most cells that it can hold moves of.
    pub const CELLS: usize = WORDS * 64 / DIRECTIONS;

    pub fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline]
    pub fn holds(&self, bit: usize) -> bool {
        self.0[bit / 64 % WORDS] >> (bit % 64) & 1 == 1
    }

    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// The same moves, counted from the next cell.
    #[inline]
    pub fn advanced(self) -> Self {
        let carry = |word: usize| self.0.get(word + 1).map_or(0, |next| next << (64 - DIRECTIONS));
        Self(std::array::from_fn(|word| self.0[word] >> DIRECTIONS | carry(word)))
    }

    fn mapped(self, images: &[usize]) -> Self {
        let mut mapped = Self::NONE;
        for (word, mut bits) in self.0.into_iter().enumerate() {
            while bits != 0 {
                mapped.insert(images[word * 64 + bits.trailing_zeros() as usize]);
                bits &= bits - 1;
            }
        }
        mapped
    }
}

/// What leaves an end. It is the top two bits of the end's byte, and the other six are its offset.
pub const OPENS: u8 = 0x40;
pub const CLOSES: u8 = 0x80;
pub const TAIL: u8 = 0xc0;
pub const OFFSET: u8 = 0x3f;

/// The ends from left to right, a byte each, from the lowest byte up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ends([u64; 2]);

impl Ends {
    pub const NONE: Self = Self([0; 2]);
    pub const CAPACITY: usize = 16;
    const ONES: u128 = u128::MAX / 0xff;

    #[inline]
    fn of(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64])
    }

    #[inline]
    fn bits(self) -> u128 {
        u128::from(self.0[0]) | u128::from(self.0[1]) << 64
    }

    #[inline]
    pub fn len(self) -> usize {
        Self::CAPACITY - self.bits().leading_zeros() as usize / 8
    }

    #[inline]
    pub fn bytes(self) -> [u8; Self::CAPACITY] {
        self.bits().to_le_bytes()
    }

    /// With `bits` flipped in the end at `place`.
    #[inline]
    pub fn flipped(self, place: usize, bits: u8) -> Self {
        Self::of(self.bits() ^ u128::from(bits) << (8 * place))
    }

    #[inline]
    pub fn inserted(self, place: usize, end: u8) -> Self {
        assert!(self.len() < Self::CAPACITY, "the limits on the length leave room for every end");
        let before = self.bits() & ((1 << (8 * place)) - 1);
        Self::of(before | u128::from(end) << (8 * place) | (self.bits() ^ before) << 8)
    }

    #[inline]
    pub fn removed(self, place: usize) -> Self {
        let before = (1 << (8 * place)) - 1;
        Self::of(self.bits() & before | self.bits() >> 8 & !before)
    }

    /// Without the first end at `offset`, which is not 0.
    #[inline]
    pub fn without(self, offset: u8) -> Self {
        let differences = (self.bits() & (Self::ONES * u128::from(OFFSET))) ^ (Self::ONES * u128::from(offset));
        // Adding 63 carries into the seventh bit of each byte but one that is 0.
        let same = !(differences + Self::ONES * u128::from(OFFSET)) & Self::ONES << 6;
        self.removed(same.trailing_zeros() as usize / 8)
    }

    /// The same ends, counted from the next cell. None of them may be on the current one.
    #[inline]
    pub fn advanced(self) -> Self {
        Self::of(self.bits() - ((self.bits() >> 6 | self.bits() >> 7) & Self::ONES))
    }

    fn mirrored(self, cells: &[u8]) -> Self {
        let image = |end: u8| {
            let kind = if end & TAIL == TAIL { TAIL } else { end & TAIL ^ TAIL };
            kind | cells[usize::from(end & OFFSET)]
        };
        Self::of(self.bytes()[..self.len()].iter().fold(0, |bits, &end| bits << 8 | u128::from(image(end))))
    }
}

/// All that decides how a partial path can be finished. Partial paths with equal frontiers are counted together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frontier<const WORDS: usize> {
    pub ends: Ends,
    /// The moves that would cross one that is drawn, or meet a cell that has two.
    pub blocked: Moves<WORDS>,
    pub moves_left: u8,
    /// The sides that no move has reached yet.
    pub untouched: u8,
}

impl<const WORDS: usize> Frontier<WORDS> {
    /// Its mirror image at the start of a row, given the images of the cells and of the moves.
    pub fn mirrored(&self, cells: &[u8], moves: &[usize]) -> Self {
        let one_side = matches!(self.untouched & (LEFT | RIGHT), LEFT | RIGHT);
        Self {
            ends: self.ends.mirrored(cells),
            blocked: self.blocked.mapped(moves),
            moves_left: self.moves_left,
            untouched: if one_side { self.untouched ^ (LEFT | RIGHT) } else { self.untouched },
        }
    }

    #[inline]
    pub fn hash(&self) -> u64 {
        let mix = |hash: u64, word: &u64| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        };
        let start = u64::from(self.moves_left) << 56 | u64::from(self.untouched) << 48;
        self.ends.0.iter().rev().chain(&self.blocked.0).fold(start, mix)
    }
}
