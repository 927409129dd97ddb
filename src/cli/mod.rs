//! The command line.

mod exit;
#[cfg(feature = "grading")]
mod grading;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(name = "passlab", version)]
struct Arguments {
    #[cfg(feature = "grading")]
    #[command(subcommand)]
    command: grading::Command,
}

/// Runs the command line.
pub fn main() -> ExitCode {
    exit::finish(Arguments::parse().command.run())
}
