//! Takes off what surrounds a path in a program, a log, a forum post, LaTeX, HTML or the OEIS.

use super::tokens::{integer, whole};
use std::borrow::Cow;

/// A cell that holds one of these is lost, and must not vanish as a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#REF!", "#DIV/0!", "#N/A", "#NAME?", "#VALUE!", "#NUM!", "#NULL!"];

/// The line without its comment and its markup.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    let text = without_prefix(text);
    let may_be_markup =
        |byte| matches!(byte, b'#' | b'/' | b'%' | b'\\' | b'<' | b'*' | b'`' | b'$' | b'=' | b':' | b'[' | b'.');
    if !text.bytes().any(may_be_markup) {
        return text.into();
    }
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(c) = rest.chars().next().filter(|_| !starts_comment(&kept, rest)) {
        let starts_word = !kept.ends_with(char::is_alphanumeric);
        let (length, stand_in) = markup(rest, starts_word).unwrap_or((c.len_utf8(), &rest[..c.len_utf8()]));
        kept.push_str(stand_in);
        rest = &rest[length..];
    }
    kept.into()
}

fn starts_comment(before: &str, rest: &str) -> bool {
    match rest.as_bytes() {
        // "Tour #1: a1 b3 …" only numbers its label.
        [b'#', b'0'..=b'9', ..] if rest[1..].trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(':') => {
            !before.trim_end().ends_with(char::is_alphabetic)
        }
        [b'#', ..] => !SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)),
        [b'/', b'/', ..] => true,
        [b'%', ..] => before.is_empty() || before.ends_with(' '),
        _ => false,
    }
}

/// The length of the markup at the start of `text`, and what stands in for it.
fn markup(text: &str, starts_word: bool) -> Option<(usize, &str)> {
    // Markup is short. Looking no further keeps a line of unclosed tags linear.
    let through = |end: u8| text.bytes().take(200).position(|byte| byte == end).map(|at| at + 1);
    let known = |words: &[&str]| words.iter().find(|&word| text.starts_with(word)).map(|word| word.len());
    match text.as_bytes() {
        [b'\\', ..] => Some(latex(text)),
        [b'$' | b'`', ..] => Some((1, "")),
        [b'*', b'*', next, ..] if !starts_word || next.is_ascii_alphanumeric() => Some((2, "")),
        [b'*', b'*'] if !starts_word => Some((2, "")),
        [b'\x1b', b'[', ..] => Some((through(b'm')?, "")),
        [b'<', b'/', b't', b'd' | b'h', b'>', ..] => Some((5, "|")),
        [b'<', b'/' | b'a'..=b'z', ..] => Some((through(b'>')?, "")),
        // R labels a matrix with [,1] and [1,].
        [b'[', rest @ ..] => match rest {
            [b',', b'0'..=b'9', b']', ..] | [b'0'..=b'9', b',', b']', ..] => Some((4, "")),
            [b',', b'0'..=b'9', b'0'..=b'9', b']', ..] | [b'0'..=b'9', b'0'..=b'9', b',', b']', ..] => Some((5, "")),
            _ => Some((known(&["[code]", "[/code]", "[b]", "[/b]", "[pre]", "[/pre]", "[CODE]", "[/CODE]"])?, "")),
        },
        _ if !starts_word => None,
        [b'n', b'p', b'.', b'i', b'n', b't', ..] => {
            Some((through(b')')?, text.get(through(b'(')?..through(b')')? - 1)?))
        }
        [b'd', b't', b'y', b'p', b'e', b'=', ..] => Some((through(b')')? - 1, "")),
        [b'x' | b'y' | b'r' | b'c', ..] => {
            Some((known(&["x=", "y=", "x:", "y:", "row=", "row:", "col=", "col:", "column=", "column:"])?, ""))
        }
        _ => None,
    }
}

/// A LaTeX command. Only those that set text keep their argument.
fn latex(text: &str) -> (usize, &str) {
    let name = &text[1..=text[1..].bytes().take_while(u8::is_ascii_alphabetic).count()];
    let group = |start: usize| {
        let end = text[start..].strip_prefix('{')?.bytes().take(200).position(|byte| byte == b'}')?;
        Some(start + end + 2)
    };
    let after = 1 + name.len();
    match (name, group(after)) {
        ("", _) if text[1..].starts_with(['\\', ',', ';', '!']) => (2, " "),
        ("to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "mapsto", _) => (after, "→"),
        ("cdot", _) => (after, "."),
        ("dots" | "ldots" | "cdots", _) => (after, "..."),
        ("begin" | "end" | "cline" | "cellcolor" | "rowcolor" | "color" | "phantom", Some(end)) => {
            (group(end).filter(|_| name == "begin").unwrap_or(end), "")
        }
        (_, Some(end)) if !text[after..end].contains('\\') => (end, &text[after + 1..end - 1]),
        _ => (after, ""),
    }
}

/// Drops the date, time and level of a log, and the `%e A000001` of the OEIS.
fn without_prefix(text: &str) -> &str {
    let mut rest = text;
    loop {
        let start = rest.trim_start();
        let word = &start[..start.bytes().take(40).position(|byte| byte == b' ').unwrap_or(0)];
        let word = if word.is_empty() && start.len() < 40 { start } else { word };
        let bare = word.trim_matches(['[', ']']);
        let is_prefix = is_date_or_time(bare)
            || matches!(bare, "INFO" | "DEBUG" | "TRACE")
            || (matches!(word, "%e" | "%S" | "%T" | "%U") && start[2..].starts_with(" A"))
            || (rest.len() < text.len()
                && word.len() == 7
                && word.strip_prefix('A').is_some_and(|id| whole(id, integer).is_some()));
        if !is_prefix {
            return rest;
        }
        rest = &start[word.len()..];
    }
}

/// Whether `word` is like 2024-12-25, 25/12/2024 or 13:05:59.
pub(super) fn is_date_or_time(word: &str) -> bool {
    let starts_like = |shape: &str| {
        let fits = |(shape, byte): (u8, u8)| if shape == b'0' { byte.is_ascii_digit() } else { shape == byte };
        word.len() >= shape.len()
            && shape.bytes().zip(word.bytes()).all(fits)
            && !word[shape.len()..].starts_with(['-', '/'])
            && !word[shape.len()..].starts_with(|c: char| c.is_ascii_digit())
    };
    ["0000-00-00", "00/00/0000", "00.00.0000", "00:00:00"].into_iter().any(starts_like)
}

/// Whether `text` only draws a line between rows, as `+--+--+` and a Markdown fence do.
pub(super) fn is_rule(text: &str) -> bool {
    if let Some(language) = text.strip_prefix("```") {
        return language.chars().all(char::is_alphabetic);
    }
    text.chars().all(|c| matches!(c, '-' | '+' | '=' | '|' | ':' | ' ' | '_' | '*' | '~' | '─'..='╿'))
        && (text.contains(['─', '━', '=', '═', '+', ':', '~'])
            || ["---", "___", "***"].iter().any(|run| text.contains(run)))
}
