//! A thread of the supervisor that decides the system calls which the filter cannot.
//!
//! A linker must be able to `chmod` its output, but not the marker's files. The filter sees only
//! the address of a path, so it asks the broker. The broker opens the file, checks where it really
//! is, and makes the change itself. If it let the call continue instead, another thread could
//! change the path in the meantime.

use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::{io, process, thread};

use libc::c_long;
use rustix::fs::{AtFlags, CWD, FileType, Mode, OFlags, RenameFlags};
use rustix::io::Errno;

use super::caller::{Handle, Target, read_times};
use super::filter::{FCHMODAT2, RENAMEAT, TMPFILE};
use super::system::{self, Answer, Call};
use super::{i386, trace};
use crate::grading::files;
use crate::grading::parallel::lock;
use crate::grading::sandbox::{Confinement, Refusal};

/// How many refusals of one job are kept.
const MAX_REFUSALS: usize = 8;

pub(super) struct Broker(Arc<Mutex<State>>);

struct State {
    /// What every job may read.
    readable: Vec<PathBuf>,
    job: Option<Confinement>,
    refusals: Vec<Refusal>,
}

/// What a system call asks for.
enum Request {
    Change(Target, Change),
    /// With the flags and the mode of `open`.
    Open(Target, u64, u64),
    Socket,
    Rename(Target, Target, u64),
    Link(Target, Target, u64),
    /// Something about the process or the group with this id.
    Process(i32),
    Other,
}

enum Change {
    Mode(u64),
    /// The address of two times.
    Times(u64),
    Owner,
}

impl Broker {
    /// Starts the thread before `install_filter` is called, so that it is itself unfiltered.
    pub(super) fn start(
        readable: Vec<PathBuf>,
        install_filter: impl FnOnce() -> io::Result<OwnedFd>,
    ) -> io::Result<Broker> {
        let state = Arc::new(Mutex::new(State { readable, job: None, refusals: Vec::new() }));
        let (shared, (sender, receiver)) = (Arc::clone(&state), mpsc::channel());
        thread::Builder::new().spawn(move || {
            let Ok(listener) = receiver.recv() else { return };
            while let Ok(call) = system::next_call(&listener) {
                system::answer(&listener, &call, lock(&shared).decide(&call));
            }
        })?;
        sender.send(install_filter()?).map_err(io::Error::other)?;
        Ok(Broker(state))
    }

    pub(super) fn begin(&self, job: &Confinement) {
        let mut state = lock(&self.0);
        (state.job, state.refusals) = (Some(job.clone()), Vec::new());
    }

    pub(super) fn refusals(&self) -> Vec<Refusal> {
        lock(&self.0).refusals.clone()
    }
}

impl State {
    /// Landlock still checks each call on files that is allowed to continue.
    fn decide(&mut self, call: &Call) -> io::Result<Answer> {
        if call.thread == process::id() {
            return Ok(Answer::Continue);
        }
        let job = self.job.as_ref().ok_or(Errno::PERM)?;
        let writable = &job.writable;
        let (answer, refusal) = match request(call) {
            Request::Change(target, change) => (change_file(call, target, &change, writable), None),
            Request::Open(_, flags, mode) if flags as u32 & TMPFILE != 0 => {
                (open_tmpfile(flags, mode, writable), None)
            }
            Request::Open(target, flags, _) => {
                (Ok(Answer::Continue), trace::open(call, target, flags as i32, job, &self.readable))
            }
            Request::Socket => (Err(Errno::ACCESS.into()), trace::socket(call)),
            Request::Rename(from, to, flags) => (rename(call, [from, to], flags, writable), None),
            Request::Link(from, to, 0) => (link(call, [from, to], writable), None),
            Request::Link(..) => (Ok(Answer::Continue), None),
            Request::Process(id) => (check_target_process(call, id), None),
            Request::Other => (Err(Errno::PERM.into()), None),
        };
        let is_new = |it: &_| self.refusals.len() < MAX_REFUSALS && !self.refusals.contains(it);
        self.refusals.extend(refusal.filter(is_new));
        answer
    }
}

fn request(call: &Call) -> Request {
    const CREATE: u64 = libc::O_CREAT as u64;
    let ([a, b, c, d, e, _], at) = (call.arguments, Target::at);
    let number = if call.is_i386 { i386::counterpart(call.number) } else { Some(call.number) };
    let Some(number) = number else { return Request::Other };
    match number as c_long {
        libc::SYS_fchmod => Request::Change(at(a, 0, 0), Change::Mode(b)),
        libc::SYS_fchmodat => Request::Change(at(a, b, 0), Change::Mode(c)),
        FCHMODAT2 => Request::Change(at(a, b, d), Change::Mode(c)),
        libc::SYS_utimensat => Request::Change(at(a, b, d), Change::Times(c)),
        libc::SYS_fchown => Request::Change(at(a, 0, 0), Change::Owner),
        libc::SYS_fchownat => Request::Change(at(a, b, e), Change::Owner),
        libc::SYS_openat => Request::Open(at(a, b, 0), c, d),
        libc::SYS_mkdirat => Request::Open(at(a, b, 0), CREATE, 0),
        libc::SYS_socket => Request::Socket,
        RENAMEAT => Request::Rename(at(a, b, 0), at(c, d, 0), 0),
        libc::SYS_renameat2 => Request::Rename(at(a, b, 0), at(c, d, 0), e),
        libc::SYS_linkat => Request::Link(at(a, b, 0), at(c, d, 0), e),
        libc::SYS_setpriority if a as i32 != 0 => Request::Other,
        libc::SYS_setpriority => Request::Process(b as i32),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_chmod => Request::Change(Target::here(a, 0), Change::Mode(b)),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_chown => Request::Change(Target::here(a, 0), Change::Owner),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_lchown => {
            Request::Change(Target::here(a, libc::AT_SYMLINK_NOFOLLOW), Change::Owner)
        }
        #[cfg(target_arch = "x86_64")]
        libc::SYS_open => Request::Open(Target::here(a, 0), b, c),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_creat | libc::SYS_mkdir => Request::Open(Target::here(a, 0), CREATE, 0),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_rename => Request::Rename(Target::here(a, 0), Target::here(b, 0), 0),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_link => Request::Link(Target::here(a, 0), Target::here(b, 0), 0),
        _ => Request::Process(a as i32),
    }
}

fn change_file(
    call: &Call,
    target: Target,
    change: &Change,
    writable: &Path,
) -> io::Result<Answer> {
    let file = target.open(call)?;
    let place = file.place()?;
    if !place.starts_with(writable) || place == writable {
        return Err(Errno::PERM.into());
    }
    match *change {
        // A submission has one user, and a link's own mode and times matter to nobody.
        Change::Owner => {}
        _ if FileType::from_raw_mode(rustix::fs::fstat(&file.0)?.st_mode).is_symlink() => {}
        Change::Mode(mode) => files::set_mode(&file.path(), mode as u32 & 0o777)?,
        Change::Times(address) => {
            rustix::fs::utimensat(CWD, file.path(), &read_times(call, address)?, AtFlags::empty())?;
        }
    }
    Ok(Answer::Done)
}

/// `tmpfile()` asks for a file in `/tmp`, whatever `TMPDIR` says. The file has no name, so the
/// broker can make it in the job's own folder instead.
fn open_tmpfile(flags: u64, mode: u64, writable: &Path) -> io::Result<Answer> {
    let asked = OFlags::from_bits_retain(flags as u32);
    let kept = asked & (OFlags::RWMODE | OFlags::APPEND | OFlags::EXCL);
    let mode = Mode::from_raw_mode(mode as u32 & 0o755);
    let file = rustix::fs::open(writable, kept | OFlags::TMPFILE | OFlags::CLOEXEC, mode)?;
    Ok(Answer::File(file, asked.contains(OFlags::CLOEXEC)))
}

fn rename(call: &Call, ends: [Target; 2], flags: u64, writable: &Path) -> io::Result<Answer> {
    let flags = RenameFlags::from_bits_retain(flags as u32);
    let Some([(from, old), (to, new)]) = both_inside(call, ends, writable)
        .filter(|_| (RenameFlags::NOREPLACE | RenameFlags::EXCHANGE).contains(flags))
    else {
        return Ok(Answer::Continue);
    };
    rustix::fs::renameat_with(from.0, old, to.0, new, flags)?;
    Ok(Answer::Done)
}

fn link(call: &Call, ends: [Target; 2], writable: &Path) -> io::Result<Answer> {
    let Some([(from, old), (to, new)]) = both_inside(call, ends, writable) else {
        return Ok(Answer::Continue);
    };
    rustix::fs::linkat(from.0, old, to.0, new, AtFlags::empty())?;
    Ok(Answer::Done)
}

/// The folder and the name of each of two files, if both folders are the job's own.
fn both_inside(
    call: &Call,
    ends: [Target; 2],
    writable: &Path,
) -> Option<[(Handle, std::ffi::OsString); 2]> {
    let [from, to] = ends.map(|end| {
        let (folder, name) = end.open_folder(call).ok()?;
        folder.place().ok()?.starts_with(writable).then_some((folder, name))
    });
    Some([from?, to?])
}

/// A job may act only on its own processes. A negative id is a group, and -1 is every process.
fn check_target_process(call: &Call, id: i32) -> io::Result<Answer> {
    let is_own_group =
        id < -1 && process_ids(call.thread).is_some_and(|it| it.group == id.unsigned_abs());
    if id == 0 || is_own_group {
        return Ok(Answer::Continue);
    }
    let parent = process_ids(id.unsigned_abs()).ok_or(Errno::SRCH)?.parent;
    let mut ancestors = std::iter::successors(Some(parent), |&id| Some(process_ids(id)?.parent));
    match ancestors.any(|ancestor| ancestor == process::id()) {
        true => Ok(Answer::Continue),
        false => Err(Errno::PERM.into()),
    }
}

struct ProcessIds {
    parent: u32,
    group: u32,
}

fn process_ids(id: u32) -> Option<ProcessIds> {
    let fields = system::status_fields(format!("/proc/{id}/stat"))?;
    Some(ProcessIds { parent: fields.get(1)?.parse().ok()?, group: fields.get(2)?.parse().ok()? })
}
