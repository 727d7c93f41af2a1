//! The words of a picture.

use crate::figure::Figure;
use crate::font;
use knightloop_paths::notation::{Style, write_cell};
use knightloop_paths::{Leaper, Sums};
use std::collections::HashMap;

/// A sequence that needs more lines than this is left out, never cut off.
const MOST_LINES: usize = 4;

/// As in "A closed knight's tour of the 8x8 board", saying only what all the figures share.
pub fn title(figures: &[Figure]) -> String {
    fn shared<T: PartialEq>(figures: &[Figure], of: impl Fn(&Figure) -> T) -> Option<T> {
        Some(of(&figures[0])).filter(|first| figures.iter().all(|figure| of(figure) == *first))
    }
    // An open path whose ends are a move apart would puzzle a reader if it were called open.
    let kind = match shared(figures, |figure| (figure.is_closed(), figure.could_close())) {
        Some((true, _)) => "closed ",
        Some((false, false)) => "open ",
        _ => "",
    };
    let piece = match shared(figures, Figure::leaper) {
        Some(Leaper::KNIGHT) => "knight's ".into(),
        Some(leaper) => format!("({leaper})-leaper's "),
        None => String::new(),
    };
    let (count, plural) = match figures {
        [_] => (if kind == "open " { "An" } else { "A" }.into(), ""),
        _ => (figures.len().to_string(), "s"),
    };
    let board = shared(figures, |figure| figure.board);
    let what = if figures.iter().all(Figure::is_tour) {
        format!("tour{plural}{}", board.map(|board| format!(" of the {board} board")).unwrap_or_default())
    } else {
        let length = shared(figures, Figure::length).map(|length| format!(" of {length} cells")).unwrap_or_default();
        format!("path{plural}{length}{}", board.map(|board| format!(" on the {board} board")).unwrap_or_default())
    };
    format!("{count} {kind}{piece}{what}")
}

/// As in "C2, 3 crossings".
fn facts(figure: &Figure) -> String {
    match figure.crossings {
        0 => format!("{}, uncrossed", figure.group()),
        1 => format!("{}, 1 crossing", figure.group()),
        count => format!("{}, {count} crossings", figure.group()),
    }
}

fn magic(figure: &Figure) -> Option<&'static str> {
    let sums = figure.is_tour().then(|| Sums::of(&figure.cells()))?;
    match (sums.has_magic_rows(), sums.has_magic_columns()) {
        (true, true) => Some("magic rows and columns"),
        (true, false) => Some("magic rows"),
        (false, true) => Some("magic columns"),
        (false, false) => None,
    }
}

/// The line under the title of a figure that stands alone.
pub fn subtitle(figure: &Figure) -> String {
    let moves = figure.length() - usize::from(!figure.is_closed());
    let magic = magic(figure).map(|magic| format!(", {magic}")).unwrap_or_default();
    let ends = if figure.could_close() { ", ends a move apart" } else { "" };
    format!("{moves} move{}{ends}, symmetry {}{magic}", if moves == 1 { "" } else { "s" }, facts(figure))
}

/// The captions of a sheet.
pub struct Captions<'a> {
    figures: &'a [Figure],
    sequences: Vec<Vec<u64>>,
    /// Numbered as `classify` numbers them.
    classes: Vec<usize>,
}

impl<'a> Captions<'a> {
    pub fn of(figures: &'a [Figure]) -> Self {
        let sequences: Vec<Vec<u64>> = figures.iter().map(Figure::minimal_sequence).collect();
        let mut known = HashMap::new();
        let class = |(figure, sequence): (&Figure, _)| {
            let next = known.len() + 1;
            *known.entry((figure.is_closed(), sequence)).or_insert(next)
        };
        Self { figures, classes: figures.iter().zip(&sequences).map(class).collect(), sequences }
    }

    /// Whether some figures share a minimal sequence, so that only their squares tell them apart.
    pub fn name_squares(&self) -> bool {
        self.classes.iter().zip(1..).any(|(&class, number)| class != number)
    }

    /// The first line of a figure's caption.
    pub fn heading(&self, i: usize) -> String {
        format!("{}. {}", i + 1, facts(&self.figures[i]))
    }

    /// The further lines, in text of `size` that is at most `width` wide.
    pub fn details(&self, i: usize, as_squares: bool, size: f32, width: f32) -> Vec<String> {
        let figure = &self.figures[i];
        let words: Box<dyn Iterator<Item = String>> = if as_squares {
            Box::new(figure.cells().into_iter().map(|cell| write_cell(cell, Style::Algebraic(figure.board.rows()))))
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
                lines = vec![format!("{} cells, class {}", figure.length(), self.classes[i])];
                break;
            }
        }
        lines.extend(magic(figure).map(String::from));
        lines
    }
}
