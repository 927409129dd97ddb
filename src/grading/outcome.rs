//! What a command printed, and how it ended.

use std::fmt;
use std::process::ExitStatus;

use serde::{Deserialize, Serialize};

use super::limits::Limit;

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) ending: Ending,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Ending {
    Exited(i32),
    Signalled(i32),
    Exceeded(Limit),
    /// The program is missing, or is not one that this system can run.
    NotStarted {
        program: String,
        reason: String,
    },
    /// The file after `<` cannot be read.
    NoInput {
        file: String,
        reason: String,
    },
}

impl From<Ending> for Outcome {
    /// The outcome of a command that printed nothing.
    fn from(ending: Ending) -> Outcome {
        Outcome { ending, stdout: Vec::new(), stderr: Vec::new() }
    }
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Ending {
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Ending::Signalled(signal);
        }
        // Windows reports a crash as an exit code with its top bit set.
        match status.code().unwrap_or(-1) {
            code @ 0.. => Ending::Exited(code),
            crash => Ending::Signalled(crash),
        }
    }
}

impl Ending {
    /// How a pipeline ended. As in a shell, the last process decides, unless an earlier one
    /// crashed. `SIGPIPE` is not a crash: it only means that the next process stopped reading.
    pub(crate) fn of_pipeline(mut endings: Vec<Ending>) -> Ending {
        const BROKEN_PIPE: i32 = 13;
        let last = endings.pop().unwrap_or(Ending::Exited(0));
        let has_crashed = |it: &Ending| matches!(*it, Ending::Signalled(n) if n != BROKEN_PIPE);
        endings.into_iter().find(has_crashed).unwrap_or(last)
    }

    /// `None` after a signal or a limit.
    pub(crate) fn exit(&self) -> Option<i32> {
        if let Ending::Exited(code) = *self { Some(code) } else { None }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Exited(code) => write!(f, "it ended with exit code {code}"),
            Ending::Signalled(signal) => {
                let meaning = match signal {
                    4 => " (an illegal instruction)",
                    6 => " (it aborted)",
                    8 => " (an arithmetic fault)",
                    9 => " (it was killed)",
                    11 => " (a segmentation fault)",
                    _ => "",
                };
                write!(f, "it was ended by signal {signal}{meaning}")
            }
            Ending::Exceeded(limit) => limit.fmt(f),
            Ending::NotStarted { program, reason } => write!(f, "cannot start {program}: {reason}"),
            Ending::NoInput { file, reason } => write!(f, "cannot read {file}: {reason}"),
        }
    }
}
