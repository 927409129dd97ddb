//! Grading one submission inside Gradescope, and packing the autograder that does so.

pub(crate) mod package;
mod results;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::attempt::{self, Judged};
use super::class::facility::Facility;
use super::class::marker::{Desk, Marker};
use super::class::record::Status;
use super::error::OrCannot;
use super::hints::Hints;
use super::judge::Verdict;
use super::run::{Places, Time};
use super::sandbox::Isolation;
use super::submissions::Download;
use super::suite::{Options, Suite};
use super::{Error, Result, files};

const NOT_RUN: &str = "it was not run: the time for the whole submission was used up";

/// The autograder's folder, which is `/autograder` on Gradescope.
pub(crate) struct Autograder<'a> {
    root: &'a Path,
    suite: Suite,
}

impl<'a> Autograder<'a> {
    pub(crate) fn open(root: &'a Path) -> Result<Autograder<'a>> {
        Ok(Autograder {
            root,
            suite: Suite::load_for_grading(&root.join("source/suite"), &Options::default())?,
        })
    }

    /// Runs the suite's `prepare`, while the image is built and there is a network.
    pub(crate) fn prepare(&self) -> Result<Places> {
        attempt::prepare(&self.suite, &self.root.join("prepared"))
    }

    /// Grades the submission within a budget of wall time. The results are written before every
    /// step, with the cases still to come as failures, so they are true whenever the run is ended.
    pub(crate) fn grade(&self, budget: Time, hints: Option<&dyn Hints>) -> Result<()> {
        self.save(&results::failure())?;
        let deadline = Instant::now() + budget.0;
        let time_left = || {
            deadline
                .checked_duration_since(Instant::now())
                .filter(|it| it.as_millis() > 0)
                .map(Time)
        };
        let (suite, facility) = (&self.suite, &self.facility()?);
        let download = &Download::of_one(&self.root.join("submission"));
        let marker = Marker { suite, suite_hash: "", download, facility, hints };
        let (mut runner, mut script) = (facility.runner(), marker.open(0));
        let mut desk = Desk::new(0);
        let mut judged: Vec<_> =
            suite.cases.iter().map(|_| Judged::unseen(Verdict::TimeLimit, NOT_RUN)).collect();
        if script.is_sound() {
            self.save(&results::render(suite, &marker.tally(&script, &judged)))?;
            desk.time_left = time_left().or(Some(Time(Duration::from_millis(1))));
            marker.build(&mut script, &mut runner, &desk);
        }
        for index in marker.order().into_iter().filter(|_| script.is_sound()) {
            let Some(time_left) = time_left() else { break };
            desk.time_left = Some(time_left);
            judged[index] = marker.mark(&script, &suite.cases[index], &mut runner, &mut desk);
            self.save(&results::render(suite, &marker.tally(&script, &judged)))?;
        }
        let record = marker.close(&script, judged);
        self.save(&results::render(suite, &record))?;
        if record.status == Status::GraderError { Err(Error::new(record.reason)) } else { Ok(()) }
    }

    /// Confines as `grade` does if the container allows it, and else goes by file permissions.
    fn facility(&self) -> Result<Facility> {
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
            |isolation| Facility::new(&self.suite, places.clone(), isolation, private.clone());
        Isolation::full().map_err(Error::new).and_then(with).or_else(|why| {
            with(Isolation::OtherUser).map_err(|_| {
                Error::new(format!(
                    "cannot confine the submission, nor run it as another user: {why}"
                ))
            })
        })
    }

    fn save(&self, results: &Value) -> Result<()> {
        let folder = self.root.join("results");
        fs::create_dir_all(&folder).or_cannot("make the folder", &folder)?;
        files::write_whole(&folder.join("results.json"), format!("{results:#}\n"))
    }
}
