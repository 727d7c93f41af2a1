//! Problems and runs as plain values.

use crate::names::quoted;
use crate::{BadValue, Length, Problem};
use std::str::FromStr;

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

impl Problem {
    /// The problem as plain values, with no method and no plan.
    pub fn describe(&self) -> Description {
        Description {
            length: self.length.get() as u32,
            leaper: self.leaper.to_string(),
            board: self.board.map(|board| board.to_string()).unwrap_or_default(),
            equivalence: self.equivalence.to_string(),
            by: self.by.map(|by| by.to_string()).unwrap_or_default(),
            method: String::new(),
            plan: 0,
        }
    }

    /// The problem that has this description, whatever its method and plan, and these options.
    pub fn parse(text: &Description, options: &str) -> Result<Self, BadValue> {
        fn optional<T: FromStr>(text: &str) -> Result<Option<T>, T::Err> {
            (!text.is_empty()).then(|| text.parse()).transpose()
        }
        let mut problem = Problem::new(Length::of_cells(text.length)?);
        (problem.leaper, problem.board) = (text.leaper.parse()?, optional(&text.board)?);
        (problem.equivalence, problem.by) = (text.equivalence.parse()?, optional(&text.by)?);
        problem.read_options(options)?;
        problem.check().map(|()| problem).map_err(BadValue)
    }

    /// The fields that a [`Description`] lacks, as in `open,only=cycles`. Empty if none is set.
    pub fn options(&self) -> String {
        let options = [
            self.open.then(|| "open".into()),
            self.magic.map(|magic| format!("magic={magic}")),
            self.symmetry.map(|group| format!("symmetry={group}")),
            self.shortest.map(|length| format!("shortest={length}")),
            self.only.map(|column| format!("only={column}")),
        ];
        options.into_iter().flatten().collect::<Vec<String>>().join(",")
    }

    /// Sets what [`Problem::options`] wrote.
    fn read_options(&mut self, options: &str) -> Result<(), BadValue> {
        for option in options.split_terminator(',') {
            let unknown = || BadValue(format!("this knightloop lacks the option {}; upgrade it", quoted(option)));
            match option.split_once('=') {
                None if option == "open" => self.open = true,
                Some(("magic", magic)) => self.magic = Some(magic.parse()?),
                Some(("symmetry", group)) => self.symmetry = Some(group.parse()?),
                Some(("shortest", k)) => self.shortest = Some(Length::of_cells(k.parse().map_err(|_| unknown())?)?),
                Some(("only", column)) => self.only = Some(column.parse()?),
                _ => return Err(unknown()),
            }
        }
        Ok(())
    }
}
