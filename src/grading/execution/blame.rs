//! Finds the failures that are the fault of the machine or of the suite, and not of the student.

use super::executor::Executor;
use crate::grading::limits::Limit;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::run::inherited_memory_limit;
use crate::grading::suite::Case;
use crate::grading::{Error, Result};

/// What compilers print when a file is missing.
const NO_FILE: [&str; 7] = [
    "No such file",
    "not found",
    "annot open",
    "can't open",
    "ould not open",
    "annot find",
    "NoSuchFile",
];

/// What runtimes say when they are refused address space.
const NO_MEMORY: [&str; 9] = [
    "Could not reserve",
    "Could not allocate",
    "Cannot allocate memory",
    "insufficient memory for the Java Runtime",
    "failed to reserve",
    "Failed to reserve",
    "unable to create native thread",
    "ReserveShadowMemoryRange",
    "Fatal process OOM",
];

impl Executor<'_> {
    /// Returns an error if a run failed because a program is not installed, the disk is full, or
    /// there is less memory than the suite allows.
    pub(crate) fn check_machine(&self, outcome: &Outcome) -> Result<()> {
        if let Some(message) = self.tools.missing_in(outcome) {
            return Err(Error::new(message));
        }
        if let Some(most) = inherited_memory_limit().filter(|_| printed_any(outcome, &NO_MEMORY)) {
            return Err(Error::new(format!(
                "this shell's `ulimit -v` or `ulimit -d` allows only {most}, and the program \
                 needs more to start"
            )));
        }
        match outcome.ending {
            Ending::Exceeded(Limit::Disk(_)) => Ok(()),
            _ => self.check_disk(),
        }
    }

    /// Returns an error if a run failed to find a file of the suite that it was not given.
    pub(super) fn check_support_files(
        &self,
        case: &Case,
        outcome: &Outcome,
        has_passed: bool,
    ) -> Result<()> {
        let is_unchecked =
            self.access.is_none() && (has_passed || self.suite.settings.support.is_none());
        if is_unchecked || !printed_any(outcome, &NO_FILE) {
            return Ok(());
        }
        let printed =
            String::from_utf8_lossy(&outcome.stderr) + String::from_utf8_lossy(&outcome.stdout);
        let errors = printed.lines().filter(|line| NO_FILE.iter().any(|it| line.contains(it)));
        match self.suite.withheld_from(case, &String::from_iter(errors)) {
            Some(file) => Err(Error::new(format!(
                "{} needs {file}, which it is not given; add that file to `support` in suite.toml",
                case.path
            ))),
            None => Ok(()),
        }
    }
}

/// Whether the start of either output has any of these texts.
pub(super) fn printed_any(outcome: &Outcome, texts: &[&str]) -> bool {
    [&outcome.stdout, &outcome.stderr].iter().any(|stream| {
        let start = String::from_utf8_lossy(&stream[..stream.len().min(64 << 10)]);
        texts.iter().any(|text| start.contains(text))
    })
}
