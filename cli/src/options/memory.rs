//! How much memory jobs may take.

use bytesize::ByteSize;
use knightloop::{available_memory, printable};

/// A bare number is bytes, so one below this was most likely meant as megabytes.
const LEAST_BARE: u64 = 1_000_000;

#[derive(clap::Args)]
pub struct Memory {
    /// The memory that running jobs may take together, as 512MB, 8GB or 8GiB [default: three quarters of what the
    /// machine, the cgroup and ulimit allow]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, value_parser = size)]
    memory: Option<u64>,
}

impl Memory {
    /// `None` is no limit.
    pub fn bytes(&self) -> Option<u64> {
        self.memory.or_else(available_memory)
    }
}

fn size(text: &str) -> Result<u64, String> {
    let text = text.trim();
    match text.parse::<ByteSize>().map(|size| size.as_u64()) {
        Ok(1..LEAST_BARE) if text.parse::<f64>().is_ok() => {
            Err(format!("{text} without a unit is bytes, which is too little; write it as {text}MB or {text}GB"))
        }
        Ok(bytes @ 1..) => Ok(bytes),
        _ => Err(format!("'{}' is not an amount of memory; write it as 512MB, 8GB or 8GiB", printable(text))),
    }
}
