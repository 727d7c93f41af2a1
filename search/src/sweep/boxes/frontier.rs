//! What the sweep remembers of the moves behind it.
//!
//! Every move from a cell that has been passed is drawn. Those moves make strands, and a strand's
//! *end* is a cell ahead that has one move so far. The frontier does not say how the strands join the
//! ends, but how the moves to come must: by *arcs* from end to end, and in an open path by *tails*
//! from an end to an end of the path. Arcs cannot cross, so from left to right they nest as brackets.
//!
//! A frontier is held in two parts, a [`Pattern`] and a [`State`]. A pattern has a few states, and the
//! steps that may follow are worked out once for them all.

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

    /// The lowest bit of each cell of a word.
    const FIRSTS: u64 = u64::MAX / ((1 << DIRECTIONS) - 1);

    pub fn of(words: [u64; WORDS]) -> Self {
        Self(words)
    }

    pub fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// Those from the current cell, with a bit for each direction.
    #[inline]
    pub fn here(&self) -> u8 {
        self.0[0] as u8 & ((1 << DIRECTIONS) - 1)
    }

    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    /// The same moves, counted from fewer than 16 `cells` later.
    #[inline]
    pub fn advanced(self, cells: usize) -> Self {
        let word = |word: usize| self.0.get(word).map_or(0, |&bits| u128::from(bits));
        Self(std::array::from_fn(|low| ((word(low) | word(low + 1) << 64) >> (cells * DIRECTIONS % 64)) as u64))
    }

    /// Whether a move leaves each of the `cells`, which are given by their lowest bits in the first word.
    #[inline]
    pub fn leave_all(self, cells: u64) -> bool {
        let twos = self.0[0] | self.0[0] >> 1;
        cells & !(twos | twos >> 2) == 0
    }

    /// The offset of the next cell that two of the moves leave, or for an `open` path one. It is at most 16.
    #[inline]
    pub fn next_entry(self, open: bool) -> usize {
        let later = self.0[0] >> DIRECTIONS << DIRECTIONS;
        // Subtracting 1 clears a cell's lowest move. With its top bit set, it never borrows from the next.
        let entries = if open { later } else { later & ((later | Self::FIRSTS << (DIRECTIONS - 1)) - Self::FIRSTS) };
        entries.trailing_zeros() as usize / DIRECTIONS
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

    fn mirrored(self, cells: &[u8]) -> Self {
        let image = |end: u8| {
            let kind = if end & TAIL == TAIL { TAIL } else { end & TAIL ^ TAIL };
            kind | cells[usize::from(end & OFFSET)]
        };
        Self::of(self.bytes()[..self.len()].iter().fold(0, |bits, &end| bits << 8 | u128::from(image(end))))
    }
}

/// The part of a frontier that decides which steps may follow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pattern {
    pub ends: Ends,
    /// The sides that no move has reached yet.
    pub untouched: u8,
}

/// An odd number with no pattern in its bits.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

impl Pattern {
    /// The same pattern, counted from so many `cells` later. No end may lie before that.
    #[inline]
    pub fn advanced(self, cells: usize) -> Self {
        let advanced = |word: u64| word - ((word >> 6 | word >> 7) & Ends::ONES as u64) * cells as u64;
        Self { ends: Ends(self.ends.0.map(advanced)), ..self }
    }

    #[inline]
    pub fn hash(&self) -> u64 {
        let folded = self.ends.0[0] ^ self.ends.0[1].rotate_left(29) ^ u64::from(self.untouched) << 60;
        let product = u128::from(folded) * u128::from(MIXER);
        product as u64 ^ (product >> 64) as u64
    }
}

/// The bits of a state's word that hold its moves left.
const MOVE_BITS: u32 = 5;
const MOVES: u64 = (1 << MOVE_BITS) - 1;

/// The rest of a frontier, which only rules some of its pattern's steps out, and the partial paths that have it.
#[derive(Clone, Copy)]
pub struct State<const WORDS: usize> {
    /// The moves that would cross one that is drawn, or meet a cell that has two.
    pub blocked: Moves<WORDS>,
    /// The count, and below it the moves left.
    word: u64,
}

impl<const WORDS: usize> State<WORDS> {
    pub const BLANK: Self = Self { blocked: Moves::NONE, word: 0 };

    /// The one way to draw none of `moves`.
    pub fn first(moves: u8) -> Self {
        assert!(u64::from(moves) <= MOVES, "the limits on the length leave room for the moves");
        Self { blocked: Moves::NONE, word: 1 << MOVE_BITS | u64::from(moves) }
    }

    #[inline]
    pub fn moves_left(&self) -> u8 {
        (self.word & MOVES) as u8
    }

    #[inline]
    pub fn count(&self) -> u64 {
        self.word >> MOVE_BITS
    }

    #[inline]
    pub fn blocking(self, moves: Moves<WORDS>) -> Self {
        Self { blocked: self.blocked.with(moves), ..self }
    }

    /// So many `cells` later, after some `moves` that block others. It means nothing if fewer moves were left.
    #[inline]
    pub fn after(&self, moves: u8, blocks: Moves<WORDS>, cells: usize) -> Self {
        Self { blocked: self.blocked.with(blocks).advanced(cells), word: self.word.wrapping_sub(moves.into()) }
    }

    /// Whether the two differ at most in their counts.
    #[inline]
    pub fn is_like(&self, other: &Self) -> bool {
        let words = self.blocked.0.iter().zip(&other.blocked.0);
        words.fold((self.word ^ other.word) & MOVES, |differences, (a, b)| differences | a ^ b) == 0
    }

    #[inline]
    pub fn absorb(&mut self, other: &Self) {
        self.word =
            self.word.checked_add(other.word & !MOVES).expect("the limits on the length keep a count within 59 bits");
    }

    /// Its high bits are the best mixed.
    #[inline]
    pub fn hash(&self) -> u64 {
        let words = self.blocked.0.iter().rev();
        words
            .fold(self.word & MOVES, |folded, &word| folded.rotate_left(MOVE_BITS).wrapping_add(word))
            .wrapping_mul(MIXER)
    }

    /// A pattern and a number of states, in the room of one state.
    #[inline]
    pub fn head(pattern: Pattern, states: usize) -> Self {
        let mut head = Self { blocked: Moves::NONE, word: (states as u64) << 8 | u64::from(pattern.untouched) };
        head.blocked.0[..2].copy_from_slice(&pattern.ends.0);
        head
    }

    /// What [`State::head`] was given.
    #[inline]
    pub fn as_head(&self) -> (Pattern, usize) {
        let ends = Ends([self.blocked.0[0], self.blocked.0[1]]);
        (Pattern { ends, untouched: self.word as u8 }, (self.word >> 8) as usize)
    }
}

/// Takes a frontier at the start of a row to its mirror image.
pub struct Mirror<const WORDS: usize> {
    cells: Vec<u8>,
    /// For each byte of a set of moves, the image of each of its values.
    bytes: Vec<[Moves<WORDS>; 256]>,
}

impl<const WORDS: usize> Mirror<WORDS> {
    /// From the images of the window's cells, and of the bits of its moves.
    pub fn new(cells: impl Iterator<Item = usize>, moves: &[usize]) -> Self {
        let image = |bits: &[usize], value: usize| {
            let mut image = Moves::NONE;
            (0..bits.len()).filter(|bit| value >> bit & 1 == 1).for_each(|bit| image.insert(bits[bit]));
            image
        };
        let bytes = moves.chunks(8).map(|bits| std::array::from_fn(|value| image(bits, value))).collect();
        Self { cells: cells.map(|cell| cell as u8).collect(), bytes }
    }

    pub fn pattern(&self, Pattern { ends, untouched }: Pattern) -> Pattern {
        let one_side = matches!(untouched & (LEFT | RIGHT), LEFT | RIGHT);
        Pattern {
            ends: ends.mirrored(&self.cells),
            untouched: if one_side { untouched ^ (LEFT | RIGHT) } else { untouched },
        }
    }

    #[inline]
    pub fn moves(&self, moves: Moves<WORDS>) -> Moves<WORDS> {
        let bytes = moves.0.map(u64::to_le_bytes);
        let images = self.bytes.iter().zip(bytes.as_flattened()).map(|(images, &byte)| images[usize::from(byte)]);
        images.fold(Moves::NONE, Moves::with)
    }
}
