//! A warden is a second passlab process that runs jobs for the first, one at a time.
//!
//! It asks Linux to make it the parent of every orphan below it. So all of its descendants belong
//! to the present job, however they try to leave, and it can measure them and end them all. It
//! also outlives a grader that is killed, for just long enough to clean up.
//!
//! Each message between the two is a line of JSON, and then the raw bytes that the line announces.

mod family;
mod meter;
mod watch;

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::os::fd::AsFd;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use rustix::process;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Ending, Job, Outcome, Setup};
use crate::grading::error::reason;
use crate::grading::files;
use crate::grading::sandbox::Sandbox;

/// How a job ended and the lengths of its two outputs, or why the warden could not run it.
type Reply = Result<(Ending, usize, usize), String>;

/// The grader's end of the line to a warden.
pub(super) struct Supervisor {
    warden: Child,
    requests: BufWriter<ChildStdin>,
    replies: BufReader<ChildStdout>,
}

impl Supervisor {
    pub(super) fn start(setup: &Setup) -> io::Result<Supervisor> {
        // This path still leads to the running program after an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command.arg("warden").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut warden = command.spawn()?;
        let (requests, replies) = warden.stdin.take().zip(warden.stdout.take()).ok_or_else(gone)?;
        let (requests, replies) = (BufWriter::new(requests), BufReader::new(replies));
        let mut supervisor = Supervisor { warden, requests, replies };
        send(&mut supervisor.requests, setup, &[])?;
        receive::<Result<(), String>>(&mut supervisor.replies)?.map_err(io::Error::other)?;
        Ok(supervisor)
    }

    pub(super) fn run(&mut self, job: &Job, input: &[u8]) -> io::Result<Outcome> {
        send(&mut self.requests, &Some((job, input.len())), &[input])?;
        let reply: Reply = receive(&mut self.replies)?;
        let (ending, stdout, stderr) = reply.map_err(io::Error::other)?;
        let stdout = receive_bytes(&mut self.replies, stdout)?;
        Ok(Outcome { ending, stdout, stderr: receive_bytes(&mut self.replies, stderr)? })
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        // A warden that is dismissed, and not just cut off, leaves the workspace alone.
        let _ = send(&mut self.requests, &None::<()>, &[]);
        let _ = self.warden.wait();
    }
}

/// The warden's whole life.
pub(crate) fn serve() -> io::Result<()> {
    let setup: Setup = receive(&mut io::stdin().lock())?;
    let served = serve_jobs(&setup);
    if let (Err(_), Some(workspace)) = (&served, &setup.workspace) {
        // The other wardens are at it too, so a first try may lose a race.
        let _ = (0..50).find(|_| files::remove(workspace).is_ok());
    }
    served
}

/// Fails only if the grader has gone.
fn serve_jobs(setup: &Setup) -> io::Result<()> {
    let mut requests = io::stdin().lock();
    let mut replies =
        BufWriter::new(std::fs::File::from(io::stdout().as_fd().try_clone_to_owned()?));
    let sandbox = take_office(setup).map_err(|error| reason(&error));
    send(&mut replies, &sandbox.as_ref().map(drop), &[])?;
    let Ok(mut sandbox) = sandbox else { return Ok(()) };
    while let Some((job, length)) = receive::<Option<(Job, usize)>>(&mut requests)? {
        let input = receive_bytes(&mut requests, length)?;
        match watch::run(&job, &input, &mut sandbox, requests.as_fd()) {
            Ok(Outcome { ending, stdout, stderr }) => {
                let reply: Reply = Ok((ending, stdout.len(), stderr.len()));
                send(&mut replies, &reply, &[&stdout, &stderr])?;
            }
            Err(error) => send(&mut replies, &Reply::Err(reason(&error)), &[])?,
        }
    }
    Ok(())
}

fn take_office(setup: &Setup) -> io::Result<Sandbox> {
    // In a session of its own, neither it nor a job can reach the terminal or be hit by Ctrl-C.
    process::setsid()?;
    process::set_child_subreaper(Some(process::getpid()))?;
    Sandbox::new(setup)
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
    io::Error::other("the process that watches over commands has gone")
}
