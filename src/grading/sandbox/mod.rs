//! Confines a submission, on Linux, without root, containers or user namespaces.
//!
//! Landlock decides which files it may open. A seccomp filter refuses other dangerous system calls.
//! A broker thread decides the few calls that neither of them can. The supervisor, in `run`,
//! applies the limits. `docs/markers/confinement.md` says what is guaranteed.

#[cfg(target_os = "linux")]
mod linux;

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

#[cfg(target_os = "linux")]
pub(crate) use linux::{Sandbox, system};

/// The user and group `nobody`.
const NOBODY: u32 = 65534;

/// What keeps a submission from the rest of the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Isolation {
    #[default]
    None,
    /// Landlock, in this version, with seccomp.
    Landlock(u8),
    /// Only the file permissions of another user. Root falls back on this inside Gradescope.
    OtherUser,
}

/// What holds for all the jobs of a sandbox. By default nothing is confined.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Policy {
    pub(crate) isolation: Isolation,
    /// What every confined job may read.
    pub(crate) readable: Vec<PathBuf>,
    /// Whether to record what a job is refused. That slows the job, so such a run is never marked.
    pub(crate) is_traced: bool,
}

/// What one job may touch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Confinement {
    /// The one folder that it may write to.
    pub(crate) writable: PathBuf,
    /// The size of that folder before the job starts.
    pub(crate) initial_size: u64,
    /// What it may read, beyond [`Policy::readable`].
    pub(crate) readable: Vec<PathBuf>,
}

/// Something that a job tried and was not allowed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Refusal {
    Read(String),
    Write(String),
    Network,
}

impl Isolation {
    /// Full confinement, or why this system has none to offer.
    pub(crate) fn full() -> Result<Isolation, String> {
        #[cfg(target_os = "linux")]
        return linux::landlock_version().map(Isolation::Landlock);
        #[cfg(not(target_os = "linux"))]
        Err("the sandbox needs Linux".to_owned())
    }

    /// The user that submissions run as, if it is not the grader's own.
    pub(crate) fn user(self) -> Option<u32> {
        (self == Isolation::OtherUser).then_some(NOBODY)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::Read(path) => write!(f, "confinement refused to read `{path}`"),
            Refusal::Write(path) => write!(f, "confinement refused to write `{path}`"),
            Refusal::Network => f.write_str("confinement refused a network socket"),
        }
    }
}

impl fmt::Display for Isolation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Isolation::None => f.write_str("none"),
            Isolation::Landlock(version) => write!(f, "landlock {version} and seccomp"),
            Isolation::OtherUser => f.write_str("another user"),
        }
    }
}
