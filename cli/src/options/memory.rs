//! How much memory jobs may take.

use bytesize::ByteSize;
use knightloop_shared::printable;
use knightloop_worker::Worker;

#[derive(clap::Args)]
pub struct Memory {
    /// The memory that running jobs may take together, as 512MB, 8GB or 8GiB [default: three quarters of what the
    /// machine, the cgroup and ulimit allow]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, value_parser = size)]
    memory: Option<u64>,
}

impl Memory {
    pub fn apply(&self, worker: &mut Worker) {
        worker.memory = self.memory.or(worker.memory);
    }
}

fn size(text: &str) -> Result<u64, String> {
    let bytes = text.trim().parse::<ByteSize>().ok().map(|size| size.as_u64()).filter(|&bytes| bytes > 0);
    bytes.ok_or_else(|| format!("'{}' is not an amount of memory; write it as 512MB, 8GB or 8GiB", printable(text)))
}
