//! `coordinator`: offers a run's jobs to the network.

use super::{RESUMABLE, answer_in_turn, worker::host_name};
use crate::answers::Output;
use crate::draft::Draft;
use crate::failure::Failure;
use crate::options::{Questions, TokenFile, read_small, seconds, whole};
use crate::{logging, runtime};
use knightloop_coordinator::{Checkpoint, Coordinator, Policy, Server};
use knightloop_shared::printable;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;
use tokio::net::{TcpListener, TcpSocket};
use tokio_util::sync::CancellationToken;

/// Hand a run's jobs to workers, keep their results, and serve the dashboard
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop coordinator 18 --state run18
  knightloop coordinator 22 --method burnside --state run22 --listen 0.0.0.0:50051 --token-file token")]
pub struct Coordinate {
    /// Keep results in this directory, and resume from it
    #[arg(long, value_name = "DIR")]
    state: PathBuf,
    /// Where to listen; port 0 takes any free port
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:50051")]
    listen: String,
    /// How long a silent worker keeps its jobs
    #[arg(long, value_name = "SECONDS", default_value = "30", allow_negative_numbers = true, value_parser = seconds(0.1))]
    lease: Duration,
    /// Have workers of this many different names agree on each job [default: as the state directory last did, or 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole(1, 16))]
    replicas: Option<u64>,
    /// Go on serving when the run is complete
    #[arg(long)]
    stay: bool,
    /// Write the URL to this file, for workers to find
    #[arg(long, value_name = "F")]
    address_file: Option<PathBuf>,
    /// The host to name in the address file [default: that of --listen, or else this machine's name]
    #[arg(long, value_name = "HOST", requires = "address_file")]
    advertise: Option<String>,
    #[command(flatten)]
    token: TokenFile,
    /// Serve only TLS, with the certificate chain in this PEM file
    #[arg(long, value_name = "F", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// The certificate's private key, in PEM
    #[arg(long, value_name = "F", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    /// Listen beyond loopback without a token, so that anyone there can report results
    #[arg(long)]
    insecure: bool,
    /// Only check the arguments, as a script might before it queues the run
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    output: Output,
}

/// More threads would only wait for the schedule's lock.
const MOST_THREADS: usize = 4;

impl Coordinate {
    pub fn run(self) -> Result<(), Failure> {
        let questions = self.questions.checked()?;
        let runs = questions.concat();
        let printer = self.output.printer(&runs, self.questions.by_job())?;
        let (server, address) = self.server()?;
        if self.check {
            return Ok(());
        }
        // Each worker needs a descriptor, and the usual soft limit is 1024.
        let maximum = getrlimit(Resource::Nofile).maximum;
        let _ = setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum });
        let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS));
        runtime::run(threads, async |stop| {
            let refused = |error| Failure::BadInput(format!("cannot listen on {address}: {error}"));
            let listener = bind(address).map_err(refused)?;
            let address = listener.local_addr().map_err(refused)?;
            // A bad path must be refused before the state directory is made, and a live
            // coordinator's address must stay until its directory is known to be free.
            if let Some(path) = self.address_file.as_ref().filter(|path| path.parent() != Some(&self.state)) {
                Draft::of(path)?;
            }
            let (checkpoint, mut policy) = (Checkpoint::open(Some(&self.state), None)?, Policy::default());
            policy.lease = self.lease;
            policy.replicas = self.replicas.map_or(checkpoint.replicas(), |replicas| replicas as u32);
            let coordinator = Coordinator::start(&runs, policy, checkpoint)?;
            self.announce(address)?;
            let closing = CancellationToken::new();
            let serving = tokio::spawn(server.serve(coordinator.clone(), listener, closing.clone().cancelled_owned()));
            let answered = stop.run_until_cancelled(answer_in_turn(&coordinator, &questions, printer)).await;
            if self.stay && matches!(answered, Some(Ok(()))) {
                stop.cancelled().await;
            } else if coordinator.status().complete {
                stop.run_until_cancelled(coordinator.dismiss_workers()).await;
            }
            closing.cancel();
            let _ = serving.await;
            answered.unwrap_or(Err(Failure::Interrupted(RESUMABLE)))
        })
    }

    fn server(&self) -> Result<(Server, SocketAddr), Failure> {
        let resolved = self.listen.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
        let address = resolved.ok_or_else(|| {
            Failure::BadInput(format!("--listen: '{}' is not an address; write HOST:PORT", printable(&self.listen)))
        })?;
        let token = self.token.token()?;
        if token.is_none() && !self.insecure && !address.ip().to_canonical().is_loopback() {
            return Err(Failure::BadInput(format!(
                "listening on {address}, beyond loopback, needs a token (--token-file or KNIGHTLOOP_TOKEN) or --insecure"
            )));
        }
        let server = match self.tls_cert.as_ref().zip(self.tls_key.as_ref()) {
            Some((chain, key)) => {
                Server::new(token).with_tls(&read_small(chain)?, &read_small(key)?).map_err(Failure::bad_input)?
            }
            None => Server::new(token),
        };
        Ok((server, address))
    }

    fn announce(&self, address: SocketAddr) -> Result<(), Failure> {
        let scheme = if self.tls_cert.is_some() { "https" } else { "http" };
        if let Some(path) = &self.address_file {
            let named = self.listen.rsplit_once(':').map_or("", |parts| parts.0);
            let usual = || if address.ip().is_unspecified() { host_name() } else { named.into() };
            let host = self.advertise.clone().unwrap_or_else(usual);
            Draft::of(path)?.publish(format!("{scheme}://{host}:{}\n", address.port()).as_bytes())?;
        }
        logging::note(&format!("listening on {scheme}://{address}"));
        Ok(())
    }
}

fn bind(address: SocketAddr) -> std::io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    // A whole fleet may reconnect within a second.
    socket.listen(4096)
}
