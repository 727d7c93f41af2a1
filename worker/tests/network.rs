//! What may answer in a coordinator's place.

use http::{HeaderMap, Response};
use http_body_util::{BodyExt, Empty};
use knightloop_search::Kernel;
use knightloop_worker::{Address, Remote, Worker, WorkerError};
use std::convert::Infallible;
use std::num::NonZeroUsize;
use std::time::Duration;
use tonic::body::Body;
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;

/// Why a worker with little patience gives up on a server that always answers so.
async fn last_cause(answer: fn() -> Response<Body>) -> String {
    let incoming = TcpIncoming::bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let remote = Remote::new(Address::Url(incoming.local_addr().unwrap().to_string()), None, None).unwrap();
    let service = tower::service_fn(move |_| async move { Ok::<_, Infallible>(answer()) });
    tokio::spawn(Server::builder().serve_with_incoming(service, incoming));
    let mut worker = Worker::new("test".into(), NonZeroUsize::MIN, Kernel::auto());
    worker.give_up = Some(Duration::from_millis(100));
    match worker.run(&remote, std::future::pending()).await {
        Err(WorkerError::GaveUp(_, cause)) => cause,
        other => panic!("it did not go on trying: {other:?}"),
    }
}

fn empty(status: u16) -> Response<Body> {
    Response::builder().status(status).body(Body::empty()).unwrap()
}

fn malformed_details() -> HeaderMap {
    let fields = [("grpc-status", "14"), ("grpc-message", "restarting"), ("grpc-status-details-bin", "!")];
    fields.into_iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect()
}

#[tokio::test]
async fn a_proxys_error_is_named_and_retried() {
    assert!(last_cause(|| empty(404)).await.contains("HTTP 404"));
    assert!(last_cause(|| empty(403)).await.contains("HTTP 403"));
}

#[tokio::test]
async fn malformed_details_are_ignored_in_headers_and_in_trailers() {
    let in_headers = || {
        let mut response = empty(200);
        *response.headers_mut() = malformed_details();
        response
    };
    let in_trailers = || Response::new(Body::new(Empty::new().with_trailers(async { Some(Ok(malformed_details())) })));
    assert_eq!([last_cause(in_headers).await, last_cause(in_trailers).await], ["restarting"; 2]);
}
