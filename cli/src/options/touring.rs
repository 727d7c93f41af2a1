//! The options that `tour`, `solve` and `puzzle` share.

use super::shape::Outline;
use crate::failure::Failure;
use knightloop::{Board, Leaper, Shape, TourRequest};

/// The cells to tour, the piece, and whether the tour closes.
#[derive(clap::Args)]
pub struct Touring {
    /// Rows and columns
    #[arg(long, value_name = "RxC", allow_hyphen_values = true, value_parser = Board::parse_large)]
    board: Option<Board>,
    #[command(flatten)]
    outline: Outline,
    /// The last cell need not be a move from the first
    #[arg(long)]
    pub open: bool,
    /// The piece: A cells one way and B the other, coprime and up to 8
    #[arg(long, value_name = "A,B", default_value = "1,2", allow_hyphen_values = true)]
    pub leaper: Leaper,
}

impl Touring {
    pub fn shape(&self) -> Result<Option<Shape>, Failure> {
        self.outline.shape(self.board)
    }

    pub fn request(&self) -> Result<TourRequest, Failure> {
        let mut request = TourRequest::new(self.shape()?.ok_or(Failure::bad_input("give a --board, or a --shape"))?);
        request.leaper = self.leaper;
        request.open = self.open;
        Ok(request)
    }
}
