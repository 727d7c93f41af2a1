//! The `knightloop` command: arguments, progress bars and output formats.

mod answers;
mod commands;
mod draft;
mod failure;
mod forecast;
mod logging;
mod memory;
mod one_path;
mod options;
mod paths;
mod picture_file;
mod progress;
mod runtime;
mod source;

use clap::{Parser, Subcommand};
use commands::{
    campaign, classify, coordinator, count, draw, estimate, explore, ledger, list, longest, manual, puzzle, selftest,
    solve, status, tour, worker,
};
use failure::Failure;
use knightloop_worker::Remote;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

/// Constructs, classifies and counts closed knight's paths, on one machine or many.
#[derive(Parser)]
#[command(name = "knightloop", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How logs are written to stderr; RUST_LOG says how much
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT", display_order = 100)]
    log_format: logging::Format,
}

const EXAMPLES: &str = "\
Examples:
  knightloop count 16
  knightloop list 6 | knightloop draw --output six.svg

Exit status: 0 done, 1 failed at run time, 2 bad input, 130 interrupted.";

#[derive(Subcommand)]
enum Command {
    Count(count::Count),
    Coordinator(coordinator::Coordinate),
    Worker(worker::Work),
    Status(status::Status),
    Submit(campaign::Submit),
    /// Have a coordinator hand out no more jobs of a run, until it is resumed
    #[command(after_help = "Example:\n  knightloop pause 127.0.0.1:50051")]
    Pause(campaign::Steer),
    /// Have a coordinator go on with a paused run, or with a cancelled one that is named
    #[command(after_help = "Example:\n  knightloop resume 127.0.0.1:50051")]
    Resume(campaign::Steer),
    /// Have a coordinator give a run up, and keep its results so far
    #[command(after_help = "Example:\n  knightloop cancel 127.0.0.1:50051 66b4fd58a5f3827e")]
    Cancel(campaign::Steer),
    #[command(subcommand)]
    Ledger(ledger::LedgerCommand),
    Estimate(estimate::Estimate),
    List(list::List),
    Tour(tour::Tour),
    Solve(solve::Solve),
    Puzzle(puzzle::Puzzle),
    Longest(longest::Longest),
    Classify(classify::Classify),
    Draw(draw::Draw),
    Explore(explore::Explore),
    Selftest(selftest::Selftest),
    Completions(manual::Completions),
    Man(manual::Man),
}

fn run() -> Result<(), Failure> {
    runtime::survive_limits()?;
    let cli = Cli::try_parse()?;
    logging::start(cli.log_format);
    for fault in knightloop_search::Kernel::passed_over() {
        tracing::warn!("{fault}, so it is not used; check this machine with `knightloop selftest`");
    }
    match cli.command {
        Command::Count(command) => command.run(),
        Command::Coordinator(command) => command.run(),
        Command::Worker(command) => command.run(),
        Command::Status(command) => command.run(),
        Command::Submit(command) => command.run(),
        Command::Pause(command) => command.run(Remote::pause),
        Command::Resume(command) => command.run(Remote::resume),
        Command::Cancel(command) => command.run(Remote::cancel),
        Command::Ledger(command) => command.run(),
        Command::Estimate(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Tour(command) => command.run(),
        Command::Solve(command) => command.run(),
        Command::Puzzle(command) => command.run(),
        Command::Longest(command) => command.run(),
        Command::Classify(command) => command.run(),
        Command::Draw(command) => command.run(),
        Command::Explore(command) => command.run(),
        Command::Selftest(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Man(command) => command.run(),
    }
}

fn main() -> ExitCode {
    run().map_or_else(Failure::report, |()| 0).into()
}
