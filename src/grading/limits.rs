//! How much a command may use.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::units::{Size, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Limits {
    /// The CPU time of all its processes.
    pub(crate) time: Time,
    /// Resident memory, not address space: the JVM reserves gigabytes that it never uses.
    pub(crate) memory: Size,
    /// For standard output and standard error, separately.
    pub(crate) output: Size,
    pub(crate) processes: usize,
    /// The total size of the files that it writes.
    pub(crate) disk: Size,
    /// For each process.
    pub(crate) stack: Size,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            time: Time::seconds(10),
            memory: Size::mebibytes(1024),
            output: Size::mebibytes(8),
            processes: 256,
            disk: Size::mebibytes(256),
            stack: Size::mebibytes(8),
        }
    }
}

impl Limits {
    /// How long a command may sleep or be blocked. Its wait for a free core does not count.
    pub(crate) fn waiting(&self) -> Time {
        Time(self.time.0 * 2 + Duration::from_secs(1))
    }
}

/// A limit that was exceeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Limit {
    Time(Time),
    Waiting(Time),
    /// The time for the whole submission.
    Budget,
    Memory(Size),
    Output(Size),
    Processes(usize),
    Threads(usize),
    Disk(Size),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Time(most) => write!(f, "it used more than the limit of {most} of CPU time"),
            Limit::Waiting(most) => write!(f, "it was still waiting at the wall limit of {most}"),
            Limit::Budget => f.write_str("the time for the whole submission was used up"),
            Limit::Memory(most) => write!(f, "it used more than the limit of {most} of memory"),
            Limit::Output(most) => write!(f, "it printed more than the limit of {most}"),
            Limit::Processes(most) => write!(f, "it had more processes than the limit of {most}"),
            Limit::Threads(most) => write!(f, "it had more threads than the limit of {most}"),
            Limit::Disk(most) => write!(f, "it wrote more than the limit of {most} to files"),
        }
    }
}
