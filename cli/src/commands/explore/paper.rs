//! The questions of the view of the paper.

use super::limits::{Allowance, Refusal};
use super::position::{LONGEST_SIDE, Stated};
use axum::Json;
use knightloop::notation::{Found, PathReader, Remedy, Settings};
use knightloop::{
    Board, Boards, Cell, Classification, Column, Leaper, Length, Listing, Path, Query, Shape, Sizes, Symmetry,
    crossing, minimality,
};
use serde::Deserialize;
use serde_json::{Value, json};

/// The paper's Table 2 turns a path counter-clockwise, and follows each turn with its mirror image.
const TABLE_2: [usize; 8] = [0, 1, 6, 7, 3, 2, 5, 4];
pub(super) const MOST_CARDS: usize = 28;
const MOST_ERRORS: usize = 5;
/// A smaller path is put in the middle of a chessboard.
const USUAL_SIDE: u32 = 8;

/// The cells as (row, column), slid to the top row and the left column.
fn points(cells: &[Cell]) -> Vec<(i32, i32)> {
    let corner = Cell::corner(cells);
    cells.iter().map(|&cell| cell - corner).map(|cell| (cell.row, cell.column)).collect()
}

fn facts(path: &Path, open: bool) -> Result<Value, Refusal> {
    let Classification { canonical, symmetry, crossings, size, .. } = Classification::of(path, open, None)?;
    Ok(json!({
        "length": canonical.len(), "closed": !open, "symmetry": symmetry.to_string(), "crossings": crossings,
        "box": size.to_string(), "sequence": canonical,
    }))
}

fn card(path: &Path, open: bool) -> Result<Value, Refusal> {
    let mut card = facts(path, open)?;
    let own = Board::around(path.cells());
    card["cells"] = json!(points(path.cells()));
    card["placed"] = Value::Null;
    if own.size().long() <= LONGEST_SIDE {
        let board = Board::new(own.rows().max(USUAL_SIDE), own.columns().max(USUAL_SIDE))?;
        let margin = Cell::new((board.rows() - own.rows()) as i32 / 2, (board.columns() - own.columns()) as i32 / 2);
        let shift = margin - path.corner();
        let squares: Vec<String> = path.cells().iter().map(|&cell| Shape::from(board).square(cell + shift)).collect();
        card["placed"] = json!({"board": board.to_string(), "path": squares});
    }
    Ok(card)
}

pub(super) fn study(stated: Stated, _: &Allowance) -> Result<Json<Value>, Refusal> {
    let position = stated.parse()?.legal()?;
    let path = Path::new(position.path.clone(), position.leaper)?;
    let mut study = facts(&path, position.open)?;
    let cells = path.cells();
    let pairs: Vec<_> =
        if position.open { crossing::open_pairs(cells).collect() } else { crossing::pairs(cells).collect() };
    let width =
        if position.open { position.leaper.open_width(cells.len()) } else { position.leaper.width(cells.len()) };
    let image_under = if position.open { minimality::open::image } else { minimality::image };
    let images = TABLE_2.map(|index| {
        let image = image_under(cells, Symmetry::ALL[index]);
        let sequence = json!(image.iter().map(|cell| cell.number(width)).collect::<Vec<_>>());
        json!({"cells": points(&image), "is_minimal": sequence == study["sequence"], "sequence": sequence})
    });
    study["pairs"] = pairs.into_iter().map(|((a, b), (c, d))| position.squares([a, b, c, d])).collect();
    study["width"] = json!(width);
    study["images"] = json!(images);
    Ok(Json(study))
}

#[derive(Deserialize)]
pub(super) struct Pasted {
    text: String,
    leaper: String,
    open: bool,
}

pub(super) fn read(Pasted { text, leaper, open }: Pasted, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let mut settings = Settings::new(leaper.parse()?);
    settings.open = open;
    settings.titles = text.trim().contains('\n');
    allowance.is_done_by(&[format!(
        "classify --leaper {}{} --file FILE",
        settings.leaper,
        if open { " --open" } else { "" }
    )]);
    let mut reader = PathReader::new(settings);
    let mut found = Vec::new();
    for line in text.lines().take_while(|_| !allowance.stop.is_stopped()) {
        reader.read_line(line, &mut found);
    }
    reader.finish(&mut found);
    let paths = || found.iter().filter_map(|found| found.placed.as_ref().ok());
    let cards = paths().take(MOST_CARDS).map(|placed| card(&placed.path, open)).collect::<Result<Vec<_>, _>>()?;
    let errors: Vec<String> = found.iter().filter_map(fault).take(MOST_ERRORS).collect();
    Ok(Json(json!({"cards": cards, "paths": paths().count(), "errors": errors})))
}

fn fault(found: &Found) -> Option<String> {
    let error = found.placed.as_ref().err()?;
    let advice = match error.remedy() {
        Some(Remedy::Open) => "; for an open path, tick \"It need not close\"",
        Some(_) => "; in a terminal, knightloop classify can be told which",
        None => "",
    };
    Some(format!("line {}: {error}{advice}", found.line))
}

/// Which cycles are wanted.
#[derive(Deserialize)]
pub(super) struct Filters {
    length: u32,
    leaper: String,
    symmetry: Option<String>,
    board: Option<String>,
    uncrossed: bool,
    /// How many are on the pages before this one.
    #[serde(default)]
    skip: usize,
}

impl Filters {
    /// The query, and the arguments that state it.
    fn parse(&self, command: &str) -> Result<(Query, Vec<String>), Refusal> {
        if self.length as usize > Length::MAX_JOINED {
            return Err(format!("the page's lengths go up to {}", Length::MAX_JOINED).into());
        }
        let leaper: Leaper = self.leaper.parse()?;
        let board: Option<Board> = self.board.as_deref().map(str::parse).transpose()?;
        let mut query = Query::default();
        query.lengths = Some(Sizes::One(self.length));
        query.leaper = Some(leaper);
        query.board = board.map(|board| board.to_string().parse::<Boards>()).transpose()?;
        query.symmetry = self.symmetry.as_deref().map(str::parse).transpose()?;
        let options = [
            Some(format!("{command} {}", self.length)),
            (leaper != Leaper::KNIGHT).then(|| format!("--leaper {leaper}")),
            board.map(|board| format!("--board {board}")),
            query.symmetry.map(|group| format!("--symmetry {group}")),
        ];
        Ok((query, options.into_iter().flatten().collect()))
    }
}

pub(super) fn cycle_count(filters: Filters, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let (query, mut arguments) = filters.parse("count")?;
    let column = if filters.uncrossed { Column::Uncrossed } else { Column::Cycles };
    arguments.push(format!("--only {column}"));
    allowance.is_done_by(&arguments);
    Ok(Json(json!({"count": allowance.count(query, column)?})))
}

pub(super) fn cycles(filters: Filters, allowance: &Allowance) -> Result<Json<Value>, Refusal> {
    let (query, mut arguments) = filters.parse("list")?;
    arguments.extend(filters.uncrossed.then(|| "--uncrossed".into()));
    arguments.push(format!("--limit {}", filters.skip.saturating_add(MOST_CARDS)));
    allowance.is_done_by(&arguments);
    let mut listing = Listing::new(*query.problems()?.first().ok_or("no cycle has that length")?)?;
    listing.uncrossed = filters.uncrossed;
    listing.stop = allowance.stop.clone();
    let mut paths = listing.paths().skip(filters.skip);
    let cards = paths.by_ref().take(MOST_CARDS).map(|path| card(&path, false)).collect::<Result<Vec<_>, _>>()?;
    Ok(Json(json!({"cards": cards, "has_more": paths.next().is_some()})))
}
