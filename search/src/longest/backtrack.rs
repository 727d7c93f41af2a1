//! The longest path by trying every one. It is the plain version, and the faster for a long leaper
//! on a board that leaves it few moves.

use super::meter::{Meter, Outgrown};
use knightloop_shared::crossing::cross;
use knightloop_shared::{Board, Cell, Leaper};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// The paths of each length that the estimate follows. More make it steadier and slower.
const SAMPLE: usize = 400;

pub struct Backtracking {
    board: Board,
    leaper: Leaper,
    steps: Vec<Cell>,
    open: bool,
}

impl Backtracking {
    pub fn new(board: Board, leaper: Leaper, open: bool) -> Self {
        Self { board, leaper, steps: leaper.moves(), open }
    }

    /// The mirrors bring an open path's start into one quarter, and a cycle slides up to the top row.
    fn starts(&self) -> impl Iterator<Item = Cell> + use<> {
        let (rows, columns) = (self.board.rows(), self.board.columns());
        let (rows, columns) = if self.open { (rows.div_ceil(2), columns.div_ceil(2)) } else { (1, columns) };
        (0..rows as i32).flat_map(move |row| (0..columns as i32).map(move |column| Cell::new(row, column)))
    }

    /// Whether the path may go on to `next`. A cycle starts from its first cell in reading order.
    fn allows(&self, path: &[Cell], next: Cell) -> bool {
        self.board.contains(next) && (self.open || next > path[0]) && !path.contains(&next) && is_clear(path, next)
    }

    fn is_answer(&self, path: &[Cell]) -> bool {
        let closes = || self.leaper.is_move(path[0] - path[path.len() - 1]) && is_clear(path, path[0]);
        if self.open { path.len() >= 2 } else { path.len() >= 4 && closes() }
    }

    /// The cells of a longest path, or none.
    pub fn longest(&self, meter: &mut Meter) -> Result<Vec<Cell>, Outgrown> {
        let (mut best, mut tried) = (Vec::new(), 0);
        for start in self.starts() {
            // Beside each cell of the path, the steps from it that are still to try.
            let (mut path, mut untried) = (vec![start], vec![self.steps.iter()]);
            while let Some(steps) = untried.last_mut() {
                let last = path[path.len() - 1];
                let Some(next) = steps.map(|&step| last + step).find(|&next| self.allows(&path, next)) else {
                    path.pop();
                    untried.pop();
                    continue;
                };
                path.push(next);
                untried.push(self.steps.iter());
                if path.len() > best.len() && self.is_answer(&path) {
                    best.clone_from(&path);
                }
                meter.work(Meter::MOVE * path.len() as u64);
                tried += 1;
                if tried % Meter::INTERVAL == 0 {
                    meter.check(0)?;
                }
            }
        }
        Ok(best)
    }

    /// The seconds that it will take, or some number above `enough`. A sample of the paths of each
    /// length tells by what factor their number grows.
    pub fn seconds(&self, enough: f64) -> f64 {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut sample: Vec<Vec<Cell>> = self.starts().map(|start| vec![start]).collect();
        let (mut paths, mut seconds) = (sample.len() as f64, 0.0);
        while !sample.is_empty() && seconds <= enough {
            seconds += paths * sample[0].len() as f64 * Meter::MOVE as f64 * 1e-9;
            sample.shuffle(&mut random);
            sample.truncate(SAMPLE);
            let steps =
                sample.iter().flat_map(|path| self.steps.iter().map(move |&step| (path, path[path.len() - 1] + step)));
            let allowed = steps.filter(|&(path, next)| self.allows(path, next));
            let longer: Vec<Vec<Cell>> = allowed.map(|(path, next)| [path, &[next][..]].concat()).collect();
            paths *= longer.len() as f64 / sample.len() as f64;
            sample = longer;
        }
        seconds
    }
}

/// Whether the move from the path's last cell to `next` crosses none of its moves.
fn is_clear(path: &[Cell], next: Cell) -> bool {
    !path.windows(2).any(|pair| cross((pair[0], pair[1]), (path[path.len() - 1], next)))
}
