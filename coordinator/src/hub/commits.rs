//! The thread that owns the disk. Nothing counts, and nothing is acknowledged, before it is stored.

use super::shared::Shared;
use crate::checkpoint::Disk;
use crate::durable::{self, Holder};
use crate::error::StorageError;
use crate::schedule::{Order, Pending, Schedule};
use knightloop_proto::v1;
use std::sync::Arc;
use tokio::sync::{mpsc, oneshot};

/// Reports that arrive during one sync share the next, up to this many.
const GROUP: usize = 1024;

pub(super) type Sender = mpsc::Sender<Commit>;

/// Something to store, and who waits for that.
pub(super) enum Commit {
    Results(Vec<Pending>, oneshot::Sender<()>),
    Order(Order, oneshot::Sender<tonic::Result<v1::CampaignResponse>>),
}

impl Holder for &Shared {
    fn hold<T>(&mut self, action: impl FnOnce(&mut Schedule) -> T) -> T {
        self.with(|schedule, _| action(schedule))
    }
}

/// Hands the thread a commit, and waits for its answer.
pub(super) async fn store<T>(sender: &Sender, commit: impl FnOnce(oneshot::Sender<T>) -> Commit) -> tonic::Result<T> {
    let (stored, acknowledged) = oneshot::channel();
    // If the thread has failed, the commit is dropped, and with it the way to acknowledge it.
    let _ = sender.send(commit(stored)).await.map_err(drop);
    acknowledged.await.map_err(|_| tonic::Status::unavailable("the coordinator cannot store results"))
}

/// The thread ends, and unlocks the storage, when the last sender is dropped.
pub(super) fn start(shared: &Arc<Shared>, mut disk: Disk) -> Result<Sender, StorageError> {
    let ((sender, mut queued), shared) = (mpsc::channel(GROUP), shared.clone());
    let write = move || {
        let mut group = Vec::new();
        while queued.blocking_recv_many(&mut group, GROUP) > 0 {
            // The failure is noted before those who wait are dropped.
            if let Err(error) = commit(&shared, &mut disk, &mut group) {
                return shared.fail(error);
            }
        }
    };
    std::thread::Builder::new().name("commits".into()).spawn(write).map_err(StorageError::Thread)?;
    Ok(sender)
}

fn commit(shared: &Shared, disk: &mut Disk, group: &mut Vec<Commit>) -> Result<(), StorageError> {
    let mut results = Vec::new();
    for commit in group.iter_mut() {
        if let Commit::Results(pending, _) = commit {
            results.append(pending);
        }
    }
    durable::count(&mut &*shared, disk, results)?;
    // A result counts, and an order holds, even if its sender has stopped waiting.
    for commit in group.drain(..) {
        match commit {
            Commit::Results(_, stored) => _ = stored.send(()),
            Commit::Order(order, done) => _ = done.send(obey(shared, disk, &order)?),
        }
    }
    Ok(())
}

fn obey(shared: &Shared, disk: &mut Disk, order: &Order) -> Result<tonic::Result<v1::CampaignResponse>, StorageError> {
    let proposed = shared.with(|schedule, _| schedule.propose(order));
    let (headers, proposal) = match proposed.and_then(|mut proposal| Ok((proposal.plan()?, proposal))) {
        Ok(planned) => planned,
        Err(refusal) => return Ok(Err(refusal)),
    };
    disk.append(&headers)?;
    disk.set_campaign(&proposal.campaign)?;
    Ok(Ok(shared.with(|schedule, now| schedule.adopt(proposal, now))))
}
