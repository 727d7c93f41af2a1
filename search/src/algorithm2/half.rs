//! One path of k/2 moves from a job's start to its endpoint.

use super::leaders::Leaders;

#[derive(Debug, Clone, Copy)]
pub(super) struct Half {
    /// Its moves from the start.
    pub forward: u64,
    /// Its moves from the endpoint.
    pub backward: u64,
    pub leaders: Leaders,
    /// Whether it does not cross itself. Always false where that column is not wanted.
    pub uncrossed: bool,
    /// The kinds of landmark that it has visited.
    pub landmarks: u8,
}
