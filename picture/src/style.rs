/// The kind of file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One drawing of any size, whose text stays text.
    Svg,
    /// One image, at about 200 dots an inch.
    Png,
    /// Pages, with the font inside.
    Pdf,
}

impl Format {
    /// The format of a file with this extension, in any case.
    pub fn of_extension(extension: &str) -> Option<Self> {
        let known = [("svg", Self::Svg), ("png", Self::Png), ("pdf", Self::Pdf)];
        known.into_iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|known| known.1)
    }
}

/// What is written in the cells that a path visits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// Move numbers, from 1.
    Moves,
    /// The squares' names, such as e4.
    Squares,
    /// Nothing.
    None,
}

/// The size of a PDF's pages.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

impl Paper {
    /// Its width and height in points.
    pub(crate) fn size(self) -> (f32, f32) {
        match self {
            Self::A4 => (595.28, 841.89),
            Self::Letter => (612.0, 792.0),
        }
    }
}

/// The choices of a drawing. Those left open are made to suit its paths.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// By default, one path has move numbers if they would be legible on a page, and a sheet has none.
    pub labels: Option<Labels>,
    /// Whether crossings are ringed. By default they are, if no path is a tour or has more than a dozen.
    pub crossings: Option<bool>,
    /// Used by PDF only.
    pub paper: Paper,
}
