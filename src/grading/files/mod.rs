//! Lists, copies, measures and removes files.

mod kinds;
mod names;
mod platform;
mod reading;
mod writing;

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

pub(crate) use kinds::{is_cache, is_compiled, is_makefile, is_system_file};
pub(crate) use names::{base_name, extension, folder, folders, join, stem, stems};
pub(crate) use platform::{change_time, link, mode, set_mode, set_owner};
pub(crate) use reading::{
    LARGEST_FILE, plain_text, read, read_text, read_text_within, read_within, too_large,
};
pub(crate) use writing::{Batch, write_whole};

use super::error::{OrCannot, Result};
pub(crate) use crate::files::folder_of;

/// The lock file of a folder of results, by which such a folder is recognised.
pub(crate) const RESULTS_LOCK: &str = "saved/lock";

/// The last part of a path, as text.
pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A canonical path for something that may not exist yet.
pub(crate) fn resolved(path: &Path) -> Result<PathBuf> {
    let absolute = std::path::absolute(path).or_cannot("find", path)?;
    let mut ancestors = absolute.ancestors();
    let real = ancestors
        .find_map(|it| Some(it.canonicalize().ok()?.join(absolute.strip_prefix(it).ok()?)));
    Ok(real.unwrap_or(absolute.clone()).components().collect())
}

/// What a folder holds, in order.
pub(crate) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// Whether the path is a folder, and not a link to one.
pub(crate) fn is_real_folder(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_dir())
}

/// Whether the path is a file, and not a link to one.
pub(crate) fn is_real_file(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_file())
}

/// The files below a folder, by their paths from there, in order. No link is followed.
pub(crate) fn files_below(top: &Path) -> io::Result<Vec<String>> {
    let mut found = Vec::new();
    walk(top, |path, metadata| {
        let name = path.strip_prefix(top).ok().filter(|_| metadata.is_file());
        found.extend(name.map(|it| it.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")));
        Ok(true)
    })?;
    found.sort();
    Ok(found)
}

/// Copies a file with its mode and its modification time, which build tools rely on.
pub(crate) fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (mut original, mut copy) = (fs::File::open(from)?, fs::File::create_new(to)?);
    let metadata = original.metadata()?;
    io::copy(&mut original, &mut copy)?;
    copy.set_permissions(metadata.permissions())?;
    copy.set_modified(metadata.modified()?)
}

/// Calls `visit` for everything below a folder, with each folder before its contents. It enters a
/// folder only if `visit` returns true. It follows no link, and skips what is deleted meanwhile.
pub(crate) fn walk(
    top: &Path,
    mut visit: impl FnMut(&Path, &Metadata) -> io::Result<bool>,
) -> io::Result<()> {
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        let Some(entries) = unless_gone(fs::read_dir(folder))? else { continue };
        for entry in entries {
            let Some(entry) = unless_gone(entry)? else { break };
            let Some(metadata) = unless_gone(entry.metadata())? else { continue };
            let path = entry.path();
            if visit(&path, &metadata)? && metadata.is_dir() {
                folders.push(path);
            }
        }
    }
    Ok(())
}

fn unless_gone<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    use io::ErrorKind::{NotADirectory, NotFound};
    match result {
        Err(error) if matches!(error.kind(), NotFound | NotADirectory) => Ok(None),
        other => other.map(Some),
    }
}

/// Removes a file or a folder, even if a submission has taken away its permissions or nested it
/// very deeply.
pub(crate) fn remove(top: &Path) -> io::Result<()> {
    match unless_gone(fs::symlink_metadata(top))? {
        None => return Ok(()),
        Some(metadata) if !metadata.is_dir() => return fs::remove_file(top),
        Some(_) => set_mode(top, 0o700)?,
    }
    // Each folder is moved up to `top` before it is emptied, so that no path grows long.
    let mut fresh_names = (0..).map(|number| top.join(format!(".{number}")));
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        for path in list(&folder)? {
            if !fs::symlink_metadata(&path)?.is_dir() {
                fs::remove_file(path)?;
                continue;
            }
            set_mode(&path, 0o700)?;
            let moved = fresh_names.find(|name| fs::symlink_metadata(name).is_err());
            let moved = moved.unwrap_or_default();
            fs::rename(path, &moved)?;
            folders.push(moved);
        }
        if folder != top {
            fs::remove_dir(folder)?;
        }
    }
    fs::remove_dir(top)
}

/// The disk space of an entry. Even an empty file counts, so that their number is limited too.
pub(crate) fn disk_usage(metadata: &Metadata) -> u64 {
    if metadata.is_dir() { 4096 } else { metadata.len().max(512) }
}
