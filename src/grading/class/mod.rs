//! `passlab grade`: marks a whole class.

pub(super) mod dependencies;
pub(super) mod grader;
mod merge;
mod queue;
mod solution;
#[cfg(all(test, unix))]
mod tests;

use std::path::{Path, PathBuf};

pub(crate) use merge::merge;

use super::execution::{self, Executor, cannot_confine};
use super::files::resolved;
use super::hints::Hints;
use super::marking::{FromShards, MarkerFiles};
use super::reports::{self, Summary};
use super::results::{Header, Outline, Record, Shard, Store};
use super::sandbox::Isolation;
use super::submissions::{Download, text_files};
use super::suite::{Options, Suite};
use super::{Error, OrCannot, Result};
use dependencies::{Dependencies, SuiteHashes};
use grader::{Grader, Work};
use queue::{Queue, Recorder};

/// Is called for each finished submission, with the number of cases that were run. That is `None`
/// if an earlier run's result was kept whole.
pub(crate) type Progress<'a> = &'a (dyn Fn(&Record, Option<usize>) + Sync);

pub(crate) struct Plan {
    pub(crate) suite: PathBuf,
    pub(crate) submissions: PathBuf,
    pub(crate) out: PathBuf,
    pub(crate) jobs: usize,
    pub(crate) shard: Shard,
    pub(crate) confined: bool,
    /// Whether a result of an earlier run is kept, if nothing has changed since.
    pub(crate) resumes: bool,
    /// The model solution, which must get every mark before anyone is graded.
    pub(crate) solution: Option<PathBuf>,
    pub(crate) marker_files: MarkerFiles,
}

/// A class that is ready to be graded. Nothing has been run or written yet.
pub(crate) struct Class<'a> {
    plan: &'a Plan,
    pub(crate) suite: Suite,
    download: Download,
    isolation: Isolation,
}

impl<'a> Class<'a> {
    pub(crate) fn open(plan: &'a Plan) -> Result<Class<'a>> {
        let submissions = plan.submissions.canonicalize().or_cannot("read", &plan.submissions)?;
        let out = resolved(&plan.out)?;
        if out.starts_with(&submissions) {
            return Err(Error::new(
                "--out is inside the submissions, which passlab never changes; choose another \
                 folder",
            ));
        }
        let excluded = vec![submissions.clone(), out.clone()];
        let suite =
            Suite::load_for_grading(&plan.suite, &Options { excluded, ..Options::default() })?;
        if out == resolved(&suite.folder)? {
            return Err(Error::new("--out is the suite's own folder; choose another folder"));
        }
        let download = Download::open(&plan.submissions)?;
        let isolation = match plan.confined {
            true => Isolation::full().map_err(|why| cannot_confine(&why))?,
            false => Isolation::None,
        };
        Ok(Class { plan, suite, download, isolation })
    }

    /// The name of the download's layout.
    pub(crate) fn layout(&self) -> &'static str {
        self.download.layout
    }

    /// How many submissions this shard has.
    pub(crate) fn size(&self) -> usize {
        self.plan.shard.members(self.download.submissions.len()).len()
    }

    /// Marks the submissions, and writes the reports.
    pub(crate) fn grade(&self, hints: &dyn Hints, progress: Progress) -> Result<Summary> {
        let Class { plan, suite, download, .. } = self;
        let store = Store::open(&plan.out)?;
        let hashes = SuiteHashes::of(suite)?;
        let outline = Outline::of(suite, hashes.whole.clone(), &hashes.cases)?;
        let everyone =
            Vec::from_iter(download.submissions.iter().map(|it| Record::new(it, String::new())));
        // A mistake in the marker's own files should show now, and not after an hour.
        let marking = plan.marker_files.read(&outline, &everyone, &store, FromShards::default())?;

        let places = execution::prepare(suite, &plan.out.join("prepared"))?;
        let private = [plan.submissions.as_path(), &plan.out].into_iter().chain(download.paths());
        let private = private.chain(plan.marker_files.paths()).chain(plan.solution.as_deref());
        let executor =
            &Executor::confined(suite, places, self.isolation, private.map(Path::to_owned))?;
        let dependencies = &Dependencies::of(executor, &hashes)?;
        let grader = Grader { executor, dependencies, download, hints };
        plan.solution.iter().try_for_each(|path| solution::check(&grader, path, plan.jobs))?;
        let members = plan.shard.members(everyone.len());
        let saver = Saver { store: &store, resumes: plan.resumes, progress };
        Queue::grade(&grader, &saver, &members, plan.jobs)?;

        let everyone = Vec::from_iter(everyone.into_iter().map(|record| record.student));
        let students = Vec::from_iter(members.iter().map(|&index| everyone[index].clone()));
        let header = Header::new(outline, &everyone, plan.shard, self.isolation);
        reports::write(&store, header, &students, marking)
    }
}

/// Saves each result as soon as it is known, so that a run which is stopped can be resumed.
struct Saver<'a> {
    store: &'a Store,
    resumes: bool,
    progress: Progress<'a>,
}

impl Recorder for Saver<'_> {
    fn opened(&self, work: &Work) -> Result<Option<Record>> {
        let (student, top) = (&work.record.student, work.project.files());
        let sources = if work.can_continue() {
            text_files(&top).or_cannot("read", &top)?
        } else {
            Vec::new()
        };
        self.store.save_sources(student, &sources)?;
        Ok(self.store.load(student).ok().filter(|_| self.resumes))
    }

    fn finished(&self, record: Record, cases_run: Option<usize>) -> Result<()> {
        self.store.save(&record).map(|()| (self.progress)(&record, cases_run))
    }
}
