//! The system calls of 32-bit x86, which a program may make on an x86-64 machine.
//!
//! They have other numbers, and many have a second form for wider arguments. Each gets the
//! rules of the 64-bit call that does the same.

use libc::c_long;

/// The kernel's name for this calling convention.
pub(super) const ARCHITECTURE: u32 = 0x4000_0003;
/// One call for all that sockets do. Its first argument says what.
pub(super) const SOCKETCALL: u32 = 102;
/// `socket` and `socketpair`, as the first argument of `socketcall`.
pub(super) const NEW_SOCKETS: [u32; 2] = [1, 8];
/// One call for all of System V IPC.
pub(super) const IPC: u32 = 117;
/// The form of `utimensat` whose times have 32 bits.
pub(super) const NARROW_UTIMENSAT: c_long = 320;

/// Each 64-bit call that the filter has a rule for, with its 32-bit numbers.
#[cfg(target_arch = "x86_64")]
const NUMBERS: &[(c_long, &[u32])] = {
    use libc::*;
    &[
        (SYS_add_key, &[286]),
        (SYS_bpf, &[357]),
        (SYS_chmod, &[15]),
        (SYS_chown, &[182, 212]),
        (SYS_clone, &[120]),
        (SYS_clone3, &[435]),
        (SYS_creat, &[8]),
        (SYS_fallocate, &[324]),
        (SYS_fanotify_mark, &[339]),
        (SYS_fchmod, &[94]),
        (SYS_fchmodat, &[306]),
        (SYS_fchown, &[95, 207]),
        (SYS_fchownat, &[298]),
        (SYS_fcntl, &[55, 221]),
        (SYS_fremovexattr, &[237]),
        (SYS_fsetxattr, &[228]),
        (SYS_futimesat, &[299]),
        (SYS_inotify_add_watch, &[292]),
        (SYS_io_uring_setup, &[425]),
        (SYS_ioctl, &[54]),
        (SYS_ioprio_set, &[289]),
        (SYS_keyctl, &[288]),
        (SYS_kill, &[37]),
        (SYS_lchown, &[16, 198]),
        (SYS_link, &[9]),
        (SYS_linkat, &[303]),
        (SYS_lremovexattr, &[236]),
        (SYS_lsetxattr, &[227]),
        (SYS_mkdir, &[39]),
        (SYS_mkdirat, &[296]),
        (SYS_mq_open, &[277]),
        (SYS_mq_unlink, &[278]),
        (SYS_msgctl, &[402]),
        (SYS_msgget, &[399]),
        (SYS_msgrcv, &[401]),
        (SYS_msgsnd, &[400]),
        (SYS_open, &[5]),
        (SYS_openat, &[295]),
        (SYS_openat2, &[437]),
        (SYS_perf_event_open, &[336]),
        (SYS_pidfd_send_signal, &[424]),
        (SYS_prlimit64, &[340]),
        (SYS_removexattr, &[235]),
        (SYS_rename, &[38]),
        (SYS_renameat, &[302]),
        (SYS_renameat2, &[353]),
        (SYS_request_key, &[287]),
        (SYS_rt_sigqueueinfo, &[178]),
        (SYS_rt_tgsigqueueinfo, &[335]),
        (SYS_sched_setaffinity, &[241]),
        (SYS_sched_setattr, &[351]),
        (SYS_sched_setparam, &[154]),
        (SYS_sched_setscheduler, &[156]),
        (SYS_semctl, &[394]),
        (SYS_semget, &[393]),
        (SYS_semop, &[]),
        (SYS_semtimedop, &[420]),
        (SYS_setns, &[346]),
        (SYS_setpgid, &[57]),
        (SYS_setpriority, &[97]),
        (SYS_setxattr, &[226]),
        (SYS_shmat, &[397]),
        (SYS_shmctl, &[396]),
        (SYS_shmget, &[395]),
        (SYS_socket, &[359]),
        (SYS_socketpair, &[360]),
        (SYS_syslog, &[103]),
        (SYS_tgkill, &[270]),
        (SYS_tkill, &[238]),
        (SYS_truncate, &[92, 193]),
        (SYS_unshare, &[310]),
        (SYS_userfaultfd, &[374]),
        (SYS_utime, &[30]),
        (SYS_utimensat, &[320, 412]),
        (SYS_utimes, &[271]),
        (super::filter::FCHMODAT2, &[452]),
    ]
};
#[cfg(not(target_arch = "x86_64"))]
const NUMBERS: &[(c_long, &[u32])] = &[];

/// The 32-bit numbers of a 64-bit call. It is `None` if the table lacks the call.
pub(super) fn numbers_of(call: c_long) -> Option<&'static [u32]> {
    NUMBERS.iter().find(|(known, _)| *known == call).map(|&(_, numbers)| numbers)
}

/// The 64-bit call that does the same as this one.
pub(super) fn counterpart(number: c_long) -> Option<c_long> {
    NUMBERS.iter().find(|(_, numbers)| numbers.contains(&(number as u32))).map(|&(call, _)| call)
}
