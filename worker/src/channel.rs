//! What the network answers, made fit for the gRPC client and for a person to read.

use http::{HeaderMap, Response, StatusCode};
use http_body_util::BodyExt;
use tonic::Status;
use tonic::body::Body;
use tonic::transport::{Channel, Endpoint};
use tower::util::MapResponse;

pub(crate) type Filtered = MapResponse<Channel, fn(Response<Body>) -> Response<Body>>;

/// A channel that connects when it is first used.
pub(crate) fn open(endpoint: &Endpoint) -> Filtered {
    MapResponse::new(endpoint.connect_lazy(), filter)
}

fn filter(mut response: Response<Body>) -> Response<Body> {
    // A coordinator always answers 200. Anything else is a proxy's, whose trouble may pass.
    if response.status() != StatusCode::OK {
        return Status::unavailable(format!("something other than a coordinator answers HTTP {}", response.status()))
            .into_http();
    }
    drop_details(response.headers_mut());
    response.map(|body| {
        Body::new(body.map_frame(|mut frame| {
            frame.trailers_mut().map(drop_details);
            frame
        }))
    })
}

/// The protocol has no use for a status's details, and tonic panics on malformed ones.
fn drop_details(headers: &mut HeaderMap) {
    headers.remove(Status::GRPC_STATUS_DETAILS);
}

pub(crate) fn root_cause(error: &(dyn std::error::Error + 'static)) -> String {
    std::iter::successors(Some(error), |error| error.source()).last().unwrap_or(error).to_string()
}

/// A failure of the transport is worth retrying, whatever its code, unless TLS can never succeed.
pub(crate) fn classify(status: Status) -> Status {
    let Some(cause) = std::error::Error::source(&status).map(root_cause) else { return status };
    if cause.contains("CaUsedAsEndEntity") {
        Status::failed_precondition(
            "its TLS certificate is an authority's (CA:TRUE); make one with basicConstraints=CA:FALSE",
        )
    } else if cause.contains("certificate") {
        Status::failed_precondition(format!(
            "its TLS certificate is not trusted ({cause}); check the trusted certificate and the host name"
        ))
    } else if cause.contains("corrupt message") {
        Status::failed_precondition("it does not speak TLS")
    } else if cause.contains("frame with invalid size") {
        Status::unavailable("it does not answer in HTTP/2; if it speaks TLS, use https://")
    } else {
        Status::unavailable(cause)
    }
}
