//! What can be said of a case.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Only `Passed` earns points. A crash does not count as a rejection, nor a timeout as empty
/// output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Passed,
    WrongOutput,
    WrongExit,
    Crashed,
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    ProcessLimit,
    DiskLimit,
    BuildFailed,
    /// A step before the last one failed, so there was nothing to judge.
    StepFailed,
    /// The failure is not the student's fault, so it never becomes a zero.
    GraderError,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
