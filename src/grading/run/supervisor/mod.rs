//! A supervisor is a second passlab process that runs jobs for the first, one at a time.
//!
//! It is a subreaper: Linux makes it the parent of every orphan below it. So all of its descendants
//! belong to the current job, and it can measure and kill them all. If the grader is killed, the
//! supervisor cleans up and then exits.
//!
//! Each message between the two is a line of JSON, followed by raw bytes whose length is in that
//! line.

mod meter;
mod process_tree;
mod watch;

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::os::fd::AsFd;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use rustix::process::{self, Resource, Rlimit};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) use process_tree::kill_tree;

use super::{Ending, Job, Outcome, Run, Setup, Size};
use crate::diagnostic::wording::system_reason;
use crate::grading::files;
use crate::grading::sandbox::{Refusal, Sandbox};

/// A [`Run`] with the lengths of its two outputs instead of their bytes, or else an error message.
type Reply = Result<(Ending, usize, usize, usize, Vec<Refusal>), String>;

/// How many files a process may have open.
const OPEN_FILES: u64 = 4096;

/// The grader's connection to a supervisor.
pub(super) struct Supervisor {
    process: Child,
    requests: BufWriter<ChildStdin>,
    replies: BufReader<ChildStdout>,
}

impl Supervisor {
    pub(super) fn start(setup: &Setup) -> io::Result<Supervisor> {
        // This path still leads to the running program after an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command
            .arg("supervisor")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut process = command.spawn()?;
        let (requests, replies) =
            process.stdin.take().zip(process.stdout.take()).ok_or_else(gone)?;
        let (requests, replies) = (BufWriter::new(requests), BufReader::new(replies));
        let mut supervisor = Supervisor { process, requests, replies };
        send(&mut supervisor.requests, setup, &[])?;
        receive::<Result<(), String>>(&mut supervisor.replies)?.map_err(io::Error::other)?;
        Ok(supervisor)
    }

    pub(super) fn run(&mut self, job: &Job, input: &[u8]) -> io::Result<Run> {
        send(&mut self.requests, &Some((job, input.len())), &[input])?;
        let reply: Reply = receive(&mut self.replies)?;
        let (ending, stdout, stderr, step, refusals) = reply.map_err(io::Error::other)?;
        let stdout = receive_bytes(&mut self.replies, stdout)?;
        let stderr = receive_bytes(&mut self.replies, stderr)?;
        Ok(Run { outcome: Outcome { ending, stdout, stderr }, step, refusals })
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        // After this message, the supervisor exits without removing the temporary folder.
        let _ = send(&mut self.requests, &None::<()>, &[]);
        let _ = self.process.wait();
    }
}

/// The supervisor's main function.
pub(crate) fn serve() -> io::Result<()> {
    let setup: Setup = receive(&mut io::stdin().lock())?;
    let served = serve_jobs(&setup);
    if let (Err(_), Some(folder)) = (&served, &setup.temporary) {
        // The other supervisors are removing it too, so a try may fail.
        let _ = (0..50).find(|_| files::remove(folder).is_ok());
    }
    served
}

/// Fails only if the grader has gone.
fn serve_jobs(setup: &Setup) -> io::Result<()> {
    let mut requests = io::stdin().lock();
    let mut replies =
        BufWriter::new(std::fs::File::from(io::stdout().as_fd().try_clone_to_owned()?));
    let sandbox = set_up(setup).map_err(|error| system_reason(&error));
    send(&mut replies, &sandbox.as_ref().map(drop), &[])?;
    let Ok(mut sandbox) = sandbox else { return Ok(()) };
    while let Some((job, length)) = receive::<Option<(Job, usize)>>(&mut requests)? {
        let input = receive_bytes(&mut requests, length)?;
        match watch::run(&job, &input, &mut sandbox, requests.as_fd()) {
            Ok((step, Outcome { ending, stdout, stderr })) => {
                let reply: Reply =
                    Ok((ending, stdout.len(), stderr.len(), step, sandbox.refusals()));
                send(&mut replies, &reply, &[&stdout, &stderr])?;
            }
            Err(error) => send(&mut replies, &Reply::Err(system_reason(&error)), &[])?,
        }
    }
    Ok(())
}

fn set_up(setup: &Setup) -> io::Result<Sandbox> {
    // In a session of its own, neither it nor a job can reach the terminal or be hit by Ctrl-C.
    process::setsid()?;
    process::set_child_subreaper(Some(process::getpid()))?;
    // The same work must get the same mark from any shell, whatever its `ulimit`.
    use Resource::{As, Cpu, Data, Fsize, Nofile, Nproc};
    for resource in [As, Cpu, Data, Fsize, Nofile, Nproc] {
        let Rlimit { maximum, .. } = process::getrlimit(resource);
        let files = maximum.unwrap_or(u64::MAX).min(OPEN_FILES);
        let current = if resource == Nofile { Some(files) } else { maximum };
        process::setrlimit(resource, Rlimit { current, maximum })?;
    }
    process::umask(rustix::fs::Mode::from_raw_mode(0o022));
    Sandbox::new(&setup.policy)
}

/// The limit on address space that the marker's shell has set, and that a job cannot be freed from.
pub(crate) fn inherited_memory_limit() -> Option<Size> {
    let limits = [Resource::As, Resource::Data].map(|it| process::getrlimit(it).maximum);
    limits.into_iter().flatten().min().map(Size)
}

fn send(to: &mut impl Write, message: &impl Serialize, attached: &[&[u8]]) -> io::Result<()> {
    to.write_all((serde_json::to_string(message)? + "\n").as_bytes())?;
    attached.iter().try_for_each(|bytes| to.write_all(bytes))?;
    to.flush()
}

fn receive<T: DeserializeOwned>(from: &mut impl BufRead) -> io::Result<T> {
    let mut line = String::new();
    match from.read_line(&mut line)? {
        0 => Err(gone()),
        _ => Ok(serde_json::from_str(&line)?),
    }
}

fn receive_bytes(from: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    from.read_exact(&mut bytes).map(|()| bytes)
}

fn gone() -> io::Error {
    io::Error::other("the supervisor process, which runs the commands, has stopped")
}
