//! Listing, measuring and removing files. `reading` and `writing` have the rest.

mod names;
mod reading;
mod writing;

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

pub(crate) use names::{base_name, extension, folder, folders, join, stem, stems};
pub(crate) use reading::{
    LARGEST_FILE, plain_text, read, read_text, read_text_within, read_within, too_large,
};
pub(crate) use writing::{Batch, write_whole};

use super::error::{OrCannot, Result};
pub(crate) use crate::files::folder_of;

/// A file that every folder of results has.
pub(crate) const RESULTS_MARK: &str = "saved/lock";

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

/// Whether the path itself is a folder, and no link to one.
pub(crate) fn is_real_folder(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_dir())
}

/// Whether the path itself is a file, and no link to one.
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

/// Copies a file with its mode and its time. Build tools go by the time.
pub(crate) fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (mut original, mut copy) = (fs::File::open(from)?, fs::File::create_new(to)?);
    let metadata = original.metadata()?;
    io::copy(&mut original, &mut copy)?;
    copy.set_permissions(metadata.permissions())?;
    copy.set_modified(metadata.modified()?)
}

/// Whether a system or an editor leaves a file or folder of this name about, unasked.
pub(crate) fn is_litter(name: &str) -> bool {
    let names = ["__MACOSX", ".DS_Store", "Icon\r", "Thumbs.db", "desktop.ini", "$RECYCLE.BIN"];
    names.iter().any(|litter| name.eq_ignore_ascii_case(litter))
        || name.starts_with("._")
        || name.starts_with("~$")
        || name.ends_with(":Zone.Identifier")
}

/// Whether a build tool has marked this folder as its own, as Cargo marks `target`.
pub(crate) fn is_cache(folder: &Path) -> bool {
    folder.ends_with("__pycache__") || folder.join("CACHEDIR.TAG").is_file()
}

/// Whether these are the first bytes of a compiled program, for Linux, macOS or the JVM.
pub(crate) fn is_compiled(start: &[u8]) -> bool {
    [b"\x7FELF", b"\xCF\xFA\xED\xFE", b"\xCA\xFE\xBA\xBE"]
        .iter()
        .any(|mark| start.starts_with(*mark))
}

/// Shows `visit` everything below a folder, a folder before its contents, and follows no link.
/// A folder is entered only if `visit` says so. What vanishes meanwhile is passed over.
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

/// Removes a file, or a folder that a submission may have locked or nested without end.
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

/// The room that an entry takes. Even an empty file takes some, so their number is bounded too.
pub(crate) fn footprint(metadata: &Metadata) -> u64 {
    if metadata.is_dir() { 4096 } else { metadata.len().max(512) }
}

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    use super::*;

    pub(crate) fn mode(metadata: &Metadata) -> u32 {
        metadata.mode() & 0o7777
    }

    pub(crate) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
        fs::set_permissions(path, fs::Permissions::from_mode(mode))
    }

    pub(crate) fn link(target: &Path, path: &Path) -> io::Result<()> {
        std::os::unix::fs::symlink(target, path)
    }

    pub(crate) fn set_owner(path: &Path, user: u32) -> io::Result<()> {
        std::os::unix::fs::lchown(path, Some(user), Some(user))
    }

    /// When a file's inode last changed. Unlike the time of modification, it cannot be forged.
    pub(crate) fn changed(metadata: &Metadata) -> (i64, i64) {
        (metadata.ctime(), metadata.ctime_nsec())
    }
}

/// Other systems have no modes, owners or links that a submission needs.
#[cfg(not(unix))]
mod system {
    use super::*;

    pub(crate) fn mode(_: &Metadata) -> u32 {
        0o755
    }

    pub(crate) fn set_mode(_: &Path, _: u32) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn link(_: &Path, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(crate) fn set_owner(_: &Path, _: u32) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(crate) fn changed(_: &Metadata) -> (i64, i64) {
        (0, 0)
    }
}

pub(crate) use system::{changed, link, mode, set_mode, set_owner};
