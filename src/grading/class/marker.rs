//! Marks one submission: unpacks it, builds it, runs its cases, and adds up.

use std::path::{Path, PathBuf};

use super::cell::{self, Cell, WORK};
use super::facility::{Facility, Room};
use super::fingerprint::Fingerprint;
use super::record::{CaseResult, Record, Status};
use crate::grading::attempt::{self, FailedBuild, Judged};
use crate::grading::error::reason;
use crate::grading::hints::{self, Hints};
use crate::grading::judge::{Finding, Verdict};
use crate::grading::run::{Runner, Time, shell};
use crate::grading::submissions::{Download, Fault};
use crate::grading::suite::{Case, Suite};
use crate::grading::{Error, Result, files};

pub(crate) struct Marker<'a> {
    pub(crate) suite: &'a Suite,
    pub(crate) suite_hash: &'a str,
    pub(crate) download: &'a Download,
    pub(crate) facility: &'a Facility,
    pub(crate) hints: &'a dyn Hints,
}

/// A submission in hand. Its folder goes when it does.
pub(crate) struct Script {
    folder: PathBuf,
    /// What is known before any case has run.
    pub(crate) record: Record,
}

/// One thread's place at a script.
pub(crate) struct Desk {
    number: usize,
    cell: Option<Cell>,
    cells_made: usize,
    /// The wall time that a job may take, if the whole run has a budget.
    pub(crate) time_left: Option<Time>,
}

impl Desk {
    /// No two desks at one script may have the same number.
    pub(crate) fn new(number: usize) -> Desk {
        Desk { number, cell: None, cells_made: 0, time_left: None }
    }
}

impl<'a> Marker<'a> {
    /// Unpacks a submission. If its record's status is still `Graded`, it is ready to be built.
    pub(crate) fn open(&self, index: usize) -> Script {
        let submission = &self.download.submissions[index];
        let record = Record::new(submission, self.facility.isolation);
        let mut script = Script { folder: self.facility.workspace.join(index.to_string()), record };
        let (work, words) = (script.built().join(WORK), &self.facility.tools.words);
        let limit = self.suite.settings.submission_limit();
        let unpacked = self.download.unpack(submission, &work, words, limit).and_then(|notes| {
            script.record.notes.extend(notes);
            Ok(self.fingerprint(&work)?)
        });
        match unpacked {
            Ok(fingerprint) => script.record.fingerprint = fingerprint,
            Err(Fault::Unreadable(why)) => script.record.stop(Status::Unreadable, &why),
            Err(Fault::Grader(error)) => script.record.stop(Status::GraderError, &error),
        }
        script
    }

    /// Covers everything that a result depends on.
    fn fingerprint(&self, work: &Path) -> std::io::Result<String> {
        let mut fingerprint = Fingerprint::default();
        let isolation = self.facility.isolation.to_string();
        for text in [env!("CARGO_PKG_VERSION"), self.suite_hash, &isolation] {
            fingerprint.text(text);
        }
        fingerprint.tree(work).map(|()| fingerprint.finish())
    }

    /// Builds a script. If its record's status is still `Graded`, its cases are ready to run.
    pub(crate) fn build(&self, script: &mut Script, runner: &mut Runner, desk: &Desk) {
        match self.try_build(&script.built(), runner, desk) {
            Ok(None) => {}
            Ok(Some(FailedBuild { reason, log })) => {
                script.record.stop(Status::BuildFailed, &reason);
                script.record.log = log;
            }
            Err(error) => script.record.stop(Status::GraderError, &error),
        }
    }

    fn try_build(
        &self,
        built: &Path,
        runner: &mut Runner,
        desk: &Desk,
    ) -> Result<Option<FailedBuild>> {
        let Facility { places, tools, isolation, .. } = self.facility;
        if let Some(complaint) = tools.lacking() {
            return Err(Error::new(complaint));
        }
        let holds = cell::open_for_build(built, isolation.user()).map_err(in_workspace)?;
        if let Some(line) = &self.suite.settings.build {
            let room = Room { root: built, holds, built, has_passlab: line.contains("{passlab}") };
            let limits = self.suite.settings.build_limits();
            let mut job = self.facility.job(shell::arguments(line, places), limits, &room);
            job.deadline = desk.time_left;
            let mut outcome = runner.run(&job, b"")?;
            self.facility.scrub(&mut outcome, &room);
            if let Some(failure) = attempt::judge_build(&outcome, tools)? {
                return self.facility.check_disk().map(|()| Some(failure));
            }
        }
        cell::seal(built, isolation.user()).map(|()| None).map_err(in_workspace)
    }

    /// The indices of the cases in the order to run them. The hidden ones come last, so that
    /// nothing of them can reach an output that the student is shown.
    pub(crate) fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.suite.cases.len()).collect();
        order.sort_by_key(|&index| self.suite.cases[index].rules.hidden);
        order
    }

    pub(crate) fn mark(
        &self,
        script: &Script,
        case: &'a Case,
        runner: &mut Runner,
        desk: &mut Desk,
    ) -> Judged<'a> {
        self.try_mark(script, case, runner, desk).unwrap_or_else(|error| {
            desk.cell = None;
            Judged::unseen(Verdict::GraderError, error)
        })
    }

    fn try_mark(
        &self,
        script: &Script,
        case: &'a Case,
        runner: &mut Runner,
        desk: &mut Desk,
    ) -> Result<Judged<'a>> {
        let Facility { places, tools, isolation, .. } = self.facility;
        let command = case.rules.command.as_ref().ok_or(Error::new("the suite has no command"))?;
        let built = script.built();
        let cell = match &mut desk.cell {
            Some(cell) => cell,
            None => {
                // The sandbox keeps its rules for a path, so no path may serve for a second folder.
                desk.cells_made += 1;
                let root = script.folder.join(format!("cell-{}-{}", desk.number, desk.cells_made));
                desk.cell.insert(Cell::new(root, &built, isolation.user()).map_err(in_workspace)?)
            }
        };
        let program = case.question()?;
        let (file, holds) = cell.admit(&case.path, &program).map_err(in_workspace)?;
        let room =
            Room { root: &cell.root, holds, built: &built, has_passlab: command.has("{passlab}") };
        let mut job =
            self.facility.job(command.expand(&file, &case.stage, places), case.rules.limits, &room);
        job.deadline = desk.time_left;
        let mut outcome = runner.run(&job, &case.input()?.bytes)?;
        self.facility.scrub(&mut outcome, &room);
        let judged = attempt::judge_case(case, &outcome, tools)?;
        if !judged.finding.passed() && judged.finding.verdict != Verdict::DiskLimit {
            self.facility.check_disk()?;
        }
        Ok(judged)
    }

    /// A script's record, given a finding for each case. They count only if the script is sound.
    pub(crate) fn tally(&self, script: &Script, judged: &[Judged<'a>]) -> Record {
        let mut record = script.record.clone();
        let results = self.suite.cases.iter().enumerate().filter_map(|(index, case)| {
            let finding = match record.status {
                Status::Graded => judged[index].finding.clone(),
                Status::BuildFailed => Finding::new(Verdict::BuildFailed, ""),
                Status::GraderError => Finding::new(Verdict::GraderError, ""),
                Status::Unreadable => return None,
            };
            let group = self.suite.groups[case.group].name.clone();
            Some(CaseResult { name: case.name.clone(), group, finding })
        });
        let results = results.collect();
        record.add_up(&self.suite.groups, results);
        record
    }

    /// A script's final record, with hints.
    pub(crate) fn close(&self, script: &Script, judged: Vec<Judged<'a>>) -> Record {
        let record = self.tally(script, &judged);
        let seen: Vec<_> = judged.into_iter().filter_map(|it| it.observation).collect();
        Record { mistakes: hints::consult(self.hints, &seen), ..record }
    }
}

impl Script {
    fn built(&self) -> PathBuf {
        self.folder.join("built")
    }

    /// Whether nothing has stopped its marking yet.
    pub(crate) fn is_sound(&self) -> bool {
        self.record.status == Status::Graded
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        let _ = files::remove(&self.folder);
    }
}

fn in_workspace(error: std::io::Error) -> Error {
    let folder = std::env::temp_dir();
    Error::new(format!("cannot work in {}: {}", folder.display(), reason(&error)))
}
