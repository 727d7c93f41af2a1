//! Accepts connections, as many as there are descriptors for, and drops those that stall.

use super::access;
use crate::schedule::MOST_WORKERS;
use axum::Router;
use hyper_util::rt::{TokioExecutor, TokioIo, TokioTimer};
use hyper_util::server::conn::auto;
use hyper_util::server::graceful::{GracefulShutdown, Watcher};
use hyper_util::service::TowerToHyperService;
use rustix::process::{Resource, getrlimit};
use std::convert::Infallible;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutStream;
use tokio_rustls::TlsAcceptor;
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

const MOST_CONNECTIONS: usize = MOST_WORKERS + 2000;
/// Never given to connections, so that the store can always open its files.
const SPARE_DESCRIPTORS: usize = 48;
/// Served even under a limit that leaves nothing to spare.
const FEWEST_CONNECTIONS: usize = 4;
const STREAMS_PER_CONNECTION: u32 = 32;
/// The most that an HTTP/1.1 connection buffers, and so the longest head of a request.
const BUFFER: usize = 32 << 10;
/// How long a peer may take over its first request, a later one's head, a part of a body, or a ping.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);
/// The first byte that every TLS client sends.
const TLS_HANDSHAKE: u8 = 0x16;
const WARNING_INTERVAL: Duration = Duration::from_secs(60);

pub(super) async fn accept(
    listener: TcpListener,
    tls: Option<TlsAcceptor>,
    routes: Router,
    graceful: &GracefulShutdown,
) -> Infallible {
    let descriptors = getrlimit(Resource::Nofile).current.and_then(|limit| usize::try_from(limit).ok());
    let most = descriptors.unwrap_or(usize::MAX).saturating_sub(SPARE_DESCRIPTORS);
    let most = most.clamp(FEWEST_CONNECTIONS, MOST_CONNECTIONS);
    let (slots, mut warned) = (Arc::new(Semaphore::new(most)), None::<Instant>);
    loop {
        let trouble = match (listener.accept().await, slots.clone().try_acquire_owned()) {
            (Ok((socket, _)), Ok(slot)) => {
                let connection = serve(socket, tls.clone(), routes.clone(), graceful.watcher());
                tokio::spawn(async move { (connection.await, slot) });
                continue;
            }
            // Dropping the socket refuses it at once.
            (Ok(_), Err(_)) if most == MOST_CONNECTIONS => format!("{most} are open, which is the limit"),
            (Ok(_), Err(_)) => format!("{most} are open, and the limit on open files allows no more"),
            (Err(error), _) => {
                tokio::time::sleep(Duration::from_millis(250)).await;
                error.to_string()
            }
        };
        if warned.is_none_or(|then| then.elapsed() >= WARNING_INTERVAL) {
            warned = Some(Instant::now());
            tracing::warn!("cannot accept a connection: {trouble}");
        }
    }
}

async fn serve(socket: TcpStream, tls: Option<TlsAcceptor>, routes: Router, watcher: Watcher) -> Option<()> {
    let asked = CancellationToken::new();
    let conversation = async {
        socket.set_nodelay(true).ok()?;
        let mut first = [0];
        socket.peek(&mut first).await.ok()?;
        let mut socket = Box::pin(TimeoutStream::new(socket));
        socket.as_mut().set_write_timeout_pinned(Some(3 * PATIENCE));
        match tls {
            None => converse(socket, routes, &asked, watcher).await,
            Some(tls) if first == [TLS_HANDSHAKE] => {
                converse(tls.accept(socket).await.ok()?, routes, &asked, watcher).await
            }
            Some(_) => converse(socket, Router::new().fallback(access::demand_tls), &asked, watcher).await,
        }
    };
    tokio::select! {
        ended = conversation => ended,
        Err(_) = tokio::time::timeout(PATIENCE, asked.cancelled()) => None,
    }
}

async fn converse(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    routes: Router,
    asked: &CancellationToken,
    watcher: Watcher,
) -> Option<()> {
    let asked = asked.clone();
    let service = TowerToHyperService::new(routes.map_request(move |request| {
        asked.cancel();
        request
    }));
    let mut builder = auto::Builder::new(TokioExecutor::new());
    builder.http1().timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(BUFFER);
    builder
        .http2()
        .timer(TokioTimer::new())
        .max_concurrent_streams(STREAMS_PER_CONNECTION)
        .max_send_buf_size(BUFFER)
        .keep_alive_interval(3 * PATIENCE)
        .keep_alive_timeout(2 * PATIENCE);
    watcher.watch(builder.serve_connection(TokioIo::new(stream), service)).await.ok()
}
