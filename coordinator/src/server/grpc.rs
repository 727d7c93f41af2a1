//! The coordinator as a gRPC service, with health and reflection.

use super::budget::LONGEST_NAME;
use super::pulse;
use crate::Coordinator;
use futures_util::stream::BoxStream;
use knightloop_proto::v1::campaign_server::CampaignServer;
use knightloop_proto::v1::coordinator_server::{self, CoordinatorServer};
use knightloop_proto::{DESCRIPTOR, Exchange, limits, v1};
use std::sync::Arc;
use tokio::sync::Semaphore;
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
    let service =
        Service { coordinator: coordinator.clone(), watchers: Arc::new(Semaphore::new(MOST_WATCHERS)), closing };
    tonic::service::Routes::new(CoordinatorServer::new(service).max_decoding_message_size(limits::MESSAGE))
        .add_service(CampaignServer::new(coordinator).max_decoding_message_size(limits::MESSAGE))
        .add_service(health_service.max_decoding_message_size(LONGEST_NAME))
        .add_service(reflection().build_v1().expect("they are generated").max_decoding_message_size(LONGEST_NAME))
        .add_service(reflection().build_v1alpha().expect("they are generated").max_decoding_message_size(LONGEST_NAME))
        .into_axum_router()
}

#[tonic::async_trait]
impl coordinator_server::Coordinator for Service {
    type WatchStatusStream = BoxStream<'static, Result<v1::Status>>;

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
        let coordinator = self.coordinator.clone();
        Ok(Response::new(Box::pin(pulse::follow(self.closing.clone(), move || {
            let (_held, status) = (&slot, coordinator.status());
            let is_all = status.finished || status.complete;
            (Ok(status), is_all)
        }))))
    }
}
