//! PGN, where the FEN tag gives the first square and Black passes or moves another piece.

/// The state of a game between its first tag and its result.
#[derive(Default)]
pub(super) struct Game {
    start: Option<String>,
    in_comment: bool,
    /// How many variations are open. Their moves are not the game's.
    variations: u32,
}

/// The name and the value of a line like `[Event "A lone knight"]`.
pub(super) fn tag(text: &str) -> Option<(&str, &str)> {
    let (name, value) = text.strip_prefix('[')?.strip_suffix("\"]")?.split_once(" \"")?;
    (name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphabetic)).then_some((name, value))
}

impl Game {
    pub fn read_tag(&mut self, (name, value): (&str, &str)) {
        let start = if name == "FEN" { lone_knight(value) } else { self.start.take() };
        *self = Self { start, ..Self::default() };
    }

    /// The knight's squares on a line of moves, and whether the game ends there. Until it does, the
    /// squares end in a dash.
    pub fn squares(&mut self, text: &str) -> (String, bool) {
        let mut moves = String::new();
        for c in text.chars() {
            match c {
                _ if self.in_comment => self.in_comment = c != '}',
                ';' | '%' => break,
                '{' => self.in_comment = true,
                '(' => self.variations = self.variations.saturating_add(1),
                ')' => self.variations = self.variations.saturating_sub(1),
                _ => {}
            }
            moves.push(if self.in_comment || self.variations > 0 || "})\t.".contains(c) { ' ' } else { c });
        }
        let words = || moves.split(' ').map(|word| word.trim_end_matches(['+', '#', '!', '?']));
        let has_ended = words().any(|word| matches!(word, "*" | "1-0" | "0-1" | "1/2-1/2"));
        let start = self.start.take();
        let knights = words().filter(|word| word.starts_with(['N', 'S', '♘', '♞']));
        let squares: String = start.as_deref().into_iter().chain(knights).flat_map(|word| [word, " - "]).collect();
        (squares + if has_ended { "]" } else { "" }, has_ended)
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
