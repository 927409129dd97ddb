//! Runs an outside pass's command, which may hang, or write without end.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::runtime::Console;

/// How much of a command's standard error is passed on.
const MESSAGES_MIB: usize = 16;
/// How much of a command's latest output is kept, to say how far it got.
const QUOTED_BYTES: usize = 60;
/// How long a command's streams may stay open after it has exited, held by something it started.
const GRACE: Duration = Duration::from_secs(2);

pub(super) struct Limits {
    pub time: Option<Duration>,
    /// In bytes, of standard output.
    pub output: u64,
}

pub(super) enum Ending {
    Exited(ExitStatus),
    NotStarted(io::Error),
    /// With the limit, and the end of what it had written on its standard output.
    TooSlow(Duration, String),
    TooMuchOutput,
}

enum Chunk {
    Output(Vec<u8>),
    Messages(Vec<u8>),
}

/// A command that is ended if it is let go of early.
struct Running(Child);

/// Copies the command's standard output to `output`, and its standard error to the console's, as
/// they come. The error is one in writing to `output`.
pub(super) fn run(
    mut command: Command,
    limits: Limits,
    output: &mut dyn Write,
    console: &Console,
) -> io::Result<Ending> {
    let mut running = match command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn() {
        Ok(child) => Running(child),
        Err(error) => return Ok(Ending::NotStarted(error)),
    };
    let (sender, chunks) = mpsc::sync_channel(8);
    let listening = listen(running.0.stdout.take(), Chunk::Output, sender.clone())
        .and_then(|()| listen(running.0.stderr.take(), Chunk::Messages, sender));
    if let Err(error) = listening {
        return Ok(Ending::NotStarted(error));
    }

    let (mut written, mut latest, mut messages) = (0, Vec::new(), Messages::default());
    // Only time spent waiting for the command counts: a slow reader of ours is not its fault.
    let (mut waited, mut exited_after) = (Duration::ZERO, None);
    loop {
        let started = Instant::now();
        let chunk = chunks.recv_timeout(Duration::from_millis(50));
        let is_closed = matches!(chunk, Err(RecvTimeoutError::Disconnected));
        if is_closed {
            thread::sleep(Duration::from_micros(200));
        }
        let status = running.0.try_wait()?;
        if let Ok(Chunk::Messages(bytes)) = &chunk {
            messages.pass_on(bytes, console);
        }
        waited += started.elapsed();
        if let Ok(Chunk::Output(bytes)) = &chunk {
            written += bytes.len() as u64;
            if written > limits.output {
                return Ok(Ending::TooMuchOutput);
            }
            output.write_all(bytes)?;
            output.flush()?;
            latest.extend(&bytes[bytes.len().saturating_sub(QUOTED_BYTES)..]);
            latest.drain(..latest.len().saturating_sub(QUOTED_BYTES));
        }
        match (status, limits.time) {
            (Some(status), _)
                if is_closed || waited > *exited_after.get_or_insert(waited) + GRACE =>
            {
                return Ok(Ending::Exited(status));
            }
            (None, Some(time)) if waited > time => {
                return Ok(Ending::TooSlow(time, String::from_utf8_lossy(&latest).into_owned()));
            }
            _ => {}
        }
    }
}

/// Reads a stream on a thread of its own, so that nothing waits on it past the time limit.
fn listen(
    stream: Option<impl Read + Send + 'static>,
    chunk: fn(Vec<u8>) -> Chunk,
    sender: SyncSender<Chunk>,
) -> io::Result<()> {
    let Some(mut stream) = stream else { return Ok(()) };
    let read_to_end = move || {
        let mut buffer = vec![0; 64 << 10];
        loop {
            match stream.read(&mut buffer) {
                Ok(length @ 1..) if sender.send(chunk(buffer[..length].to_vec())).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
    };
    thread::Builder::new().spawn(read_to_end).map(drop)
}

/// What a command has written on its standard error.
#[derive(Default)]
struct Messages {
    length: usize,
    /// The start of a character whose end is in the next chunk.
    unfinished: Vec<u8>,
}

impl Messages {
    fn pass_on(&mut self, bytes: &[u8], console: &Console) {
        if self.length > MESSAGES_MIB << 20 {
            return;
        }
        self.length += bytes.len();
        let mut bytes = [&self.unfinished, bytes].concat();
        let whole = match std::str::from_utf8(&bytes) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => bytes.len(),
        };
        self.unfinished = bytes.split_off(whole);
        let mut text = String::from_utf8_lossy(&bytes).into_owned();
        if self.length > MESSAGES_MIB << 20 {
            text += &format!("\n(the rest is over the limit of {MESSAGES_MIB} MiB for messages)\n");
        }
        // If nobody is reading them, the run goes on.
        let _ = console.message(&text);
        console.flush_messages();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            // It has no process group of its own, which would cost it the terminal and Ctrl-C.
            #[cfg(all(target_os = "linux", feature = "grading"))]
            crate::grading::run::kill_tree(self.0.id());
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}
