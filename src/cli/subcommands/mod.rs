//! The subcommands. Each group of them lives in a module of its own.

#[cfg(feature = "completions")]
mod manual;

use super::Compiler;
use super::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    #[cfg(feature = "grading")]
    #[command(flatten)]
    Grading(super::grading::Command),
    #[cfg(feature = "grading")]
    #[command(flatten)]
    Exercises(super::exercises::Command),
    #[cfg(feature = "grading")]
    #[command(flatten)]
    Hunting(super::hunting::Command),
    #[command(flatten)]
    Explore(super::explore::Command),
    #[cfg(feature = "completions")]
    #[command(flatten)]
    Manual(manual::Command),
}

impl Subcommand {
    pub fn run(self, compiler: Compiler) -> Result<Exit, Failure> {
        match self {
            #[cfg(feature = "grading")]
            Subcommand::Grading(command) => command.run(),
            #[cfg(feature = "grading")]
            Subcommand::Exercises(command) => command.run(),
            #[cfg(feature = "grading")]
            Subcommand::Hunting(command) => command.run(),
            Subcommand::Explore(command) => command.run(compiler),
            #[cfg(feature = "completions")]
            Subcommand::Manual(command) => command.run(&compiler),
        }
    }
}
