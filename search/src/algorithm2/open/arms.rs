//! The arms that can grow from the end of a core.

use knightloop_shared::{Cell, crossing};

pub(super) struct Arms {
    pub moves: Vec<Cell>,
    /// The moves of an arm.
    pub length: usize,
    /// Whether moves may not cross.
    pub uncrossed: bool,
}

pub(super) fn reversed(core: &[Cell]) -> Vec<Cell> {
    core.iter().rev().copied().collect()
}

impl Arms {
    /// Whether `path` may go on to `next`.
    pub fn allows(&self, path: &[Cell], next: Cell) -> bool {
        let new = (path[path.len() - 1], next);
        !(path.contains(&next) || self.uncrossed && crossing::moves(path).any(|made| crossing::cross(made, new)))
    }

    /// Shows `visit` each way to make `path` longer by that many moves.
    pub fn grow(&self, path: &mut Vec<Cell>, moves: usize, visit: &mut impl FnMut(&mut Vec<Cell>)) {
        if moves == 0 {
            return visit(path);
        }
        for &step in &self.moves {
            let next = path[path.len() - 1] + step;
            if self.allows(path, next) {
                path.push(next);
                self.grow(path, moves - 1, visit);
                path.pop();
            }
        }
    }

    /// Each arm at the end of `core`, with the core's last cell as its first.
    pub fn all(&self, core: &[Cell]) -> Vec<Vec<Cell>> {
        let mut all = Vec::new();
        self.grow(&mut core.to_vec(), self.length, &mut |path| all.push(path[core.len() - 1..].to_vec()));
        all
    }

    /// Whether two arms, from the two ends of a core, make a path with it.
    pub fn fit(&self, first: &[Cell], second: &[Cell]) -> bool {
        let cross =
            || crossing::moves(first).any(|one| crossing::moves(second).any(|other| crossing::cross(one, other)));
        !(first.iter().any(|cell| second.contains(cell)) || self.uncrossed && cross())
    }
}
