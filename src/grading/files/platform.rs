//! The modes, owners and links of Unix. On other systems a submission needs none of them.

#![cfg_attr(not(unix), allow(unused_variables))]

use std::fs::Metadata;
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

pub(crate) fn mode(metadata: &Metadata) -> u32 {
    cfg_select! {
        unix => metadata.mode() & 0o7777,
        _ => 0o755,
    }
}

pub(crate) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    cfg_select! {
        unix => std::fs::set_permissions(path, PermissionsExt::from_mode(mode)),
        _ => Ok(()),
    }
}

pub(crate) fn link(target: &Path, path: &Path) -> io::Result<()> {
    cfg_select! {
        unix => std::os::unix::fs::symlink(target, path),
        _ => Err(io::ErrorKind::Unsupported.into()),
    }
}

pub(crate) fn set_owner(path: &Path, user: u32) -> io::Result<()> {
    cfg_select! {
        unix => std::os::unix::fs::lchown(path, Some(user), Some(user)),
        _ => Err(io::ErrorKind::Unsupported.into()),
    }
}

/// When a file's inode last changed. Unlike the modification time, it cannot be forged.
pub(crate) fn change_time(metadata: &Metadata) -> (i64, i64) {
    cfg_select! {
        unix => (metadata.ctime(), metadata.ctime_nsec()),
        _ => (0, 0),
    }
}
