//! Runs the lecturer's `checker` on an output. It runs in the suite's folder, and is not confined.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use super::blame::printed_any;
use super::executor::{Executor, Worker, in_workspace};
use super::judging::judge_alternatives;
use crate::grading::command::Values;
use crate::grading::judge::{ERROR_LINES, Expected, Finding, Verdict, first_lines, replaced};
use crate::grading::limits::Limits;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::run::Job;
use crate::grading::suite::Case;
use crate::grading::units::Time;
use crate::grading::{Error, Result};

/// A checker gets the case's time limit, or this if it is longer.
const LEAST_TIME: Duration = Duration::from_secs(2);
/// How many lines of a checker's output are kept.
const MESSAGE_LINES: usize = 20;

impl Executor<'_> {
    /// Judges the exit code and standard error as usual, and leaves the output to the checker.
    pub(super) fn check(
        &self,
        worker: &mut Worker,
        case: &Case,
        alternatives: &[Expected],
        outcome: &Outcome,
    ) -> Result<Finding> {
        let mut first_failure = None;
        for expected in alternatives {
            let mut finding =
                judge_alternatives(case, &[Expected { stdout: None, ..expected.clone() }], outcome);
            if finding.passed() {
                finding = self.ask_checker(worker, case, expected, outcome)?;
            } else if case.rules.merges_errors() {
                // The messages that explain a wrong exit code are in the output.
                finding.stderr = first_lines(&outcome.stdout, ERROR_LINES);
            }
            if finding.passed() {
                return Ok(finding);
            }
            first_failure.get_or_insert(finding);
        }
        first_failure.ok_or(Error::new("the case expects nothing"))
    }

    fn ask_checker(
        &self,
        worker: &mut Worker,
        case: &Case,
        expected: &Expected,
        outcome: &Outcome,
    ) -> Result<Finding> {
        let checker = case.rules.checker.as_ref().ok_or(Error::new("the case has no checker"))?;
        let mut golden = in_workspace(tempfile::NamedTempFile::new_in(&self.workspace))?;
        in_workspace(golden.write_all(expected.stdout.as_deref().unwrap_or_default()))?;
        let values = Values {
            file: Path::new(&case.path),
            stage: &case.stage,
            places: &self.places,
            tmp: Path::new(""),
            suite: Path::new("."),
            args: &case.arguments()?,
            expected: Some(golden.path()),
        };
        let limits =
            Limits { time: Time(case.rules.limits.time.0.max(LEAST_TIME)), ..Limits::default() };
        let mut job = Job::new(checker.arguments(values), limits);
        job.folder = Some(self.real_folder.clone());
        job.merges_errors = true;
        job.environment
            .extend(self.places.environment().into_iter().map(|(name, it)| (name, Some(it))));
        // Python would leave compiled modules in the suite.
        job.environment.push(("PYTHONDONTWRITEBYTECODE".to_owned(), Some("1".to_owned())));
        let checked = worker.unconfined.run(&job, &outcome.stdout)?;

        let printed = replaced(&checked.stdout, &golden.path().to_string_lossy(), "{expected}");
        let rejection = |reason, printed| Finding {
            printed,
            stderr: first_lines(&outcome.stderr, ERROR_LINES),
            ..Finding::new(Verdict::WrongOutput, reason)
        };
        match checked.ending {
            Ending::Exited(0) => Ok(Finding::new(Verdict::Passed, "")),
            Ending::Exited(1) => Ok(rejection(
                "the checker rejects the output",
                first_lines(&printed, MESSAGE_LINES),
            )),
            // FileCheck reports an empty input as a usage error.
            Ending::Exited(2)
                if outcome.stdout.is_empty() && printed_any(&checked, &["'<stdin>' is empty"]) =>
            {
                Ok(rejection("nothing was printed", Vec::new()))
            }
            ending => {
                let printed = first_lines(&printed, 1)
                    .first()
                    .map(|it| format!(": {it}"))
                    .unwrap_or_default();
                Err(Error::new(format!(
                    "the checker `{}` gave no verdict; {ending}{printed}",
                    checker.words().join(" ")
                )))
            }
        }
    }
}
