//! Runs one case.

use std::path::Path;

use super::copy::{Project, SCRATCH, Site};
use super::executor::{Executor, Worker};
use crate::grading::Result;
use crate::grading::command::{Step, Template, Values};
use crate::grading::run::{Job, Process, Run};
use crate::grading::sandbox::Refusal;
use crate::grading::suite::Case;

impl Executor<'_> {
    /// Runs a case on a built submission, or with `None` in the current folder.
    pub(crate) fn run(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
        case: &Case,
    ) -> Result<Run> {
        self.with_job(worker, project, case, |worker, job, input| {
            worker.runner.run_steps(job, input)
        })
    }

    /// Runs a case that has failed again, to learn what confinement refuses it.
    pub(crate) fn refusals(
        &self,
        worker: &mut Worker,
        project: &Project,
        case: &Case,
    ) -> Result<Vec<Refusal>> {
        if !self.can_trace() {
            return Ok(Vec::new());
        }
        let run = self.with_job(worker, Some(project), case, |worker, job, input| {
            worker.tracer.run_steps(job, input)
        })?;
        self.refusals_of(run)
    }

    fn with_job(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
        case: &Case,
        run: impl FnOnce(&mut Worker, &Job, &[u8]) -> Result<Run>,
    ) -> Result<Run> {
        // After an error the copy is not put back, and the next case gets a new one.
        let mut copy = worker.copy.take().map_or_else(|| self.new_copy(project), Ok)?;
        let placed = self.place(&mut copy, case)?;
        let site = Site { root: &copy.root, holds: placed.holds, project };
        let job = Job {
            steps: self.steps(case, &placed.file, &placed.folder, &copy.root.join(SCRATCH))?,
            merges_errors: case.rules.merges_errors(),
            deadline: worker.time_left,
            ..Job::new(Vec::new(), case.rules.limits)
        };
        let job = self.surround(job, &site, case.rules.has("{passlab}"));
        let mut run = run(worker, &job, &case.input()?.bytes)?;
        self.scrub(&mut run.outcome, &site, Some((&placed.folder, &placed.short)));
        worker.copy = Some(copy);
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
            let processes = step.pipeline.iter().map(|piece| Process {
                arguments: piece.command.arguments(values),
                input: piece.input.as_ref().map(|word| values.fill(word)),
            });
            processes.collect()
        };
        Ok(steps.iter().map(pipeline).collect())
    }
}
