/// The kind of file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One drawing of any size, whose text stays text.
    Svg,
    /// One image, at up to 216 dots an inch.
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
    /// One page that is just large enough, for a figure in a document. It crops SVG and PNG as closely.
    Fit,
}

impl Paper {
    /// Its width and height in points, if they are fixed.
    pub(crate) fn size(self) -> Option<(f32, f32)> {
        match self {
            Self::A4 => Some((595.28, 841.89)),
            Self::Letter => Some((612.0, 792.0)),
            Self::Fit => None,
        }
    }
}

/// The choices of a drawing. Those left open are made to suit its paths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// By default, one path has move numbers if they would be legible on a page, and a sheet has none.
    pub labels: Option<Labels>,
    /// Whether crossings are ringed. By default they are, if no path is a tour or has more than a dozen.
    pub crossings: Option<bool>,
    /// The pages of a PDF.
    pub paper: Paper,
    /// Whether the picture says in words what it shows, as it does by default.
    pub captions: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { labels: None, crossings: None, paper: Paper::default(), captions: true }
    }
}
