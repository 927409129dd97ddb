//! The command of a hunt: runs it on programs in a scratch folder, and shows the hunt's progress.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};
use tempfile::TempDir;

use super::target::Target;
use crate::diagnostic::wording::{count, system_reason};
use crate::grading::run::{Ending, Job, Limits, Outcome, Runner, Size, Time};
use crate::grading::suite::Stage;
use crate::grading::{Error, Result, files, parallel};
use crate::teaching::hunting::hunt::{Progress, Subject};
use crate::teaching::hunting::stage::Sample;

/// How often a line of progress is printed, where there is no terminal to redraw.
const LINE_INTERVAL: Duration = Duration::from_secs(3);

pub(super) struct OutsideCommand {
    workers: Vec<Worker>,
    spinner: ProgressBar,
    last_line: Instant,
    _scratch: TempDir,
}

/// Runs one program at a time, from a file of its own.
struct Worker {
    runner: Runner,
    file: std::path::PathBuf,
    job: Job,
}

impl OutsideCommand {
    pub fn new(target: &Target, stage: &Stage, jobs: usize) -> Result<OutsideCommand> {
        let scratch =
            tempfile::Builder::new().prefix("passlab-hunt-").tempdir().map_err(|error| {
                Error::new(format!("cannot make a scratch folder: {}", system_reason(&error)))
            })?;
        let worker = |index: usize| {
            let file = scratch.path().join(format!("{index}/program.simple"));
            Worker { runner: Runner::default(), job: target.job(&file, stage), file }
        };
        let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        let workers = (0..jobs).map(worker).collect();
        Ok(OutsideCommand { workers, spinner, last_line: Instant::now(), _scratch: scratch })
    }
}

impl Worker {
    fn run(&mut self, sample: &Sample, limit: Duration) -> Result<(Outcome, Duration)> {
        files::write_whole(&self.file, sample.source.text())?;
        // Only the wall clock counts, since a JVM's threads use more CPU time than that.
        let time = Time((limit * 64).min(Time::LONGEST.0));
        let limits = Limits { time, output: Size::mebibytes(1), ..Limits::default() };
        let job = Job { deadline: Some(Time(limit)), limits, ..self.job.clone() };
        let started = Instant::now();
        let outcome = self.runner.run(&job, &sample.input)?;
        match outcome.ending {
            Ending::NotStarted { .. } => Err(Error::new(outcome.ending.to_string())),
            _ => Ok((outcome, started.elapsed())),
        }
    }
}

impl Subject for OutsideCommand {
    fn width(&self) -> usize {
        self.workers.len()
    }

    fn run(&mut self, programs: &[(&Sample, Duration)]) -> Result<Vec<(Outcome, Duration)>> {
        let mut runs = Vec::new();
        for batch in programs.chunks(self.workers.len()) {
            let first = runs.len();
            runs.resize_with(first + batch.len(), || None);
            let work = Mutex::new(self.workers.iter_mut().zip(batch).zip(&mut runs[first..]));
            let next = || work.lock().unwrap_or_else(PoisonError::into_inner).next();
            parallel::on_threads(batch.len(), || {
                while let Some(((worker, &(sample, limit)), run)) = next() {
                    *run = Some(worker.run(sample, limit)?);
                }
                Ok(())
            })?;
        }
        Ok(runs.into_iter().flatten().collect())
    }

    fn show(&mut self, progress: Progress) {
        let message = match progress {
            Progress::Searching { agreed } => {
                format!("hunting: {} so far", count(agreed, "program"))
            }
            Progress::Shrinking { tokens } => {
                format!("shrinking: {} so far", count(tokens, "token"))
            }
        };
        if self.spinner.is_hidden() && self.last_line.elapsed() >= LINE_INTERVAL {
            // If standard error is closed, nobody is waiting to hear.
            let _ = writeln!(io::stderr(), "{message}");
            self.last_line = Instant::now();
        }
        self.spinner.set_message(message);
        self.spinner.enable_steady_tick(Duration::from_millis(100));
    }
}
