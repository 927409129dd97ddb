//! The sandbox's system calls that no crate wraps safely. This is passlab's only `unsafe` code.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io, mem, ptr};

use libc::c_long;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::i386;

/// The version of Landlock that the kernel offers.
pub(super) fn landlock_version() -> io::Result<u8> {
    const ASK_VERSION: c_long = 1;
    // SAFETY: with this flag the call reads no memory.
    let version = unsafe {
        libc::syscall(libc::SYS_landlock_create_ruleset, ptr::null::<u8>(), 0usize, ASK_VERSION)
    };
    checked(version).map(|version| version.min(255) as u8)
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

/// What a new process does before its program starts.
#[derive(Clone)]
pub(crate) struct ChildSetup {
    pub(crate) stack: u64,
    pub(crate) largest_file: Option<u64>,
    /// Landlock's rules.
    pub(crate) rules: Option<Arc<OwnedFd>>,
    /// A file to read in place of standard input. It is opened under the rules, because an earlier
    /// command may have left a link there.
    pub(crate) input: Option<CString>,
}

impl ChildSetup {
    /// This is added to the system's error number if it is the input that cannot be opened.
    pub(crate) const INPUT_ERROR: i32 = 10_000;

    pub(crate) fn attach_to(self, command: &mut Command) {
        // SAFETY: `apply` only makes system calls. It takes no lock and allocates nothing.
        unsafe { command.pre_exec(move || self.apply()) };
    }

    fn apply(&self) -> io::Result<()> {
        let stack = Rlimit { current: Some(self.stack), ..getrlimit(Resource::Stack) };
        setrlimit(Resource::Stack, stack)?;
        for (resource, most) in [(Resource::Fsize, self.largest_file), (Resource::Core, Some(0))] {
            let Some(most) = most else { continue };
            let most = Some(most.min(getrlimit(resource).maximum.unwrap_or(u64::MAX)));
            setrlimit(resource, Rlimit { current: most, maximum: most })?;
        }
        if let Some(rules) = self.rules.as_ref().map(|it| it.as_raw_fd()) {
            // SAFETY: the call reads no memory, and `rules` is open.
            checked(unsafe { libc::syscall(libc::SYS_landlock_restrict_self, rules, 0) })?;
        }
        self.input.as_deref().map_or(Ok(()), read_input_from).map_err(|error| {
            io::Error::from_raw_os_error(
                ChildSetup::INPUT_ERROR + error.raw_os_error().unwrap_or(0),
            )
        })
    }
}

fn read_input_from(path: &CStr) -> io::Result<()> {
    use rustix::fs::{Mode, OFlags, fcntl_setfl, open};
    // Opening a named pipe would otherwise wait, before any limit is watched.
    let file = open(path, OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty())?;
    fcntl_setfl(&file, OFlags::empty())?;
    // SAFETY: the call reads no memory, and nothing in this process owns its standard input.
    checked(unsafe { libc::dup2(file.as_raw_fd(), libc::STDIN_FILENO) }.into()).map(drop)
}

/// Puts the calling thread under a seccomp filter. Its notifications arrive on the file returned.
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
    /// Whether it is a call of 32-bit x86, which has numbers and records of its own.
    pub(super) is_i386: bool,
    pub(super) number: c_long,
    pub(super) arguments: [u64; 6],
}

pub(super) enum Answer {
    /// The kernel may carry out the call.
    Continue,
    /// The broker has carried it out.
    Done,
    /// The call gives the caller this open file, which `exec` closes if the flag is set.
    File(OwnedFd, bool),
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
                let is_i386 = data.arch == i386::ARCHITECTURE;
                // The kernel ignores the upper half of a register then, and so must the broker.
                let arguments = data.args.map(|it| if is_i386 { it & 0xFFFF_FFFF } else { it });
                return Ok(Call { id, thread: pid, is_i386, number: data.nr.into(), arguments });
            }
            // The caller was killed while it waited.
            Err(error) if matches!(error.raw_os_error(), Some(libc::ENOENT | libc::EINTR)) => {}
            Err(error) => return Err(error),
        }
    }
}

pub(super) fn answer(listener: &OwnedFd, call: &Call, answer: io::Result<Answer>) {
    let result = answer.and_then(|answer| match answer {
        Answer::Continue => Ok((0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32)),
        Answer::Done => Ok((0, 0)),
        Answer::File(file, closes) => Ok((send_file(listener, call, &file, closes)?, 0)),
    });
    let error = result.as_ref().err().map_or(0, |it| -it.raw_os_error().unwrap_or(libc::EPERM));
    let (val, flags) = result.unwrap_or_default();
    let mut record = libc::seccomp_notif_resp { id: call.id, val, error, flags };
    // SAFETY: the record is the one that this request reads. It fails only if the caller has gone.
    unsafe { libc::ioctl(listener.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &mut record) };
}

/// Gives the caller a copy of an open file, and says which number it has there.
fn send_file(listener: &OwnedFd, call: &Call, file: &OwnedFd, closes: bool) -> io::Result<i64> {
    let record = libc::seccomp_notif_addfd {
        id: call.id,
        flags: 0,
        srcfd: file.as_raw_fd() as u32,
        newfd: 0,
        newfd_flags: if closes { libc::O_CLOEXEC as u32 } else { 0 },
    };
    // SAFETY: the record is the one that this request reads.
    let number =
        unsafe { libc::ioctl(listener.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_ADDFD, &record) };
    checked(number.into()).map(|_| number.into())
}

pub(crate) enum Reaped {
    /// A child has ended. Its resource usage includes that of the children that it reaped in turn.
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
