//! PGN, where the FEN tag gives the first square and Black passes or moves another piece.

/// The state of a game between its first tag and its result.
#[derive(Default)]
pub(super) struct Game {
    start: Option<String>,
    in_comment: bool,
}

/// The name and the value of a line like `[Event "A lone knight"]`.
pub(super) fn tag(text: &str) -> Option<(&str, &str)> {
    let (name, value) = text.strip_prefix('[')?.strip_suffix("\"]")?.split_once(" \"")?;
    (name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphabetic)).then_some((name, value))
}

impl Game {
    pub fn read_tag(&mut self, (name, value): (&str, &str)) {
        if name == "FEN" {
            self.start = lone_knight(value);
        }
    }

    /// The knight's squares on a line of moves, and whether the game ends there. Until it does, the
    /// squares end in a dash.
    pub fn squares(&mut self, text: &str) -> (String, bool) {
        let (mut squares, mut has_ended) = (Vec::from_iter(self.start.take()), false);
        for piece in text.split(';').next().unwrap_or_default().split_inclusive(['{', '}']) {
            let words = piece.trim_end_matches('{').split([' ', '\t', '.']).filter(|_| !self.in_comment);
            for word in words.map(|word| word.trim_end_matches(['+', '#', '!', '?'])) {
                has_ended |= matches!(word, "*" | "1-0" | "0-1" | "1/2-1/2");
                squares.extend(word.starts_with(['N', 'S', '♘', '♞']).then(|| word.to_owned()));
            }
            self.in_comment = piece.ends_with('{') || (self.in_comment && !piece.ends_with('}'));
        }
        let ending = if has_ended {
            " ]"
        } else if squares.is_empty() {
            ""
        } else {
            " -"
        };
        (squares.join(" ") + ending, has_ended)
    }
}

/// The square of the only knight of a position, or of White's only one.
fn lone_knight(fen: &str) -> Option<String> {
    let ranks: Vec<&str> = fen.split(' ').next()?.split('/').collect();
    let knight = ['N', 'n'].into_iter().find(|&piece| ranks.concat().matches(piece).count() == 1)?;
    let row = ranks.iter().position(|rank| rank.contains(knight))?;
    let file: u32 = ranks[row].split(knight).next()?.chars().take(26).map(|c| c.to_digit(10).unwrap_or(1)).sum();
    Some(format!("{}{}", super::write::file_name(file as i32), ranks.len() - row))
}
