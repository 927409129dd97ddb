//! The subcommands. Each group of them lives in a module of its own.

use super::Compiler;
use super::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    #[cfg(feature = "grading")]
    #[command(flatten)]
    Grading(super::grading::Command),
}

impl Subcommand {
    pub fn run(self, _: Compiler) -> Result<Exit, Failure> {
        match self {
            #[cfg(feature = "grading")]
            Subcommand::Grading(command) => command.run(),
        }
    }
}
