//! `submit`, `pause`, `resume` and `cancel`: change what a running coordinator works on.

use crate::failure::Failure;
use crate::options::{Connection, Questions};
use crate::{forecast, logging, runtime};
use knightloop_proto::v1;
use knightloop_search::questions;
use knightloop_shared::{Fingerprint, Run, printable};
use knightloop_worker::Remote;
use std::fmt::Display;
use std::io::{self, Write};
use std::str::FromStr;
use std::time::Duration;
use tonic::Code;

/// A submission waits for its runs to be planned and stored.
const DEADLINE: Duration = Duration::from_secs(60);

/// Add a problem to a running coordinator's, and print the fingerprints of its runs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop submit 127.0.0.1:50051 20 --double-check
  knightloop submit --address-file address --board 6x6")]
pub struct Submit {
    #[command(flatten)]
    spare: Spare,
    #[command(flatten)]
    connection: Connection,
    #[command(flatten)]
    questions: Questions,
}

#[derive(clap::Args)]
pub struct Steer {
    #[command(flatten)]
    spare: Spare,
    #[command(flatten)]
    connection: Connection,
    /// The run, as `submit` and `status` name it [default: every unfinished run]
    #[arg(value_name = "FINGERPRINT")]
    run: Option<Fingerprint>,
}

impl Submit {
    pub fn run(mut self) -> Result<(), Failure> {
        self.spare.shift(&mut self.questions.lengths)?;
        let mut request = self.questions.request()?;
        questions(&request)?;
        let runs = call(&self.connection, async |remote| {
            let status = answered(remote.status()).await?;
            let served = status.runs.into_iter().filter_map(|row| Some((row.run?, row.share)));
            let held = served.chain(status.held.into_iter().map(|run| (run, 0.0)));
            request.held = held.filter_map(|(run, share)| Some((Run::try_from(run).ok()?, share))).collect();
            request.refuses_hopeless = true;
            let questions = questions(&request)?;
            forecast::announce(&request, &questions, None)?;
            answered(remote.submit(v1::SubmitRequest { questions: questions.iter().map(Into::into).collect() })).await
        })?;
        for row in runs {
            writeln!(io::stdout(), "{}", printable(&row.run.clone().unwrap_or_default().fingerprint))?;
            logging::note(&describe(&row));
        }
        Ok(())
    }
}

impl Steer {
    pub fn run(
        mut self,
        send: impl AsyncFnOnce(&Remote, v1::SteerRequest) -> tonic::Result<v1::CampaignResponse>,
    ) -> Result<(), Failure> {
        self.spare.shift(&mut self.run)?;
        let request = v1::SteerRequest { run: self.run.map(|run| run.to_string()).unwrap_or_default() };
        let runs = call(&self.connection, async |remote| answered(send(remote, request)).await)?;
        if runs.is_empty() {
            logging::note("no run is active or paused");
        }
        runs.iter().try_for_each(|row| Ok(writeln!(io::stdout(), "{}", describe(row))?))
    }
}

/// The word in the URL's place, if an address file is given too. It is then the next argument.
struct Spare(Option<String>);

impl Spare {
    fn shift<T: FromStr<Err: Display>>(self, next: &mut Option<T>) -> Result<(), Failure> {
        match self.0 {
            Some(_) if next.is_some() => Err(Failure::bad_input("give a URL or --address-file, not both")),
            Some(word) => word.parse().map(|value| *next = Some(value)).map_err(Failure::bad_input),
            None => Ok(()),
        }
    }
}

impl clap::FromArgMatches for Spare {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(matches.get_one::<String>("url").filter(|_| matches.contains_id("address_file")).cloned()))
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|spare| *self = spare)
    }
}

impl clap::Args for Spare {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.group(clap::ArgGroup::new("source").required(true).multiple(true))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

fn call(
    connection: &Connection,
    converse: impl AsyncFnOnce(&Remote) -> Result<v1::CampaignResponse, Failure>,
) -> Result<Vec<v1::RunStatus>, Failure> {
    runtime::run(1, async |stop| {
        let remote = connection.remote()?;
        let answer = stop.run_until_cancelled(converse(&remote)).await;
        Ok(answer.unwrap_or(Err(Failure::Interrupted("interrupted; the same command may be repeated")))?.runs)
    })
}

async fn answered<T>(call: impl Future<Output = tonic::Result<T>>) -> Result<T, Failure> {
    super::status::within(DEADLINE, call).await.map_err(|status| {
        let why = printable(status.message());
        match status.code() {
            Code::NotFound | Code::InvalidArgument => Failure::BadInput(why),
            Code::Unimplemented => Failure::run_time("the coordinator is too old to be steered; upgrade it"),
            _ => Failure::RunTime(format!("cannot steer the coordinator: {why}")),
        }
    })
}

fn describe(row: &v1::RunStatus) -> String {
    let run = row.run.clone().unwrap_or_default();
    let needs = if row.needs.is_empty() { String::new() } else { format!("; it needs {}", row.needs) };
    printable(&format!("{} {}: {}{needs}", run.fingerprint, super::status::run_name(&run), row.state))
}
