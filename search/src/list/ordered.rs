//! Runs jobs on several threads and yields their output in order, in bounded memory.

use crate::Stop;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::sync_channel;
use std::thread::Builder;

/// How many batches a job may hold while it waits for its turn.
const BACKLOG: usize = 64;

/// Takes a job's batches.
pub(super) type Outlet<'a, B> = &'a mut dyn FnMut(B);

/// Stops the searches when the reader has gone, even by a panic.
pub(super) struct Reader(pub Stop);

impl Drop for Reader {
    fn drop(&mut self) {
        self.0.stop();
    }
}

/// It makes do with as many threads as the system grants, or with this one. Breaks when `take` does, or at `stop`.
pub(super) fn run<J: Sync, B: Send>(
    jobs: &[J],
    threads: NonZeroUsize,
    stop: &Stop,
    search: impl Fn(&J, Outlet<B>) + Sync,
    mut take: impl FnMut(B) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (stop, queue) = (stop.child(), Mutex::new(jobs.iter()));
    let (turns, turn_order) = sync_channel(2 * threads.get());
    std::thread::scope(|scope| {
        let (_reader, queue, search, stop) = (Reader(stop.clone()), &queue, &search, &stop);
        let start = |turns: std::sync::mpsc::SyncSender<_>| {
            // A job takes its turn while the queue is locked, so turns are in the jobs' order.
            let next = move || {
                let (mut queue, (sender, receiver)) = (queue.lock().ok()?, sync_channel(BACKLOG));
                let job = queue.next()?;
                turns.send(receiver).ok().map(|()| (job, sender))
            };
            Builder::new().spawn_scoped(scope, move || {
                while let Some((job, sender)) = next() {
                    // Sending fails only once the reader has gone, and then the search is stopped.
                    stop.watch(|| search(job, &mut |batch| drop(sender.send(batch))));
                }
            })
        };
        if vec![turns; threads.get().min(jobs.len())].into_iter().filter_map(|turns| start(turns).ok()).count() > 0 {
            // A job that was stopped has left out batches, so no later one may be taken.
            let take = |batch| if stop.is_stopped() { ControlFlow::Break(()) } else { take(batch) };
            turn_order.into_iter().flatten().try_for_each(take)?;
        } else {
            let mut pass_on = |batch| {
                if !stop.is_stopped() && take(batch).is_break() {
                    stop.stop();
                }
            };
            stop.watch(|| jobs.iter().take_while(|_| !stop.is_stopped()).for_each(|job| search(job, &mut pass_on)));
        }
        if stop.is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
}
