//! The folders that a build and its cases run in.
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

/// The submission's own files.
pub(super) const WORK: &str = "work";
/// Its home folder, which keeps what the build left there.
pub(super) const HOME: &str = "home";
/// `{tmp}`, which is empty when a case begins.
pub(super) const SCRATCH: &str = "scratch";
/// Stands in for the suite's folder, and holds the program under test.
pub(super) const PROGRAMS: &str = "case";

/// The clock that stamps files may stand still for this long.
const CLOCK_TICK: Duration = Duration::from_millis(12);

/// A submission in the workspace. Once it is built, it is never written to again. Its folder goes
/// when it does.
pub(crate) struct Project {
    pub(super) root: PathBuf,
    /// The folder of its files in which commands start. It is empty for the top one.
    pub(crate) start: PathBuf,
}

/// Where one job runs.
pub(super) struct Site<'a> {
    /// It holds the four folders above.
    pub(super) root: &'a Path,
    /// How many bytes that is beforehand.
    pub(super) holds: u64,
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

    pub(super) fn site(&self, holds: u64) -> Site<'_> {
        Site { root: &self.root, holds, project: Some(self) }
    }

    /// Readies it for its build, and says how many bytes it holds.
    pub(super) fn open_for_build(&self, user: Option<u32>) -> io::Result<u64> {
        [HOME, SCRATCH].iter().try_for_each(|name| fs::create_dir_all(self.root.join(name)))?;
        let mut holds = 0;
        files::walk(&self.root, |path, metadata| {
            holds += files::footprint(metadata);
            user.iter().try_for_each(|&user| files::set_owner(path, user)).map(|()| true)
        })?;
        Ok(holds)
    }

    /// Makes it fit to be copied, whatever the build did to it.
    pub(super) fn seal(&self, user: Option<u32>) -> io::Result<()> {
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

/// One thread's folder for running cases.
pub(super) struct WorkingCopy {
    pub(super) root: PathBuf,
    /// How many bytes it holds while it is untouched.
    pub(super) holds: u64,
    /// Who owns the files, if that is not the grader.
    user: Option<u32>,
    /// What it should hold, by path from its root, and how that looks while it is untouched.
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
        Stamp::Other { length, modified, changed: files::changed(metadata) }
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
            WorkingCopy { root, holds: 0, user, entries: BTreeMap::new(), folders: Vec::new() };
        [SCRATCH, PROGRAMS]
            .iter()
            .try_for_each(|name| copy.add(Path::new(name), Origin::Folder))?;
        let Some(project) = project else { return Ok(copy) };
        files::walk(&project.root, |path, metadata| {
            let origin = match metadata.file_type() {
                kind if kind.is_dir() => Origin::Folder,
                kind if kind.is_symlink() => Origin::Link(fs::read_link(path)?),
                kind if kind.is_file() => Origin::Copy(path.to_owned()),
                _ => return Ok(false),
            };
            copy.add(path.strip_prefix(&project.root).map_err(io::Error::other)?, origin)
                .map(|()| true)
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
        self.holds += files::footprint(&metadata);
        self.folders.extend(metadata.is_dir().then(|| name.to_owned()));
        self.entries.insert(name.to_owned(), (origin, Stamp::of(&metadata)));
        Ok(())
    }

    /// Adds a file that only the next case gets. Says how many bytes that has added.
    pub(super) fn lend(&self, name: &Path, origin: &Origin) -> io::Result<u64> {
        let is_missing = |it: &&Path| fs::symlink_metadata(self.root.join(it)).is_err();
        let missing = Vec::from_iter(name.ancestors().take_while(is_missing));
        let made = missing
            .iter()
            .rev()
            .map(|&it| self.make(it, if it == name { origin } else { &Origin::Folder }));
        made.map(|metadata| Ok(files::footprint(&metadata?))).sum()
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

    /// As [`WorkingCopy::restore`], for a large copy and a command that is trusted. It looks only
    /// at the folders' times, and at the files that begin with `stem`.
    pub(super) fn restore_quickly(&mut self, stem: &Path) -> io::Result<()> {
        let is_untouched = |it: &PathBuf| {
            let modified = fs::symlink_metadata(self.root.join(it)).and_then(|it| it.modified());
            modified.is_ok_and(|time| time == SystemTime::UNIX_EPOCH)
        };
        let touched = Vec::from_iter(self.folders.iter().filter(|it| !is_untouched(it)).cloned());
        let stem_text = stem.to_string_lossy();
        let mut own = self
            .entries
            .range(stem.to_owned()..)
            .take_while(|it| it.0.to_string_lossy().starts_with(&*stem_text));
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
