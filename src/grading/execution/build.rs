//! Runs the suite's `prepare` and `build`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::copy::{Project, Site, WorkingCopy};
use super::executor::{Executor, Worker, in_workspace};
use crate::grading::command::{Places, shell};
use crate::grading::judge::first_lines;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::run::Job;
use crate::grading::sandbox::Refusal;
use crate::grading::suite::Suite;
use crate::grading::{Error, OrCannot, Result};

/// How many lines of a failed build's output are kept.
const BUILD_LINES: usize = 60;
/// How many lines before its first error may say where that error is.
const LINES_BEFORE: usize = 4;

/// A build that did not succeed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FailedBuild {
    pub(crate) reason: String,
    /// Its output, from its first error.
    pub(crate) log: Vec<String>,
    #[serde(skip)]
    pub(crate) refusals: Vec<Refusal>,
}

impl Executor<'_> {
    /// Builds a submission, or with `None` what is in the current folder. It is an error if the
    /// fault is not the work's own.
    pub(crate) fn build(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
    ) -> Result<Option<FailedBuild>> {
        let user = self.isolation.user();
        let failure = match (&self.suite.settings.build, project) {
            (None, _) => None,
            (Some(line), Some(project)) => {
                let holds = in_workspace(project.open_for_build(user))?;
                self.run_build(worker, line, &project.site(holds))?
            }
            (Some(line), None) => {
                let copy = in_workspace(WorkingCopy::new(self.new_folder(), None, None))?;
                self.run_build(worker, line, &Site { root: &copy.root, holds: 0, project: None })?
            }
        };
        if let Some(project) = project.filter(|_| failure.is_none()) {
            in_workspace(project.seal(user))?;
        }
        Ok(failure)
    }

    fn run_build(
        &self,
        worker: &mut Worker,
        line: &str,
        site: &Site,
    ) -> Result<Option<FailedBuild>> {
        let mut job =
            Job::new(shell::arguments(line, &self.places), self.suite.settings.build_limits());
        job.deadline = worker.time_left;
        let job = self.surround(job, site, line.contains("{passlab}"));
        let mut outcome = worker.runner.run(&job, b"")?;
        if outcome.ending == Ending::Exited(0) {
            return Ok(None);
        }
        self.scrub(&mut outcome, site, None);
        self.blame_machine(&outcome)?;
        let refusals = match outcome.ending {
            Ending::Exceeded(_) => Vec::new(),
            _ => self.trace(worker, &job, b"")?,
        };
        let reason = format!("the build failed: {}", outcome.ending);
        Ok(Some(FailedBuild { reason, log: from_first_error(&outcome), refusals }))
    }
}

/// A build's output with its first error at the top. Generators and `make` print much before it.
fn from_first_error(outcome: &Outcome) -> Vec<String> {
    let text = [outcome.stdout.trim_ascii_end(), outcome.stderr.trim_ascii_end()].join(&b'\n');
    let lines = Vec::from_iter(text.trim_ascii_start().split(|&byte| byte == b'\n'));
    let shown = |lines: &[&[u8]], most| first_lines(&lines.join(&b'\n'), most);
    let first = lines.iter().position(|line| is_error(&String::from_utf8_lossy(line)));
    // A few compilers say where it is in the lines above the error.
    let is_place = |line: &&&[u8]| {
        let line = String::from_utf8_lossy(line);
        (line.starts_with("File \"") && line.contains("\", line "))
            || line.starts_with("In file included")
    };
    let before = |at: usize| {
        lines[..at]
            .iter()
            .rev()
            .take(LINES_BEFORE)
            .position(|it| is_place(&it))
            .map_or(0, |it| it + 1)
    };
    match first.map(|at| at - before(at)) {
        None | Some(0) => shown(&lines, BUILD_LINES),
        Some(start) => {
            let heading = ["", "Before that error, the build printed:"].map(String::from).into();
            [shown(&lines[start..], BUILD_LINES), heading, shown(&lines[..start], BUILD_LINES / 3)]
                .concat()
        }
    }
}

fn is_error(line: &str) -> bool {
    let line = line.to_lowercase();
    let marks = [
        "error:",
        "error[",
        "error ",
        "[error]",
        "exception:",
        "exception in",
        "traceback (",
        "undefined reference",
        ": not found",
        "no such file",
        "permission denied",
        "*** ",
    ];
    let is_warning =
        line.find("warning").is_some_and(|at| line.find("error").is_none_or(|error| at < error));
    let starts_word = |mark: &str| {
        line.match_indices(mark).any(|(at, _)| {
            !mark.starts_with("error")
                || mark == "error:"
                || !line[..at].ends_with(|it: char| it.is_alphanumeric() || "-_/\"".contains(it))
        })
    };
    !is_warning && marks.into_iter().any(starts_word)
}

/// Runs the suite's `prepare`, if it has one, to fill `folder`. The line is the lecturer's own, so
/// it is neither confined nor limited. The folder is kept, so that a later run can be quick.
pub(crate) fn prepare(suite: &Suite, folder: &Path) -> Result<Places> {
    let Some(line) = &suite.settings.prepare else { return Places::new() };
    std::fs::create_dir_all(folder).or_cannot("make the folder", folder)?;
    let places = Places::with_prepared(folder)?;
    let arguments = shell::arguments(line, &places);
    let mut command = std::process::Command::new(&arguments[0]);
    command.args(&arguments[1..]).current_dir(&suite.folder).envs(places.environment());
    let output = super::progress::output_of(&mut command, "preparing")
        .or_cannot("run `prepare` in", &suite.folder)?;
    if output.status.success() {
        return Ok(places);
    }
    let ending = Ending::Exited(output.status.code().unwrap_or_default());
    let log = from_first_error(&Outcome { ending, stdout: output.stdout, stderr: output.stderr });
    Err(Error::new(format!("the suite's `prepare` failed ({})\n{}", output.status, log.join("\n"))))
}
