//! Runs jobs on several threads and yields their output in order, in bounded memory.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};

/// How many batches a job may hold while it waits for its turn.
const BACKLOG: usize = 64;

/// Where a job sends its batches.
pub(super) struct Outlet<'a, B> {
    sender: SyncSender<B>,
    closed: &'a AtomicBool,
}

impl<B> Outlet<'_, B> {
    pub fn send(&self, batch: B) {
        // It fails only once the reader has stopped, which `is_closed` tells.
        let _ = self.sender.send(batch);
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }
}

pub(super) fn run<J: Sync, B: Send>(
    jobs: &[J],
    threads: NonZeroUsize,
    search: impl Fn(&J, &Outlet<B>) + Sync,
    take: impl FnMut(B) -> ControlFlow<()>,
) {
    let closed = AtomicBool::new(false);
    let (turns, turn_order) = sync_channel(2 * threads.get());
    let queue = Mutex::new(jobs.iter());
    std::thread::scope(|scope| {
        for turns in vec![turns; threads.get().min(jobs.len())] {
            let (queue, search, closed) = (&queue, &search, &closed);
            // A job takes its turn while the queue is locked, so turns are in the jobs' order.
            let next = move || {
                let (mut queue, (sender, receiver)) = (queue.lock().ok()?, sync_channel(BACKLOG));
                let job = queue.next()?;
                turns.send(receiver).ok().map(|()| (job, sender))
            };
            scope.spawn(move || {
                while let Some((job, sender)) = next() {
                    search(job, &Outlet { sender, closed });
                }
            });
        }
        let _ = turn_order.into_iter().flatten().try_for_each(take);
        closed.store(true, Ordering::Relaxed);
    });
}
