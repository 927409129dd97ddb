//! A submission's folder in the workspace, where it is built.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use crate::grading::files;

/// The submission's own files.
pub(super) const WORK: &str = "work";
/// Its home folder, which keeps what the build left there.
pub(super) const HOME: &str = "home";
/// `{tmp}`, which is empty when a case begins.
pub(super) const SCRATCH: &str = "scratch";
/// A copy of the part of the suite that a case gets, including its program.
pub(super) const PROGRAMS: &str = "case";
/// The clock for file times may show the same time for this long.
const CLOCK_TICK: Duration = Duration::from_millis(12);

/// A submission in the workspace. Once it is built, it never changes. Dropping it removes its
/// folder.
pub(crate) struct Project {
    pub(super) root: PathBuf,
    /// The folder of its files in which commands start. It is empty for the top one.
    pub(crate) start: PathBuf,
}

/// Where one job runs.
pub(super) struct JobFolder<'a> {
    /// It contains the four folders above.
    pub(super) root: &'a Path,
    /// Their size in bytes, before the job starts.
    pub(super) size: u64,
    /// `None` under `test`, where commands start in the current folder.
    pub(super) project: Option<&'a Project>,
}

impl Project {
    pub(crate) fn new(root: PathBuf) -> Project {
        Project { root, start: PathBuf::new() }
    }

    /// The folder for the student's files.
    pub(crate) fn files(&self) -> PathBuf {
        self.root.join(WORK)
    }

    pub(super) fn job_folder(&self, size: u64) -> JobFolder<'_> {
        JobFolder { root: &self.root, size, project: Some(self) }
    }

    /// Prepares it for its build, and returns its size in bytes.
    pub(super) fn begin_build(&self, user: Option<u32>) -> io::Result<u64> {
        [HOME, SCRATCH].iter().try_for_each(|name| fs::create_dir_all(self.root.join(name)))?;
        let mut size = 0;
        files::walk(&self.root, |path, metadata| {
            size += files::disk_usage(metadata);
            user.iter().try_for_each(|&user| files::set_owner(path, user)).map(|()| true)
        })?;
        Ok(size)
    }

    /// Makes it readable and safe to copy, whatever the build did to it.
    pub(super) fn finish_build(&self, user: Option<u32>) -> io::Result<()> {
        [PROGRAMS, SCRATCH].iter().try_for_each(|name| files::remove(&self.root.join(name)))?;
        let start = Path::new(WORK).join(&self.start);
        let mut folders = Vec::from_iter(start.ancestors().chain([Path::new(HOME)]));
        folders.sort();
        for folder in folders.into_iter().map(|name| self.root.join(name)) {
            if !files::is_real_folder(&folder) {
                files::remove(&folder)?;
                fs::create_dir(&folder)?;
            }
            files::set_mode(&folder, 0o755)?;
        }
        let mut is_fresh = false;
        files::walk(&self.root, |path, metadata| {
            user.iter().try_for_each(|_| files::set_owner(path, 0))?;
            if !metadata.is_symlink() {
                let needed = if metadata.is_dir() { 0o755 } else { 0o444 };
                files::set_mode(path, (files::mode(metadata) | needed) & 0o755)?;
            }
            let age = metadata.modified()?.elapsed().unwrap_or_default();
            is_fresh |= metadata.is_file() && age < CLOCK_TICK;
            Ok(true)
        })?;
        // A write in the same tick as the build's would leave a file's times as they were.
        if is_fresh {
            std::thread::sleep(CLOCK_TICK);
        }
        Ok(())
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        let _ = files::remove(&self.root);
    }
}
