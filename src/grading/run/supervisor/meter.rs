//! Measures a job against its limits.

use std::collections::BTreeMap;
use std::os::unix::fs::MetadataExt;
use std::time::{Duration, Instant};
use std::{fs, io};

use super::process_tree::{ProcessInfo, ProcessTree};
use crate::grading::files;
use crate::grading::run::{Ending, Job, Limit, Limits, Time};
use crate::grading::sandbox::Confinement;

/// A longer gap between two readings means that the machine was busy, so it does not count.
const LONGEST_GAP: Duration = Duration::from_millis(250);
/// Threads are cheap, and a JVM starts several for each core.
const LOWEST_THREAD_LIMIT: usize = 2048;

pub(super) struct Meter<'a> {
    limits: Limits,
    confinement: Option<&'a Confinement>,
    deadline: Option<Time>,
    started: Instant,
    last_reading: Instant,
    /// How long no process has wanted a core.
    waited: Duration,
    next_disk_check: Instant,
}

impl<'a> Meter<'a> {
    pub(super) fn new(job: &'a Job) -> Meter<'a> {
        let now = Instant::now();
        Meter {
            limits: job.limits,
            confinement: job.confinement.as_ref(),
            deadline: job.deadline,
            started: now,
            last_reading: now,
            waited: Duration::ZERO,
            next_disk_check: now,
        }
    }

    /// The limit that a running job has exceeded, if any.
    pub(super) fn measure(&mut self, tree: &ProcessTree) -> Option<Limit> {
        let most = if self.confinement.is_some() { self.limits.processes } else { usize::MAX };
        let members = tree.members(most);
        (self.processes(&members))
            .or_else(|| self.time(tree, &members))
            .or_else(|| self.memory(&members))
            .or_else(|| self.disk_if_due(&members))
    }

    /// Processes that a command leaves running are not penalised, unless there are too many.
    pub(super) fn count_leftovers(&self, tree: &ProcessTree) -> Option<Limit> {
        self.confinement?;
        self.processes(&tree.members(self.limits.processes))
    }

    /// The limit that a finished job has exceeded since the last reading, if any.
    pub(super) fn final_reading(&self, tree: &ProcessTree, ending: &Ending) -> Option<Limit> {
        if tree.spent > self.limits.time.0 {
            return Some(Limit::Time(self.limits.time));
        }
        self.confinement?;
        // A process begins as a copy of the supervisor, and the kernel counts that in its peak.
        if tree.peak_memory > self.limits.memory.0 && tree.peak_memory > own_peak_memory() {
            Some(Limit::Memory(self.limits.memory))
        } else if *ending == Ending::Signalled(libc::SIGXFSZ) {
            Some(Limit::Disk(self.limits.disk))
        } else {
            self.disk(&[])
        }
    }

    /// A job that waits for a core is not charged, so a busy machine changes no verdict.
    fn time(&mut self, tree: &ProcessTree, members: &[ProcessInfo]) -> Option<Limit> {
        if !members.iter().any(|it| it.is_busy) {
            self.waited += self.last_reading.elapsed().min(LONGEST_GAP);
        }
        self.last_reading = Instant::now();
        let spent = tree.spent + members.iter().map(|it| it.spent).sum();
        // The CPU time of a child is lost if nobody waits for it, so real time has a limit too.
        let last_resort = Time(self.limits.time.0 * 30 + Duration::from_secs(60));
        if spent > self.limits.time.0 {
            Some(Limit::Time(self.limits.time))
        } else if self.deadline.is_some_and(|deadline| self.started.elapsed() > deadline.0) {
            Some(Limit::Budget)
        } else if self.waited > self.limits.waiting().0 {
            Some(Limit::Waiting(self.limits.waiting()))
        } else {
            (self.started.elapsed() > last_resort.0).then_some(Limit::Waiting(last_resort))
        }
    }

    fn processes(&self, members: &[ProcessInfo]) -> Option<Limit> {
        self.confinement?;
        let most_threads = self.limits.processes.max(LOWEST_THREAD_LIMIT);
        if members.len() > self.limits.processes {
            return Some(Limit::Processes(self.limits.processes));
        }
        let threads: usize = members.iter().map(|it| it.threads).sum();
        (threads > most_threads).then_some(Limit::Threads(most_threads))
    }

    fn memory(&self, members: &[ProcessInfo]) -> Option<Limit> {
        self.confinement?;
        let is_over = |size: fn(&ProcessInfo) -> u64| {
            members.iter().map(size).sum::<u64>() > self.limits.memory.0
        };
        // The quick sum counts a shared page once for each process, so the slow one confirms it.
        (is_over(|it| it.resident) && is_over(proportional_size))
            .then_some(Limit::Memory(self.limits.memory))
    }

    /// A large folder is slow to measure, so that takes at most a tenth of the time.
    fn disk_if_due(&mut self, members: &[ProcessInfo]) -> Option<Limit> {
        let now = Instant::now();
        if now < self.next_disk_check {
            return None;
        }
        let exceeded = self.disk(members);
        self.next_disk_check = now + (now.elapsed() * 10).min(Duration::from_secs(1));
        exceeded
    }

    fn disk(&self, members: &[ProcessInfo]) -> Option<Limit> {
        let confinement = self.confinement?;
        let mut used = deleted_open_files(members);
        let walked = files::walk(&confinement.writable, |path, metadata| {
            used += files::disk_usage(metadata);
            if metadata.is_dir() && files::mode(metadata) & 0o500 != 0o500 {
                let _ = files::set_mode(path, files::mode(metadata) | 0o500);
            }
            Ok(true)
        });
        // Folders that are nested too deep to be measured could hide anything.
        let is_hidden = walked.is_err_and(|error| error.kind() == io::ErrorKind::InvalidFilename);
        (is_hidden || used.saturating_sub(confinement.initial_size) > self.limits.disk.0)
            .then_some(Limit::Disk(self.limits.disk))
    }
}

/// A process's resident memory, with each shared page divided among those that share it.
fn proportional_size(process: &ProcessInfo) -> u64 {
    size_in(&format!("/proc/{}/smaps_rollup", process.pid), "\nPss:").unwrap_or(process.resident)
}

fn own_peak_memory() -> u64 {
    size_in("/proc/self/status", "\nVmHWM:").unwrap_or(0)
}

/// The bytes that follow a label in one of `/proc`'s tables, which give them in KiB.
fn size_in(table: &str, label: &str) -> Option<u64> {
    let table = fs::read_to_string(table).ok()?;
    Some(table.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The size of the files that are held open after being deleted, which no folder shows.
fn deleted_open_files(members: &[ProcessInfo]) -> u64 {
    let open = (members.iter())
        .filter_map(|it| fs::read_dir(format!("/proc/{}/fd", it.pid)).ok())
        .flat_map(|entries| entries.flatten().filter_map(|entry| fs::metadata(entry.path()).ok()));
    let nameless = open.filter(|file| file.is_file() && file.nlink() == 0);
    let sizes: BTreeMap<_, _> =
        nameless.map(|it| ((it.dev(), it.ino()), it.blocks() * 512)).collect();
    sizes.values().sum()
}
