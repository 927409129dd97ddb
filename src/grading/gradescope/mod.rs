//! Grading one submission inside Gradescope, and packing the autograder that does so.

mod checks;
pub(crate) mod package;
mod results;

use std::path::Path;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::class::dependencies::Dependencies;
use super::class::grader::{Grader, Tested};
use super::command::Places;
use super::execution::{self, Executor, Judged};
use super::hints::Hints;
use super::judge::Verdict;
use super::results::Status;
use super::sandbox::Isolation;
use super::stored::check_format;
use super::submissions::Download;
use super::suite::{Options, Suite};
use super::units::Time;
use super::{Error, OrCannot, Result, files};

const NOT_RUN: &str = "it was not run: the time for the whole submission was used up";

/// A longer suite's results are written less often than after each case, to keep the work linear.
const MAX_SAVES: usize = 200;

/// The settings in a package. With `--binary`, another release of passlab may read them.
#[derive(Serialize, Deserialize)]
struct Settings {
    format: u64,
    /// The wall time for one submission.
    budget: Time,
}

impl Settings {
    const FILE: &str = "autograder.json";
    const FORMAT: u64 = 1;

    fn read(path: &Path) -> Result<Settings> {
        let bytes = files::read(path)?;
        check_format(&bytes[..], Settings::FORMAT, path)?;
        serde_json::from_slice(&bytes).or_cannot("read", path)
    }
}

/// The autograder's folder, which is `/autograder` on Gradescope.
pub(crate) struct Autograder<'a> {
    root: &'a Path,
    settings: Settings,
    suite: Suite,
}

impl<'a> Autograder<'a> {
    pub(crate) fn open(root: &'a Path) -> Result<Autograder<'a>> {
        Ok(Autograder {
            root,
            settings: Settings::read(&root.join("source").join(Settings::FILE))?,
            suite: Suite::load_for_grading(&root.join("source/suite"), &Options::default())?,
        })
    }

    /// Runs the suite's `prepare`, while the image is built and there is a network.
    pub(crate) fn prepare(&self) -> Result<Places> {
        execution::prepare(&self.suite, &self.root.join("prepared"))
    }

    /// Grades the submission within the budget. The results are saved during the run, with the
    /// remaining cases as failures. So they are valid even if Gradescope kills the run.
    pub(crate) fn grade(&self, hints: &dyn Hints) -> Result<()> {
        self.save(&results::failure())?;
        let deadline = Instant::now() + self.settings.budget.0;
        let time_left = || {
            let left = deadline.saturating_duration_since(Instant::now());
            (left.as_millis() > 0).then_some(Time(left))
        };
        let (suite, executor) = (&self.suite, &self.executor()?);
        let download = &Download::of_one(&self.root.join("submission"));
        let grader = Grader { executor, dependencies: &Dependencies::default(), download, hints };
        let (mut worker, mut work) = (executor.worker(), grader.open(0));
        let not_run = |index| (index, Judged::not_run(Verdict::TimeLimit, NOT_RUN));
        let mut tested = Tested::from_iter((0..suite.cases.len()).map(not_run));
        let last_moment = || time_left().or(Some(Time(Duration::from_millis(1))));
        if work.can_continue() {
            self.save(&results::render(suite, &grader.tally(&work, &tested)))?;
            worker.time_left = last_moment();
            grader.build(&mut work, &mut worker);
        }
        let cases_per_save = suite.cases.len().div_ceil(MAX_SAVES);
        for (index, done) in grader.to_run(&work).into_iter().zip(1..) {
            let Some(time_left) = time_left() else { break };
            worker.time_left = Some(time_left);
            tested.insert(index, grader.test(&work, index, &mut worker));
            if done % cases_per_save == 0 {
                self.save(&results::render(suite, &grader.tally(&work, &tested)))?;
            }
        }
        worker.time_left = last_moment();
        let record = grader.close(&work, tested, &mut worker);
        self.save(&results::render(suite, &record))?;
        if record.status == Status::GraderError { Err(Error::new(record.reason)) } else { Ok(()) }
    }

    /// Confines as `grade` does, if the container allows it. Otherwise it relies on file
    /// permissions.
    fn executor(&self) -> Result<Executor<'_>> {
        let prepared = self.root.join("prepared");
        let places = match self.suite.settings.prepare.is_some() && prepared.is_dir() {
            true => Places::with_prepared(&prepared)?,
            false => self.prepare()?,
        };
        let private = ["source", "results"].map(|name| self.root.join(name));
        for folder in &private {
            files::set_mode(folder, 0o700).or_cannot("close", folder)?;
        }
        let with =
            |isolation| Executor::confined(&self.suite, places.clone(), isolation, private.clone());
        Isolation::full().map_err(Error::new).and_then(with).or_else(|why| {
            let message =
                format!("cannot confine the submission, or run it as another user: {why}");
            with(Isolation::OtherUser).map_err(|_| Error::new(message))
        })
    }

    fn save(&self, results: &Value) -> Result<()> {
        files::write_whole(&self.root.join("results/results.json"), format!("{results:#}\n"))
    }
}
