//! How a pass, and a whole run, can end.

use std::io;

use crate::diagnostic::Diagnostic;
use crate::runtime::Stop;

/// Why a pass could not finish. No later pass runs.
#[derive(Debug)]
#[non_exhaustive]
pub enum Halt {
    /// Errors in the program, which have been reported already.
    Reported,
    /// An error found before running, still to be reported.
    Error(Diagnostic),
    /// An error in the running program, still to be reported.
    RuntimeError(Diagnostic),
    /// The output cannot be written.
    Output(io::Error),
    /// The pass cannot do what it was asked, or cannot read or write a file.
    Usage(String),
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// All is done, perhaps with warnings.
    Done,
    /// Errors were found before running.
    Rejected,
    /// A pass is faulty, could not do what it was asked, or could not write.
    Refused,
    /// The program ran into an error.
    RuntimeError,
}

impl Outcome {
    /// The code that the command exits with: 0, 1, 2 or 3, in the order above.
    pub fn exit_code(self) -> u8 {
        self as u8
    }
}

impl From<Diagnostic> for Halt {
    fn from(error: Diagnostic) -> Halt {
        Halt::Error(error)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Output(error)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        let escaped = |what| {
            let message = format!("the interpreter let a `{what}` out of the whole program");
            Halt::RuntimeError(Diagnostic::error(crate::diagnostic::Code::BAD_PASS, message))
        };
        match stop {
            Stop::Error(error) => Halt::RuntimeError(error),
            Stop::Output(error) => Halt::Output(*error),
            Stop::Break => escaped("break"),
            Stop::Return => escaped("return"),
        }
    }
}
