//! The interface for hints. They come from outside, because the grader itself knows no language.

use serde::{Deserialize, Serialize};

use super::judge::Verdict;
use super::outcome::Outcome;
use super::suite::Case;
use super::units::Size;

/// A longer output is not kept for hints, so that memory does not grow with the outputs.
pub(crate) const LONGEST_OUTPUT: Size = Size(64 << 10);

/// Recognises known mistakes in what a submission printed.
pub(crate) trait Hints: Sync {
    /// The mistakes that explain one submission's results. It is called only if a case has failed.
    /// It sees the cases that passed too, but never a hidden case.
    fn mistakes(&self, observations: &[Observation<'_>]) -> Vec<Mistake>;
}

/// What a submission did on one case.
pub(crate) struct Observation<'a> {
    pub(crate) case: &'a Case,
    pub(crate) verdict: Verdict,
    /// `None` if there was more than 64 KiB of it.
    pub(crate) stdout: Option<Vec<u8>>,
    /// Whether it wrote anything to standard error.
    pub(crate) wrote_errors: bool,
    /// `None` after a signal or a limit.
    pub(crate) exit: Option<i32>,
}

/// A mistake that a submission seems to have made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Mistake {
    /// A short name, by which the class page counts students.
    pub(crate) name: String,
    /// What the student is told.
    pub(crate) sentence: String,
}

impl<'a> Observation<'a> {
    /// What hints may know of a run: nothing, if the case is hidden.
    pub(super) fn of(case: &'a Case, verdict: Verdict, outcome: &Outcome) -> Option<Self> {
        (!case.rules.hidden).then(|| Observation {
            case,
            verdict,
            stdout: (outcome.stdout.len() as u64 <= LONGEST_OUTPUT.0)
                .then(|| outcome.stdout.clone()),
            wrote_errors: !outcome.stderr.trim_ascii().is_empty(),
            exit: outcome.ending.exit(),
        })
    }
}

/// Asks for hints, if there is a failure to explain.
pub(super) fn consult(hints: &dyn Hints, seen: &[Observation<'_>]) -> Vec<Mistake> {
    let failed = seen.iter().any(|observation| observation.verdict != Verdict::Passed);
    if failed { hints.mistakes(seen) } else { Vec::new() }
}
