//! `passlab grade`: marks a whole class.

mod cell;
pub(super) mod facility;
pub(super) mod fingerprint;
pub(super) mod marker;
mod merge;
mod queue;
pub(crate) mod record;
mod shard;
pub(super) mod store;

use std::path::{Path, PathBuf};

pub(crate) use merge::merge;
pub(crate) use shard::Shard;

use super::error::OrCannot;
use super::hints::Hints;
use super::reports::results::{Header, Outline};
use super::reports::{self, Additions, Overrides, Summary};
use super::run::tools::Tools;
use super::sandbox::Isolation;
use super::submissions::Download;
use super::suite::{Options, Suite};
use super::{Error, Result, attempt};
use facility::{Facility, cannot_confine};
use fingerprint::Fingerprint;
use marker::Marker;
use queue::{Progress, Queue};
use store::Store;

pub(crate) struct Plan {
    pub(crate) suite: PathBuf,
    pub(crate) submissions: PathBuf,
    pub(crate) out: PathBuf,
    pub(crate) jobs: usize,
    pub(crate) shard: Shard,
    pub(crate) confined: bool,
    /// Whether a result of an earlier run is kept, if nothing has changed since.
    pub(crate) resumes: bool,
    pub(crate) additions: Additions,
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
            return Err(Error::new("--out lies in the submissions, which are never changed"));
        }
        let excluded = vec![submissions.clone(), out.clone()];
        let suite =
            Suite::load_for_grading(&plan.suite, &Options { excluded, ..Options::default() })?;
        if out == resolved(&suite.folder)? {
            return Err(Error::new("--out is the suite's own folder; give the results another"));
        }
        let download = Download::open(&plan.submissions, &Tools::of(&suite).words)?;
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
        let places = attempt::prepare(suite, &plan.out.join("prepared"))?;
        let outline = Outline::of(suite, Fingerprint::of_suite(suite)?)?;
        let everyone: Vec<String> =
            download.submissions.iter().map(|it| it.student.clone()).collect();
        // A slip in the marker's own files should show now, and not after an hour.
        let extras = plan.additions.read(&outline, &everyone, &store, Overrides::default())?;

        let private = [plan.submissions.as_path(), &plan.out].into_iter().chain(download.paths());
        let private = private.chain(plan.additions.paths()).map(Path::to_owned);
        let facility = Facility::new(suite, places, self.isolation, private)?;
        let marker =
            Marker { suite, suite_hash: &outline.hash, download, facility: &facility, hints };
        let members = plan.shard.members(everyone.len());
        Queue::new(&marker, &store, plan.resumes, progress).mark_all(&members, plan.jobs)?;

        let students: Vec<String> = members.iter().map(|&index| everyone[index].clone()).collect();
        let header = Header::new(outline, &everyone, plan.shard, self.isolation);
        reports::write(&store, header, &students, extras)
    }
}

/// A canonical path for something that may not exist yet.
fn resolved(path: &Path) -> Result<PathBuf> {
    let absolute = std::path::absolute(path).or_cannot("find", path)?;
    let mut ancestors = absolute.ancestors();
    let real = ancestors
        .find_map(|it| Some(it.canonicalize().ok()?.join(absolute.strip_prefix(it).ok()?)));
    Ok(real.unwrap_or(absolute.clone()).components().collect())
}
