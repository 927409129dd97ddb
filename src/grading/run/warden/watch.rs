//! Watches over one job: feeds it, collects its output, and ends it at a limit.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Pid, PidfdFlags, pidfd_open};

use super::family::Family;
use super::meter::Meter;
use crate::grading::run::{Ending, Job, Limit, Outcome};
use crate::grading::sandbox::Sandbox;

/// How often a job is measured. One that ends sooner is measured only at its end.
const TICK: Duration = Duration::from_millis(20);

/// Runs a job. It is abandoned if the pipe from the `grader` closes.
pub(super) fn run(
    job: &Job,
    input: &[u8],
    sandbox: &mut Sandbox,
    grader: BorrowedFd<'_>,
) -> io::Result<Outcome> {
    let mut command = job.command();
    command.process_group(0);
    if let Some(enclosure) = &job.enclosure {
        sandbox.confine(&mut command, enclosure, &job.limits)?;
    }
    let mut child = match command.spawn() {
        Ok(child) => child,
        Err(error) => return job.not_started(error),
    };
    let leader = Pid::from_child(&child);
    let mut family = Family::new(leader);
    let mut pipes = Pipes {
        input,
        stdin: unblocked(child.stdin.take().filter(|_| !input.is_empty()))?,
        outputs: [unblocked(child.stdout.take())?, unblocked(child.stderr.take())?],
        collected: [Vec::new(), Vec::new()],
        most: job.limits.output.0,
    };
    // This becomes readable when the command exits. Without it, the next tick notices.
    let exit = pidfd_open(leader, PidfdFlags::empty()).ok();

    let mut meter = Meter::new(job);
    let mut next_tick = Instant::now() + TICK;
    let passed = loop {
        pipes.wait(exit.as_ref(), grader, next_tick)?;
        pipes.feed();
        pipes.collect()?;
        family.reap();
        if family.status.is_some() || pipes.overflowed() {
            break None;
        }
        if Instant::now() >= next_tick {
            if let Some(limit) = meter.measure(&family) {
                break Some(limit);
            }
            next_tick = Instant::now() + TICK;
        }
    };
    let passed = passed.or_else(|| meter.count_leftovers(&family));
    family.end()?;
    pipes.collect()?;

    let overflow = pipes.overflowed().then_some(Limit::Output(job.limits.output));
    let status = family.status.unwrap_or_default();
    let ending = match passed.or(overflow).or_else(|| meter.final_reading(&family)) {
        Some(limit) => Ending::Exceeded(limit),
        None => {
            status.signal().map_or(Ending::Exited(status.code().unwrap_or(0)), Ending::Signalled)
        }
    };
    let [stdout, stderr] = pipes.collected;
    Ok(Outcome { ending, stdout, stderr })
}

/// The three standard streams. A pipe becomes `None` once it is closed.
struct Pipes<'a> {
    /// What has yet to be written.
    input: &'a [u8],
    stdin: Option<File>,
    outputs: [Option<File>; 2],
    collected: [Vec<u8>; 2],
    most: u64,
}

impl Pipes<'_> {
    /// Sleeps until there is something to do.
    fn wait(
        &self,
        exit: Option<&OwnedFd>,
        grader: BorrowedFd<'_>,
        until: Instant,
    ) -> io::Result<()> {
        let readable = self.outputs.iter().flatten().map(File::as_fd).chain(exit.map(AsFd::as_fd));
        let mut watched = vec![PollFd::new(&grader, PollFlags::IN)];
        watched.extend(readable.map(|pipe| PollFd::from_borrowed_fd(pipe, PollFlags::IN)));
        watched.extend(self.stdin.iter().map(|pipe| PollFd::new(pipe, PollFlags::OUT)));
        let timeout = Timespec::try_from(until.saturating_duration_since(Instant::now()));
        match poll(&mut watched, Some(&timeout.unwrap_or_default())) {
            Ok(_) if !watched[0].revents().is_empty() => Err(ErrorKind::BrokenPipe.into()),
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    fn feed(&mut self) {
        let Some(stdin) = &mut self.stdin else { return };
        match stdin.write(self.input) {
            Ok(written) => self.input = &self.input[written..],
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            // Input that a command leaves unread is no fault.
            Err(_) => self.input = &[],
        }
        self.stdin.take_if(|_| self.input.is_empty());
    }

    /// Reads what has come, up to one byte past the limit.
    fn collect(&mut self) -> io::Result<()> {
        for (output, collected) in self.outputs.iter_mut().zip(&mut self.collected) {
            let Some(pipe) = output else { continue };
            match pipe.take(self.most + 1 - collected.len() as u64).read_to_end(collected) {
                Ok(_) => *output = None,
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn overflowed(&self) -> bool {
        self.collected.iter().any(|collected| collected.len() as u64 > self.most)
    }
}

fn unblocked(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<File>> {
    let pipe = pipe.map(|pipe| File::from(pipe.into()));
    pipe.iter().try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?;
    Ok(pipe)
}
