//! The seccomp filter: a table of system calls, and a tiny compiler from it to BPF.

use libc::*;

use super::i386;
use Action::{Ask, Refuse};
use When::{Always, Has, Is, IsNot, Masked};

/// The kernel's name for this processor's calling convention.
pub(super) const ARCHITECTURE: Option<u32> = if cfg!(target_arch = "x86_64") {
    Some(0xC000_003E)
} else if cfg!(all(target_arch = "aarch64", target_endian = "little")) {
    Some(0xC000_00B7)
} else {
    None
};

pub(super) const FCHMODAT2: c_long = 452;
/// Calls from this number on are newer than the table, and are refused as an old kernel would.
const FIRST_UNKNOWN: u32 = 463;

const FS_IOC_SETFLAGS: u32 = 0x4008_6602;
const FS_IOC32_SETFLAGS: u32 = 0x4004_6602;
const FS_IOC_FSSETXATTR: u32 = 0x401C_5820;
const FS_IOC_ENABLE_VERITY: u32 = 0x4080_6685;
const FIOSETOWN: u32 = 0x8901;
const SIOCSPGRP: u32 = 0x8902;
const F_SETOWN_EX: u32 = 15;
/// The flag of `open` for a file that has no name.
pub(super) const TMPFILE: u32 = (O_TMPFILE & !O_DIRECTORY) as u32;
/// `renameat`, which the C library does not name on ARM64.
pub(super) const RENAMEAT: c_long = if cfg!(target_arch = "x86_64") { 264 } else { 38 };

#[derive(Clone, Copy)]
enum Action {
    /// Fail with this error.
    Refuse(c_int),
    /// Let the broker decide.
    Ask,
}

/// A test of the low half of one argument, by its index.
#[derive(Clone, Copy)]
enum When {
    Always,
    Is(u32, u32),
    IsNot(u32, u32),
    /// It has any of these bits.
    Has(u32, u32),
    /// Under the mask, it has this value.
    Masked(u32, u32, u32),
}

/// The first row that fits a call decides it. A call that fits no row is allowed.
fn table(landlock: u8, is_traced: bool) -> Vec<(c_long, When, Action)> {
    let mut rows = Vec::new();
    let mut add = |calls: &[c_long], when, action| {
        rows.extend(calls.iter().map(|&call| (call, when, action)));
    };

    // The network, and the sockets of local services. A connected pair is only a pipe, unless it
    // carries datagrams, which can be sent anywhere.
    add(&[SYS_socket], Always, if is_traced { Ask } else { Refuse(EACCES) });
    add(&[SYS_socketpair], IsNot(0, AF_UNIX as u32), Refuse(EACCES));
    add(&[SYS_socketpair], Masked(1, 0b10, 0b10), Refuse(EACCES));

    // Ways around this filter. The C library does without `clone3` if it is missing.
    add(&[SYS_io_uring_setup, SYS_clone3, SYS_openat2], Always, Refuse(ENOSYS));
    add(&[SYS_unshare, SYS_setns, SYS_bpf, SYS_perf_event_open], Always, Refuse(EPERM));
    add(&[SYS_userfaultfd, SYS_syslog], Always, Refuse(EPERM));
    add(&[SYS_clone], Has(0, CLONE_NEWUSER as u32), Refuse(EPERM));

    // Places outside the file system where one case could leave something for the next.
    add(&[SYS_shmget, SYS_shmat, SYS_shmctl, SYS_mq_open, SYS_mq_unlink], Always, Refuse(ENOSYS));
    add(&[SYS_msgget, SYS_msgsnd, SYS_msgrcv, SYS_msgctl], Always, Refuse(ENOSYS));
    add(&[SYS_semget, SYS_semop, SYS_semtimedop, SYS_semctl], Always, Refuse(ENOSYS));
    add(&[SYS_add_key, SYS_keyctl, SYS_request_key], Always, Refuse(ENOSYS));

    // Landlock guards a file's contents, but not its mode, owner, times or attributes.
    add(&[SYS_fchmod, SYS_fchmodat, FCHMODAT2, SYS_utimensat], Always, Ask);
    add(&[SYS_fchown, SYS_fchownat], Always, Ask);
    add(&[SYS_setxattr, SYS_lsetxattr, SYS_fsetxattr], Always, Refuse(EOPNOTSUPP));
    add(&[SYS_removexattr, SYS_lremovexattr, SYS_fremovexattr], Always, Refuse(EOPNOTSUPP));
    for request in [FS_IOC_SETFLAGS, FS_IOC32_SETFLAGS, FS_IOC_FSSETXATTR, FS_IOC_ENABLE_VERITY] {
        add(&[SYS_ioctl], Is(1, request), Refuse(EPERM));
    }
    // Nor does it stop a process from watching which files others open.
    add(&[SYS_inotify_add_watch, SYS_fanotify_mark], Always, Refuse(EACCES));
    // This reserves room on the disk without making any file look larger.
    add(&[SYS_fallocate], Always, Refuse(EOPNOTSUPP));

    // Changes to other processes. The id 0 means the caller.
    add(&[SYS_prlimit64, SYS_sched_setaffinity, SYS_sched_setattr], IsNot(0, 0), Ask);
    add(&[SYS_sched_setscheduler, SYS_sched_setparam], IsNot(0, 0), Ask);
    add(&[SYS_setpriority], Always, Ask);
    add(&[SYS_ioprio_set], Always, Refuse(EPERM));
    add(&[SYS_setpgid], Is(1, std::process::id()), Refuse(EPERM));

    // Landlock covers signals from version 6, and truncation from version 3.
    if landlock < 6 {
        add(&[SYS_kill, SYS_tkill, SYS_tgkill], Always, Ask);
        add(&[SYS_rt_sigqueueinfo, SYS_rt_tgsigqueueinfo], Always, Ask);
        add(&[SYS_pidfd_send_signal], Always, Refuse(ENOSYS));
        for request in [F_SETOWN as u32, F_SETOWN_EX, FIOSETOWN, SIOCSPGRP] {
            add(&[SYS_fcntl, SYS_ioctl], Is(1, request), Refuse(EPERM));
        }
    }
    let mut refuse_truncation = |call, flags| {
        for unwritable in [O_RDONLY, O_ACCMODE].into_iter().filter(|_| landlock < 3) {
            let when = Masked(flags, (O_TRUNC | 3) as u32, (O_TRUNC | unwritable & 3) as u32);
            add(&[call], when, Refuse(EACCES));
        }
    };
    refuse_truncation(SYS_openat, 2);
    // Only x86 still has the older forms of these calls.
    #[cfg(target_arch = "x86_64")]
    {
        refuse_truncation(SYS_open, 1);
        add(&[SYS_chmod, SYS_chown, SYS_lchown], Always, Ask);
        add(&[SYS_utime, SYS_utimes, SYS_futimesat], Always, Refuse(EPERM));
    }
    if landlock < 3 {
        add(&[SYS_truncate], Always, Refuse(EACCES));
    }

    // What honest programs need, and Landlock alone would refuse: `tmpfile()`, and before its
    // version 2 moving a file to another folder.
    add(&[SYS_openat], Has(2, TMPFILE), Ask);
    #[cfg(target_arch = "x86_64")]
    add(&[SYS_open], Has(1, TMPFILE), Ask);
    if landlock < 2 {
        add(&[RENAMEAT, SYS_renameat2, SYS_linkat], Always, Ask);
        #[cfg(target_arch = "x86_64")]
        add(&[SYS_rename, SYS_link], Always, Ask);
    }
    if is_traced {
        add(&[SYS_openat, SYS_mkdirat], Always, Ask);
        #[cfg(target_arch = "x86_64")]
        add(&[SYS_open, SYS_creat, SYS_mkdir], Always, Ask);
    }
    rows
}

/// The table as a BPF program. It reads a record of the call: its number at offset 0, the
/// architecture at 4, and its arguments, 8 bytes each, from 16.
pub(super) fn program(landlock: u8, is_traced: bool) -> Vec<sock_filter> {
    let rows = table(landlock, is_traced);
    let native = rows.iter().map(|&(call, when, action)| (call as u32, when, action));
    let mut program = section(ARCHITECTURE.unwrap_or_default(), native.collect());
    if cfg!(target_arch = "x86_64") {
        let same = rows.iter().flat_map(|&(call, when, action)| {
            let numbers = i386::numbers_of(call).unwrap_or_default();
            numbers.iter().map(move |&number| (number, when, action))
        });
        let sockets = i386::NEW_SOCKETS.map(|it| (i386::SOCKETCALL, Is(0, it), Refuse(EACCES)));
        let ipc = (i386::IPC, Always, Refuse(ENOSYS));
        program.extend(section(i386::ARCHITECTURE, same.chain(sockets).chain([ipc]).collect()));
    }
    program.push(refusal(ENOSYS));
    program
}

/// The part of the program for one architecture. A call of another jumps over it.
fn section(architecture: u32, rows: Vec<(u32, When, Action)>) -> Vec<sock_filter> {
    let load = |offset| instruction(BPF_LD | BPF_W | BPF_ABS, offset, 0, 0);
    let argument = |index: u32| load(16 + 8 * index);
    let jump =
        |test, value, if_true, if_false| instruction(BPF_JMP | test, value, if_true, if_false);

    let mut program = vec![load(0), jump(BPF_JGE, FIRST_UNKNOWN, 0, 1), refusal(ENOSYS)];
    for (call, when, action) in rows {
        // Each test goes on to the answer if it holds, and else jumps over it.
        let test = match when {
            Always => vec![],
            Is(index, value) => vec![argument(index), jump(BPF_JEQ, value, 0, 1)],
            IsNot(index, value) => vec![argument(index), jump(BPF_JEQ, value, 1, 0)],
            Has(index, bits) => vec![argument(index), jump(BPF_JSET, bits, 0, 1)],
            Masked(index, mask, value) => {
                let keep = instruction(BPF_ALU | BPF_AND, mask, 0, 0);
                vec![argument(index), keep, jump(BPF_JEQ, value, 0, 1)]
            }
        };
        program.extend([load(0), jump(BPF_JEQ, call, 0, test.len() as u8 + 1)]);
        program.extend(test);
        program.push(match action {
            Refuse(error) => refusal(error),
            Ask => answer(SECCOMP_RET_USER_NOTIF),
        });
    }
    program.push(answer(SECCOMP_RET_ALLOW));
    let skip = jump(BPF_JA, program.len() as u32, 0, 0);
    [vec![load(4), jump(BPF_JEQ, architecture, 1, 0), skip], program].concat()
}

fn answer(value: u32) -> sock_filter {
    instruction(BPF_RET, value, 0, 0)
}

fn refusal(error: c_int) -> sock_filter {
    answer(SECCOMP_RET_ERRNO | error as u32)
}

fn instruction(code: u32, k: u32, jt: u8, jf: u8) -> sock_filter {
    sock_filter { code: code as u16, jt, jf, k }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    #[test]
    fn every_rule_holds_for_32_bit_programs_too() {
        for (call, ..) in super::table(1, true) {
            assert!(super::i386::numbers_of(call).is_some(), "call {call} has no 32-bit numbers");
        }
    }
}
