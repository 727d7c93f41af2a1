//! One port for gRPC, the dashboard and the metrics, over HTTP/1.1 and HTTP/2, with or without TLS.

mod access;
mod grpc;
mod metrics;
mod web;

use crate::Coordinator;
use crate::schedule::MOST_WORKERS;
use axum::Router;
use hyper_util::rt::{TokioExecutor, TokioIo, TokioTimer};
use hyper_util::server::conn::auto;
use hyper_util::server::graceful::{GracefulShutdown, Watcher};
use hyper_util::service::TowerToHyperService;
use knightloop_proto::Token;
use std::sync::Arc;
use std::time::Duration;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};
use tokio_rustls::rustls::{ServerConfig, crypto};
use tokio_util::sync::CancellationToken;

const MOST_CONNECTIONS: usize = MOST_WORKERS + 2000;
const STREAMS_PER_CONNECTION: u32 = 32;
/// How long a peer may take over a handshake, a request's head or a ping.
const PATIENCE: Duration = Duration::from_secs(10);

/// A certificate and key that cannot serve.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TlsError(String);

/// How a coordinator is offered to the network.
#[derive(Default)]
pub struct Server {
    token: Option<Token>,
    tls: Option<TlsAcceptor>,
}

impl Server {
    /// Requires `token`, if given, on every call but the health check.
    pub fn new(token: Option<Token>) -> Self {
        Self { token, tls: None }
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
            .merge(web::routes(coordinator, self.token.is_some()));
        let routes =
            routes.layer(axum::middleware::from_fn_with_state(access::Guard::new(self.token.as_ref()), access::check));
        let (slots, graceful) = (Arc::new(Semaphore::new(MOST_CONNECTIONS)), GracefulShutdown::new());
        let accept = async {
            loop {
                match listener.accept().await {
                    // With no slot left, dropping the socket refuses it at once.
                    Ok((socket, _)) => {
                        if let Ok(slot) = slots.clone().try_acquire_owned() {
                            let connection = connect(socket, self.tls.clone(), routes.clone(), graceful.watcher());
                            tokio::spawn(async move { (connection.await, slot) });
                        }
                    }
                    Err(error) => {
                        tracing::warn!("cannot accept a connection: {error}");
                        tokio::time::sleep(Duration::from_millis(250)).await;
                    }
                }
            }
        };
        tokio::select! {
            () = accept => {}
            () = shutdown => {}
        }
        // Open streams would hold their connections for ever.
        closing.cancel();
        let _ = timeout(Duration::from_millis(250), graceful.shutdown()).await;
    }
}

async fn connect(socket: TcpStream, tls: Option<TlsAcceptor>, routes: Router, watcher: Watcher) -> Option<()> {
    socket.set_nodelay(true).ok()?;
    timeout(PATIENCE, socket.readable()).await.ok()?.ok()?;
    match tls {
        Some(tls) => converse(timeout(PATIENCE, tls.accept(socket)).await.ok()?.ok()?, routes, watcher).await,
        None => converse(socket, routes, watcher).await,
    }
}

async fn converse(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    routes: Router,
    watcher: Watcher,
) -> Option<()> {
    let mut builder = auto::Builder::new(TokioExecutor::new());
    builder.http1().timer(TokioTimer::new()).header_read_timeout(PATIENCE);
    builder
        .http2()
        .timer(TokioTimer::new())
        .max_concurrent_streams(STREAMS_PER_CONNECTION)
        .keep_alive_interval(3 * PATIENCE)
        .keep_alive_timeout(2 * PATIENCE);
    watcher.watch(builder.serve_connection(TokioIo::new(stream), TowerToHyperService::new(routes))).await.ok()
}
