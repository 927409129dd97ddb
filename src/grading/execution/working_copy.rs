//! The copy of a built submission in which one thread runs cases.
//!
//! A case may write there. Before the next case, whatever it changed is restored, so no verdict
//! depends on an earlier case. Most cases change nothing, and then only file times are read.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::project::{PROGRAMS, Project, SCRATCH};
use crate::grading::files;

/// One thread's folder for running cases.
pub(super) struct WorkingCopy {
    pub(super) root: PathBuf,
    /// Its size in bytes, while no case has changed it.
    pub(super) size: u64,
    /// Who owns the files, if that is not the grader.
    user: Option<u32>,
    /// What it should contain, by relative path, with each entry's metadata while it is unchanged.
    entries: BTreeMap<PathBuf, (Origin, Stamp)>,
    /// The entries that are folders.
    folders: Vec<PathBuf>,
}

/// What an entry is made from.
#[derive(Clone)]
pub(super) enum Origin {
    Folder,
    Copy(PathBuf),
    Bytes(Vec<u8>),
    Link(PathBuf),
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
        Stamp::Other { length, modified, changed: files::change_time(metadata) }
    }
}

impl WorkingCopy {
    /// Makes `root`, with a scratch folder and a copy of the project, if there is one.
    pub(super) fn new(
        root: PathBuf,
        project: Option<&Project>,
        user: Option<u32>,
    ) -> io::Result<Self> {
        fs::create_dir(&root)?;
        let mut copy =
            WorkingCopy { root, size: 0, user, entries: BTreeMap::new(), folders: Vec::new() };
        copy.add(Path::new(SCRATCH), Origin::Folder)?;
        copy.add(Path::new(PROGRAMS), Origin::Folder)?;
        let Some(project) = project else { return Ok(copy) };
        files::walk(&project.root, |path, metadata| {
            let origin = match metadata.file_type() {
                kind if kind.is_dir() => Origin::Folder,
                kind if kind.is_symlink() => Origin::Link(fs::read_link(path)?),
                kind if kind.is_file() => Origin::Copy(path.to_owned()),
                _ => return Ok(false),
            };
            copy.add(path.strip_prefix(&project.root).map_err(io::Error::other)?, origin)?;
            Ok(true)
        })?;
        Ok(copy)
    }

    /// Adds an entry that every case gets, with the folders that it lies in.
    pub(super) fn add(&mut self, name: &Path, origin: Origin) -> io::Result<()> {
        if self.entries.contains_key(name) {
            return Ok(());
        } else if let Some(folder) = name.parent().filter(|it| !it.as_os_str().is_empty()) {
            self.add(folder, Origin::Folder)?;
        }
        let metadata = self.make(name, &origin)?;
        self.size += files::disk_usage(&metadata);
        self.folders.extend(metadata.is_dir().then(|| name.to_owned()));
        self.entries.insert(name.to_owned(), (origin, Stamp::of(&metadata)));
        Ok(())
    }

    /// Adds a file that only the next case gets. Returns the bytes that this adds.
    pub(super) fn add_for_next_case(&self, name: &Path, origin: &Origin) -> io::Result<u64> {
        let is_missing = |it: &&Path| fs::symlink_metadata(self.root.join(it)).is_err();
        let missing = Vec::from_iter(name.ancestors().take_while(is_missing));
        let mut size = 0;
        for path in missing.into_iter().rev() {
            let origin = if path == name { origin } else { &Origin::Folder };
            size += files::disk_usage(&self.make(path, origin)?);
        }
        Ok(size)
    }

    /// Puts back whatever the last case changed.
    pub(super) fn restore(&mut self) -> io::Result<()> {
        let mut intact = BTreeSet::new();
        files::walk(&self.root, |path, metadata| {
            let name = path.strip_prefix(&self.root).map_err(io::Error::other)?;
            let is_intact = self.entries.get(name).is_some_and(|it| it.1 == Stamp::of(metadata));
            if is_intact {
                intact.insert(name.to_owned());
            } else {
                files::remove(path)?;
            }
            Ok(is_intact)
        })?;
        // In this order a folder comes before its contents.
        let lost = Vec::from_iter(self.entries.keys().filter(|it| !intact.contains(*it)).cloned());
        lost.iter().try_for_each(|name| self.make_again(name))
    }

    /// As [`WorkingCopy::restore`], for a large copy and a trusted command. Each folder's time is
    /// set to 1970, so a folder with another time has gained or lost a file. Of the files'
    /// contents, only those whose names begin with `stem` are checked.
    pub(super) fn restore_quickly(&mut self, stem: &Path) -> io::Result<()> {
        let is_untouched = |it: &PathBuf| {
            let modified = fs::symlink_metadata(self.root.join(it)).and_then(|it| it.modified());
            modified.is_ok_and(|time| time == SystemTime::UNIX_EPOCH)
        };
        let touched = Vec::from_iter(self.folders.iter().filter(|it| !is_untouched(it)).cloned());
        let stem_text = stem.to_string_lossy();
        let from_stem = self.entries.range(stem.to_owned()..);
        let mut own = from_stem.take_while(|it| it.0.to_string_lossy().starts_with(&*stem_text));
        let mut is_damaged = own.any(|(name, (_, stamp))| {
            !fs::symlink_metadata(self.root.join(name)).is_ok_and(|it| Stamp::of(&it) == *stamp)
        });
        for folder in &touched {
            let Ok(found) = files::list(&self.root.join(folder)) else {
                is_damaged = true;
                break;
            };
            let is_known = |it: &PathBuf| {
                self.entries.contains_key(&folder.join(it.file_name().unwrap_or_default()))
            };
            let (known, added): (Vec<_>, Vec<_>) = found.into_iter().partition(is_known);
            added.iter().try_for_each(|path| files::remove(path))?;
            let below =
                self.entries.range(folder.clone()..).take_while(|it| it.0.starts_with(folder));
            is_damaged |= below.filter(|it| it.0.parent() == Some(folder)).count() != known.len();
        }
        if is_damaged {
            self.restore()?;
        }
        for folder in if is_damaged { &self.folders } else { &touched } {
            // Where this cannot be done, the folder is only listed again next time.
            let _ = File::open(self.root.join(folder))
                .and_then(|it| it.set_modified(SystemTime::UNIX_EPOCH));
        }
        Ok(())
    }

    fn make_again(&mut self, name: &Path) -> io::Result<()> {
        let Some((origin, _)) = self.entries.remove(name) else { return Ok(()) };
        let stamp = Stamp::of(&self.make(name, &origin)?);
        self.entries.insert(name.to_owned(), (origin, stamp));
        Ok(())
    }

    fn make(&self, name: &Path, origin: &Origin) -> io::Result<Metadata> {
        let path = self.root.join(name);
        match origin {
            Origin::Folder => fs::create_dir(&path)?,
            Origin::Copy(from) => files::copy(from, &path)?,
            Origin::Link(target) => files::link(target, &path)?,
            Origin::Bytes(bytes) => {
                fs::write(&path, bytes).and_then(|()| files::set_mode(&path, 0o755))?
            }
        }
        self.user.iter().try_for_each(|&user| files::set_owner(&path, user))?;
        fs::symlink_metadata(path)
    }
}

impl Drop for WorkingCopy {
    fn drop(&mut self) {
        let _ = files::remove(&self.root);
    }
}
