//! Runs a job on systems other than Linux, with the standard library alone.
//!
//! It cannot see CPU time or a command's children. So it applies the output limit and a limit on
//! the wall clock, and ends only the process that it started.

use std::fs::File;
use std::io::{self, PipeReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::job::Streams;
use super::{Ending, Job, Limit, Outcome, Run, Setup};

/// How long output is awaited once the command has gone, in case a child holds its pipes.
const GRACE: Duration = Duration::from_millis(250);
const TICK: Duration = Duration::from_millis(2);

pub(super) struct Supervisor;

impl Supervisor {
    pub(super) fn start(_: &Setup) -> io::Result<Supervisor> {
        Ok(Supervisor)
    }

    pub(super) fn run(&mut self, job: &Job, input: &[u8]) -> io::Result<Run> {
        let started = Instant::now();
        let (step, outcome) = job.run_each(input, |step, input| {
            let mut children = Vec::new();
            let streams = job.start(step, io::pipe, |mut command, process| {
                let folder = job.folder.clone().unwrap_or_default();
                match process.input.as_ref().map(|file| File::open(folder.join(file))) {
                    Some(Err(error)) => return Ok(Err(process.without_input(&error))),
                    Some(Ok(file)) => drop(command.stdin(file)),
                    None => {}
                }
                Ok(job.started(process, command.spawn())?.map(|child| children.push(child)))
            });
            let outcome = match streams {
                Ok(Ok(streams)) => watch(job, &mut children, streams, input, started),
                Ok(Err(ending)) => Ok(ending.into()),
                Err(error) => Err(error),
            };
            for child in &mut children {
                child.kill()?;
                child.wait()?;
            }
            outcome
        })?;
        Ok(Run { outcome, step, refusals: Vec::new() })
    }
}

fn watch(
    job: &Job,
    children: &mut [Child],
    Streams { input: mut stdin, outputs }: Streams,
    input: &[u8],
    started: Instant,
) -> io::Result<Outcome> {
    let input = input.to_vec();
    thread::spawn(move || stdin.write_all(&input));
    let (sender, chunks) = mpsc::sync_channel(16);
    let [stdout, stderr] = outputs;
    forward(stdout, 0, sender.clone());
    forward(stderr, 1, sender);

    let mut streams = [Vec::new(), Vec::new()];
    let mut exited: Option<(Ending, Instant)> = None;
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
            Some((ending, at)) if is_closed || at.elapsed() > GRACE => break ending,
            Some(_) => {}
            None if started.elapsed() > job.limits.waiting().0 => {
                break Ending::Exceeded(Limit::Waiting(job.limits.waiting()));
            }
            None => {
                let endings = children.iter_mut().map(|it| Ok(it.try_wait()?.map(Ending::from)));
                let endings = endings.collect::<io::Result<Option<_>>>()?;
                exited = endings.map(|all| (Ending::of_pipeline(all), Instant::now()));
            }
        }
        if is_closed && exited.is_none() {
            thread::sleep(TICK);
        }
    };
    let [stdout, stderr] = streams;
    Ok(Outcome { ending, stdout, stderr })
}

fn forward(mut pipe: PipeReader, stream: usize, to: SyncSender<(usize, Vec<u8>)>) {
    thread::spawn(move || {
        let mut chunk = vec![0; 1 << 16];
        while let Ok(length @ 1..) = pipe.read(&mut chunk)
            && to.send((stream, chunk[..length].to_vec())).is_ok()
        {}
    });
}

/// Only Linux says whether the marker's shell limits memory.
#[cfg(not(target_os = "linux"))]
pub(crate) fn inherited_memory_limit() -> Option<super::Size> {
    None
}

/// Only Linux has supervisors.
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
        Supervisor::start(&Setup::default()).unwrap().run(&job, input).unwrap().outcome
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
