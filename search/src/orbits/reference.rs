//! The search for fixed paths, written plainly: grow each part that a frame allows, and unfold it.

use super::frame::{Family, Frame};
use super::part::Share;
use knightloop_shared::{Board, Cell};

/// Shows `each` every path of the family that is in the share.
pub(super) fn search(family: &Family, share: Share, each: &mut dyn FnMut(&[Cell])) {
    for frame in family.frames() {
        let search = Search { family, frame: &frame, steps: family.leaper.moves(), share };
        search.extend(&mut vec![Cell::ORIGIN], each);
    }
}

struct Search<'a> {
    family: &'a Family,
    frame: &'a Frame,
    steps: Vec<Cell>,
    share: Share,
}

impl Search<'_> {
    fn extend(&self, part: &mut Vec<Cell>, each: &mut dyn FnMut(&[Cell])) {
        crate::stop::unwind_if_stopped();
        let (frame, made, last) = (self.frame, part.len() - 1, part[part.len() - 1]);
        let figure: Vec<Cell> = part.iter().flat_map(|&cell| frame.orbit(cell)).collect();
        let too_large = self.family.limit.is_some_and(|limit| !Board::around(&figure).size().fits(limit));
        let too_far = frame.way_ahead(last, frame.moves - made).is_some_and(|(way, moves)| {
            way.row.abs().max(way.column.abs()) > moves as i32 * self.family.leaper.reach()
        });
        let ranks = part.windows(2).map(|pair| self.steps.partition_point(|&step| step < pair[1] - pair[0]));
        if too_large || too_far || (made == self.share.depth.min(frame.moves) && !self.share.holds(frame, ranks)) {
            return;
        }
        if made == frame.moves {
            let mut path = Vec::new();
            frame.unfold(part, &mut path);
            return each(&path);
        }
        for next in self.steps.iter().map(|&step| last + step) {
            let is_claimed = made < frame.claims() && frame.orbit(next).any(|image| part[1..].contains(&image));
            if frame.allows(made + 1, last, next) && !is_claimed {
                part.push(next);
                self.extend(part, each);
                part.pop();
            }
        }
    }
}
