//! `completions` and `man`, generated from the same definitions as the help.

use crate::Cli;
use crate::failure::Failure;
use clap::CommandFactory;
use std::io::Write;
use std::path::PathBuf;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  knightloop completions bash > ~/.local/share/bash-completion/completions/knightloop"
)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "knightloop", &mut script);
        Ok(std::io::stdout().write_all(&script)?)
    }
}

/// Print the man page
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  knightloop man | man -l -\n  knightloop man --output ~/.local/share/man/man1")]
pub struct Man {
    /// Write a page for each subcommand too, into this directory
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn run(self) -> Result<(), Failure> {
        let Some(directory) = self.output else {
            return Ok(clap_mangen::Man::new(Cli::command()).render(&mut std::io::stdout())?);
        };
        let written =
            std::fs::create_dir_all(&directory).and_then(|()| clap_mangen::generate_to(Cli::command(), &directory));
        written.map_err(Failure::path("write", &directory))
    }
}
