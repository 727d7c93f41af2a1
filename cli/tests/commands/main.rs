//! The binary, as real processes on real sockets and files.

mod access;
mod bad_input;
mod boards;
mod count;
mod drawing;
mod fleet;
mod ledger;
mod list;
mod longest;
mod paths;
mod sandbox;
mod storage;
mod strain;
mod tour;
mod wire;

/// The plain kernel takes seconds over k=12, which leaves time to interfere.
const SLOW: &str = "--kernel reference --threads 1";
const K8: &str = "k=8: 480 cycles, 178 uncrossed\n";
const K12: &str = "k=12: 350286 cycles, 64877 uncrossed\n";
