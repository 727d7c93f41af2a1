//! `explore`: serves a page with a board to click on. Each of its questions is one call of the library.

mod api;
mod guard;
mod limits;
mod paper;
mod pictures;
mod position;
mod puzzles;
mod tours;

use crate::failure::Failure;
use crate::options::{Memory, seconds};
use crate::{logging, runtime};
use axum::Router;
use axum::middleware::{from_fn, map_response};
use knightloop::printable;
use knightloop_coordinator::page;
use limits::Limits;
use std::net::{SocketAddr, ToSocketAddrs};
use std::time::Duration;
use tokio::net::TcpListener;

const FILES: [page::File; 13] = [
    ("/", include_str!("../../../explore/index.html")),
    ("/explore.css", include_str!("../../../explore/explore.css")),
    ("/explore.js", include_str!("../../../explore/explore.js")),
    ("/address.js", include_str!("../../../explore/address.js")),
    ("/board.js", include_str!("../../../explore/board.js")),
    ("/controls.js", include_str!("../../../explore/controls.js")),
    ("/gallery.js", include_str!("../../../explore/gallery.js")),
    ("/moves.js", include_str!("../../../explore/moves.js")),
    ("/paper.js", include_str!("../../../explore/paper.js")),
    ("/puzzles.js", include_str!("../../../explore/puzzles.js")),
    ("/server.js", include_str!("../../../explore/server.js")),
    ("/tours.js", include_str!("../../../explore/tours.js")),
    ("/watch.js", include_str!("../../../explore/watch.js")),
];

/// Serve a page on which to try tours, the paper's closed paths, and puzzles
#[derive(clap::Args)]
#[command(after_help = "Example:\n  knightloop explore")]
#[command(mut_arg("memory", |memory| memory.default_value("1GB").help("The memory that one question may take, as 512MB or 8GB")))]
pub struct Explore {
    /// Where to listen, which must be on this machine's loopback; port 0 takes any free port
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8064")]
    listen: String,
    /// How long one question may take
    #[arg(long, value_name = "SECONDS", default_value = "20", allow_negative_numbers = true, value_parser = seconds(0.1))]
    time_limit: Duration,
    #[command(flatten)]
    memory: Memory,
}

impl Explore {
    pub fn run(self) -> Result<(), Failure> {
        let address = self.address()?;
        let routes = page::files(&FILES)
            .fold(Router::new(), |routes, (path, file)| routes.route(path, file))
            .merge(api::routes())
            .layer(from_fn(guard::check))
            .layer(map_response(page::confine))
            .with_state(Limits::new(self.time_limit, self.memory.bytes()));
        runtime::run(1, async |stop| {
            let refused =
                |error| Failure::BadInput(format!("cannot listen on {address}: {error}; try another --listen"));
            let listener = TcpListener::bind(address).await.map_err(refused)?;
            logging::note(&format!("listening on http://{}", listener.local_addr().map_err(refused)?));
            logging::note("open that address in a browser, and press Ctrl-C here when you have finished");
            stop.run_until_cancelled(page::serve(listener, routes)).await;
            Ok(())
        })
    }

    fn address(&self) -> Result<SocketAddr, Failure> {
        let text = printable(&self.listen);
        match self.listen.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6)) {
            Some(address) if address.ip().to_canonical().is_loopback() => Ok(address),
            Some(_) => Err(Failure::BadInput(format!(
                "--listen: the page has no password, so it is served only on loopback, as in 127.0.0.1:8064, and not on '{text}'"
            ))),
            None => Err(Failure::BadInput(format!("--listen: '{text}' is not an address; write HOST:PORT"))),
        }
    }
}
