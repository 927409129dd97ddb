//! The subcommands that test and grade.

mod grade;
mod gradescope;
mod handout;
mod merge;
mod similar;
mod summary;
mod test;

use std::io::{self, Write};
use std::num::NonZeroUsize;

use super::exit::{Exit, Failure};
use super::terminal::Color;
use crate::diagnostic::MessageFormat;
use crate::diagnostic::wording::printable;
use crate::grading::suite::Suite;
use crate::grading::{self, Error};

pub(super) const MAX_JOBS: usize = 1024;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Test(WithColor<test::Test>),
    Grade(WithColor<grade::Grade>),
    Merge(WithColor<merge::Merge>),
    Similar(WithColor<similar::Similar>),
    Handout(WithColor<handout::Handout>),
    Gradescope(WithColor<gradescope::Gradescope>),
    #[command(hide = true)]
    Autograde(gradescope::Autograde),
    /// Runs commands for another passlab process.
    #[command(hide = true)]
    Supervisor,
}

// A subcommand's own arguments, and `--color`. A doc comment here would become its help.
#[derive(clap::Args)]
pub(super) struct WithColor<T: clap::Args> {
    #[command(flatten)]
    arguments: T,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: Color,
}

impl Command {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        match self {
            Command::Test(it) => report(it.arguments.run(it.color), it.color),
            Command::Grade(it) => report(it.arguments.run(), it.color),
            Command::Merge(it) => report(it.arguments.run(), it.color),
            Command::Similar(it) => report(it.arguments.run(), it.color),
            Command::Handout(it) => report(it.arguments.run(), it.color),
            Command::Gradescope(it) => report(it.arguments.run(), it.color),
            Command::Autograde(it) => report(it.run(), Color::Never),
            Command::Supervisor => Ok(grading::run::serve().map_or(Exit::Usage, |()| Exit::Done)),
        }
    }
}

/// Turns the grader's error into the command line's. A mistake in `suite.toml` is shown in place.
pub(super) fn report(outcome: grading::Result<Exit>, color: Color) -> Result<Exit, Failure> {
    outcome.or_else(|error| match error {
        Error::Message(message) => Err(Failure::Message(message)),
        Error::Output(error) => Err(Failure::output(error)),
        Error::InSuite(source, mistake) => {
            let colored = color.enabled_for(&io::stderr());
            let format = if colored { MessageFormat::Colored } else { MessageFormat::Human };
            let _ = io::stderr().write_all(mistake.render(&source, format).as_bytes());
            Ok(Exit::Usage)
        }
    })
}

#[derive(clap::Args)]
struct Jobs {
    /// How many commands to run at the same time [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = up_to(MAX_JOBS))]
    jobs: Option<usize>,
}

impl Jobs {
    fn count(&self) -> usize {
        self.jobs.unwrap_or_else(cores)
    }
}

pub(super) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

/// Reads the value of a flag that counts something.
pub(super) fn up_to(most: usize) -> impl Fn(&str) -> Result<usize, String> + Clone {
    move |text| {
        let count = text.parse().ok().filter(|count| (1..=most).contains(count));
        count.ok_or(format!("expected a number from 1 to the limit of {most}"))
    }
}

pub(super) fn print(text: &str) -> grading::Result<()> {
    io::stdout().write_all(text.as_bytes()).map_err(Error::Output)
}

/// Prints lines that may contain students' text.
fn print_lines(lines: &[String]) -> grading::Result<()> {
    print(&String::from_iter(lines.iter().map(|line| printable(line) + "\n")))
}

pub(super) fn warn(message: &str) {
    // If standard error is closed, there is nobody to warn.
    let _ = writeln!(io::stderr(), "warning: {}", printable(message));
}

fn warn_about(suite: &Suite) {
    suite.warnings.iter().for_each(|warning| warn(warning));
}
