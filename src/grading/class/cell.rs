//! The folder that a submission's cases run in.
//!
//! A case may write there, as it could at home. Before the next one, whatever it changed is put
//! back as the build left it, so no verdict depends on an earlier case. Most cases change nothing,
//! and finding that out takes one look at each file's times.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::grading::files;

/// The submission's own files, where its commands start.
pub(super) const WORK: &str = "work";
/// Its home and temporary folder.
pub(super) const SCRATCH: &str = "scratch";
/// Holds the one program under test.
pub(super) const CASE: &str = "case";

/// The clock that stamps files may stand still for this long.
const CLOCK_TICK: Duration = Duration::from_millis(12);

pub(super) struct Cell {
    pub(super) root: PathBuf,
    /// The built submission, which is never written to again.
    built: PathBuf,
    /// Who owns the files, if that is not the grader.
    user: Option<u32>,
    /// How each entry looks while it is untouched, by its path in the cell.
    stamps: BTreeMap<PathBuf, Stamp>,
    /// How many bytes it holds while it is untouched.
    holds: u64,
    is_used: bool,
}

#[derive(PartialEq)]
enum Stamp {
    Folder { mode: u32 },
    Other { length: u64, modified: Option<SystemTime>, changed: (i64, i64) },
}

impl Stamp {
    fn of(metadata: &Metadata) -> Stamp {
        if metadata.is_dir() {
            return Stamp::Folder { mode: files::mode(metadata) };
        }
        let (length, modified) = (metadata.len(), metadata.modified().ok());
        Stamp::Other { length, modified, changed: files::changed(metadata) }
    }
}

impl Cell {
    /// Makes `root` a copy of `built`, which has been [sealed](seal).
    pub(super) fn new(root: PathBuf, built: &Path, user: Option<u32>) -> io::Result<Cell> {
        fs::create_dir(&root)?;
        let built = built.to_owned();
        let mut cell = Cell {
            root,
            built: built.clone(),
            user,
            stamps: BTreeMap::new(),
            holds: 0,
            is_used: false,
        };
        files::walk(&built, |path, metadata| {
            if metadata.is_file() || metadata.is_dir() || metadata.is_symlink() {
                cell.holds += files::footprint(metadata);
                cell.copy(path.strip_prefix(&built).map_err(io::Error::other)?)?;
            }
            Ok(true)
        })?;
        Ok(cell)
    }

    /// Readies the cell for a case. Gives where its program now is, and the bytes that it holds.
    pub(super) fn admit(&mut self, name: &str, program: &[u8]) -> io::Result<(PathBuf, u64)> {
        if std::mem::replace(&mut self.is_used, true) {
            self.restore()?;
        }
        let (mut path, mut holds) = (self.root.join(CASE), self.holds);
        let mut steps = name.split('/').peekable();
        while let Some(step) = steps.next() {
            path.push(step);
            if steps.peek().is_some() {
                fs::create_dir(&path)?
            } else {
                fs::write(&path, program)?
            }
            files::set_mode(&path, 0o755)?;
            holds += files::footprint(&self.hand_over(&path)?);
        }
        Ok((path, holds))
    }

    fn restore(&mut self) -> io::Result<()> {
        let mut intact = BTreeSet::new();
        files::walk(&self.root, |path, metadata| {
            let name = path.strip_prefix(&self.root).map_err(io::Error::other)?;
            let is_intact = self.stamps.get(name) == Some(&Stamp::of(metadata));
            if is_intact {
                intact.insert(name.to_owned());
            } else {
                files::remove(path)?;
            }
            Ok(is_intact)
        })?;
        // In this order a folder comes before its contents.
        let lost: Vec<_> = self.stamps.keys().filter(|it| !intact.contains(*it)).cloned().collect();
        lost.iter().try_for_each(|name| self.copy(name))
    }

    fn copy(&mut self, name: &Path) -> io::Result<()> {
        let (from, to) = (self.built.join(name), self.root.join(name));
        let original = fs::symlink_metadata(&from)?;
        if original.is_dir() {
            fs::create_dir(&to)?;
        } else if original.is_symlink() {
            files::link(&fs::read_link(&from)?, &to)?;
        } else {
            let mut copy = File::create_new(&to)?;
            io::copy(&mut File::open(&from)?, &mut copy)?;
            copy.set_permissions(original.permissions())?;
            // Build tools go by this time, and would start again without it.
            copy.set_modified(original.modified()?)?;
        }
        self.stamps.insert(name.to_owned(), Stamp::of(&self.hand_over(&to)?));
        Ok(())
    }

    fn hand_over(&self, path: &Path) -> io::Result<Metadata> {
        self.user.iter().try_for_each(|&user| files::set_owner(path, user))?;
        fs::symlink_metadata(path)
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        let _ = files::remove(&self.root);
    }
}

/// Readies a folder for its build, and says how many bytes it holds.
pub(super) fn open_for_build(built: &Path, user: Option<u32>) -> io::Result<u64> {
    fs::create_dir(built.join(SCRATCH))?;
    let mut holds = 0;
    files::walk(built, |path, metadata| {
        holds += files::footprint(metadata);
        user.iter().try_for_each(|&user| files::set_owner(path, user)).map(|()| true)
    })?;
    Ok(holds)
}

/// Makes a built folder fit to be copied, whatever the build did to it.
pub(super) fn seal(built: &Path, user: Option<u32>) -> io::Result<()> {
    files::remove(&built.join(CASE))?;
    for folder in [WORK, SCRATCH, CASE].map(|name| built.join(name)) {
        if !fs::symlink_metadata(&folder).is_ok_and(|metadata| metadata.is_dir()) {
            files::remove(&folder)?;
            fs::create_dir(&folder)?;
        }
    }
    let mut is_fresh = false;
    files::walk(built, |path, metadata| {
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
