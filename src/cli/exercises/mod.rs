//! `passlab new`.

use super::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub(super) enum Command {}

impl Command {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        match self {}
    }
}
