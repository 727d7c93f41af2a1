//! What a list is of, and where its paths lie.

use knightloop_shared::{Equivalence, Place, Problem, ProblemError, Query, Shape, Sizes};

/// The one problem whose paths `query` asks to list, unless its filters do not describe them.
pub fn listed_problem(query: &Query, uncrossed: bool) -> Result<Problem, ProblemError> {
    let has_group = query.symmetry.is_some();
    let why = match query.problems()?[..] {
        _ if matches!(query.lengths, Some(Sizes::Range(..))) => "a range is not a length: list takes one K",
        [problem] if problem.equivalence == Equivalence::Cells && (uncrossed || has_group) => {
            "`equivalence cells` lists sets of cells, which `uncrossed` and `symmetry` do not describe"
        }
        [problem] if problem.equivalence == Equivalence::Congruence && has_group => {
            "`equivalence congruence` takes no `symmetry`: the groups are those of the board"
        }
        [_] if query.graph.is_some() && uncrossed => "a `graph` is not drawn, so it has no `uncrossed`",
        [problem] => return Ok(problem),
        _ => "list takes one board, not a range",
    };
    Err(ProblemError::Unsupported(why.into()))
}

/// The shape on which the listed paths of `problem` lie in place. Without one, each is slid to the corner.
pub fn shape_of_list(problem: &Problem) -> Option<Shape> {
    match problem.task().place {
        Place::Shape(region) => Some(region.shape.clone()),
        _ => problem
            .board
            .filter(|_| problem.equivalence == Equivalence::None || problem.magic.is_some())
            .map(Into::into),
    }
}
