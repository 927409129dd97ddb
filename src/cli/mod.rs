//! The command line. A student's own binary gets all of it from [`run`].
//!
//! ```no_run
//! use passlab::prelude::*;
//!
//! fn main() -> std::process::ExitCode {
//!     let size = PassInfo::new("size", "Print how many nodes the tree has")
//!         .run_with(|cx| Ok(writeln!(cx.output(), "{}", cx.tree()?.node_count())?));
//!     passlab::cli::run(Pipeline::standard().with(size))
//! }
//! ```

mod arguments;
#[cfg(feature = "grading")]
mod exercises;
mod exit;
mod explore;
mod files;
#[cfg(feature = "grading")]
mod grading;
#[cfg(feature = "grading")]
mod hunting;
mod listings;
mod outside;
mod passes;
mod subcommands;
mod terminal;
mod usage;

use std::process::ExitCode;

use clap::FromArgMatches;

use crate::languages::{self, Language};
use crate::pipeline::Pipeline;
use arguments::Arguments;
use exit::{Exit, Failure};

/// Runs the command line with a pipeline. Each of its passes gets a flag and a line of help.
pub fn run(pipeline: Pipeline) -> ExitCode {
    run_with_languages(pipeline, languages::ALL)
}

/// Runs the command line with a pipeline, and with these languages in place of the usual ones.
pub fn run_with_languages(pipeline: Pipeline, languages: &[&'static dyn Language]) -> ExitCode {
    ExitCode::from(
        exit::report(dispatch(Compiler { pipeline, languages: languages.to_vec() })) as u8
    )
}

/// The passes and languages that this binary offers.
struct Compiler {
    pipeline: Pipeline,
    languages: Vec<&'static dyn Language>,
}

fn dispatch(compiler: Compiler) -> Result<Exit, Failure> {
    let matches = arguments::matches(&compiler)?;
    let mut arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some(subcommand) = arguments.subcommand.take() {
        subcommand.run(compiler)
    } else if arguments.list_passes {
        listings::passes(&compiler.pipeline)
    } else if arguments.json_schema {
        listings::print(&crate::json::schema())
    } else if let Some(code) = &arguments.explain {
        listings::explanation(code)
    } else {
        passes::run(compiler, &arguments, &matches)
    }
}
