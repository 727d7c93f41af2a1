//! A coordinator across the network.

use crate::channel::{self, Filtered, classify, root_cause};
use knightloop_proto::v1::campaign_client::CampaignClient;
use knightloop_proto::v1::coordinator_client::CoordinatorClient;
use knightloop_proto::{Exchange, Token, limits, v1};
use knightloop_shared::printable;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use tonic::metadata::{AsciiMetadataValue, MetadataValue};
use tonic::transport::{Certificate, ClientTlsConfig, Endpoint, Uri};
use tonic::{Request, Response, Status};

/// A status lists every worker, so it may be larger than any request.
const LARGEST_ANSWER: usize = 4 * limits::MESSAGE;

fn work(channel: Filtered) -> CoordinatorClient<Filtered> {
    CoordinatorClient::new(channel).max_decoding_message_size(LARGEST_ANSWER)
}

fn campaign(channel: Filtered) -> CampaignClient<Filtered> {
    CampaignClient::new(channel).max_decoding_message_size(LARGEST_ANSWER)
}

/// Where to find a coordinator.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Address {
    /// A URL, or `HOST:PORT`.
    Url(String),
    /// A file that holds one, read again after each failure.
    File(PathBuf),
}

/// Why an address cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AddressError {
    /// It does not parse.
    #[error("'{0}' is not a coordinator's address; write http://HOST:PORT, https://HOST:PORT or HOST:PORT")]
    Malformed(String),
    /// TLS was asked for, and the URL says otherwise.
    #[error("a trusted certificate asks for TLS, but {0} is plain text; use https://")]
    PlainText(String),
    /// The trusted certificates are unusable.
    #[error("cannot set up TLS: {0}")]
    Tls(String),
}

/// A connection that is made when needed, and made afresh after any failure.
pub struct Remote {
    address: Address,
    authorization: Option<AsciiMetadataValue>,
    authority: Option<Certificate>,
    channel: Mutex<Option<Filtered>>,
}

impl Remote {
    /// With `tls_ca`, a PEM certificate, it speaks only TLS and trusts only that authority.
    pub fn new(address: Address, token: Option<&Token>, tls_ca: Option<&[u8]>) -> Result<Self, AddressError> {
        if tls_ca.is_some_and(|pem| !String::from_utf8_lossy(pem).contains("-----BEGIN CERTIFICATE-----")) {
            return Err(AddressError::Tls("the file of trusted certificates holds no PEM certificate".into()));
        }
        let mut authorization =
            token.and_then(|token| MetadataValue::try_from(format!("Bearer {}", token.reveal())).ok());
        authorization.iter_mut().for_each(|value| value.set_sensitive(true));
        let remote =
            Self { address, authorization, authority: tls_ca.map(Certificate::from_pem), channel: Mutex::new(None) };
        match (&remote.address, remote.url().map(|url| remote.endpoint(&url))) {
            // An address file may be missing or half written for now.
            (Address::File(_), Ok(Err(AddressError::Malformed(_))) | Err(_)) => Ok(remote),
            (_, Ok(Err(error))) => Err(error),
            _ => Ok(remote),
        }
    }

    /// The coordinator's progress now.
    pub async fn status(&self) -> tonic::Result<v1::Status> {
        self.call(v1::StatusRequest {}, |channel, request| async { work(channel).get_status(request).await }).await
    }

    /// Its progress every second, until it is finished.
    pub async fn watch(&self) -> tonic::Result<tonic::Streaming<v1::Status>> {
        self.call(v1::StatusRequest {}, |channel, request| async { work(channel).watch_status(request).await }).await
    }

    /// Adds questions behind those that it has.
    pub async fn submit(&self, request: v1::SubmitRequest) -> tonic::Result<v1::CampaignResponse> {
        self.call(request, |channel, request| async { campaign(channel).submit(request).await }).await
    }

    /// Has it hand out no more jobs of a run, or of any.
    pub async fn pause(&self, request: v1::SteerRequest) -> tonic::Result<v1::CampaignResponse> {
        self.call(request, |channel, request| async { campaign(channel).pause(request).await }).await
    }

    /// Has it go on with a run, or with all that are paused.
    pub async fn resume(&self, request: v1::SteerRequest) -> tonic::Result<v1::CampaignResponse> {
        self.call(request, |channel, request| async { campaign(channel).resume(request).await }).await
    }

    /// Has it give up a run, or all. Their results so far stay.
    pub async fn cancel(&self, request: v1::SteerRequest) -> tonic::Result<v1::CampaignResponse> {
        self.call(request, |channel, request| async { campaign(channel).cancel(request).await }).await
    }

    fn url(&self) -> Result<String, Status> {
        match &self.address {
            Address::Url(url) => Ok(url.clone()),
            Address::File(path) => {
                let mut text = String::new();
                let read = std::fs::File::open(path).and_then(|file| file.take(2048).read_to_string(&mut text));
                read.map_err(|error| Status::unavailable(format!("cannot read {path:?}: {error}")))?;
                Ok(text.trim_start_matches('\u{feff}').trim().into())
            }
        }
    }

    fn endpoint(&self, text: &str) -> Result<Endpoint, AddressError> {
        // What precedes an @ may be a password.
        let malformed = || {
            AddressError::Malformed(printable(
                &text.rsplit_once('@').map_or(text.into(), |(_, host)| format!("…@{host}")),
            ))
        };
        let scheme = if self.authority.is_some() { "https" } else { "http" };
        let uri: Uri = if text.contains("://") { text.parse() } else { format!("{scheme}://{text}").parse() }
            .map_err(|_| malformed())?;
        let host = uri.host().filter(|host| !host.is_empty()).ok_or_else(malformed)?;
        let has_port = uri.port_u16().is_some_and(|port| port > 0);
        let implies_port = text.contains("://") && uri.authority().is_some_and(|authority| authority == host);
        if !(has_port || implies_port) || text.contains('@') || uri.path() != "/" || uri.query().is_some() {
            return Err(malformed());
        }
        let tls = ClientTlsConfig::new().domain_name(host.trim_matches(['[', ']']));
        let endpoint = Endpoint::from(uri.clone())
            .connect_timeout(Duration::from_secs(5))
            .http2_keep_alive_interval(Duration::from_secs(5))
            .keep_alive_timeout(Duration::from_secs(10));
        let tls = match (uri.scheme_str(), &self.authority) {
            (Some("http"), None) => return Ok(endpoint),
            // tonic would go on in plain text without a word.
            (Some("http"), Some(_)) => return Err(AddressError::PlainText(printable(text))),
            (Some("https"), Some(authority)) => tls.ca_certificate(authority.clone()),
            (Some("https"), None) => tls.with_native_roots(),
            _ => return Err(malformed()),
        };
        endpoint.tls_config(tls).map_err(|error| AddressError::Tls(root_cause(&error)))
    }

    fn channel(&self) -> tonic::Result<Filtered> {
        let mut slot = self.channel.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(channel) = &*slot {
            return Ok(channel.clone());
        }
        let endpoint = self.endpoint(&self.url()?).map_err(|error| match error {
            AddressError::Malformed(_) => Status::unavailable("the address file holds no address"),
            other => Status::failed_precondition(other.to_string()),
        })?;
        Ok(slot.insert(channel::open(&endpoint)).clone())
    }

    async fn call<M, T, F: Future<Output = tonic::Result<Response<T>>>>(
        &self,
        message: M,
        send: impl FnOnce(Filtered, Request<M>) -> F,
    ) -> tonic::Result<T> {
        let mut request = Request::new(message);
        if let Some(authorization) = &self.authorization {
            request.metadata_mut().insert("authorization", authorization.clone());
        }
        let disconnect = Disconnect(&self.channel);
        let answer = send(self.channel()?, request).await.map_err(classify)?;
        std::mem::forget(disconnect);
        Ok(answer.into_inner())
    }
}

/// Drops the connection when a call fails, or is abandoned at its deadline.
struct Disconnect<'a>(&'a Mutex<Option<Filtered>>);

impl Drop for Disconnect<'_> {
    fn drop(&mut self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}

#[tonic::async_trait]
impl Exchange for Remote {
    async fn claim(&self, request: v1::ClaimRequest) -> tonic::Result<v1::ClaimResponse> {
        self.call(request, |channel, request| async { work(channel).claim(request).await }).await
    }

    async fn report(&self, request: v1::ReportRequest) -> tonic::Result<v1::ReportResponse> {
        self.call(request, |channel, request| async { work(channel).report(request).await }).await
    }

    async fn heartbeat(&self, request: v1::HeartbeatRequest) -> tonic::Result<v1::HeartbeatResponse> {
        self.call(request, |channel, request| async { work(channel).heartbeat(request).await }).await
    }

    async fn release(&self, request: v1::ReleaseRequest) -> tonic::Result<v1::ReleaseResponse> {
        self.call(request, |channel, request| async { work(channel).release(request).await }).await
    }
}
