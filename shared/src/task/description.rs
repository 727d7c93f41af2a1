//! Tasks as plain values and in words.

use super::{Kind, Lengths, Place, Task};
use crate::names::quoted;
use crate::{BadValue, Column, Equivalence, Layout, Leaper, Length, Problem};
use std::{fmt, str::FromStr};

/// A run as plain text and numbers, for the wire and the disk. [`Problem::options`] has the rest.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Description {
    /// k.
    pub length: u32,
    /// As `1,2`.
    pub leaper: String,
    /// As `6x6`, or empty.
    pub board: String,
    /// An [`Equivalence`](crate::Equivalence).
    pub equivalence: String,
    /// A [`Breakdown`](crate::Breakdown), or empty.
    pub by: String,
    /// A [`Method`](crate::Method).
    pub method: String,
    /// The version of the job plan.
    pub plan: u32,
}

impl Task {
    /// The task as plain values, with no method and no plan, and its options. Fingerprints hash these,
    /// so what a released task gives never changes.
    pub(crate) fn describe(&self) -> (Description, String) {
        let Task { place, leaper, kind, equivalence, by, symmetry, lengths, only } = *self;
        let mut options = Vec::new();
        let board = match place {
            Place::Plane => String::new(),
            Place::Rectangle(board) => board.to_string(),
            Place::Rectangles(smallest, largest) => {
                options.push(format!("smallest={smallest}"));
                largest.to_string()
            }
            Place::Shape(region) => {
                options.push(format!("shape={}", region.code()));
                region.shape.board().to_string()
            }
            Place::Graph(network) => {
                options.push(format!("graph={}", network.code()));
                String::new()
            }
        };
        match kind {
            Kind::Cycles => {}
            Kind::Open => options.push("open".into()),
            Kind::Magic { lines, open } => options.push(format!("{}magic={lines}", if open { "open," } else { "" })),
        }
        options.extend(symmetry.map(|group| format!("symmetry={group}")));
        match lengths {
            Lengths::One(_) => {}
            Lengths::Each(shortest, _) => options.push(format!("shortest={shortest}")),
            Lengths::All(_) => options.push("all".into()),
        }
        options.extend(only.map(|column| format!("only={column}")));
        let description = Description {
            length: self.length().get() as u32,
            leaper: leaper.to_string(),
            board,
            equivalence: equivalence.to_string(),
            by: by.map(|by| by.to_string()).unwrap_or_default(),
            method: String::new(),
            plan: 0,
        };
        (description, options.join(","))
    }
}

impl Description {
    /// Reads what [`Task::describe`] wrote.
    pub(super) fn problem(&self, options: &str) -> Result<Problem, BadValue> {
        fn optional<T: FromStr>(text: &str) -> Result<Option<T>, T::Err> {
            (!text.is_empty()).then(|| text.parse()).transpose()
        }
        let mut problem = Problem::new(Length::of_cells(self.length)?);
        problem.leaper = self.leaper.parse()?;
        problem.board = optional(&self.board)?;
        problem.equivalence = self.equivalence.parse()?;
        problem.by = optional(&self.by)?;
        for option in options.split_terminator(',') {
            let unknown = || BadValue(format!("this knightloop lacks the option {}; upgrade it", quoted(option)));
            let length = |text: &str| Length::of_cells(text.parse().map_err(|_| unknown())?);
            match option.split_once('=') {
                None if option == "open" => problem.open = true,
                None if option == "all" => problem.all_lengths = true,
                Some(("smallest", board)) => problem.smallest = Some(board.parse()?),
                Some(("shape", code)) => {
                    let layout = problem.board.take().and_then(|board| Layout::of_shape_code(board, code));
                    problem.layout = Some(layout.ok_or_else(unknown)?);
                }
                Some(("graph", code)) => problem.layout = Some(Layout::of_graph_code(code).ok_or_else(unknown)?),
                Some(("magic", magic)) => problem.magic = Some(magic.parse()?),
                Some(("symmetry", group)) => problem.symmetry = Some(group.parse()?),
                Some(("shortest", k)) => problem.shortest = Some(length(k)?),
                Some(("only", column)) => problem.only = Some(column.parse()?),
                _ => return Err(unknown()),
            }
        }
        Ok(problem)
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Task { place, leaper, kind: _, equivalence, by, symmetry, lengths, only } = *self;
        match lengths {
            Lengths::One(_) if self.is_tour() && matches!(place, Place::Rectangles(..)) => write!(f, "tours")?,
            Lengths::One(length) => write!(f, "k={length}")?,
            Lengths::Each(shortest, longest) => write!(f, "k={shortest}..{longest}")?,
            Lengths::All(_) => write!(f, "all lengths")?,
        }
        let place = match place {
            Place::Plane => None,
            Place::Rectangle(board) => Some(format!("board {board}")),
            Place::Rectangles(smallest, largest) => Some(format!("boards {smallest} to {largest}")),
            Place::Shape(region) => Some(region.to_string()),
            Place::Graph(network) => Some(network.to_string()),
        };
        // A graph has one column, and no classes.
        let is_drawn = !matches!(self.place, Place::Graph(_));
        let only = only.filter(|_| is_drawn).map(|column| match column {
            Column::Cycles if self.is_open() => "only paths".into(),
            _ => format!("only {column}"),
        });
        let parts = [
            self.is_open().then(|| "open".into()),
            (leaper != Leaper::KNIGHT).then(|| format!("leaper {leaper}")),
            place,
            (is_drawn && (equivalence != Equivalence::Symmetry || matches!(self.place, Place::Shape(_))))
                .then(|| format!("equivalence {equivalence}")),
            self.magic().map(|magic| format!("magic {magic}")),
            symmetry.map(|group| format!("symmetry {group}")),
            only,
            by.map(|by| format!("by {by}")),
        ];
        parts.into_iter().flatten().try_for_each(|part: String| write!(f, ", {part}"))
    }
}
