//! How a command ends.

use std::io::{self, Write};
use std::path::Path;

use crate::diagnostic::wording::{printable, system_reason};
use crate::pipeline::Outcome;

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Done = 0,
    /// Errors were found before running, or a check fell short.
    Rejected = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Usage = 2,
    RuntimeError = 3,
}

impl From<Outcome> for Exit {
    fn from(outcome: Outcome) -> Exit {
        match outcome {
            Outcome::Done => Exit::Done,
            Outcome::Rejected => Exit::Rejected,
            Outcome::Refused => Exit::Usage,
            Outcome::RuntimeError => Exit::RuntimeError,
        }
    }
}

/// Why a command could not do its work.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Printed after `error: `. The exit code is 2.
    Message(String),
    /// The reader of standard output has seen enough, as `head` does. That is no fault.
    OutputClosed,
}

impl Failure {
    /// `cannot read PATH: reason`, and the like.
    pub(crate) fn file(action: &str, path: &Path, error: &io::Error) -> Failure {
        Failure::Message(format!("cannot {action} {}: {}", path.display(), system_reason(error)))
    }

    /// A write to standard output failed.
    pub(crate) fn output(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::OutputClosed,
            _ => Failure::Message(format!("cannot write the output: {}", system_reason(&error))),
        }
    }
}

/// Reports a failure, if there was one, and gives the code to exit with.
pub(crate) fn report(outcome: Result<Exit, Failure>) -> Exit {
    match outcome {
        Ok(exit) => exit,
        Err(Failure::OutputClosed) => Exit::Done,
        Err(Failure::Message(message)) => {
            let lines: Vec<String> = message.lines().map(printable).collect();
            // If standard error is closed too, the exit code is all that is left to say.
            let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
            Exit::Usage
        }
    }
}
