//! The processes of a job: all of the supervisor's descendants, as `/proc` shows them.

use std::path::Path;
use std::process::ExitStatus;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use rustix::process::{self, Pid, Signal};

use crate::grading::sandbox::system::{self, Reaped, status_fields};

/// With this many processes, a job's priority is lowered, so that the supervisor can keep up.
const MANY_PROCESSES: usize = 48;
/// How long killed processes are given to go.
const EXIT_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Default)]
pub(super) struct ProcessTree {
    /// The commands of the present step, and how each ended, once it has. Each leads a process
    /// group.
    commands: Vec<(Pid, Option<ExitStatus>)>,
    /// The CPU time of the processes that the supervisor has reaped.
    pub(super) spent: Duration,
    /// The most resident memory that any one of them had.
    pub(super) peak_memory: u64,
    has_members: bool,
}

/// A process, at one moment.
pub(super) struct ProcessInfo {
    pub(super) pid: i32,
    group: i32,
    parent: i32,
    is_dead: bool,
    /// Whether any of its threads is running, or waiting only for a core.
    pub(super) is_busy: bool,
    pub(super) threads: usize,
    /// Its CPU time, with that of the children that it has reaped.
    pub(super) spent: Duration,
    pub(super) resident: u64,
}

impl ProcessTree {
    pub(super) fn add(&mut self, command: Pid) {
        self.commands.push((command, None));
        self.has_members = true;
    }

    /// The commands that have not ended.
    pub(super) fn running(&self) -> impl Iterator<Item = Pid> {
        self.commands.iter().filter(|(_, status)| status.is_none()).map(|&(pid, _)| pid)
    }

    /// How the commands ended. The tree is then ready for another step.
    pub(super) fn take_statuses(&mut self) -> Vec<ExitStatus> {
        self.commands.drain(..).map(|(_, status)| status.unwrap_or_default()).collect()
    }

    /// Takes the usage of the processes that have ended.
    pub(super) fn reap(&mut self) {
        while self.has_members {
            match system::reap() {
                Reaped::Child { pid, status, spent, peak_memory } => {
                    self.spent += spent;
                    self.peak_memory = self.peak_memory.max(peak_memory);
                    if let Some(command) =
                        self.commands.iter_mut().find(|it| it.0.as_raw_pid() == pid)
                    {
                        command.1.get_or_insert(status);
                    }
                }
                Reaped::NoneYet => return,
                Reaped::NoneLeft => self.has_members = false,
            }
        }
    }

    /// Its processes, parents first. The search stops once it has found more than `most`.
    pub(super) fn members(&self, most: usize) -> Vec<ProcessInfo> {
        let mut members = Vec::new();
        if !self.has_members {
            return members;
        }
        let all_processes = (!Path::new("/proc/thread-self/children").exists()).then(all_processes);
        let children = |pid| match &all_processes {
            Some(all) => all.iter().filter(|it| it.parent == pid).map(|it| it.pid).collect(),
            None => children_of(pid),
        };
        let mut unvisited: Vec<i32> = children(process::getpid().as_raw_pid());
        while let Some(pid) = unvisited.pop()
            && members.len() <= most
        {
            members.extend(ProcessInfo::read(pid));
            unvisited.extend(children(pid));
            if members.len() == MANY_PROCESSES {
                self.running().for_each(|it| _ = process::setpriority_pgrp(Some(it), 19));
            }
        }
        members
    }

    /// Ends every process, and waits until they have gone.
    pub(super) fn end(&mut self) -> io::Result<()> {
        let started = Instant::now();
        while self.has_members {
            if started.elapsed() > EXIT_TIMEOUT {
                return Err(io::Error::other("it left a process that cannot be ended"));
            }
            // A whole group is killed in one step, so forking cannot escape it.
            self.running().for_each(|it| _ = process::kill_process_group(it, Signal::KILL));
            let members = self.members(usize::MAX);
            members.iter().for_each(ProcessInfo::kill);
            // Dead processes are reaped only once all are dead, so that no new one can take their
            // place.
            if members.iter().all(|member| member.is_dead) {
                self.reap();
            } else {
                thread::sleep(Duration::from_micros(500));
            }
        }
        Ok(())
    }
}

impl Drop for ProcessTree {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

impl ProcessInfo {
    fn read(pid: i32) -> Option<ProcessInfo> {
        let fields = status_fields(format!("/proc/{pid}/stat"))?;
        // The fields are numbered as in proc_pid_stat(5).
        let field = |number: usize| fields.get(number - 3).and_then(|it| it.parse::<u64>().ok());
        let (state, threads) = (fields.first()?, field(20)? as usize);
        let ticks = field(14)? + field(15)? + field(16)? + field(17)?;
        let is_running = |thread: &i32| {
            status_fields(format!("/proc/{pid}/task/{thread}/stat"))
                .is_some_and(|fields| fields.first().is_some_and(|state| state == "R"))
        };
        Some(ProcessInfo {
            pid,
            parent: field(4)? as i32,
            group: field(5)? as i32,
            is_dead: state == "Z" && threads <= 1,
            is_busy: state == "R" || (threads > 1 && threads_of(pid).iter().any(is_running)),
            threads,
            spent: Duration::from_millis(ticks * 1000 / rustix::param::clock_ticks_per_second()),
            resident: field(24)? * rustix::param::page_size() as u64,
        })
    }

    fn kill(&self) {
        let own_group = process::getpgrp();
        if let Some(group) =
            Pid::from_raw(self.group).filter(|it| *it != own_group && !it.is_init())
        {
            let _ = process::kill_process_group(group, Signal::KILL);
        }
        if let Some(pid) = Pid::from_raw(self.pid) {
            let _ = process::kill_process(pid, Signal::KILL);
        }
    }
}

/// Ends a process that has no supervisor, and all that it has started.
pub(crate) fn kill_tree(first: u32) {
    let mut waiting = vec![first as i32];
    while let Some(id) = waiting.pop() {
        let Some(process) = Pid::from_raw(id) else { continue };
        // A stopped process starts no more children, and their ids cannot be reused.
        let _ = process::kill_process(process, Signal::STOP);
        waiting.extend(children_of(id));
        let _ = process::kill_process(process, Signal::KILL);
    }
}

fn children_of(pid: i32) -> Vec<i32> {
    let lists = (threads_of(pid).into_iter()).filter_map(|thread| {
        fs::read_to_string(format!("/proc/{pid}/task/{thread}/children")).ok()
    });
    lists.collect::<String>().split_whitespace().filter_map(|pid| pid.parse().ok()).collect()
}

fn threads_of(pid: i32) -> Vec<i32> {
    numbers_in(&format!("/proc/{pid}/task"))
}

/// Every process of the machine, for a kernel that does not list a process's children.
fn all_processes() -> Vec<ProcessInfo> {
    numbers_in("/proc").into_iter().filter_map(ProcessInfo::read).collect()
}

fn numbers_in(folder: &str) -> Vec<i32> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
}
