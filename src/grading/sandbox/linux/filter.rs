//! The seccomp filter: a table of system calls, and a tiny compiler from it to BPF.

use libc::*;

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
const FS_IOC_FSSETXATTR: u32 = 0x401C_5820;
const FS_IOC_ENABLE_VERITY: u32 = 0x4080_6685;
const FIOSETOWN: u32 = 0x8901;
const SIOCSPGRP: u32 = 0x8902;
const F_SETOWN_EX: u32 = 15;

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
fn table(landlock: u8) -> Vec<(c_long, When, Action)> {
    let mut rows = Vec::new();
    let mut add = |calls: &[c_long], when, action| {
        rows.extend(calls.iter().map(|&call| (call, when, action)));
    };

    // The network, and the sockets of local services. A connected pair is only a pipe, unless it
    // carries datagrams, which can be sent anywhere.
    add(&[SYS_socket], Always, Refuse(EACCES));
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
    for request in [FS_IOC_SETFLAGS, FS_IOC_FSSETXATTR, FS_IOC_ENABLE_VERITY] {
        add(&[SYS_ioctl], Is(1, request), Refuse(EPERM));
    }
    // Nor does it stop a process from watching which files others open.
    add(&[SYS_inotify_add_watch, SYS_fanotify_mark], Always, Refuse(EACCES));
    // This reserves room on the disk without making any file look larger.
    add(&[SYS_fallocate], Always, Refuse(EOPNOTSUPP));

    // Meddling with other processes. As an id, 0 means the caller.
    add(&[SYS_prlimit64, SYS_sched_setaffinity, SYS_sched_setattr], IsNot(0, 0), Ask);
    add(&[SYS_sched_setscheduler, SYS_sched_setparam], IsNot(0, 0), Ask);
    add(&[SYS_setpriority], Always, Ask);
    add(&[SYS_ioprio_set], Always, Refuse(EPERM));
    add(&[SYS_setpgid], Is(1, std::process::id()), Refuse(EPERM));

    // Landlock learnt about signals in version 6, and about truncation in version 3.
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
    rows
}

/// The table as a BPF program. It reads a record of the call: its number at offset 0, the
/// architecture at 4, and its arguments, 8 bytes each, from 16.
pub(super) fn program(landlock: u8) -> Vec<sock_filter> {
    let load = |offset| instruction(BPF_LD | BPF_W | BPF_ABS, offset, 0, 0);
    let argument = |index: u32| load(16 + 8 * index);
    let jump =
        |test, value, if_true, if_false| instruction(BPF_JMP | test, value, if_true, if_false);
    let answer = |value| instruction(BPF_RET, value, 0, 0);
    let refusal = |error: c_int| answer(SECCOMP_RET_ERRNO | error as u32);

    let mut program = vec![
        load(4),
        jump(BPF_JEQ, ARCHITECTURE.unwrap_or_default(), 1, 0),
        refusal(ENOSYS),
        load(0),
        jump(BPF_JGE, FIRST_UNKNOWN, 0, 1),
        refusal(ENOSYS),
    ];
    for (call, when, action) in table(landlock) {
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
        program.extend([load(0), jump(BPF_JEQ, call as u32, 0, test.len() as u8 + 1)]);
        program.extend(test);
        program.push(match action {
            Refuse(error) => refusal(error),
            Ask => answer(SECCOMP_RET_USER_NOTIF),
        });
    }
    program.push(answer(SECCOMP_RET_ALLOW));
    program
}

fn instruction(code: u32, k: u32, jt: u8, jf: u8) -> sock_filter {
    sock_filter { code: code as u16, jt, jf, k }
}
