//! Puts a case's program in a copy of the suite's folder, so that whatever a command writes beside
//! the program stays out of the real suite.

use std::path::{Path, PathBuf};

use super::executor::{Executor, in_workspace};
use super::project::{PROGRAMS, Project};
use super::working_copy::{Origin, WorkingCopy};
use crate::grading::suite::{Case, Support};
use crate::grading::{Result, files};

/// How much of a suite is copied for each thread. The rest is linked.
const MAX_COPIES: usize = 10_000;
const MAX_BYTES: u64 = 64 << 20;
/// How many folders above a suite `..` can still reach, and how many entries each may have.
const LEVELS: usize = 3;
const MAX_NEIGHBOURS: usize = 200;

/// Where a case's program is.
pub(super) struct Placed {
    /// The copy of the suite's folder.
    pub(super) folder: PathBuf,
    /// How an output should name that folder.
    pub(super) short: String,
    pub(super) file: PathBuf,
    /// The size of the working copy, in bytes.
    pub(super) size: u64,
}

impl Executor<'_> {
    /// Makes a thread's folder, with the files that every case gets.
    pub(super) fn new_copy(&self, project: Option<&Project>) -> Result<WorkingCopy> {
        let mut copy =
            in_workspace(WorkingCopy::new(self.new_folder(), project, self.isolation.user()))?;
        if self.has_whole_suite {
            self.copy_suite(&mut copy)?;
        }
        for support in self.suite.support.iter().filter(|it| !it.is_hidden) {
            let origin = self.origin_of(support)?;
            in_workspace(copy.add(&Path::new(PROGRAMS).join(&support.path), origin))?;
        }
        Ok(copy)
    }

    /// Undoes the last case, and prepares the folder for this one.
    pub(super) fn place(&self, copy: &mut WorkingCopy, case: &Case) -> Result<Placed> {
        let (folder, short) = match self.has_whole_suite {
            true => (self.suite_copy_path(), self.suite.folder.to_string_lossy()),
            false => (PathBuf::from(PROGRAMS), ".".into()),
        };
        let name = folder.join(&case.path);
        let mut placed = Placed {
            folder: copy.root.join(&folder),
            short: short.trim_end_matches('/').to_owned(),
            file: copy.root.join(&name),
            size: copy.size,
        };
        if self.has_whole_suite {
            in_workspace(copy.restore_quickly(&folder.join(files::stem(&case.path))))?;
            return Ok(placed);
        }
        in_workspace(copy.restore())?;
        if case.rules.steps.is_empty() {
            // passlab itself writes nothing.
            placed.file.clone_from(&case.program);
        } else if case.rules.needs_program() {
            let program = Origin::Bytes(self.redactor.read(&case.program)?);
            placed.size += in_workspace(copy.add_for_next_case(&name, &program))?;
            let hidden = self.suite.support.iter().filter(|it| it.is_hidden && case.rules.hidden);
            for support in hidden {
                let (name, origin) = (folder.join(&support.path), self.origin_of(support)?);
                placed.size += in_workspace(copy.add_for_next_case(&name, &origin))?;
            }
        }
        Ok(placed)
    }

    fn origin_of(&self, support: &Support) -> Result<Origin> {
        let file = self.suite.listing.locate(&support.path);
        match support.is_program {
            true => self.redactor.read(&file).map(Origin::Bytes),
            false => Ok(Origin::Copy(file)),
        }
    }

    /// The place of the whole suite in a working copy. It keeps the names of the folders above it.
    fn suite_copy_path(&self) -> PathBuf {
        let names =
            Vec::from_iter(self.real_folder.ancestors().take(LEVELS).filter_map(Path::file_name));
        names.iter().rev().fold(PathBuf::from(PROGRAMS), |path, name| path.join(name))
    }

    fn copy_suite(&self, copy: &mut WorkingCopy) -> Result<()> {
        let (top, mut bytes) = (self.suite_copy_path(), 0);
        let mut folders = std::collections::BTreeSet::from([""]);
        for (index, path) in self.suite.listing.files.iter().enumerate() {
            let file = self.real_folder.join(path);
            let Ok(metadata) = file.metadata() else { continue };
            let fits = index < MAX_COPIES && bytes + metadata.len() <= MAX_BYTES;
            bytes += if fits { metadata.len() } else { 0 };
            folders.extend(files::folders(path));
            let origin = if fits || !cfg!(unix) { Origin::Copy(file) } else { Origin::Link(file) };
            // A file that cannot be read matters only to a case that wants it, and that one fails.
            if std::fs::File::open(self.real_folder.join(path)).is_ok() {
                in_workspace(copy.add(&top.join(path), origin))?;
            }
        }
        // A program may also name a dot-file, or something outside the suite.
        let inside = folders.iter().map(|it| (self.real_folder.join(it), top.join(it)));
        let above = self.real_folder.ancestors().zip(top.ancestors()).skip(1);
        let above = above.take_while(|(_, name)| name.starts_with(PROGRAMS));
        let above = above.map(|(real, name)| (real.to_owned(), name.to_owned()));
        for (real, name) in inside.chain(above).filter(|_| cfg!(unix)) {
            let entries = files::list(&real).unwrap_or_default();
            if name.starts_with(&top) || entries.len() <= MAX_NEIGHBOURS {
                for entry in entries {
                    let name = name.join(entry.file_name().unwrap_or_default());
                    in_workspace(copy.add(&name, Origin::Link(entry)))?;
                }
            }
        }
        Ok(())
    }
}
