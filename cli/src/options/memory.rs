//! How much memory jobs may take.

use knightloop::{available_memory, parse_memory};

#[derive(clap::Args)]
pub struct Memory {
    /// The memory that running jobs may take together, as 512MB, 8GB or 8GiB [default: three quarters of what the
    /// machine, the cgroup and ulimit allow]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, value_parser = parse_memory)]
    memory: Option<u64>,
}

impl Memory {
    /// `None` is no limit.
    pub fn bytes(&self) -> Option<u64> {
        self.memory.or_else(available_memory)
    }
}
