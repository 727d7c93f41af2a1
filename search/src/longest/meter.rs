//! Keeps a search within its memory, and tells of its progress.

/// The search needs more memory than it has.
#[derive(Debug)]
pub struct Outgrown;

pub struct Meter<'a> {
    limit: usize,
    /// The memory of the tables that are finished.
    held: usize,
    /// The work so far, as the nanoseconds that it is expected to take.
    nanos: u64,
    report: &'a mut dyn FnMut(f64),
}

impl<'a> Meter<'a> {
    /// The nanoseconds of one core to follow a shape, find its upper bound at one cell, follow a frontier
    /// with its strands, and check a move against one cell in backtracking.
    pub const SHAPE: u64 = 400;
    pub const UPPER_BOUND: u64 = 12;
    pub const FRONTIER: u64 = 200;
    pub const MOVE: u64 = 18;
    /// How many of those pass between two checks.
    pub const INTERVAL: usize = 1 << 12;

    /// `report` is given the seconds of expected work that are done.
    pub fn new(limit: usize, report: &'a mut dyn FnMut(f64)) -> Self {
        Self { limit, held: 0, nanos: 0, report }
    }

    #[inline]
    pub fn work(&mut self, nanos: u64) {
        self.nanos += nanos;
    }

    /// Fails unless there is room for `bytes` beside what is held.
    pub fn check(&mut self, bytes: usize) -> Result<(), Outgrown> {
        crate::stop::unwind_if_stopped();
        (self.report)(self.nanos as f64 * 1e-9);
        if self.held.saturating_add(bytes) <= self.limit { Ok(()) } else { Err(Outgrown) }
    }

    /// From now on, exactly `bytes` are held.
    pub fn hold(&mut self, bytes: usize) -> Result<(), Outgrown> {
        self.held = bytes;
        self.check(0)
    }
}
