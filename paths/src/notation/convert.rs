//! `Display`, `FromStr` and serde for paths and cycles.

use super::line::Line;
use super::outcome::PathError;
use super::reader::PathReader;
use super::settings::Settings;
use super::tokens::Value;
use crate::{Cell, Cycle, Leaper, Path};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::{fmt, str::FromStr};

/// A path in serde: `{"leaper":"1,2","cells":[[0,0],[1,2]]}`, with each cell as its row and column.
#[derive(Serialize, Deserialize)]
struct Record {
    leaper: String,
    cells: Vec<(i32, i32)>,
}

/// Reads a knight's path, or else one of the leaper that makes the first move.
fn read(text: &str, open: bool) -> Result<Path, PathError> {
    let as_path_of =
        |leaper| PathReader::parse(text, Settings { open, ..Settings::new(leaper) }).map(|placed| placed.path);
    as_path_of(Leaper::KNIGHT).or_else(|error| {
        let first: Vec<Value> = Line::scan(text).entries.iter().take(2).map(|entry| entry.value).collect();
        let [Value::Pair(a) | Value::Square(a), Value::Pair(b) | Value::Square(b)] = first[..] else {
            return Err(error);
        };
        let leaper = Leaper::new(a.row.abs_diff(b.row), a.column.abs_diff(b.column));
        leaper.ok().and_then(|leaper| as_path_of(leaper).ok()).ok_or(error)
    })
}

macro_rules! convert {
    ($($type:ty: $open:literal),+) => {$(
        /// The cells as `(row,column)`, with spaces between.
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut cells = self.cells().iter().zip(std::iter::once("").chain(std::iter::repeat(" ")));
                cells.try_for_each(|(cell, space)| write!(f, "{space}({},{})", cell.row, cell.column))
            }
        }

        /// Reads a knight's path in any notation, and what `Display` writes for any leaper.
        impl FromStr for $type {
            type Err = PathError;

            fn from_str(text: &str) -> Result<Self, PathError> {
                read(text, $open)?.try_into().map_err(PathError::new)
            }
        }

        /// As `{"leaper":"1,2","cells":[[0,0],[1,2],…]}`, with each cell as its row and column.
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let cells = self.cells().iter().map(|cell| (cell.row, cell.column)).collect();
                Record { leaper: self.leaper().to_string(), cells }.serialize(serializer)
            }
        }

        /// Checks the cells, as `new` does.
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let Record { leaper, cells } = Record::deserialize(deserializer)?;
                let cells = cells.into_iter().map(|(row, column)| Cell::new(row, column)).collect();
                Self::new(cells, leaper.parse().map_err(D::Error::custom)?).map_err(D::Error::custom)
            }
        }
    )+};
}

convert!(Path: true, Cycle: false);
