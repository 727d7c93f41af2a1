//! `coordinator`: offers jobs to the network.

use super::asking::{RESUMABLE, announce, next_news, place, print};
use crate::answers::{Output, Printer};
use crate::draft::Draft;
use crate::failure::Failure;
use crate::options::{Memory, Questions, TokenFile, read_small, seconds, whole};
use crate::{logging, memory, runtime};
use knightloop::{Prepared, host_name};
use knightloop_coordinator::{Answers, Coordinator, News, Policy, Server};
use knightloop_shared::{Request, printable};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use std::net::{Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;
use tokio::net::{TcpListener, TcpSocket};
use tokio_util::sync::CancellationToken;

/// Hand jobs to workers, keep their results, and serve the dashboard
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop coordinator 18 --state run18
  knightloop coordinator 22 --method burnside --state run22 --listen 0.0.0.0:50051 --token-file token
  knightloop coordinator --state campaign --stay")]
#[command(mut_arg("memory", |memory| memory.help(MEMORY_HELP)))]
pub struct Coordinate {
    /// Keep results in this directory, and resume from it; without K or a board, go on with all that it holds
    #[arg(long, value_name = "DIR", value_parser = place)]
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
    /// Go on serving when every run has ended, and wait for submissions
    #[arg(long)]
    stay: bool,
    /// Write the URL to this file, for workers to find
    #[arg(long, value_name = "F", value_parser = place)]
    address_file: Option<PathBuf>,
    /// The host to name in the address file [default: that of --listen, or else this machine's name]
    #[arg(long, value_name = "HOST", requires = "address_file")]
    advertise: Option<String>,
    #[command(flatten)]
    memory: Memory,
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

const MEMORY_HELP: &str = "Refuse a submission whose jobs would take the directory past this much memory, as 512MB or 8GB \
    [default: three quarters of what the machine, the cgroup and ulimit allow]";
/// More threads would only wait for the schedule's lock.
const MOST_THREADS: usize = 4;

impl Coordinate {
    pub fn run(self) -> Result<(), Failure> {
        let mut request = if self.questions.is_blank() { Request::default() } else { self.questions.request()? };
        request.refuses_hopeless = true;
        request.for_released_workers = true;
        self.output.printer(&request.problems, request.by_job)?;
        let (server, address) = self.server()?;
        if self.check {
            return announce(Prepared::new(request, None, None)?, None).map(drop);
        }
        let is_idle = request.problems.is_empty() && !self.stay;
        let nothing = || {
            Failure::BadInput(format!(
                "{:?} holds no run to go on with; give a length <K>, or --stay to wait for `knightloop submit`",
                self.state
            ))
        };
        if is_idle && !self.state.exists() {
            return Err(nothing());
        }
        memory::note_that_results_are_kept();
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
            // Scripts take the address from the first line, and may rely on the directory from then on.
            let first = format!("listening on {}://{address}", self.scheme());
            let (coordinator, answers, printer) = logging::leading(&first, || {
                let (checkpoint, questions) =
                    announce(Prepared::new(request, Some(&self.state), None)?, None)?.open()?;
                if is_idle && checkpoint.runs().is_empty() {
                    return Err(nothing());
                }
                let coordinator = Coordinator::campaigning(&questions, self.policy(), checkpoint)?;
                let answers = coordinator.answers();
                let printer = self.output.printer(&answers.problems(), self.questions.by_job())?;
                self.publish(address)?;
                Ok((coordinator, answers, printer))
            })?;
            let closing = CancellationToken::new();
            let serving = tokio::spawn(server.serve(coordinator.clone(), listener, closing.clone().cancelled_owned()));
            let mut has_failed = false;
            let ended = stop.run_until_cancelled(self.answer(&coordinator, answers, printer, &mut has_failed)).await;
            let status = coordinator.status();
            closing.cancel();
            let _ = serving.await;
            match ended {
                Some(Err(failure)) => Err(failure),
                None if !status.finished && !status.runs.is_empty() => Err(Failure::Interrupted(RESUMABLE)),
                _ if has_failed => Err(Failure::Quiet(1)),
                _ => Ok(coordinator.flush().await?),
            }
        })
    }

    fn policy(&self) -> Policy {
        let mut policy = Policy::default();
        (policy.lease, policy.may_lower_replicas) = (self.lease, self.replicas.is_some());
        policy.replicas = self.replicas.unwrap_or(1) as u32;
        policy.memory = self.memory.bytes();
        policy
    }

    /// Prints each answer, or why there is none, until all is told. One that stays never ends.
    async fn answer(
        &self,
        coordinator: &Coordinator,
        mut answers: Answers,
        mut printer: Printer,
        has_failed: &mut bool,
    ) -> Result<(), Failure> {
        loop {
            while let Some(news) = next_news(coordinator, &mut answers).await? {
                let Some(why) = print(&news, coordinator, &mut printer)? else { continue };
                // Cancelling is a failure only of a command that was to print that result and end.
                if matches!(news, News::Cancelled(_)) && (self.stay || self.questions.is_blank()) {
                    logging::note(&why);
                } else {
                    logging::error(&why);
                    *has_failed = true;
                }
            }
            tokio::select! {
                biased;
                more = answers.more() => more.map_err(Failure::run_time)?,
                () = coordinator.dismiss_workers(), if !self.stay => return Ok(()),
            }
        }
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
        let server = Server::new(token).with_directory(&self.state);
        let server = match self.tls_cert.as_ref().zip(self.tls_key.as_ref()) {
            Some((chain, key)) => {
                server.with_tls(&read_small(chain)?, &read_small(key)?).map_err(Failure::bad_input)?
            }
            None => server,
        };
        Ok((server, address))
    }

    fn scheme(&self) -> &'static str {
        if self.tls_cert.is_some() { "https" } else { "http" }
    }

    /// Writes the address file, if there is to be one.
    fn publish(&self, address: SocketAddr) -> Result<(), Failure> {
        if let Some(path) = &self.address_file {
            let named = self.listen.rsplit_once(':').map_or("", |parts| parts.0);
            let usual = || if address.ip().is_unspecified() { host_name() } else { named.into() };
            let host = self.advertise.clone().unwrap_or_else(usual);
            let host = if host.parse::<Ipv6Addr>().is_ok() { format!("[{host}]") } else { host };
            Draft::of(path)?.publish(format!("{}://{host}:{}\n", self.scheme(), address.port()).as_bytes())?;
        }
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
