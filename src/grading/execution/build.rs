//! Runs the suite's `prepare` and `build`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::build_log::from_first_error;
use super::executor::{Executor, Worker, in_workspace};
use super::project::{JobFolder, Project};
use super::working_copy::WorkingCopy;
use crate::grading::command::{Places, shell};
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::run::Job;
use crate::grading::sandbox::Refusal;
use crate::grading::suite::Suite;
use crate::grading::{Error, OrCannot, Result};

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
    /// Builds a submission, or the current folder if `project` is `None`. It returns an error only
    /// if the failure is not the student's fault.
    pub(crate) fn build(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
    ) -> Result<Option<FailedBuild>> {
        let user = self.isolation.user();
        let failure = match (&self.suite.settings.build, project) {
            (None, _) => None,
            (Some(line), Some(project)) => {
                let size = in_workspace(project.begin_build(user))?;
                self.run_build(worker, line, &project.job_folder(size))?
            }
            (Some(line), None) => {
                let copy = in_workspace(WorkingCopy::new(self.new_folder(), None, None))?;
                self.run_build(
                    worker,
                    line,
                    &JobFolder { root: &copy.root, size: 0, project: None },
                )?
            }
        };
        if let Some(project) = project.filter(|_| failure.is_none()) {
            in_workspace(project.finish_build(user))?;
        }
        Ok(failure)
    }

    fn run_build(
        &self,
        worker: &mut Worker,
        line: &str,
        job_folder: &JobFolder,
    ) -> Result<Option<FailedBuild>> {
        let mut job =
            Job::new(shell::arguments(line, &self.places), self.suite.settings.build_limits());
        job.deadline = worker.time_left;
        let job = self.with_environment(job, job_folder, line.contains("{passlab}"));
        let mut outcome = worker.runner.run(&job, b"")?;
        if outcome.ending == Ending::Exited(0) {
            return Ok(None);
        }
        self.shorten_paths(&mut outcome, job_folder, None);
        self.check_machine(&outcome)?;
        let is_traced = self.can_trace() && !matches!(outcome.ending, Ending::Exceeded(_));
        let refusals = match is_traced {
            true => self.refusals_of(worker.tracer.run_steps(&job, b"")?)?,
            false => Vec::new(),
        };
        let reason = format!("the build failed: {}", outcome.ending);
        Ok(Some(FailedBuild { reason, log: from_first_error(&outcome), refusals }))
    }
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
    let ending = output.status.into();
    let log = from_first_error(&Outcome { ending, stdout: output.stdout, stderr: output.stderr });
    Err(Error::new(format!("the suite's `prepare` failed ({})\n{}", output.status, log.join("\n"))))
}
