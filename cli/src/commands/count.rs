//! `count`: answers problems on this machine.

use super::asking::{RESUMABLE, announce, place};
use super::worker;
use crate::answers::{Output, Printer};
use crate::failure::Failure;
use crate::forecast::Machine;
use crate::options::{Compute, Memory, Questions};
use crate::progress::Meter;
use crate::{logging, memory, runtime};
use knightloop::{CountError, Counting, Prepared, Runner, Slice};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

/// Count the paths of one length, of a range, or a board's tours, on this machine
#[derive(clap::Args)]
#[command(after_help = "Examples:
  knightloop count 16
  knightloop count 4..14 --format bfile
  knightloop count 20 --double-check --state run20")]
pub struct Count {
    #[command(flatten)]
    compute: Compute,
    #[command(flatten)]
    memory: Memory,
    /// Keep results in this directory, and resume from it
    #[arg(long, value_name = "DIR", value_parser = place)]
    state: Option<PathBuf>,
    /// Do only share I of N, from 0, and print no total
    #[arg(long, value_name = "I/N", requires = "ledger", allow_hyphen_values = true)]
    shard: Option<Slice>,
    /// Append each job's result to this ledger, and resume from it
    #[arg(long, value_name = "FILE", value_parser = place)]
    ledger: Option<PathBuf>,
    /// The name of this machine in the ledger [default: the host's]
    #[arg(long, value_name = "TEXT", value_parser = worker::name)]
    name: Option<String>,
    /// Only check the arguments, as a script might before it queues the run
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    output: Output,
}

impl Count {
    pub fn run(self) -> Result<(), Failure> {
        let mut request = self.questions.request()?;
        request.sharded = self.shard.is_some();
        request.refuses_hopeless = true;
        let printer = self.output.printer(&request.problems, request.by_job)?;
        if self.check {
            return announce(Prepared::new(request, None, None)?, None).map(drop);
        }
        let runner = self.runner()?;
        let machine = Machine { threads: runner.threads.get(), bytes: runner.memory.unwrap_or(u64::MAX) };
        let prepared = announce(runner.prepare(request).map_err(|error| self.failure(error))?, Some(machine))?;
        if self.keeps_results() {
            memory::note_that_results_are_kept();
        }
        // The process ends next, which is quicker than waiting for the threads and freeing the plans.
        let mut counting = ManuallyDrop::new(runner.start(prepared)?);
        self.answer(&mut counting, printer)?;
        if let Some(shard) = self.shard {
            logging::note(&format!(
                "shard {shard} is done; `knightloop ledger verify` on the ledgers of all shards prints the result"
            ));
        }
        Ok(())
    }

    fn keeps_results(&self) -> bool {
        self.state.is_some() || self.ledger.is_some()
    }

    fn runner(&self) -> Result<Runner, Failure> {
        let mut runner = Runner::with_kernel(self.compute.kernel);
        runner.state = self.state.clone();
        runner.ledger = self.ledger.clone();
        runner.shard = self.shard;
        runner.name = self.name.clone().unwrap_or(runner.name);
        runner.threads = self.compute.threads();
        runner.memory = self.memory.bytes();
        runtime::stop_on_signal(runner.stop.clone())?;
        Ok(runner)
    }

    /// Prints each answer as soon as it is known, and stops at the first problem that has none.
    fn answer(&self, counting: &mut Counting, mut printer: Printer) -> Result<(), Failure> {
        loop {
            let mut meter = Meter::new(true);
            let next = counting.next_answer(|counting| meter.show_count(|| counting.progress()));
            drop(meter);
            match next {
                Ok(Some(answer)) => printer.print(&answer, |run| counting.outcome_of(run))?,
                Ok(None) => return Ok(()),
                Err(error) => return Err(self.failure(error)),
            }
        }
    }

    fn failure(&self, error: CountError) -> Failure {
        match error {
            CountError::Stopped if self.keeps_results() => Failure::Interrupted(RESUMABLE),
            CountError::Stopped => Failure::Interrupted("interrupted; with --state DIR, a run resumes"),
            error => error.into(),
        }
    }
}
