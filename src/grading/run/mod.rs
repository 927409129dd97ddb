//! Runs a command once, within limits.

mod limits;
mod places;
#[cfg(any(test, not(target_os = "linux")))]
mod portable;
pub(crate) mod shell;
mod template;
pub(crate) mod tools;
#[cfg(target_os = "linux")]
#[cfg_attr(test, allow(dead_code))]
mod warden;

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{fmt, io};

use serde::{Deserialize, Serialize};

pub(crate) use limits::{Limit, Limits, Size, Time};
pub(crate) use places::Places;
// A unit test is a program of its own, which cannot be started again as a warden.
#[cfg(any(test, not(target_os = "linux")))]
use portable::Supervisor;
#[cfg(not(target_os = "linux"))]
pub(crate) use portable::serve;
pub(crate) use template::Template;
#[cfg(all(not(test), target_os = "linux"))]
use warden::Supervisor;
#[cfg(target_os = "linux")]
pub(crate) use warden::serve;

use super::error::reason;
use super::sandbox::Isolation;
use super::{Error, Result};

/// Runs one job at a time. Keep one for each thread, and use it for many jobs.
#[derive(Default)]
pub(crate) struct Runner {
    setup: Setup,
    supervisor: Option<Supervisor>,
}

/// What holds for all the jobs of a runner. By default nothing is confined.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub(crate) isolation: Isolation,
    /// What every confined job may read.
    pub(crate) readable: Vec<PathBuf>,
    /// A folder to remove, should the grader be killed before it can.
    pub(crate) workspace: Option<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Job {
    /// The program, then its arguments.
    pub(crate) arguments: Vec<String>,
    pub(crate) limits: Limits,
    pub(crate) environment: Vec<(String, String)>,
    /// A limit on the wall clock alone, for a run that has a budget.
    pub(crate) deadline: Option<Time>,
    /// Without one, the job runs in the current folder, inherits the environment, and has only
    /// the limits on time and output.
    pub(crate) enclosure: Option<Enclosure>,
}

/// The place where a submission runs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Enclosure {
    /// The one folder that it may write to.
    pub(crate) writable: PathBuf,
    /// How many bytes that folder holds beforehand.
    pub(crate) holds: u64,
    /// The folder that it starts in.
    pub(crate) start: PathBuf,
    /// What it may read, beyond [`Setup::readable`].
    pub(crate) readable: Vec<PathBuf>,
}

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
}

impl Runner {
    pub(crate) fn new(setup: Setup) -> Runner {
        Runner { setup, supervisor: None }
    }

    /// Runs a job to its end, and ends whatever it leaves running. An error is never the job's
    /// own fault.
    pub(crate) fn run(&mut self, job: &Job, input: &[u8]) -> Result<Outcome> {
        let mut attempt = || {
            let started = self.supervisor.take().map_or_else(|| Supervisor::start(&self.setup), Ok);
            let mut supervisor = started?;
            let outcome = supervisor.run(job, input)?;
            self.supervisor = Some(supervisor);
            io::Result::Ok(outcome)
        };
        attempt().map_err(|error| {
            Error::new(format!("cannot run {}: {}", job.arguments[0], reason(&error)))
        })
    }
}

impl Job {
    /// A job that runs in the current folder, unconfined.
    pub(crate) fn new(arguments: Vec<String>, limits: Limits) -> Job {
        Job { arguments, limits, environment: Vec::new(), deadline: None, enclosure: None }
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.arguments[0]);
        command.args(&self.arguments[1..]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        if let Some(enclosure) = &self.enclosure {
            command.current_dir(&enclosure.start).env_clear();
        }
        command.envs(self.environment.iter().cloned());
        command
    }

    /// A failure to start is an outcome if it lies in the program, and else the machine's error.
    fn not_started(&self, error: io::Error) -> io::Result<Outcome> {
        use io::ErrorKind::{IsADirectory, NotADirectory, NotFound, PermissionDenied};
        const WRONG_FORMAT: i32 = 8;
        let program = self.arguments[0].clone();
        let folder = self.enclosure.as_ref().map(|it| it.start.clone()).unwrap_or_default();
        let reason = match error.kind() {
            NotFound if folder.join(&program).is_file() => {
                "its `#!` line names no program here, or ends in a Windows line end".to_owned()
            }
            NotFound | PermissionDenied | NotADirectory | IsADirectory => reason(&error),
            _ if error.raw_os_error() == Some(WRONG_FORMAT) => {
                "it has no `#!` line, or was compiled for another system".to_owned()
            }
            _ => return Err(error),
        };
        let ending = Ending::NotStarted { program, reason };
        Ok(Outcome { ending, stdout: Vec::new(), stderr: Vec::new() })
    }
}

impl Ending {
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
        }
    }
}
