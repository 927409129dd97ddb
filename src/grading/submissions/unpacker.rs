//! Writes a submission's files, and keeps them inside their folder and within a limit.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::archive::decode_name;
use crate::diagnostic::wording::{brief, system_reason};
use crate::grading::units::Size;
use crate::grading::{Error, files};

const MAX_FILES: usize = 20_000;
const MAX_NOTES: usize = 10;
const DEEPEST: usize = 64;
const LONGEST_PATH: usize = 2000;

/// Why a submission could not be unpacked.
#[derive(Debug)]
pub(crate) enum UnpackError {
    /// What the student handed in is broken or unsafe.
    Unreadable(String),
    Grader(Error),
}

impl UnpackError {
    /// An entry could not be read.
    pub(super) fn damaged(name: &str, error: &impl std::fmt::Display) -> UnpackError {
        UnpackError::Unreadable(format!("cannot read {}: {}", brief(name), system_reason(error)))
    }

    fn leads_outside(what: &str, name: &str) -> UnpackError {
        UnpackError::Unreadable(format!("the {what} {} leads outside the submission", brief(name)))
    }
}

/// A failure to write is the grader's fault, unless the submission's own file names cause it.
impl From<io::Error> for UnpackError {
    fn from(error: io::Error) -> UnpackError {
        use ErrorKind::*;
        match error.kind() {
            AlreadyExists | IsADirectory | NotADirectory => UnpackError::Unreadable(
                "it has a file and a folder or link with the same name".to_owned(),
            ),
            InvalidFilename | InvalidInput => UnpackError::Unreadable(
                "one of its file names is too long, or is not valid".to_owned(),
            ),
            _ => UnpackError::Grader(Error::new(format!(
                "cannot unpack it: {}",
                system_reason(&error)
            ))),
        }
    }
}

#[derive(Default)]
pub(super) struct Unpacker {
    /// The folder that is being filled.
    pub(super) root: PathBuf,
    pub(super) notes: Vec<String>,
    limit: Size,
    bytes: u64,
    entries: usize,
    /// Links are made last, so that nothing is ever written through one.
    links: Vec<(PathBuf, PathBuf)>,
}

impl Unpacker {
    pub(super) fn new(root: &Path, limit: Size) -> Result<Unpacker, UnpackError> {
        fs::create_dir_all(root)?;
        Ok(Unpacker { root: root.to_owned(), limit, ..Unpacker::default() })
    }

    /// Copies a file or a folder from the disk.
    pub(super) fn copy(&mut self, name: &str, from: &Path) -> Result<(), UnpackError> {
        let damaged = |error| UnpackError::damaged(&files::name_of(from), &error);
        let metadata = from.metadata().map_err(damaged)?;
        if metadata.is_file() {
            let file = File::open(from).map_err(damaged)?;
            return self.file(name, file, metadata.modified().ok()).map(drop);
        } else if !metadata.is_dir() || self.folder(name)?.is_none() {
            return Ok(());
        }
        for path in files::list(from).map_err(damaged)? {
            let own = decode_name(path.file_name().unwrap_or_default().as_encoded_bytes());
            let name = if name.is_empty() { own } else { format!("{name}/{own}") };
            match fs::read_link(&path) {
                Ok(target) => self.link(&name, &target.to_string_lossy())?,
                Err(_) if files::is_cache(&path) => {}
                Err(_) => self.copy(&name, &path)?,
            }
        }
        Ok(())
    }

    pub(super) fn folder(&mut self, name: &str) -> Result<Option<PathBuf>, UnpackError> {
        let path = self.place(name)?;
        path.iter().try_for_each(fs::create_dir_all)?;
        Ok(path)
    }

    /// Writes a file, and returns its length. An ignored file is read, but not kept.
    pub(super) fn file(
        &mut self,
        name: &str,
        mut contents: impl Read,
        modified: Option<SystemTime>,
    ) -> Result<u64, UnpackError> {
        let mut file = self.place(name)?.map(|path| create(&path)).transpose()?;
        let (mut chunk, mut length) = (vec![0; 32 << 10], 0);
        while let read @ 1.. =
            contents.read(&mut chunk).map_err(|it| UnpackError::damaged(name, &it))?
        {
            length += read as u64;
            self.bytes += read as u64;
            if self.bytes > self.limit.0 {
                let limit = self.limit;
                return Err(UnpackError::Unreadable(format!(
                    "when unpacked, it is larger than the limit of {limit}"
                )));
            }
            file.iter_mut().try_for_each(|file| file.write_all(&chunk[..read]))?;
        }
        file.zip(modified).map(|(file, time)| file.set_modified(time)).transpose()?;
        Ok(length)
    }

    /// A hard link in a tar becomes a copy of the earlier file that it names.
    pub(super) fn hard_link(&mut self, name: &str, earlier: &str) -> Result<(), UnpackError> {
        if leads_outside("", earlier) {
            return Err(UnpackError::leads_outside("link", name));
        }
        let Some(earlier) = self.place(earlier)? else { return Ok(()) };
        let earlier = File::open(earlier).map_err(|error| UnpackError::damaged(name, &error))?;
        let modified = earlier.metadata()?.modified().ok();
        self.file(name, earlier, modified).map(drop)
    }

    pub(super) fn link(&mut self, name: &str, target: &str) -> Result<(), UnpackError> {
        let Some(path) = self.place(name)? else { return Ok(()) };
        if leads_outside(name, target) || target.is_empty() {
            self.leave_out_link(name);
        } else {
            self.links.push((target.into(), path));
        }
        Ok(())
    }

    /// A virtual environment has such links, so they are no reason to refuse the work.
    fn leave_out_link(&mut self, name: &str) {
        if self.notes.len() < MAX_NOTES {
            self.notes.push(format!("the link {} leads outside, and was left out", brief(name)));
        }
    }

    /// Makes the links that have been met, now that every file is written.
    pub(super) fn make_links(&mut self) -> Result<(), UnpackError> {
        Ok(self.links.drain(..).try_for_each(|(target, path)| files::link(&target, &path))?)
    }

    /// Two links that each look harmless may lead outside together, so each is resolved on the
    /// disk.
    pub(super) fn remove_stray_links(&mut self) -> Result<(), UnpackError> {
        let (root, mut strays) = (self.root.canonicalize()?, Vec::new());
        files::walk(&root, |path, metadata| {
            if metadata.is_symlink() && path.canonicalize().is_ok_and(|it| !it.starts_with(&root)) {
                strays.push(path.to_owned());
            }
            Ok(true)
        })?;
        strays.sort();
        for path in strays {
            self.leave_out_link(&files::name_of(&path));
            fs::remove_file(path)?;
        }
        Ok(())
    }

    /// Files keep their times, so that `make` behaves as it did for the student. But compiled files
    /// are made older than all others. Times in the future, from another time zone, are moved back.
    pub(super) fn adjust_times(&self) -> Result<(), UnpackError> {
        let (mut sources, mut compiled) = (Vec::new(), Vec::new());
        files::walk(&self.root, |path, metadata| {
            if metadata.is_dir() && files::is_cache(path) {
                return files::remove(path).map(|()| false);
            } else if metadata.is_file() {
                match files::is_compiled(path)? {
                    true => compiled.push(path.to_owned()),
                    false => sources.push((path.to_owned(), metadata.modified()?)),
                }
            }
            Ok(true)
        })?;
        let times = sources.iter().map(|(_, time)| *time);
        let Some((oldest, newest)) = times.clone().min().zip(times.max()) else { return Ok(()) };
        let ahead = newest.duration_since(SystemTime::now());
        let ahead = ahead.map_or(Duration::ZERO, |it| it + Duration::from_secs(1));
        let compiled = compiled.into_iter().map(|path| (path, oldest - Duration::from_secs(60)));
        for (path, time) in sources.into_iter().filter(|_| !ahead.is_zero()).chain(compiled) {
            let file = File::options().write(true).open(path)?;
            file.set_modified((time - ahead).max(SystemTime::UNIX_EPOCH))?;
        }
        Ok(())
    }

    /// Returns the path for an entry, and makes its folder. An ignored entry has no path.
    fn place(&mut self, name: &str) -> Result<Option<PathBuf>, UnpackError> {
        if is_absolute(name) || steps(name).any(|step| step == "..") {
            return Err(UnpackError::leads_outside("entry", name));
        } else if steps(name).count() > DEEPEST || name.len() > LONGEST_PATH {
            return Err(UnpackError::Unreadable(format!(
                "a path is over the limit of {DEEPEST} folders or {LONGEST_PATH} bytes"
            )));
        } else if steps(name).any(is_ignored) {
            return Ok(None);
        }
        let path = steps(name).fold(self.root.clone(), |path, step| path.join(step));
        self.entries += 1 + path.ancestors().skip(1).take_while(|it| !it.exists()).count();
        if self.entries > MAX_FILES {
            let excess = format!("it has more than the limit of {MAX_FILES} files");
            return Err(UnpackError::Unreadable(excess));
        }
        fs::create_dir_all(files::folder_of(&path))?;
        Ok(Some(path))
    }
}

/// Zips and learning systems lose the executable bit, so every file gets it.
fn create(path: &Path) -> io::Result<File> {
    // A later entry of the same name wins. The earlier may be open for reading, as a hard link.
    let _ = fs::remove_file(path);
    let file = File::create(path)?;
    files::set_mode(path, 0o755).map(|()| file)
}

/// Whether a system or a tool has added this file or folder.
pub(super) fn is_ignored(name: &str) -> bool {
    files::is_system_file(name) || matches!(name, ".git" | "__pycache__")
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|step| !matches!(*step, "" | "."))
}

fn is_absolute(path: &str) -> bool {
    path.starts_with('/') || matches!(path.as_bytes(), [_, b':', b'/', ..])
}

/// Whether a link at `name` leads above the top folder, judging only by the names.
fn leads_outside(name: &str, target: &str) -> bool {
    let depth = steps(name).count().saturating_sub(1);
    let follow =
        |depth: usize, step| if step == ".." { depth.checked_sub(1) } else { Some(depth + 1) };
    is_absolute(target) || steps(target).try_fold(depth, follow).is_none()
}
