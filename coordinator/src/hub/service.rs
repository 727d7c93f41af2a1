//! The coordinator's side of the calls, over the network or within one process.

use super::commits::{Commit, store};
use super::{CLAIM_WAIT, Coordinator};
use crate::schedule::{Order, Report, Steer};
use knightloop_proto::v1::campaign_server::Campaign;
use knightloop_proto::{Exchange, v1};
use tonic::{Request, Response, Result};

impl Coordinator {
    async fn obey(&self, order: Order) -> Result<Response<v1::CampaignResponse>> {
        store(&self.commits, |done| Commit::Order(order, done)).await?.map(Response::new)
    }
}

#[tonic::async_trait]
impl Exchange for Coordinator {
    async fn claim(&self, request: v1::ClaimRequest) -> Result<v1::ClaimResponse> {
        let (mut changes, deadline) = (self.shared.changes.subscribe(), tokio::time::Instant::now() + CLAIM_WAIT);
        let (stays, mut waited) = (request.worker.as_ref().is_some_and(|worker| worker.stay), false);
        loop {
            let response = self.shared.with(|schedule, now| schedule.claim(&request, now))?;
            if (response.complete && !stays) || !response.jobs.is_empty() || waited {
                return Ok(response);
            }
            waited = tokio::time::timeout_at(deadline, changes.changed()).await.is_err();
        }
    }

    async fn report(&self, request: v1::ReportRequest) -> Result<v1::ReportResponse> {
        let report = Report::try_from(request)?;
        let (foreign, pending) = self.shared.with(|schedule, now| schedule.report(report, now))?;
        if !pending.is_empty() {
            store(&self.commits, |stored| Commit::Results(pending, stored)).await?;
        }
        Ok(v1::ReportResponse { complete: self.shared.with(|schedule, _| schedule.is_finished()), foreign })
    }

    async fn heartbeat(&self, request: v1::HeartbeatRequest) -> Result<v1::HeartbeatResponse> {
        Ok(self.shared.with(|schedule, now| schedule.heartbeat(&request, now))?)
    }

    async fn release(&self, request: v1::ReleaseRequest) -> Result<v1::ReleaseResponse> {
        Ok(self.shared.with(|schedule, now| schedule.release(&request, now))?)
    }
}

#[tonic::async_trait]
impl Campaign for Coordinator {
    async fn submit(&self, request: Request<v1::SubmitRequest>) -> Result<Response<v1::CampaignResponse>> {
        self.obey(Order::submit(request.into_inner())?).await
    }

    async fn pause(&self, request: Request<v1::SteerRequest>) -> Result<Response<v1::CampaignResponse>> {
        self.obey(Order::steer(Steer::Pause, request.into_inner())?).await
    }

    async fn resume(&self, request: Request<v1::SteerRequest>) -> Result<Response<v1::CampaignResponse>> {
        self.obey(Order::steer(Steer::Resume, request.into_inner())?).await
    }

    async fn cancel(&self, request: Request<v1::SteerRequest>) -> Result<Response<v1::CampaignResponse>> {
        self.obey(Order::steer(Steer::Cancel, request.into_inner())?).await
    }
}
