//! Amounts of memory as people write them.

use bytesize::ByteSize;
use knightloop_shared::{BadValue, printable};

/// A bare number is bytes, so one below this was most likely meant as megabytes.
const LEAST_BARE: u64 = 1_000_000;

/// The bytes in an amount such as `512MB` or `8GiB`. A number without a unit is bytes, and is refused under 1 MB.
pub fn parse_memory(text: &str) -> Result<u64, BadValue> {
    let text = text.trim();
    Err(BadValue(match text.parse::<ByteSize>().map(|size| size.as_u64()) {
        Ok(1..LEAST_BARE) if text.parse::<f64>().is_ok() => {
            format!("{text} without a unit is bytes, which is too little; write it as {text}MB or {text}GB")
        }
        Ok(bytes @ 1..) => return Ok(bytes),
        _ => format!("'{}' is not an amount of memory; write it as 512MB, 8GB or 8GiB", printable(text)),
    }))
}
