//! Runs one job: writes its input, collects its output, and kills it at a limit.

use std::ffi::CString;
use std::fs::File;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Pid, PidfdFlags, Resource, getrlimit, pidfd_open};

use super::meter::Meter;
use super::process_tree::ProcessTree;
use crate::grading::run::job::Streams;
use crate::grading::run::{Ending, Job, Limit, Outcome, Size};
use crate::grading::sandbox::Sandbox;
use crate::grading::sandbox::system::ChildSetup;

/// How often a job is measured. One that ends sooner is measured only at its end.
const TICK: Duration = Duration::from_millis(20);

/// Runs a job, and gives the last step that ran with its outcome. The job is abandoned if the pipe
/// from the `grader` closes.
pub(super) fn run(
    job: &Job,
    input: &[u8],
    sandbox: &mut Sandbox,
    grader: BorrowedFd<'_>,
) -> io::Result<(usize, Outcome)> {
    let stack = job.limits.stack;
    if let Some(most) = getrlimit(Resource::Stack).maximum.filter(|&most| most < stack.0) {
        return Err(io::Error::other(format!(
            "`limits.stack` is {stack}, but this shell's `ulimit -s` allows only {}",
            Size(most)
        )));
    }
    let confinement = job.confinement.as_ref();
    let start = ChildSetup {
        stack: stack.0,
        // One byte more than the limit, so that the supervisor sees that it was exceeded.
        largest_file: confinement.map(|_| job.limits.disk.0 + 1),
        rules: confinement.map(|it| sandbox.begin(it)).transpose()?.flatten(),
        input: None,
    };
    let (user, meter) = (sandbox.user(), Meter::new(job));
    let mut watch = Watch { job, grader, start, user, meter, tree: ProcessTree::default() };
    job.run_each(input, |step, input| watch.step(step, input))
}

/// What the steps of a job share.
struct Watch<'a> {
    job: &'a Job,
    grader: BorrowedFd<'a>,
    start: ChildSetup,
    user: Option<u32>,
    meter: Meter<'a>,
    tree: ProcessTree,
}

impl Watch<'_> {
    fn step(&mut self, step: usize, input: &[u8]) -> io::Result<Outcome> {
        let Streams { input: stdin, outputs: [stdout, stderr] } = match self.spawn(step)? {
            Ok(streams) => streams,
            Err(ending) => return self.tree.end().map(|()| ending.into()),
        };
        let mut pipes = Pipes {
            input,
            stdin: nonblocking(Some(stdin).filter(|_| !input.is_empty()))?,
            outputs: [nonblocking(Some(stdout))?, nonblocking(Some(stderr))?],
            collected: [Vec::new(), Vec::new()],
            most: self.job.limits.output.0,
        };
        let exceeded = self.wait_for_end(&mut pipes)?;
        let exceeded = exceeded.or_else(|| self.meter.count_leftovers(&self.tree));
        self.tree.end()?;
        pipes.collect()?;

        let overflow = pipes.overflowed().then_some(Limit::Output(self.job.limits.output));
        let own =
            Ending::of_pipeline(self.tree.take_statuses().into_iter().map(Ending::from).collect());
        let exceeded = exceeded.or(overflow).or_else(|| self.meter.final_reading(&self.tree, &own));
        let [stdout, stderr] = pipes.collected;
        Ok(Outcome { ending: exceeded.map_or(own, Ending::Exceeded), stdout, stderr })
    }

    fn spawn(&mut self, step: usize) -> io::Result<Result<Streams, Ending>> {
        let (job, user) = (self.job, self.user);
        job.start(
            step,
            || pipe_for(user),
            |mut command, process| {
                command.process_group(0);
                if let Some(user) = user {
                    command.uid(user).gid(user);
                }
                let input = process.input.clone().map(CString::new).transpose()?;
                ChildSetup { input, ..self.start.clone() }.attach_to(&mut command);
                let spawned = command.spawn();
                let code = spawned.as_ref().err().and_then(io::Error::raw_os_error);
                if let Some(code @ ChildSetup::INPUT_ERROR..) = code {
                    let error = io::Error::from_raw_os_error(code - ChildSetup::INPUT_ERROR);
                    return Ok(Err(process.without_input(&error)));
                }
                Ok(job.started(process, spawned)?.map(|it| self.tree.add(Pid::from_child(&it))))
            },
        )
    }

    /// Reads and writes the pipes until every command has ended. Returns any limit that was
    /// exceeded.
    fn wait_for_end(&mut self, pipes: &mut Pipes<'_>) -> io::Result<Option<Limit>> {
        let mut next_tick = Instant::now() + TICK;
        loop {
            let Some(command) = self.tree.running().next() else { return Ok(None) };
            // This becomes readable when the command exits. Without it, the next tick notices.
            let exit = pidfd_open(command, PidfdFlags::empty()).ok();
            pipes.wait(exit.as_ref(), self.grader, next_tick)?;
            pipes.feed();
            pipes.collect()?;
            self.tree.reap();
            if pipes.overflowed() || self.tree.running().next().is_none() {
                return Ok(None);
            } else if Instant::now() >= next_tick {
                if let Some(limit) = self.meter.measure(&self.tree) {
                    return Ok(Some(limit));
                }
                next_tick = Instant::now() + TICK;
            }
        }
    }
}

/// A pipe that its `user` can open again by name, as `/dev/stdin` does.
fn pipe_for(user: Option<u32>) -> io::Result<(PipeReader, PipeWriter)> {
    let (reader, writer) = io::pipe()?;
    user.iter().try_for_each(|&user| std::os::unix::fs::fchown(&reader, Some(user), None))?;
    Ok((reader, writer))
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
            // A command does not have to read all of its input.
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

fn nonblocking(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<File>> {
    let pipe = pipe.map(|pipe| File::from(pipe.into()));
    pipe.iter().try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?;
    Ok(pipe)
}
