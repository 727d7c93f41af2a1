//! The allocator, and the end of a command that it fails.

use mimalloc::MiMalloc;
use rustix::mm::{MapFlags, ProtFlags, mmap_anonymous};
use signal_hook::consts::SIGABRT;
use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, Ordering};

/// mimalloc, because a busy coordinator spends a sixth of its time in the system's allocator.
pub struct Allocator;

static RESULTS_ARE_KEPT: AtomicBool = AtomicBool::new(false);

/// Says that the command stores its results, so that running out of memory loses little.
pub fn note_that_results_are_kept() {
    RESULTS_ARE_KEPT.store(true, Ordering::Relaxed);
}

/// Starting a thread calls glibc's own allocator, which would reserve 64 MB of addresses for each.
/// Under `ulimit -v` that leaves too few for the jobs, and nothing else here uses that allocator.
pub fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a number that later calls read.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

fn end() -> ! {
    let why: &[u8] = match RESULTS_ARE_KEPT.load(Ordering::Relaxed) {
        true => b"knightloop: out of memory; what was stored is kept, so run it again with more\n",
        false => b"knightloop: out of memory; this needs more than the machine or its limits allow\n",
    };
    let _ = rustix::io::write(rustix::stdio::stderr(), why);
    signal_hook::low_level::exit(1)
}

/// Rust would abort on a refusal, and sled would follow the null pointer.
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { end() } else { block }
}

/// A new thread takes some memory past the allocator, and aborts without it. Other aborts stay aborts.
pub fn catch_abort() -> std::io::Result<()> {
    let end_if_full = || {
        // SAFETY: a mapping at no given address disturbs no other.
        let spare = unsafe { mmap_anonymous(std::ptr::null_mut(), 1 << 20, ProtFlags::WRITE, MapFlags::PRIVATE) };
        if spare.is_err() {
            end();
        }
    };
    // SAFETY: the handler makes only system calls.
    unsafe { signal_hook::low_level::register(SIGABRT, end_if_full) }.map(drop)
}

// SAFETY: each call is passed to mimalloc unchanged, and so is any block that it gives.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
