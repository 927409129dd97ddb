//! `passlab completions` and `passlab man`: the command line, described for a shell and for `man`.

use std::io::{self, Write};

use clap_complete::Shell;

use crate::cli::exit::{Exit, Failure};
use crate::cli::{Compiler, arguments};

#[derive(clap::Subcommand)]
pub(in crate::cli) enum Command {
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the manual page
    Man,
}

impl Command {
    pub(super) fn run(self, compiler: &Compiler) -> Result<Exit, Failure> {
        let (mut command, mut text) = (arguments::command(compiler)?, Vec::new());
        match self {
            Command::Completions { shell } => {
                clap_complete::generate(shell, &mut command, "passlab", &mut text)
            }
            Command::Man => {
                clap_mangen::Man::new(command).render(&mut text).map_err(Failure::output)?
            }
        }
        io::stdout().write_all(&text).map_err(Failure::output)?;
        Ok(Exit::Done)
    }
}
