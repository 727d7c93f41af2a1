//! JSON objects on one line, each with its own checksum.

use knightloop_shared::{BadValue, printable};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

/// The version of the ledger's format, and of the state directory's.
pub(crate) const FORMAT: u32 = 1;
/// How every line starts.
pub(crate) const OPENING: &str = r#"{"sum":""#;
/// The most bytes in a line: more than a report can carry.
pub(crate) const LONGEST: usize = 5 << 20;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LineError {
    #[error("its checksum does not match")]
    Damaged,
    /// It is intact, so a later version may have written it.
    #[error("{0}")]
    NotUnderstood(String),
}

impl From<BadValue> for LineError {
    fn from(error: BadValue) -> Self {
        Self::NotUnderstood(error.to_string())
    }
}

pub(crate) fn checksum(text: &[u8]) -> String {
    format!("{:016x}", Sha256::digest(text)[..8].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

/// The line of an object, with its newline.
pub(crate) fn seal(fields: &impl Serialize) -> String {
    let json = serde_json::to_string(fields).expect("text and numbers always serialise");
    format!("{OPENING}{}\",{}\n", checksum(&json.as_bytes()[1..]), &json[1..])
}

pub(crate) fn unseal<T: DeserializeOwned>(line: &[u8]) -> Result<T, LineError> {
    let line = line.trim_ascii();
    let parts = line.strip_prefix(OPENING.as_bytes()).and_then(|rest| rest.split_at_checked(16));
    let intact =
        parts.is_some_and(|(sum, rest)| rest.strip_prefix(b"\",").is_some_and(|body| checksum(body).as_bytes() == sum));
    if !intact {
        return Err(LineError::Damaged);
    }
    serde_json::from_slice(line).or_else(|error| {
        let format = serde_json::from_slice::<serde_json::Value>(line).ok().and_then(|json| json["format"].as_u64());
        format.map_or(Ok(()), check_format)?;
        Err(LineError::NotUnderstood(printable(&error.to_string())))
    })
}

pub(crate) fn check_format(format: u64) -> Result<(), LineError> {
    if format == u64::from(FORMAT) {
        return Ok(());
    }
    Err(LineError::NotUnderstood(format!(
        "it has format {format}, and this knightloop reads format {FORMAT}; upgrade it"
    )))
}
