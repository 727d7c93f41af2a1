//! Random small shapes and graphs, and all their paths by a search that knows nothing else.

use knightloop_shared::{Board, Cell, EdgeList, Leaper, Query, Shape, Symmetry, crossing};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

/// A question without a length, and what it is about. A graph's node `n` stands on the cell (0, n).
pub struct Case {
    pub query: Query,
    pub cells: Vec<Cell>,
    moves: Vec<[Cell; 2]>,
    ends: Vec<Cell>,
    given: Vec<[Cell; 2]>,
}

/// A path as the set of its moves.
pub type Moves = BTreeSet<[Cell; 2]>;

pub fn moves_of(path: &[Cell], open: bool) -> Moves {
    let closing = (!open).then(|| [path[0], path[path.len() - 1]]);
    path.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing).map(|[a, b]| [a.min(b), a.max(b)]).collect()
}

impl Case {
    /// Most shapes have some symmetry, which their ends and given moves often keep.
    pub fn shape(seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let pieces = [
            ("1,2", 4, 5),
            ("1,2", 4, 4),
            ("1,2", 3, 7),
            ("0,1", 4, 4),
            ("0,1", 3, 5),
            ("1,1", 5, 5),
            ("1,3", 5, 5),
            ("2,3", 5, 6),
        ];
        let &(leaper, rows, columns) = pieces.choose(random).unwrap();
        let leaper: Leaper = leaper.parse().unwrap();
        let board = if random.random() { Board::new(rows, columns) } else { Board::new(columns, rows) }.unwrap();
        let all: Vec<Cell> = Shape::from(board).cells().collect();
        let g = *Symmetry::ALL[..if rows == columns { 8 } else { 4 }].choose(random).unwrap();
        let corner = Cell::corner(&all.iter().map(|&cell| g.apply(cell)).collect::<Vec<_>>());
        let image = |cell: Cell| g.apply(cell) - corner;
        let orbit = |cell| std::iter::successors(Some(cell), |&cell| Some(image(cell))).take(4).collect::<Vec<_>>();
        let holes = random.random_range(0..3);
        let shape = Shape::new(board, all.choose_multiple(random, holes).flat_map(|&hole| orbit(hole)));
        let cells: Vec<Cell> = shape.cells().collect();
        let pairs = cells.iter().flat_map(|&a| cells.iter().map(move |&b| [a, b]));
        let moves = pairs.filter(|&[a, b]| a < b && leaper.is_move(b - a)).collect();
        let mut case = Self::new(cells, moves, random);
        if case.ends.len() == 2 && image(case.ends[0]) != case.ends[0] {
            case.ends[1] = image(case.ends[0]);
        }
        case.given =
            case.given.iter().flat_map(|&[a, b]| orbit(a).into_iter().zip(orbit(b)).map(<[Cell; 2]>::from)).collect();
        case.name(|cell| shape.square(cell));
        case.query.leaper = Some(leaper);
        case.query.shape = Some(shape);
        case
    }

    pub fn graph(seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let nodes = random.random_range(3..10);
        let mut moves: Vec<[Cell; 2]> =
            (0..nodes).flat_map(|a| (0..a).map(move |b| [Cell::new(0, b), Cell::new(0, a)])).collect();
        moves.shuffle(random);
        moves.truncate(random.random_range(2..=2 * nodes as usize + 2));
        let cells = moves.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let mut case = Self::new(cells, moves, random);
        let name = |cell: Cell| cell.column.to_string();
        case.name(name);
        case.query.graph = EdgeList::new(case.moves.iter().map(|edge| edge.map(name))).ok();
        case
    }

    fn new(cells: Vec<Cell>, moves: Vec<[Cell; 2]>, random: &mut ChaCha8Rng) -> Self {
        let mut query = Query::default();
        query.open = random.random();
        let ends = random.random_range(0..2 + usize::from(query.open));
        let ends = cells.choose_multiple(random, ends).copied().collect();
        let given = *[0, 0, 1, 2].choose(random).unwrap();
        let given = moves.choose_multiple(random, given).copied().collect();
        Self { query, cells, moves, ends, given }
    }

    fn name(&mut self, name: impl Fn(Cell) -> String) {
        self.query.from = self.ends.first().map(|&end| name(end));
        self.query.to = self.ends.get(1).map(|&end| name(end));
        self.query.through = self.given.iter().map(|cells| cells.map(&name).join(" ")).collect();
    }

    /// Every path that has the given ends and moves, once.
    pub fn paths(&self) -> Vec<Vec<Cell>> {
        let mut found = Vec::new();
        self.cells.iter().for_each(|&start| self.grow(&mut vec![start], &mut found));
        found
    }

    fn grow(&self, path: &mut Vec<Cell>, found: &mut Vec<Vec<Cell>>) {
        let (first, last) = (path[0], path[path.len() - 1]);
        let is_whole = match self.query.open {
            true => first < last && self.ends.iter().all(|end| [first, last].contains(end)),
            false => {
                path.len() > 2
                    && path[1] < last
                    && self.moves.contains(&[first, last])
                    && self.ends.iter().all(|end| path.contains(end))
            }
        };
        if is_whole && self.given_moves().is_subset(&moves_of(path, self.query.open)) {
            found.push(path.clone());
        }
        for next in self.moves.iter().filter(|cells| cells.contains(&last)).map(|&[a, b]| if a == last { b } else { a })
        {
            if !path.contains(&next) && (self.query.open || next > first) {
                path.push(next);
                self.grow(path, found);
                path.pop();
            }
        }
    }

    fn given_moves(&self) -> Moves {
        self.given.iter().flat_map(|cells| moves_of(cells, true)).collect()
    }

    pub fn is_uncrossed(&self, path: &[Cell]) -> bool {
        (if self.query.open { crossing::open_count(path) } else { crossing::count(path) }) == 0
    }

    /// What gives the least image of a path under the symmetries of the case.
    pub fn classifier(&self) -> impl Fn(&[Cell]) -> Moves + '_ {
        let image = |g: Symmetry| {
            let shift = Cell::corner(&self.cells)
                - Cell::corner(&self.cells.iter().map(|&cell| g.apply(cell)).collect::<Vec<_>>());
            move |cells: &[Cell]| cells.iter().map(|&cell| g.apply(cell) + shift).collect::<Vec<_>>()
        };
        let mut images = Vec::from(Symmetry::ALL.map(image));
        images.retain(|image| {
            let keeps = |cells: &[Cell]| image(cells).iter().all(|cell| cells.contains(cell));
            let given: Moves = self.given.iter().flat_map(|cells| moves_of(&image(cells), true)).collect();
            keeps(&self.cells) && keeps(&self.ends) && given == self.given_moves()
        });
        move |path| images.iter().map(|image| moves_of(&image(path), self.query.open)).min().unwrap()
    }
}
