//! What it takes to serve a built-in page. The dashboard and `knightloop explore` share it.

use super::connections;
use axum::Router;
use axum::http::{HeaderValue, header};
use axum::response::Response;
use axum::routing::{MethodRouter, get};
use hyper_util::server::graceful::GracefulShutdown;
use std::convert::Infallible;
use tokio::net::TcpListener;

/// A file's path and its text.
pub type File = (&'static str, &'static str);

const COMMON: [File; 4] = [
    ("/page.css", include_str!("../../dashboard/page.css")),
    ("/icon.svg", include_str!("../../dashboard/icon.svg")),
    ("/dom.js", include_str!("../../dashboard/dom.js")),
    ("/words.js", include_str!("../../dashboard/words.js")),
];

/// A route for each of a page's `own` files, and for those that every page has.
pub fn files<S: Clone + Send + Sync + 'static>(own: &[File]) -> impl Iterator<Item = (&'static str, MethodRouter<S>)> {
    COMMON.iter().chain(own).map(|&(path, text)| {
        let kind = match path.rsplit('.').next() {
            Some("css") => "text/css; charset=utf-8",
            Some("js") => "text/javascript; charset=utf-8",
            Some("svg") => "image/svg+xml",
            _ => "text/html; charset=utf-8",
        };
        (path, get(move || async move { ([(header::CONTENT_TYPE, kind)], text) }))
    })
}

/// The page may load and run nothing but its own files.
pub async fn confine(mut response: Response) -> Response {
    response.headers_mut().extend([
        (
            header::CONTENT_SECURITY_POLICY,
            HeaderValue::from_static("default-src 'self'; base-uri 'none'; frame-ancestors 'none'"),
        ),
        (header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")),
        (header::CACHE_CONTROL, HeaderValue::from_static("no-store")),
    ]);
    response
}

/// Serves plain HTTP until it is dropped. A request is dropped when its connection closes.
pub async fn serve(listener: TcpListener, routes: Router) -> Infallible {
    connections::accept(listener, None, routes, &GracefulShutdown::new()).await
}
