//! Why the grader cannot go on.

use std::path::Path;
use std::{fmt, io};

use crate::diagnostic::wording::system_reason;
use crate::diagnostic::{Diagnostic, MessageFormat};
use crate::source::Source;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A problem in the grader's input, or in the machine. A submission's own failures are verdicts.
#[derive(Debug)]
pub(crate) enum Error {
    Message(String),
    /// A mistake in `suite.toml`, to be shown in place.
    InSuite(Box<Source>, Diagnostic),
    /// A report could not be written to standard output.
    Output(io::Error),
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error::Message(message.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Message(message) => f.write_str(message),
            Error::InSuite(source, mistake) => {
                f.write_str(mistake.render(source, MessageFormat::Short).trim_end())
            }
            Error::Output(error) => write!(f, "cannot write the output: {}", system_reason(error)),
        }
    }
}

/// Adds the file's name to an error of the file system.
pub(crate) trait OrCannot<T> {
    /// `cannot ACTION PATH: reason`.
    fn or_cannot(self, action: &str, path: &Path) -> Result<T>;
}

impl<T, E: fmt::Display> OrCannot<T> for Result<T, E> {
    fn or_cannot(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|error| {
            Error::new(format!("cannot {action} {}: {}", path.display(), system_reason(&error)))
        })
    }
}
