//! Loops that write to places which they have only just read.
//!
//! Many virtual machines let no read pass an earlier write whose address is still unknown. A plain loop then
//! waits at every item. Reading a few items before any of their writes makes them share one wait.

use std::sync::atomic::{Ordering, compiler_fence};

/// Calls `write` with the index and the value of each item, in order.
#[inline(always)]
pub fn scatter<T: Copy>(items: &[T], mut write: impl FnMut(usize, T)) {
    // More items would not stay in registers.
    let (fours, rest) = items.as_chunks::<4>();
    for (number, &[a, b, c, d]) in fours.iter().enumerate() {
        compiler_fence(Ordering::SeqCst);
        write(4 * number, a);
        write(4 * number + 1, b);
        write(4 * number + 2, c);
        write(4 * number + 3, d);
    }
    for (index, &item) in (4 * fours.len()..).zip(rest) {
        write(index, item);
    }
}
