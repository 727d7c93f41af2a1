//! One port for gRPC, the dashboard and the metrics, over HTTP/1.1 and HTTP/2, with or without TLS.

mod access;
mod budget;
mod connections;
mod grpc;
mod metrics;
pub mod page;
mod pulse;
mod web;

use crate::Coordinator;
use axum::middleware::from_fn_with_state;
use hyper_util::server::graceful::GracefulShutdown;
use knightloop_proto::Token;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use tokio::net::TcpListener;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};
use tokio_rustls::rustls::{ServerConfig, crypto};
use tokio_util::sync::CancellationToken;

/// How long the last answers, with the result for those who watch, have to leave.
const FAREWELL: Duration = Duration::from_millis(750);

/// A certificate and key that cannot serve.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TlsError(String);

/// How a coordinator is offered to the network.
#[derive(Default)]
pub struct Server {
    token: Option<Token>,
    tls: Option<TlsAcceptor>,
    directory: Option<String>,
}

impl Server {
    /// Requires `token`, if given, on every call but the health check.
    pub fn new(token: Option<Token>) -> Self {
        Self { token, tls: None, directory: None }
    }

    /// Tells it the state directory, so that the commands which the dashboard suggests can name it.
    #[must_use]
    pub fn with_directory(self, directory: &Path) -> Self {
        let absolute = std::path::absolute(directory).ok();
        Self { directory: absolute.and_then(|path| path.into_os_string().into_string().ok()), ..self }
    }

    /// Serves only TLS, with a certificate chain and its key in PEM.
    pub fn with_tls(self, certificates: &[u8], key: &[u8]) -> Result<Self, TlsError> {
        let chain = CertificateDer::pem_slice_iter(certificates)
            .collect::<Result<Vec<_>, _>>()
            .ok()
            .filter(|chain| !chain.is_empty());
        let chain = chain.ok_or_else(|| TlsError("the TLS certificate file holds no PEM certificate".into()))?;
        let key = PrivateKeyDer::from_pem_slice(key)
            .map_err(|_| TlsError("the TLS key file holds no PEM private key".into()))?;
        // Newer rustls deprecates ring for lacking post-quantum key exchange; it builds with less.
        #[allow(deprecated)]
        let provider = Arc::new(crypto::ring::default_provider());
        let mut config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key))
            .map_err(|error| TlsError(format!("the TLS certificate and key cannot be used together: {error}")))?;
        config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
        Ok(Self { tls: Some(Arc::new(config).into()), ..self })
    }

    /// Serves until `shutdown` completes, then gives the answers under way a moment to leave.
    pub async fn serve(self, coordinator: Coordinator, listener: TcpListener, shutdown: impl Future<Output = ()>) {
        let closing = CancellationToken::new();
        let routes = grpc::routes(coordinator.clone(), closing.clone())
            .await
            .merge(web::routes(coordinator, self.token.is_some(), self.directory, closing.clone()))
            .layer(from_fn_with_state(budget::Budgets::default(), budget::keep))
            .layer(from_fn_with_state(access::Guard::new(self.token.as_ref(), web::paths()), access::check));
        let graceful = GracefulShutdown::new();
        tokio::select! {
            never = connections::accept(listener, self.tls, routes, &graceful) => match never {},
            () = shutdown => {}
        }
        // Open streams would hold their connections for ever.
        closing.cancel();
        let _ = tokio::time::timeout(FAREWELL, graceful.shutdown()).await;
    }
}
