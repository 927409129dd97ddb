//! A thread of the warden that decides the system calls which the filter cannot.
//!
//! A linker must be able to `chmod` its output, and must not be able to `chmod` the marker's files.
//! The filter sees only the address of a path, so it asks here. The broker opens the file, checks
//! where it really lies, and makes the change itself. Were it to let the call go on instead,
//! another thread could swap the path in the meantime.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::{io, process, thread};

use libc::{AT_EMPTY_PATH, AT_FDCWD, AT_SYMLINK_NOFOLLOW, c_long};
use rustix::fs::{AtFlags, CWD, Mode, OFlags, Timespec, Timestamps};
use rustix::io::Errno;

use super::filter::FCHMODAT2;
use super::system::{self, Answer, Call};
use crate::grading::files;

pub(super) struct Broker {
    writable: Arc<Mutex<Option<PathBuf>>>,
}

/// A file as a system call names it: a path from an open folder, or an open file by itself.
struct Target {
    from: i32,
    /// Its address in the caller's memory. It is 0 if there is none.
    path: u64,
    flags: i32,
}

enum Change {
    Mode(u64),
    /// The address of two times. It is 0 for the present.
    Times(u64),
    Owner,
}

impl Broker {
    /// Starts the thread before `install_filter` is called, so that it is itself unfiltered.
    pub(super) fn start(
        install_filter: impl FnOnce() -> io::Result<OwnedFd>,
    ) -> io::Result<Broker> {
        let writable = Arc::new(Mutex::new(None));
        let (shared, (sender, receiver)) = (Arc::clone(&writable), mpsc::channel());
        thread::Builder::new().spawn(move || {
            let Ok(listener) = receiver.recv() else { return };
            while let Ok(call) = system::next_call(&listener) {
                let writable = shared.lock().unwrap_or_else(PoisonError::into_inner);
                system::answer(&listener, &call, decide(&call, writable.as_deref()));
            }
        })?;
        sender.send(install_filter()?).map_err(io::Error::other)?;
        Ok(Broker { writable })
    }

    pub(super) fn allow_changes_in(&self, folder: &Path) {
        *self.writable.lock().unwrap_or_else(PoisonError::into_inner) = Some(folder.to_owned());
    }
}

fn decide(call: &Call, writable: Option<&Path>) -> io::Result<Answer> {
    if call.thread == process::id() {
        return Ok(Answer::GoOn);
    }
    let [first, second, ..] = call.arguments.map(|argument| argument as i32);
    match (file_change(call), call.number) {
        (Some((target, change)), _) => change_file(call, &target, &change, writable),
        (None, libc::SYS_setpriority) if first != 0 => Err(Errno::PERM.into()),
        (None, libc::SYS_setpriority) => reach_process(call, second),
        (None, _) => reach_process(call, first),
    }
}

fn file_change(call: &Call) -> Option<(Target, Change)> {
    let [a, b, c, d, e, _] = call.arguments;
    let at = |from: u64, path, flags: u64| Target { from: from as i32, path, flags: flags as i32 };
    #[cfg(target_arch = "x86_64")]
    let here = |flags| Target { from: AT_FDCWD, path: a, flags };
    Some(match call.number as c_long {
        libc::SYS_fchmod => (at(a, 0, 0), Change::Mode(b)),
        libc::SYS_fchmodat => (at(a, b, 0), Change::Mode(c)),
        FCHMODAT2 => (at(a, b, d), Change::Mode(c)),
        libc::SYS_utimensat => (at(a, b, d), Change::Times(c)),
        libc::SYS_fchown => (at(a, 0, 0), Change::Owner),
        libc::SYS_fchownat => (at(a, b, e), Change::Owner),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_chmod => (here(0), Change::Mode(b)),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_chown => (here(0), Change::Owner),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_lchown => (here(AT_SYMLINK_NOFOLLOW), Change::Owner),
        _ => return None,
    })
}

fn change_file(
    call: &Call,
    target: &Target,
    change: &Change,
    writable: Option<&Path>,
) -> io::Result<Answer> {
    let file = File::from(open(call, target)?);
    let handle = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    let place = fs::read_link(&handle)?;
    if !writable.is_some_and(|folder| place.starts_with(folder) && place != folder) {
        return Err(Errno::PERM.into());
    }
    match *change {
        // A submission has one user, and a link's own mode and times matter to nobody.
        Change::Owner => {}
        _ if file.metadata()?.is_symlink() => {}
        Change::Mode(mode) => files::set_mode(&handle, mode as u32 & 0o777)?,
        Change::Times(address) => {
            rustix::fs::utimensat(CWD, &handle, &read_times(call, address)?, AtFlags::empty())?;
        }
    }
    Ok(Answer::Done)
}

/// Opens the file that the caller means, without reading it.
fn open(call: &Call, target: &Target) -> io::Result<OwnedFd> {
    let caller = PathBuf::from(format!("/proc/{}", call.thread));
    let from = match target.from {
        AT_FDCWD => caller.join("cwd"),
        descriptor => caller.join(format!("fd/{descriptor}")),
    };
    let mut name = [0; 4096];
    if target.path != 0 {
        read_memory(call, target.path, &mut name)?;
    }
    let name = Path::new(OsStr::from_bytes(name.split(|&byte| byte == 0).next().unwrap_or(&[])));
    let mut flags = OFlags::PATH | OFlags::CLOEXEC;
    let path = if !name.as_os_str().is_empty() {
        flags.set(OFlags::NOFOLLOW, target.flags & AT_SYMLINK_NOFOLLOW != 0);
        name.strip_prefix("/proc/self").map_or(from.join(name), |rest| caller.join(rest))
    } else if target.path == 0 || target.flags & AT_EMPTY_PATH != 0 {
        from
    } else {
        return Err(Errno::NOENT.into());
    };
    Ok(rustix::fs::open(path, flags, Mode::empty())?)
}

fn read_times(call: &Call, address: u64) -> io::Result<Timestamps> {
    let mut words = [0, libc::UTIME_NOW, 0, libc::UTIME_NOW].map(|it| i64::to_ne_bytes(it as _));
    if address != 0 {
        read_memory(call, address, words.as_flattened_mut())?;
    }
    let [accessed, modified] = [0, 2].map(|at| Timespec {
        tv_sec: i64::from_ne_bytes(words[at]),
        tv_nsec: i64::from_ne_bytes(words[at + 1]) as _,
    });
    Ok(Timestamps { last_access: accessed, last_modification: modified })
}

/// Fills as much of the buffer as is mapped.
fn read_memory(call: &Call, address: u64, buffer: &mut [u8]) -> io::Result<usize> {
    File::open(format!("/proc/{}/mem", call.thread))?.read_at(buffer, address)
}

/// A job may reach its own processes. A negative id names a group, and -1 would name everyone.
fn reach_process(call: &Call, id: i32) -> io::Result<Answer> {
    let is_own_group = id < -1 && kin(call.thread).is_some_and(|it| it.group == id.unsigned_abs());
    if id == 0 || is_own_group {
        return Ok(Answer::GoOn);
    }
    let parent = kin(id.unsigned_abs()).ok_or(Errno::SRCH)?.parent;
    let mut ancestors = std::iter::successors(Some(parent), |&id| Some(kin(id)?.parent));
    match ancestors.any(|ancestor| ancestor == process::id()) {
        true => Ok(Answer::GoOn),
        false => Err(Errno::PERM.into()),
    }
}

struct Kin {
    parent: u32,
    group: u32,
}

fn kin(id: u32) -> Option<Kin> {
    let fields = system::status_fields(format!("/proc/{id}/stat"))?;
    Some(Kin { parent: fields.get(1)?.parse().ok()?, group: fields.get(2)?.parse().ok()? })
}
