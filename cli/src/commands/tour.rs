//! `tour`: one path through every cell of a board.

use crate::failure::Failure;
use crate::logging;
use crate::one_path::Layout;
use crate::options::{Touring, Via, whole};
use crate::picture_file::PictureFile;
use knightloop::picture::{Drawing, Figure};
use knightloop::{Leaper, Path, Stop, TourError, TourMethod, TourRequest, printable};
use std::path::PathBuf;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    Auto,
    Warnsdorff,
    Divide,
}

/// Print one tour of a board, or say why there is none
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop tour --board 8x8
  knightloop tour --board 8x8 --from a1 --to h1 --through \"d4 e6\"
  knightloop tour --board 7x7 --without d4 --output ring.pdf
  knightloop tour --board 5x5 --open --from c3 --method warnsdorff
  knightloop tour --board 10x10 --leaper 2,3 --format algebraic")]
pub struct Tour {
    #[command(flatten)]
    touring: Touring,
    #[command(flatten)]
    via: Via,
    /// Warnsdorff's rule, which may give up, or divide and conquer; auto takes what suits the board
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Other seeds give other tours
    #[arg(long, value_name = "S", default_value = "0", allow_negative_numbers = true, value_parser = whole(0, u64::MAX))]
    seed: u64,
    #[command(flatten)]
    layout: Layout,
    /// Draw the tour in this file instead of printing it: .svg, .png or .pdf; - is SVG on stdout
    #[arg(long, value_name = "FILE", conflicts_with_all = ["format", "sums"])]
    output: Option<PathBuf>,
}

impl Tour {
    pub fn run(self) -> Result<(), Failure> {
        self.layout.check()?;
        let picture = self.output.as_deref().map(PictureFile::of).transpose()?;
        let mut request = self.touring.request()?;
        request.waypoints = self.via.waypoints(&request.shape, request.leaper)?;
        if picture.is_some() && request.shape.area() as usize > Path::MAX_LENGTH {
            return Err(Failure::BadInput(format!("--output draws at most {} cells", Path::MAX_LENGTH)));
        }
        let method = match self.method {
            Method::Auto => TourMethod::Auto,
            Method::Warnsdorff => TourMethod::Warnsdorff,
            Method::Divide => TourMethod::Divide,
        };
        let found = request.find(method, self.seed, &Stop::default()).map_err(|error| self.explain(&request, error))?;
        if method == TourMethod::Warnsdorff
            && let Some(number) = request.first_move_against_warnsdorff(found.cells())
        {
            logging::note(&format!(
                "Warnsdorff's rule alone gave no such tour, so the path was mended: move {number} does not follow the rule"
            ));
        }
        let Some(picture) = picture else { return self.layout.print(&request.shape, found.cells()) };
        let path = Path::new(found.cells().collect(), request.leaper).map_err(Failure::run_time)?;
        let figure = Figure::of_path_on(request.shape.clone(), path, !request.is_open()).map_err(Failure::bad_input)?;
        picture.save(&Drawing::new(vec![figure]))
    }

    fn explain(&self, request: &TourRequest, error: TourError) -> Failure {
        let is_whole = request.shape.holes().is_empty() && request.waypoints.through.is_empty();
        match error {
            TourError::GaveUp if is_whole && request.leaper == Leaper::KNIGHT && self.method == Method::Warnsdorff => {
                Failure::RunTime(format!("{error}; --method divide always can"))
            }
            TourError::OnlyKnight => Failure::BadInput(format!("{error}; use --method warnsdorff")),
            TourError::OnlyWholeBoard => Failure::BadInput(format!("{error}; leave --method out")),
            _ => {
                let ends = [(" from", &self.via.from), (" to", &self.via.to)].into_iter();
                let ends = ends.filter_map(|(word, text)| Some(format!("{word} {}", printable(text.as_ref()?))));
                let through = if self.via.through.is_empty() { "" } else { " with those moves" };
                no_tour(request, &(ends.collect::<String>() + through), error)
            }
        }
    }
}

/// The failure to find a tour. `wishes` are the ends and moves that were asked for, in words.
pub fn no_tour(request: &TourRequest, wishes: &str, error: TourError) -> Failure {
    match error {
        TourError::None(reason) => {
            let kind = if request.is_open() { "open" } else { "closed" };
            let advice = if !request.is_open() && may_have_open_tour(request) { "; try --open" } else { "" };
            Failure::RunTime(format!("the {} has no {kind} tour{wishes}: {reason}{advice}", request.shape))
        }
        TourError::GaveUp => Failure::RunTime(format!("{error}; another --seed may find one")),
        TourError::TooLarge(_) => Failure::bad_input(error),
        _ => Failure::run_time(error),
    }
}

fn may_have_open_tour(request: &TourRequest) -> bool {
    let mut open = request.clone();
    open.open = true;
    open.why_none().is_none()
}
