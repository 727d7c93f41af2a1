//! The pictures that the page saves.

use super::limits::{Allowance, Refusal};
use super::paper::MOST_CARDS;
use super::position::{LONGEST_SIDE, Position, Stated};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use knightloop::picture::{Drawing, Figure, Format};
use knightloop::{Cell, Path, solve};
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Wanted {
    subject: Subject,
    format: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Subject {
    /// With its path, which has its closing move unless it is open.
    Board(Stated),
    Puzzle(Stated),
    Sheet {
        leaper: String,
        open: bool,
        paths: Vec<Vec<(u8, u8)>>,
    },
}

pub(super) fn picture(Wanted { subject, format }: Wanted, allowance: &Allowance) -> Result<Response, Refusal> {
    let format = Format::of_extension(&format).ok_or("a picture is SVG, PNG or PDF")?;
    let figures = match subject {
        Subject::Board(stated) => vec![board(stated.parse()?.legal()?)?],
        Subject::Puzzle(stated) => vec![puzzle(&stated.parse()?, format, allowance)?],
        Subject::Sheet { leaper, open, paths } => {
            if paths.len() > MOST_CARDS || paths.iter().any(|path| path.len() > LONGEST_SIDE.pow(2) as usize) {
                return Err("the sheet is larger than any that the page shows; knightloop draw makes those".into());
            }
            let figure = |points: Vec<(u8, u8)>| -> Result<Figure, Refusal> {
                let cells = points.into_iter().map(|(row, column)| Cell::new(row.into(), column.into())).collect();
                let path = Path::new(cells, leaper.parse()?)?;
                Ok(if open { Figure::of_path(path, None) } else { Figure::of_cycle(path.try_into()?, None) }?)
            };
            paths.into_iter().map(figure).collect::<Result<_, _>>()?
        }
    };
    let kind = match format {
        Format::Svg => "image/svg+xml",
        Format::Png => "image/png",
        _ => "application/pdf",
    };
    Ok(([(header::CONTENT_TYPE, kind)], Drawing::new(figures).write(format)?).into_response())
}

fn board(Position { shape, leaper, open, path, .. }: Position) -> Result<Figure, Refusal> {
    if path.len() < 2 {
        return Ok(Figure::of_shape(shape));
    }
    Ok(Figure::of_path_on(shape, Path::new(path, leaper)?, !open)?)
}

/// A PDF has a second page, with the solution if there is only one.
fn puzzle(position: &Position, format: Format, allowance: &Allowance) -> Result<Figure, Refusal> {
    let puzzle = position.puzzle()?;
    let figure = Figure::of_puzzle(position.shape.clone(), position.clues.clone(), position.leaper, !position.open)?;
    let solution = (format == Format::Pdf).then(|| solve(&puzzle, &allowance.stop).ok()).flatten();
    match solution.filter(|solution| solution.is_only == Some(true)) {
        Some(solution) => Ok(figure.with_answer(&Path::new(solution.tour.cells().collect(), position.leaper)?)?),
        None => Ok(figure),
    }
}
