//! The sandbox's system calls that no crate wraps safely. This is passlab's only `unsafe` code.

#![allow(unsafe_code)]

use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io, mem, ptr};

use libc::c_long;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

/// The version of Landlock that the kernel offers, or 0.
pub(super) fn landlock_version() -> u8 {
    const ASK_VERSION: c_long = 1;
    // SAFETY: with this flag the call reads no memory.
    let version = unsafe {
        libc::syscall(libc::SYS_landlock_create_ruleset, ptr::null::<u8>(), 0usize, ASK_VERSION)
    };
    version.clamp(0, 255) as u8
}

/// A file that the marker's shell left open must not pass to a submission.
pub(super) fn keep_open_files_from_children() -> io::Result<()> {
    for entry in fs::read_dir("/proc/self/fd")? {
        if let Some(descriptor @ 3..) = entry?.file_name().to_str().and_then(|it| it.parse().ok()) {
            // SAFETY: this only sets a flag, and fails harmlessly on a closed descriptor.
            unsafe { libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC) };
        }
    }
    Ok(())
}

/// Has a new process take on Landlock's `rules` and the kernel's limits before its program starts.
pub(super) fn restrict_at_start(
    command: &mut Command,
    rules: Option<Arc<OwnedFd>>,
    largest_file: u64,
) {
    let restrict = move || {
        for (resource, most) in [(Resource::Fsize, largest_file), (Resource::Core, 0)] {
            let most = Some(most.min(getrlimit(resource).maximum.unwrap_or(u64::MAX)));
            setrlimit(resource, Rlimit { current: most, maximum: most })?;
        }
        let Some(rules) = &rules else { return Ok(()) };
        // SAFETY: the call reads no memory, and `rules` is open.
        checked(unsafe { libc::syscall(libc::SYS_landlock_restrict_self, rules.as_raw_fd(), 0) })
            .map(drop)
    };
    // SAFETY: `restrict` only makes system calls. It takes no lock and allocates nothing.
    unsafe { command.pre_exec(restrict) };
}

/// Puts the calling thread under a seccomp filter. Its questions arrive on the file returned.
pub(super) fn install_filter(program: &[libc::sock_filter]) -> io::Result<OwnedFd> {
    let program =
        libc::sock_fprog { len: program.len() as u16, filter: program.as_ptr().cast_mut() };
    // Without the second flag, older kernels slow every filtered program against Spectre.
    let flags = libc::SECCOMP_FILTER_FLAG_NEW_LISTENER | libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    // SAFETY: the kernel only reads `program`, and returns a new descriptor that nothing else owns.
    unsafe {
        let listener =
            libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &program);
        Ok(OwnedFd::from_raw_fd(checked(listener)? as i32))
    }
}

/// A system call that waits for the broker's answer.
pub(super) struct Call {
    id: u64,
    pub(super) thread: u32,
    pub(super) number: c_long,
    pub(super) arguments: [u64; 6],
}

pub(super) enum Answer {
    /// The kernel may carry out the call.
    GoOn,
    /// The broker has carried it out.
    Done,
}

pub(super) fn next_call(listener: &OwnedFd) -> io::Result<Call> {
    loop {
        // SAFETY: the record is all integers, and is the one that this request fills in.
        let (result, record) = unsafe {
            let mut record: libc::seccomp_notif = mem::zeroed();
            (libc::ioctl(listener.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_RECV, &mut record), record)
        };
        let libc::seccomp_notif { id, pid, data, .. } = record;
        match checked(result.into()) {
            Ok(_) => {
                return Ok(Call { id, thread: pid, number: data.nr.into(), arguments: data.args });
            }
            // The caller was killed while it waited.
            Err(error) if matches!(error.raw_os_error(), Some(libc::ENOENT | libc::EINTR)) => {}
            Err(error) => return Err(error),
        }
    }
}

pub(super) fn answer(listener: &OwnedFd, call: &Call, answer: io::Result<Answer>) {
    let (error, flags) = match answer {
        Ok(Answer::GoOn) => (0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
        Ok(Answer::Done) => (0, 0),
        Err(error) => (-error.raw_os_error().unwrap_or(libc::EPERM), 0),
    };
    let mut record = libc::seccomp_notif_resp { id: call.id, val: 0, error, flags };
    // SAFETY: the record is the one that this request reads. It fails only if the caller has gone.
    unsafe { libc::ioctl(listener.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &mut record) };
}

pub(crate) enum Reaped {
    /// A child has ended. Its accounts include those of the children that it reaped in turn.
    Child {
        pid: i32,
        status: ExitStatus,
        spent: Duration,
        peak_memory: u64,
    },
    NoneYet,
    NoneLeft,
}

/// Reaps one child, without waiting.
pub(crate) fn reap() -> Reaped {
    let mut status = 0;
    // SAFETY: the record is all integers, and both pointers are to live values of the right types.
    let (pid, usage) = unsafe {
        let mut usage: libc::rusage = mem::zeroed();
        (libc::wait4(-1, &mut status, libc::WNOHANG | libc::__WALL, &mut usage), usage)
    };
    let time = |it: libc::timeval| Duration::new(it.tv_sec as u64, it.tv_usec as u32 * 1000);
    match pid {
        ..0 => Reaped::NoneLeft,
        0 => Reaped::NoneYet,
        1.. => Reaped::Child {
            pid,
            status: ExitStatus::from_raw(status),
            spent: time(usage.ru_utime) + time(usage.ru_stime),
            peak_memory: (usage.ru_maxrss as u64) << 10,
        },
    }
}

/// The fields of a `stat` file in `/proc`, from the third. The second is a name, and may hold
/// anything.
pub(crate) fn status_fields(path: String) -> Option<Vec<String>> {
    let bytes = fs::read(path).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    Some(text.rsplit_once(") ")?.1.split(' ').take(22).map(str::to_owned).collect())
}

fn checked(result: c_long) -> io::Result<c_long> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
