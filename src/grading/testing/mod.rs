//! `passlab test`: runs a suite in the current folder, unconfined.

pub(crate) mod bless;
pub(crate) mod console;
mod repeat;
pub(crate) mod report;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::command::Places;
use super::execution::{self, Executor, FailedBuild, Judged, Worker};
use super::hints::{self, Hints, Mistake};
use super::judge::{Finding, Verdict};
use super::outcome::Ending;
use super::run::Run;
use super::suite::{Case, Earned, Suite, earned, maximum, rounded};
use super::{Error, Result, files, parallel};

/// A suite that is ready to run.
pub(crate) struct Session<'a> {
    suite: &'a Suite,
    executor: Executor<'a>,
    jobs: usize,
    /// Whether the command comes from `--with`. Then it does not depend on the suite's build.
    is_outside_command: bool,
    failed_build: Option<FailedBuild>,
}

/// One case, tested.
pub(crate) struct Tested<'a> {
    pub(crate) case: &'a Case,
    pub(crate) finding: Finding,
    /// The shell command that repeats it, if it ran and failed.
    pub(crate) repeat: String,
    pub(crate) time: Duration,
}

/// One suite, tested.
pub(crate) struct Results<'a> {
    pub(crate) suite: &'a Suite,
    pub(crate) failed_build: Option<FailedBuild>,
    pub(crate) cases: Vec<Tested<'a>>,
    pub(crate) mistakes: Vec<Mistake>,
}

impl<'a> Session<'a> {
    /// Runs the suite's `prepare`, into `.passlab/prepared` in the suite's folder.
    pub(crate) fn new(suite: &'a Suite, jobs: usize, is_outside_command: bool) -> Result<Self> {
        let missing = execution::Tools::of(suite).missing_requirement();
        if let Some(message) = missing.filter(|_| !is_outside_command) {
            return Err(Error::new(message));
        }
        if suite.settings.prepare.is_some() {
            files::write_whole(&suite.folder.join(".passlab/.gitignore"), "*\n")?;
        }
        let places = execution::prepare(suite, &suite.folder.join(".passlab/prepared"))?;
        let executor = Executor::unconfined(suite, places)?;
        Ok(Session { suite, executor, jobs, is_outside_command, failed_build: None })
    }

    /// Runs the suite's `build`. If it fails, so does every case, unless `--with` gave the command.
    pub(crate) fn build(&mut self) -> Result<Option<FailedBuild>> {
        let failure = match self.executor.build(&mut self.executor.worker(), None) {
            Err(error) if self.is_outside_command => {
                let reason = format!("the build failed: {error}");
                Some(FailedBuild { reason, log: Vec::new(), refusals: Vec::new() })
            }
            built => built?,
        };
        self.failed_build = failure.clone().filter(|_| !self.is_outside_command);
        Ok(failure)
    }

    /// The paths and variables that the suite's commands need, to run on a program that is not a
    /// case.
    pub(crate) fn surroundings(&self) -> (Places, Vec<(String, String)>) {
        let places = self.executor.places.clone();
        let variables =
            [places.environment(), self.executor.suite_variables(&std::env::temp_dir())];
        (places, variables.concat())
    }

    /// Tests every case, and shows each to `show` in the suite's order. With `fail_fast`, the first
    /// that fails is the last.
    pub(crate) fn test(
        &self,
        hints: &dyn Hints,
        fail_fast: bool,
        mut show: impl FnMut(&Tested<'a>) -> Result<()> + Send,
    ) -> Result<Results<'a>> {
        let (mut cases, mut observations) = (Vec::new(), Vec::new());
        let is_stopped = AtomicBool::new(false);
        let work = |worker: &mut Worker, case| {
            if is_stopped.load(Ordering::Relaxed) {
                return None;
            }
            let started = Instant::now();
            let judged = match &self.failed_build {
                Some(_) => Judged::not_run(Verdict::BuildFailed, "the build failed"),
                None => (self.run(worker, case))
                    .and_then(|run| self.executor.judge(worker, case, run))
                    .unwrap_or_else(|error| Judged::not_run(Verdict::GraderError, error)),
            };
            Some((judged, started.elapsed()))
        };
        let start = || self.executor.worker();
        parallel::in_order(&self.suite.cases, self.jobs, start, work, |case, done| {
            let Some((judged, time)) = done.filter(|_| !is_stopped.load(Ordering::Relaxed)) else {
                return Ok(());
            };
            let Judged { finding, observation, .. } = judged;
            is_stopped.store(fail_fast && !finding.passed(), Ordering::Relaxed);
            let has_run_and_failed = !finding.passed() && self.failed_build.is_none();
            let repeat =
                if has_run_and_failed { repeat::command(self, case) } else { String::new() };
            let tested = Tested { case, finding, repeat, time };
            show(&tested)?;
            cases.push(tested);
            observations.extend(observation);
            Ok(())
        })?;
        let (suite, failed_build) = (self.suite, self.failed_build.clone());
        Ok(Results { suite, failed_build, cases, mistakes: hints::consult(hints, &observations) })
    }

    fn run(&self, worker: &mut Worker, case: &Case) -> Result<Run> {
        let run = self.executor.run(worker, None, case)?;
        match run.outcome.ending {
            Ending::NotStarted { .. } if self.is_outside_command => {
                self.executor.check_machine(&run.outcome)?;
                Err(Error::new(run.outcome.ending.to_string()))
            }
            _ => Ok(run),
        }
    }
}

impl Results<'_> {
    pub(crate) fn count(&self, is_counted: impl Fn(Verdict) -> bool) -> usize {
        self.cases.iter().filter(|tested| is_counted(tested.finding.verdict)).count()
    }

    /// What was earned in each group that has cases.
    pub(crate) fn groups(&self) -> Vec<Earned<'_>> {
        let mut passed = vec![0; self.suite.groups.len()];
        for tested in &self.cases {
            passed[tested.case.group] += usize::from(tested.finding.passed());
        }
        earned(&self.suite.groups, &passed).into_iter().filter(|it| !it.group.manual).collect()
    }

    /// The score and the maximum, without the manual groups. It is `None` for a part of a suite,
    /// and after a `grader-error`.
    pub(crate) fn score(&self) -> Option<(f64, f64)> {
        let groups = self.groups();
        let score = rounded(groups.iter().map(|earned| earned.score).sum());
        let is_complete = self.count(|verdict| verdict == Verdict::GraderError) == 0;
        (self.suite.is_whole() && self.cases.len() == self.suite.cases.len() && is_complete)
            .then(|| (score, maximum(groups.iter().map(|it| it.group))))
    }
}
