//! Turning text into values, and showing other people's text safely.

/// Text that does not name a value, with the reason.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadValue(#[doc(hidden)] pub String);

/// Escapes whatever could move a terminal's cursor, forge a log line or reorder the text around it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The start of `text`, quoted for an error message.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    format!("'{}{more}'", printable(&start))
}

/// [`quoted`], for a message that names options in backquotes. A user's own must not pass for the start of one.
pub fn quoted_beside_options(text: &str) -> String {
    quoted(text).replace('`', "\\u{60}")
}

/// Defines an enum whose variants have fixed names, on the command line, the wire and the disk.
#[doc(hidden)]
#[macro_export]
macro_rules! named {
    ($(#[$doc:meta])* $type:ident, $what:literal { $($(#[$each:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $type { $($(#[$each])* $variant,)+ }

        impl $type {
            /// Every name that parses.
            pub const NAMES: &[&str] = &[$($name,)+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name,)+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::BadValue;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $(if text.eq_ignore_ascii_case($name) { return Ok(Self::$variant); })+
                let (text, names) = ($crate::names::quoted(text), Self::NAMES.join(", "));
                Err($crate::BadValue(format!("{text} is not {}; choose from {names}", $what)))
            }
        }
    };
}
pub use named;
