//! Runs one case.

use std::path::Path;

use super::executor::{Executor, Worker};
use super::project::{JobFolder, Project, SCRATCH};
use super::working_copy::WorkingCopy;
use crate::grading::Result;
use crate::grading::command::{Step, Template, Values};
use crate::grading::run::{Job, Process, Run, Runner, Time};
use crate::grading::sandbox::Refusal;
use crate::grading::suite::Case;

impl Executor<'_> {
    /// Runs a case on a built submission, or in the current folder if `project` is `None`.
    pub(crate) fn run(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
        case: &Case,
    ) -> Result<Run> {
        self.run_with(&mut worker.runner, &mut worker.copy, worker.time_left, project, case)
    }

    /// Runs a failed case again, to learn what confinement refuses it.
    pub(crate) fn refusals(
        &self,
        worker: &mut Worker,
        project: &Project,
        case: &Case,
    ) -> Result<Vec<Refusal>> {
        if !self.can_trace() {
            return Ok(Vec::new());
        }
        let Worker { tracer, copy, time_left, .. } = worker;
        self.refusals_of(self.run_with(tracer, copy, *time_left, Some(project), case)?)
    }

    fn run_with(
        &self,
        runner: &mut Runner,
        last_copy: &mut Option<WorkingCopy>,
        deadline: Option<Time>,
        project: Option<&Project>,
        case: &Case,
    ) -> Result<Run> {
        // After an error the copy is not put back, and the next case gets a new one.
        let mut copy = last_copy.take().map_or_else(|| self.new_copy(project), Ok)?;
        let placed = self.place(&mut copy, case)?;
        let job_folder = JobFolder { root: &copy.root, size: placed.size, project };
        let job = Job {
            steps: self.steps(case, &placed.file, &placed.folder, &copy.root.join(SCRATCH))?,
            merges_errors: case.rules.merges_errors(),
            deadline,
            ..Job::new(Vec::new(), case.rules.limits)
        };
        let job = self.with_environment(job, &job_folder, case.rules.has("{passlab}"));
        let mut run = runner.run_steps(&job, &case.input()?.bytes)?;
        self.shorten_paths(&mut run.outcome, &job_folder, Some((&placed.folder, &placed.short)));
        *last_copy = Some(copy);
        Ok(run)
    }

    /// A case's steps, with the places of its program, the suite and its scratch folder filled in.
    pub(crate) fn steps(
        &self,
        case: &Case,
        file: &Path,
        suite: &Path,
        tmp: &Path,
    ) -> Result<Vec<Vec<Process>>> {
        let args = &case.arguments()?;
        let values = Values {
            file,
            stage: &case.stage,
            places: &self.places,
            tmp,
            suite,
            args,
            expected: None,
        };
        let own = [Step::from(Template::passlab())];
        let steps = if case.rules.steps.is_empty() { &own[..] } else { &case.rules.steps };
        let pipeline = |step: &Step| {
            let processes = step.pipeline.iter().map(|it| Process {
                arguments: it.command.arguments(values),
                input: it.input.as_ref().map(|word| values.fill(word)),
            });
            processes.collect()
        };
        Ok(steps.iter().map(pipeline).collect())
    }
}
