/// Why nothing exists, in words for a student.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The board has fewer cells than the path needs.
    #[error("it needs at least {0} cells, and the board has fewer")]
    TooFewCells(usize),
    /// A + B is even.
    #[error("each move of this piece keeps its colour, so it never reaches the cells of the other colour")]
    OneColour,
    /// A closed tour of an odd number of cells.
    #[error(
        "each move changes the colour, so a closed tour needs as many light cells as dark ones, \
         and this board has {} of one colour and {} of the other", .0 / 2 + 1, .0 / 2
    )]
    OddCells(u32),
    /// A start on the rarer colour.
    #[error(
        "each move changes the colour, and the corners' colour has one cell more than the other, \
         so a tour starts and ends on it; {0} has the wrong colour"
    )]
    WrongColour(String),
    /// A closed knight's tour of a board with a side of 4.
    #[error(
        "the board has four {0}. From an outer one every move leads to an inner one, and half of the cells are \
         outer, so a closed tour would be on an outer cell at every second step. But all those steps have one \
         colour, and the outer cells have both colours"
    )]
    FourLines(&'static str),
    /// A knight's tour of such a board that starts on an inner line.
    #[error(
        "the board has four {0}, and {1} lies in an inner one. From an outer one every move leads to an inner one, \
         and half of the cells are outer, so this tour would be on an outer cell at every second step. But all \
         those steps have one colour, and the outer cells have both colours"
    )]
    InnerStart(&'static str, String),
    /// A cell without moves.
    #[error("{0} has no neighbour: every move from it leaves the board")]
    NoNeighbour(String),
    /// A cell that a closed tour cannot pass through.
    #[error("{0} has only one neighbour, and a closed tour needs one to come from and another to go to")]
    OneNeighbour(String),
    /// Three cells that would all have to be ends.
    #[error("a cell with only one neighbour must be an end, so {}, {} and {} would all be ends", .0[0], .0[1], .0[2])]
    ThreeEnds([String; 3]),
    /// The board is too narrow for any cycle.
    #[error("the board is too narrow: a cycle's outermost cell would have fewer than two neighbours")]
    TooNarrow,
    /// Magic lines of odd length.
    #[error(
        "each move changes the colour, so all the odd numbers stand on one colour. The {0} have an odd length, so \
         one holds more odd numbers than the next, by one: of their two sums, one is odd and the other even"
    )]
    OddLines(&'static str),
    /// No argument applies, but a search has ruled out everything.
    #[error("an exhaustive search tried every way, and each comes to a dead end")]
    Exhausted,
    /// A shape with too many cells of one colour. `rule` says that moves change the colour.
    #[error(
        "{rule}, so {}, and this shape has {more} of one colour and {fewer} of the other",
        if *.open { "one colour can have at most one cell more" } else { "a closed tour needs as many cells of each" }
    )]
    #[allow(missing_docs, reason = "the message says what the fields are")]
    Colours { rule: &'static str, open: bool, more: u32, fewer: u32 },
    /// Two ends of one colour, for an even number of cells.
    #[error("{0}, so a tour of an even number of cells has one end of each colour; {1} and {2} have the same")]
    SameColour(&'static str, String, String),
    /// An end on a shape's rarer colour.
    #[error("{0}, and one colour has one cell more, so a tour starts and ends on it; {1} has the other colour")]
    RareColour(&'static str, String),
    /// Two cells that no moves connect.
    #[error("the cells fall into separate parts: no moves lead from {0} to {1}")]
    Apart(String, String),
    /// A cell that a closed tour would pass twice, and a cell behind it.
    #[error("{1} can be reached only through {0}, so a closed tour would pass {0} twice")]
    CutCell(String, String),
    /// More parts that need an end than an open tour has.
    #[error(
        "a part with only one way in must hold an end of the tour, and there are not enough ends for that: \
         a path can reach {0}"
    )]
    Pockets(String),
    /// The cells whose moves are forced, in order, and what follows from that.
    #[error("there is no choice of moves at {0}; once those moves are made, {1}")]
    Forced(String, Box<Reason>),
    /// A cell that has too few usable moves.
    #[error("{0} has too few moves left that neither reach a finished cell nor close the path too early")]
    TooFewMoves(String),
    /// Forced moves that close a loop, or join the two ends.
    #[error("they close the path too early, and leave other cells out")]
    ShortLoop,
    /// An open tour without a possible end.
    #[error("no cell is left on which the tour could end")]
    NoEnd,
    /// Cells of one colour that need more moves than their neighbours have left.
    #[error("{0} together need more moves than their neighbours have left to give")]
    Crowded(String),
    /// A cell with too many given moves.
    #[error("too many given moves meet at {0}: an end has one move, and any other cell has two")]
    TooManyMoves(String),
    /// Given moves that close a loop, or join the ends.
    #[error("the given moves close a loop, or lead from one end to the other and leave cells out")]
    ClosesEarly,
    /// Two numbers of a puzzle whose colours do not suit the number of moves between them.
    #[error(
        "{0}, and from {1} to {2} there are {3} moves, so those cells should have {colours}",
        colours = if .3 % 2 == 0 { "the same colour" } else { "different colours" }
    )]
    Parity(&'static str, String, String, u32),
    /// Two numbers of a puzzle that are further apart than the number of moves between them.
    #[error("{1} cannot be reached from {0} in {2} move{plural}", plural = if *.2 == 1 { "" } else { "s" })]
    TooFar(String, String, u32),
    /// A cell of a puzzle that the given numbers leave without a number, or without moves.
    #[error("the given numbers rule out every way to pass through {0}")]
    NoWayThrough(String),
    /// A first cell from which there is no tour, and why.
    #[error("no tour starts on {0}: {1}")]
    NoStart(String, Box<Reason>),
    /// First moves that cannot be finished.
    #[error(
        "the tour was lost {} move {moves}, from {} to {}: {reason}",
        if *.is_first { "with" } else { "no later than" }, .squares[0], .squares[1]
    )]
    Lost {
        /// So many moves leave no tour.
        moves: usize,
        /// The cells of the last of them.
        squares: [String; 2],
        /// Whether the moves before it are known to leave a tour.
        is_first: bool,
        /// Why there is no tour after it.
        reason: Box<Reason>,
    },
}
