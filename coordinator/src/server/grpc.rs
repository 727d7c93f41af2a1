//! The coordinator as a gRPC service, with health and reflection.

use crate::Coordinator;
use knightloop_proto::v1::coordinator_server::{self, CoordinatorServer};
use knightloop_proto::{DESCRIPTOR, Exchange, limits, v1};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Semaphore, mpsc};
use tokio_stream::wrappers::ReceiverStream;
use tokio_util::sync::CancellationToken;
use tonic::{Request, Response, Result, Status};

const MOST_WATCHERS: usize = 64;

struct Service {
    coordinator: Coordinator,
    watchers: Arc<Semaphore>,
    closing: CancellationToken,
}

pub(super) async fn routes(coordinator: Coordinator, closing: CancellationToken) -> axum::Router {
    let (health, health_service) = tonic_health::server::health_reporter();
    health.set_serving::<CoordinatorServer<Service>>().await;
    let reflection = || {
        let builder = tonic_reflection::server::Builder::configure().register_encoded_file_descriptor_set(DESCRIPTOR);
        builder.register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let service = Service { coordinator, watchers: Arc::new(Semaphore::new(MOST_WATCHERS)), closing };
    tonic::service::Routes::new(CoordinatorServer::new(service).max_decoding_message_size(limits::MESSAGE))
        .add_service(health_service)
        .add_service(reflection().build_v1().expect("the descriptors are generated"))
        .add_service(reflection().build_v1alpha().expect("the descriptors are generated"))
        .into_axum_router()
}

#[tonic::async_trait]
impl coordinator_server::Coordinator for Service {
    type WatchStatusStream = ReceiverStream<Result<v1::Status>>;

    async fn claim(&self, request: Request<v1::ClaimRequest>) -> Result<Response<v1::ClaimResponse>> {
        self.coordinator.claim(request.into_inner()).await.map(Response::new)
    }

    async fn report(&self, request: Request<v1::ReportRequest>) -> Result<Response<v1::ReportResponse>> {
        self.coordinator.report(request.into_inner()).await.map(Response::new)
    }

    async fn heartbeat(&self, request: Request<v1::HeartbeatRequest>) -> Result<Response<v1::HeartbeatResponse>> {
        self.coordinator.heartbeat(request.into_inner()).await.map(Response::new)
    }

    async fn release(&self, request: Request<v1::ReleaseRequest>) -> Result<Response<v1::ReleaseResponse>> {
        self.coordinator.release(request.into_inner()).await.map(Response::new)
    }

    async fn get_status(&self, _: Request<v1::StatusRequest>) -> Result<Response<v1::Status>> {
        Ok(Response::new(self.coordinator.status()))
    }

    async fn watch_status(&self, _: Request<v1::StatusRequest>) -> Result<Response<Self::WatchStatusStream>> {
        let slot = self.watchers.clone().try_acquire_owned();
        let slot = slot.map_err(|_| {
            Status::resource_exhausted(format!("there are too many status streams: the limit is {MOST_WATCHERS}"))
        })?;
        let ((sender, receiver), coordinator, closing) =
            (mpsc::channel(1), self.coordinator.clone(), self.closing.clone());
        tokio::spawn(async move {
            let _slot = slot;
            loop {
                let status = coordinator.status();
                let is_last = status.complete || closing.is_cancelled();
                if sender.send(Ok(status)).await.is_err() || is_last {
                    return;
                }
                tokio::select! {
                    () = tokio::time::sleep(Duration::from_secs(1)) => {}
                    () = closing.cancelled() => {}
                    () = sender.closed() => return,
                }
            }
        });
        Ok(Response::new(ReceiverStream::new(receiver)))
    }
}
