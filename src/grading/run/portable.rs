//! Runs a job on systems other than Linux, with the standard library alone.
//!
//! It cannot see CPU time or a command's children. So it applies the output limit and a limit on
//! the wall clock, and ends only the process that it started.

use std::io::{self, Read, Write};
use std::process::ExitStatus;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Ending, Job, Limit, Outcome, Setup};

/// How long output is awaited once the command has gone, in case a child holds its pipes.
const GRACE: Duration = Duration::from_millis(250);
const TICK: Duration = Duration::from_millis(2);

pub(super) struct Supervisor;

impl Supervisor {
    pub(super) fn start(_: &Setup) -> io::Result<Supervisor> {
        Ok(Supervisor)
    }

    pub(super) fn run(&mut self, job: &Job, input: &[u8]) -> io::Result<Outcome> {
        let mut child = match job.command().spawn() {
            Ok(child) => child,
            Err(error) => return job.not_started(error),
        };
        let (stdin, input) = (child.stdin.take(), input.to_vec());
        thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&input)));
        let (sender, chunks) = mpsc::sync_channel(16);
        forward(child.stdout.take(), 0, sender.clone());
        forward(child.stderr.take(), 1, sender);

        let (started, mut streams) = (Instant::now(), [Vec::new(), Vec::new()]);
        let mut exited: Option<(ExitStatus, Instant)> = None;
        let ending = loop {
            let received = chunks.recv_timeout(TICK);
            let is_closed = received == Err(RecvTimeoutError::Disconnected);
            if let Ok((stream, chunk)) = received {
                streams[stream].extend(chunk);
            }
            if streams.iter().any(|stream| stream.len() as u64 > job.limits.output.0) {
                break Ending::Exceeded(Limit::Output(job.limits.output));
            }
            match exited {
                Some((status, at)) if is_closed || at.elapsed() > GRACE => break ending_of(status),
                Some(_) => {}
                None if started.elapsed() > job.limits.waiting().0 => {
                    break Ending::Exceeded(Limit::Waiting(job.limits.waiting()));
                }
                None => exited = child.try_wait()?.map(|status| (status, Instant::now())),
            }
            if is_closed && exited.is_none() {
                thread::sleep(TICK);
            }
        };
        child.kill()?;
        child.wait()?;
        let [stdout, stderr] = streams;
        Ok(Outcome { ending, stdout, stderr })
    }
}

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    to: SyncSender<(usize, Vec<u8>)>,
) {
    let Some(mut pipe) = pipe else { return };
    thread::spawn(move || {
        let mut chunk = vec![0; 1 << 16];
        while let Ok(length @ 1..) = pipe.read(&mut chunk)
            && to.send((stream, chunk[..length].to_vec())).is_ok()
        {}
    });
}

fn ending_of(status: ExitStatus) -> Ending {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Ending::Signalled(signal);
    }
    // Windows reports a crash as an exit code with its top bit set.
    match status.code().unwrap_or(-1) {
        code @ 0.. => Ending::Exited(code),
        crash => Ending::Signalled(crash),
    }
}

/// Only Linux has wardens.
#[cfg(not(target_os = "linux"))]
pub(crate) fn serve() -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::grading::run::{Limits, Size, Time};

    fn run(script: &str, input: &[u8]) -> Outcome {
        let limits = Limits {
            time: Time(Duration::from_millis(500)),
            output: Size(1000),
            ..Limits::default()
        };
        let job = Job::new(["sh", "-c", script].map(String::from).into(), limits);
        Supervisor::start(&Setup::default()).unwrap().run(&job, input).unwrap()
    }

    #[test]
    fn it_passes_input_and_keeps_both_outputs_and_the_exit_code() {
        let outcome = run("cat; echo no >&2; exit 3", b"yes");
        assert_eq!(outcome.ending, Ending::Exited(3));
        assert_eq!((&outcome.stdout[..], &outcome.stderr[..]), (&b"yes"[..], &b"no\n"[..]));
    }

    #[test]
    fn it_tells_signals_and_limits_apart() {
        assert_eq!(run("kill -9 $$", &[0; 1 << 20]).ending, Ending::Signalled(9));
        assert_eq!(run("exec yes", b"").ending, Ending::Exceeded(Limit::Output(Size(1000))));
        let waited = Limit::Waiting(Time::seconds(2));
        assert_eq!(run("exec sleep 30", b"").ending, Ending::Exceeded(waited));
    }
}
