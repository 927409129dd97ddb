//! `passlab explore`.

use super::Compiler;
use super::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub(super) enum Command {}

impl Command {
    pub(super) fn run(self, _: Compiler) -> Result<Exit, Failure> {
        match self {}
    }
}
