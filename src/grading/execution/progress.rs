//! Shows that a slow command of the lecturer's is at work, such as Cargo's first build.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use crate::diagnostic::wording::printable;

/// A command that ends sooner than this shows nothing.
const QUIET_TIME: Duration = Duration::from_secs(2);
/// How often a line is printed, where there is no terminal to redraw.
const LINE_INTERVAL: Duration = Duration::from_secs(5);
/// How many characters of the command's last line are shown.
const WIDTH: usize = 50;

/// As [`Command::output`]. Meanwhile it shows the time so far, and the command's last line.
pub(super) fn output_of(command: &mut Command, doing: &str) -> io::Result<Output> {
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (sender, lines) = mpsc::channel();
    let (stdout, stderr) = thread::scope(|scope| {
        let (output, errors, second) = (child.stdout.take(), child.stderr.take(), sender.clone());
        let output = scope.spawn(move || output.map(|it| forward(it, &sender)));
        let errors = scope.spawn(move || errors.map(|it| forward(it, &second)));
        show(&lines, doing);
        (output.join().ok().flatten(), errors.join().ok().flatten())
    });
    let (stdout, stderr) = (stdout.unwrap_or_default(), stderr.unwrap_or_default());
    Ok(Output { status: child.wait()?, stdout, stderr })
}

/// Sends each line of a stream as it comes, and gives the whole.
fn forward(stream: impl Read, lines: &mpsc::Sender<String>) -> Vec<u8> {
    let (mut stream, mut whole) = (BufReader::new(stream), Vec::new());
    while let Ok(length @ 1..) = stream.read_until(b'\n', &mut whole) {
        let line = String::from_utf8_lossy(&whole[whole.len() - length..]);
        let _ = lines.send(line.trim().chars().take(WIDTH).collect());
    }
    whole
}

/// Returns when both streams have ended.
fn show(lines: &mpsc::Receiver<String>, doing: &str) {
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let (started, mut next_line, mut last) = (Instant::now(), QUIET_TIME, String::new());
    loop {
        match lines.recv_timeout(Duration::from_millis(100)) {
            Ok(line) if !line.is_empty() => last = format!(": {}", printable(&line)),
            Err(RecvTimeoutError::Disconnected) => return,
            _ => {}
        }
        let time = started.elapsed();
        let message = format!("{doing}, {} s so far{last}", time.as_secs());
        if time >= next_line && spinner.is_hidden() {
            // If standard error is closed, nobody is waiting to hear.
            let _ = writeln!(io::stderr(), "{message}");
            next_line = time + LINE_INTERVAL;
        } else if time >= QUIET_TIME {
            spinner.set_message(message);
        }
    }
}
