//! The words of a picture.

use crate::figure::Figure;
use crate::font;
use crate::route::Route;
use knightloop_paths::Leaper;
use knightloop_paths::notation::{Style, write_cell};
use std::collections::HashMap;

/// A sequence that needs more lines than this is left out, never cut off.
const MOST_LINES: usize = 4;

/// A path with the figure that it is part of.
pub type Drawn<'a> = (&'a Figure, &'a Route);

/// What `of` gives for every item, if that is one value.
pub fn shared<'a, T, U: PartialEq>(items: &'a [T], of: impl Fn(&'a T) -> U) -> Option<U> {
    items.first().map(&of).filter(|first| items.iter().all(|item| of(item) == *first))
}

/// As in "knight's ", or nothing if there are several pieces.
pub fn piece(leaper: Option<Leaper>) -> String {
    match leaper {
        Some(Leaper::KNIGHT) => "knight's ".into(),
        Some(leaper) => format!("({leaper})-leaper's "),
        None => String::new(),
    }
}

/// As in "A closed knight's tour of the 8x8 board", saying only what all the figures share.
pub fn title(figures: &[Drawn]) -> String {
    // An open path whose ends are a move apart would puzzle a reader if it were called open.
    let kind = match shared(figures, |(_, route)| (route.is_closed(), route.could_close())) {
        Some((true, _)) => "closed ",
        Some((false, false)) => "open ",
        _ => "",
    };
    let piece = piece(shared(figures, |(_, route)| route.leaper()));
    let (count, plural) = match figures {
        [_] => (if kind == "open " { "An" } else { "A" }.into(), ""),
        _ => (figures.len().to_string(), "s"),
    };
    let board = shared(figures, |(figure, _)| &figure.shape);
    let what = if figures.iter().all(|(_, route)| route.is_tour) {
        format!("tour{plural}{}", board.map(|board| format!(" of the {board}")).unwrap_or_default())
    } else {
        let length = shared(figures, |(_, route)| route.length())
            .map(|length| format!(" of {length} cells"))
            .unwrap_or_default();
        format!("path{plural}{length}{}", board.map(|board| format!(" on the {board}")).unwrap_or_default())
    };
    format!("{count} {kind}{piece}{what}")
}

/// As in "64 cells".
pub fn cells(count: u32) -> String {
    format!("{count} cell{}", if count == 1 { "" } else { "s" })
}

/// As in "C2, 3 crossings".
fn facts(route: &Route) -> String {
    match route.crossings {
        0 => format!("{}, uncrossed", route.group()),
        1 => format!("{}, 1 crossing", route.group()),
        count => format!("{}, {count} crossings", route.group()),
    }
}

fn magic(route: &Route) -> Option<&'static str> {
    let sums = route.sums()?;
    match (sums.has_magic_rows(), sums.has_magic_columns()) {
        (true, true) => Some("magic rows and columns"),
        (true, false) => Some("magic rows"),
        (false, true) => Some("magic columns"),
        (false, false) => None,
    }
}

/// The line under the title of a figure that stands alone.
pub fn subtitle(route: &Route) -> String {
    let moves = route.length() - usize::from(!route.is_closed());
    let magic = magic(route).map(|magic| format!(", {magic}")).unwrap_or_default();
    let ends = if route.could_close() { ", ends a move apart" } else { "" };
    format!("{moves} move{}{ends}, symmetry {}{magic}", if moves == 1 { "" } else { "s" }, facts(route))
}

/// The captions of a sheet.
pub struct Captions<'a> {
    figures: &'a [Drawn<'a>],
    sequences: Vec<Vec<u64>>,
    /// Numbered as `classify` numbers them.
    classes: Vec<usize>,
    /// Whether some figures share a minimal sequence, so that only their squares tell them apart.
    pub as_squares: bool,
}

impl<'a> Captions<'a> {
    pub fn of(figures: &'a [Drawn<'a>]) -> Self {
        let sequences: Vec<Vec<u64>> = figures.iter().map(|(_, route)| route.minimal_sequence()).collect();
        let mut known = HashMap::new();
        let class = |((_, route), sequence): (&Drawn, _)| {
            let next = known.len() + 1;
            *known.entry((route.is_closed(), sequence)).or_insert(next)
        };
        let classes: Vec<usize> = figures.iter().zip(&sequences).map(class).collect();
        let as_squares = classes.iter().zip(1..).any(|(&class, number)| class != number);
        Self { figures, sequences, classes, as_squares }
    }

    /// The first line of a figure's caption.
    pub fn heading(&self, i: usize) -> String {
        format!("{}. {}", i + 1, facts(self.figures[i].1))
    }

    /// The further lines, in text of `size` that is at most `width` wide.
    pub fn details(&self, i: usize, size: f32, width: f32) -> Vec<String> {
        let (figure, route) = self.figures[i];
        let words: Box<dyn Iterator<Item = String>> = if self.as_squares {
            Box::new(route.cells().into_iter().map(|cell| write_cell(cell, Style::Algebraic(figure.rows()))))
        } else {
            Box::new(self.sequences[i].iter().map(u64::to_string))
        };
        let mut lines: Vec<String> = Vec::new();
        for word in words {
            match lines.last_mut() {
                Some(line) if font::width(line, size) + font::width(&format!(" {word}"), size) <= width => {
                    line.extend([" ", &word])
                }
                _ => lines.push(word),
            }
            if lines.len() > MOST_LINES {
                lines = vec![format!("{} cells, class {}", route.length(), self.classes[i])];
                break;
            }
        }
        lines.extend(magic(route).map(String::from));
        lines
    }
}
