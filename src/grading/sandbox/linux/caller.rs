//! Reads the arguments of a system call out of the process that made it.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use libc::{AT_EMPTY_PATH, AT_FDCWD, AT_SYMLINK_NOFOLLOW};
use rustix::fs::{Mode, OFlags, Timespec, Timestamps};
use rustix::io::Errno;

use super::i386;
use super::system::Call;

/// A file as a system call names it: a path from an open folder, or an open file by itself.
#[derive(Clone, Copy)]
pub(super) struct Target {
    from: i32,
    /// Its address in the caller's memory. It is 0 if there is none.
    path: u64,
    flags: i32,
}

/// A file that is held open without being read, so that it cannot be swapped for another.
pub(super) struct Handle(pub(super) OwnedFd);

impl Target {
    pub(super) fn at(from: u64, path: u64, flags: u64) -> Target {
        Target { from: from as i32, path, flags: flags as i32 }
    }

    /// A path from the caller's current folder.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn here(path: u64, flags: i32) -> Target {
        Target { from: AT_FDCWD, path, flags }
    }

    /// The path as the caller wrote it.
    pub(super) fn name(self, call: &Call) -> io::Result<PathBuf> {
        let mut name = [0; 4096];
        if self.path != 0 {
            read_memory(call, self.path, &mut name)?;
        }
        Ok(OsStr::from_bytes(name.split(|&byte| byte == 0).next().unwrap_or(&[])).into())
    }

    /// Opens the file that the caller means.
    pub(super) fn open(self, call: &Call) -> io::Result<Handle> {
        let name = self.name(call)?;
        if !name.as_os_str().is_empty() {
            let mut flags = OFlags::empty();
            flags.set(OFlags::NOFOLLOW, self.flags & AT_SYMLINK_NOFOLLOW != 0);
            Handle::open(&self.resolve(call, &name), flags)
        } else if self.path == 0 || self.flags & AT_EMPTY_PATH != 0 {
            Handle::open(&self.origin(call), OFlags::empty())
        } else {
            Err(Errno::NOENT.into())
        }
    }

    /// Opens the folder that the file lies in, and gives the file's name there.
    pub(super) fn open_folder(self, call: &Call) -> io::Result<(Handle, OsString)> {
        let name = self.name(call)?;
        let (folder, file) = name.parent().zip(name.file_name()).ok_or(Errno::INVAL)?;
        Ok((Handle::open(&self.resolve(call, folder), OFlags::DIRECTORY)?, file.to_owned()))
    }

    /// A path of the caller's, as this process can follow it.
    pub(super) fn resolve(self, call: &Call, name: &Path) -> PathBuf {
        match name.strip_prefix("/proc/self") {
            Ok(rest) => process_of(call).join(rest),
            Err(_) => self.origin(call).join(name),
        }
    }

    fn origin(self, call: &Call) -> PathBuf {
        match self.from {
            AT_FDCWD => process_of(call).join("cwd"),
            descriptor => process_of(call).join(format!("fd/{descriptor}")),
        }
    }
}

impl Handle {
    fn open(path: &Path, flags: OFlags) -> io::Result<Handle> {
        Ok(Handle(rustix::fs::open(path, flags | OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?))
    }

    /// A path that leads to this very file.
    pub(super) fn path(&self) -> PathBuf {
        format!("/proc/self/fd/{}", self.0.as_raw_fd()).into()
    }

    /// Where it really lies.
    pub(super) fn place(&self) -> io::Result<PathBuf> {
        fs::read_link(self.path())
    }
}

/// The caller's folder in `/proc`.
pub(super) fn process_of(call: &Call) -> PathBuf {
    format!("/proc/{}", call.thread).into()
}

/// The two times of `utimensat`. The address 0 means the present.
pub(super) fn read_times(call: &Call, address: u64) -> io::Result<Timestamps> {
    let mut numbers = [0, libc::UTIME_NOW, 0, libc::UTIME_NOW].map(|it| it as _);
    if address != 0 && call.is_i386 && call.number == i386::NARROW_UTIMENSAT {
        let mut words = [[0; 4]; 4];
        read_memory(call, address, words.as_flattened_mut())?;
        numbers = words.map(|it| i32::from_ne_bytes(it).into());
    } else if address != 0 {
        let mut words = [[0; 8]; 4];
        read_memory(call, address, words.as_flattened_mut())?;
        numbers = words.map(i64::from_ne_bytes);
    }
    let [last_access, last_modification] =
        [0, 2].map(|at| Timespec { tv_sec: numbers[at], tv_nsec: numbers[at + 1] as i32 as _ });
    Ok(Timestamps { last_access, last_modification })
}

/// Fills as much of the buffer as is mapped.
fn read_memory(call: &Call, address: u64, buffer: &mut [u8]) -> io::Result<usize> {
    File::open(process_of(call).join("mem"))?.read_at(buffer, address)
}
