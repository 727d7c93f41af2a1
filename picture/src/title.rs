//! The one text of a picture that comes from its user.

use crate::error::{DrawError, LONGEST_TITLE};
use crate::font;
use crate::style::Format;
use knightloop_paths::printable;

/// The title with single spaces between its words, if `format` can show it as it is.
pub fn checked(title: &str, format: Format) -> Result<String, DrawError> {
    let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
    if title.chars().count() > LONGEST_TITLE {
        return Err(DrawError::LongTitle);
    }
    for character in title.chars() {
        let text = character.to_string();
        // XML forbids the last two.
        if printable(&text) != text || matches!(character, '\u{fffe}' | '\u{ffff}') {
            return Err(DrawError::ControlCharacter(character));
        }
        if format != Format::Svg && (font::glyph(character).is_none() || runs_leftwards(character)) {
            return Err(DrawError::MissingCharacter(character));
        }
    }
    Ok(title)
}

/// The font has Hebrew and Arabic letters, but set from left to right they would read backwards.
fn runs_leftwards(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}
